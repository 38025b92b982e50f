"""Arrays that are slow to compute, kept in the user's cache folder.

There are no locks. A file appears whole or not at all, and runs that miss it at the same time each
compute the same arrays. A file that fails its checksums is computed again.
"""

import os
from collections.abc import Callable, Collection
from pathlib import Path

import numpy as np
import platformdirs

from repro.arrays import Array
from repro.common.files.atomic import atomic

Arrays = dict[str, Array]


def cache_folder() -> Path:
    """Return the folder, which need not exist. XDG_CACHE_HOME moves it on every system."""
    if home := os.environ.get("XDG_CACHE_HOME", "").strip():
        return Path(home) / "repro"
    return platformdirs.user_cache_path("repro", appauthor=False)


def cached(path: Path, keys: Collection[str], compute: Callable[[], Arrays]) -> tuple[Arrays, bool]:
    """Return the arrays `keys` from `path`, or computed, and whether the file now holds them."""
    try:
        with path.open("rb") as handle, np.load(handle) as file:
            return {key: file[key] for key in keys}, True
    except Exception:  # damage to a zip file shows as almost any exception
        arrays = compute()
    try:
        with atomic(path) as scratch:
            np.savez(scratch, **arrays)  # type: ignore[arg-type]
    except OSError:
        return arrays, False
    return arrays, True
