"""The one way to declare a numba kernel.

Machine code is kept on disk where that is possible. numba notices edits only to the file of the
kernel that Python calls, so a kernel and all that it calls belong in one file.
"""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache

from repro.progress import explain_wait

_DEFAULTS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_DAMAGED = (OSError, EOFError, pickle.UnpicklingError)


def kernel(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Return `numba.njit(**options)` for a function that Python calls. It releases the GIL."""

    def declare(function: Callable[..., Any]) -> Any:
        compiled: Any = numba.njit(**{**_DEFAULTS, "nogil": True, **options})(function)
        try:
            compiled._cache = _DiskCache(function)
        except (RuntimeError, OSError):  # numba found no folder that it can write to
            compiled._cache = _NoCache()
        return compiled

    return declare


def inner(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As `kernel`, for a function that only kernels call: a Python entry is slow to compile."""
    return numba.njit(**{**_DEFAULTS, "no_cpython_wrapper": True, **options})


class _DiskCache(FunctionCache):
    """numba's cache, except that a full disk or a cut-off file costs only time."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            if (code := super().load_overload(sig, target_context)) is not None:
                return code
        except _DAMAGED:
            with suppress(OSError):
                self.flush()
        explain_wait("Compiling for this processor. Later runs reuse the code, and start at once.")
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(*_DAMAGED):
            super().save_overload(sig, data)


class _NoCache(NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        explain_wait(
            "Compiling for this processor. To do so only once, set NUMBA_CACHE_DIR to a folder "
            "that you can write to."
        )
