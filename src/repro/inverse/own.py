"""A user's own estimator, named `module:function`: import it, call it and check its answer."""

import pkgutil
import re
import sys
import traceback
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError, unknown


def is_own(method: object) -> bool:
    """Say whether a method's name has the form `module:function`."""
    return bool(re.fullmatch(r"\w+(\.\w+)*(?<!\.py):\w+", str(method)))


def checked_name(method: str, built_in: Collection[str]) -> str:
    """Return the name if it is built in or of the form `module:function`. Import nothing."""
    if method in built_in or is_own(method):
        return method
    fault = unknown("method", str(method), built_in)
    raise InputError(f"{fault}, or your own: mine:scan is the function scan of mine.py")


def call(method: str, arguments: tuple[Any, ...], shapes: list[tuple[int, ...]]) -> Array:
    """Return the answer, a finite real array of one of the `shapes`, or raise InputError."""
    sys.path.insert(0, folder := str(Path.cwd()))  # first, as `python -m` has it
    try:
        answer = pkgutil.resolve_name(method)(*arguments)
        values = np.asarray(answer)
    except (Exception, SystemExit) as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        raise InputError(f"the method {method} failed{_place(method, error)}: {cause}") from error
    finally:
        sys.path.remove(folder)
    if values.dtype.kind not in "biuf":
        kind = "complex numbers" if values.dtype.kind == "c" else type(answer).__name__
        raise InputError(f"the method {method} returned {kind}, not an array of real numbers")
    if values.shape not in shapes:
        expected = " or ".join(map(str, shapes))
        raise InputError(f"the method {method} returned the shape {values.shape}, not {expected}")
    if np.ma.is_masked(answer) or not np.isfinite(values).all():
        raise InputError(f"the method {method} returned NaN, infinite or masked values")
    return values.astype(float)


def _place(method: str, error: BaseException) -> str:
    """Name the last line that ran in the user's module, or else the file that was imported."""
    module = method.partition(":")[0]
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__") == module:
            return f" in {frame.f_code.co_filename}, line {line}"
    file = getattr(sys.modules.get(module), "__file__", None)
    return f" in {file}" if file else ""
