"""What the suites share. Each has `run(quick, seed)`, which gives rows."""

import importlib.util
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from repro.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class Row:
    """One method on one task. Times compare only within a run."""

    task: str
    method: str
    ours: bool
    seconds: float
    error: float  # NaN where the task has none
    error_name: str  # with its unit, as an axis label
    extra: dict[str, float | str] = field(default_factory=dict)


def timed(work: Callable[[], T], clock: Callable[[], float] = time.perf_counter) -> tuple[T, float]:
    """Return the result of `work` and the seconds that it took, by default on the wall clock."""
    start = clock()
    result = work()
    return result, clock() - start


def require(*modules: str) -> None:
    """Refuse to run without the peers."""
    if missing := [name for name in modules if importlib.util.find_spec(name) is None]:
        raise InputError(
            f"cannot import {', '.join(missing)}: install repro with the extra [bench]"
        )
