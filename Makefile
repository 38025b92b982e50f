PYTHON ?= python3
CORES ?= $(shell getconf _NPROCESSORS_ONLN)
BIN := .venv/bin
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(CORES) --dist worksteal

.PHONY: all install test test-extras lint bench lock

all: .venv/has-core
	@$(BIN)/repro run all --cores $(CORES)

install: .venv/has-core

test: .venv/has-test
	$(PYTEST)

# The tests that `make test` skips for want of the peers or of Slurm's plugin.
test-extras: .venv/has-test .venv/has-bench .venv/has-slurm
	$(PYTEST) -m extra

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/lint-imports --no-cache

bench: .venv/has-bench
	@$(BIN)/repro bench --force

# `make install-slurm`, or any other extra.
install-%: .venv/has-% ;

# Each target installs what it needs, at the versions of the lock.
.PRECIOUS: .venv/has-%
.venv/has-%: requirements.lock pyproject.toml
	@echo "Installing the $* packages into .venv"
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(BIN)/python -m pip install --quiet --constraint requirements.lock \
		--editable ".$(if $(filter core,$*),,[$*])"
	@touch $@

# After a change of dependencies. Needs uv.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
