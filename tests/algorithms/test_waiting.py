import io
import runpy
import threading
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import repro
from repro import progress
from repro.inverse.model import SourceModel
from repro.threads import n_threads, serial_blas

KERNEL = "from repro.compiling import kernel\n@kernel()\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def run_kernel(tmp_path, monkeypatch, capsys):
    """Declare and call a kernel afresh, as a new process would; return what was said."""
    module = f"kernel_of_{tmp_path.name}"
    (tmp_path / f"{module}.py").write_text(KERNEL)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(progress, "_explaining", True)

    def run():
        monkeypatch.setattr(progress, "_explained", set())
        double = runpy.run_module(module)["double"]
        assert (double(21), double(0.25)) == (42, 0.5)
        return capsys.readouterr().err.splitlines()

    return run


def test_compiling_is_explained_once_and_only_when_it_happens(run_kernel, tmp_path):
    (line,) = run_kernel()
    assert "Compiling" in line
    assert run_kernel() == []
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(index.read_bytes()[:40])
    assert run_kernel() == [line]
    assert run_kernel() == []


def test_kernels_run_where_nothing_can_be_written(run_kernel, tmp_path, monkeypatch):
    (tmp_path / "__pycache__").touch()
    for name in ("HOME", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "__pycache__"))
    (line,) = run_kernel()
    assert "NUMBA_CACHE_DIR" in line


def test_a_library_call_compiles_in_silence(run_kernel, monkeypatch):
    monkeypatch.setattr(progress, "_explaining", False)
    assert run_kernel() == []


@pytest.mark.parametrize(
    ("terminal", "delay", "shown"), [(True, 0, True), (True, 600, False), (False, 0, False)]
)
def test_a_bar_needs_a_terminal_and_a_long_search(monkeypatch, terminal, delay, shown):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr(progress, "BAR_AFTER_SECONDS", delay)
    with progress.progress("Searching", 10) as advance, ThreadPoolExecutor(3) as pool:
        list(pool.map(advance, [1] * 12))
    assert ("Searching" in screen.getvalue()) == bool(screen.getvalue()) == shown


def test_overlapping_holds_give_blas_its_threads_back():
    def counts():
        return [entry["num_threads"] for entry in threadpool_info() if entry["user_api"] == "blas"]

    with threadpool_limits(2):
        before, allowed = counts(), n_threads()
        first, second = serial_blas(), serial_blas()
        first.__enter__()
        second.__enter__()
        assert (min(counts()), n_threads()) == (1, allowed)
        first.__exit__(None, None, None)
        second.__exit__(None, None, None)
        assert counts() == before


def test_threads_share_one_derived_result():
    model, calls, together = SourceModel(np.ones((4, 3, 1)), np.eye(4)), [], threading.Barrier(4)

    def build(_):
        calls.append(threading.Event().wait(0.02))
        return object()

    def ask(_):
        together.wait()
        return model.derived(build)

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(ask, range(4)))) == len(calls) == 1


def test_concurrent_estimates_equal_serial_ones():
    gains = np.random.default_rng(0).normal(size=(2, 24, 600, 3))

    def call(k):
        gain = gains[k % 2]
        data = gain[:, k, 0] + gain[:, 99, 1]
        return repro.estimate(gain, data, n_sources=2, noise_percent=50).score

    serial = [call(k) for k in range(8)]
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_allclose(list(pool.map(call, range(8))), serial, atol=1e-12)
