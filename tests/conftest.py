import fcntl
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


def pytest_runtest_setup(item):
    """Skip a test whose extra is not installed. Under `-m extra` it fails instead."""
    needed = [module for mark in item.iter_markers("extra") for module in mark.args]
    missing = [module for module in needed if importlib.util.find_spec(module) is None]
    if missing and item.config.option.markexpr != "extra":
        pytest.skip(f"needs {', '.join(missing)}: see `make test-extras`")


@pytest.fixture(scope="session")
def public_data():
    """The folder of third-party test files, which cannot be shipped."""
    folder = os.environ.get("REPRO_TEST_DATA")
    if not folder:
        pytest.skip("REPRO_TEST_DATA is not set")
    return Path(folder)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def small_template(monkeypatch):
    """Shrink the template head, which is then solved once for the whole session."""
    from repro_tools.eeg.template import field

    monkeypatch.setattr(field, "RECIPE", field.Recipe(n_nodes=20_000, n_positions=2_000, rank=192))


class Repro:
    """The command, run as a user runs it."""

    # One disk scenario with one method: the smallest build that has every stage.
    small = ("exp2b", "--quick", "--set", "methods=[mne]")

    def command(self, *arguments):
        start = "from repro.cli import main; main()"
        # -P: like the installed command, it does not import from the working folder.
        return [sys.executable, "-P", "-c", start, *map(str, arguments)]

    def __call__(self, *arguments, status=0, **options):
        done = subprocess.run(self.command(*arguments), capture_output=True, text=True, **options)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done


@pytest.fixture(scope="session")
def repro():
    return Repro()


@pytest.fixture(scope="session")
def shared_build(repro, tmp_path_factory):
    """Return a function that makes a named build once, however many workers ask for it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def build(name, *arguments):
        with (base / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (base / f"{name}.done").exists():
                repro("run", *arguments, "--results", base / name)
                (base / f"{name}.done").touch()
        return base / name

    return build


@pytest.fixture(scope="session")
def quick(shared_build):
    """A build of the whole quick preset. CI passes the one that it has made from the wheel."""
    built = os.environ.get("REPRO_QUICK_RESULTS")
    return Path(built) if built else shared_build("quick", "all", "--quick")


@pytest.fixture(scope="session")
def clean(repro, shared_build):
    """The small build, on one core."""
    return shared_build("clean", *repro.small, "--cores", 1)


@pytest.fixture
def built(clean, tmp_path):
    """A copy of the small build to damage, on an awkward path."""
    return shutil.copytree(clean, tmp_path / "résultats d'été {1} $x")
