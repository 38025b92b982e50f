"""Run compiled kernels side by side on as many threads as BLAS is allowed."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, TypeVar

import numpy  # noqa: F401  (its BLAS must be loaded to be found)
from threadpoolctl import ThreadpoolController

T = TypeVar("T")
R = TypeVar("R")

_lock = threading.RLock()
_held_from: list[int] = []  # the count before `serial_blas`, while that holds it down


@cache
def _blas() -> Any:
    return ThreadpoolController().select(user_api="blas")


def n_threads() -> int:
    """Return the thread count that the environment or threadpoolctl has set for BLAS."""
    fallback = int(os.environ.get("OMP_NUM_THREADS", "").split(",")[0] or os.cpu_count() or 1)
    with _lock:
        counts = _held_from or [library["num_threads"] for library in _blas().info()]
        return int(min(counts, default=fallback))


@contextmanager
def serial_blas() -> Iterator[None]:
    """Hold BLAS to one thread: its idle threads spin, and take the cores from ours.

    The count may belong to the process, and only the thread that lowered it can restore it. So a
    hold that begins during another changes nothing, which at worst costs some speed.
    """
    limit = ExitStack()
    with _lock:
        if not _held_from:
            _held_from.append(n_threads())
            limit.callback(_held_from.clear)
            limit.enter_context(_blas().limit(limits=1))
    try:
        yield
    finally:
        with _lock:
            limit.close()


def parallel_map(work: Callable[[T], R], items: Iterable[T], workers: int) -> list[R]:
    """Return `work(item)` for each item, in order. `work` must release the GIL to gain."""
    if workers == 1:
        return [work(item) for item in items]
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, items))


def map_slices(work: Callable[[slice], R], length: int, step: int) -> list[R]:
    """Cut `length` into slices of `step`, whatever the threads, and return `work` of each."""
    parts = [slice(start, start + step) for start in range(0, max(length, 1), step)]
    if len(parts) == 1:
        return [work(parts[0])]
    with serial_blas():
        return parallel_map(work, parts, min(n_threads(), len(parts)))
