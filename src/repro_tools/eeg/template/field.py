"""The lead field of the template's whole scalp: solved once, then read from the cache.

The cache has no file locks. A file appears whole or not at all, and runs that miss it at the same
time each compute the same arrays. A file that fails its checksums is computed again.
"""

import hashlib
import os
import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass, fields
from functools import lru_cache
from pathlib import Path

import numpy as np
import platformdirs

from repro.arrays import Array
from repro.common.files import template
from repro.common.files.atomic import atomic
from repro.forward.head import PAPER_NODES
from repro.forward.head.tissues import PAPER_CONDUCTIVITIES, Tissues
from repro.progress import explain_wait, progress
from repro.seeds import stream
from repro.version import __version__
from repro_tools.eeg.template.scalp_field import ScalpField, scalp_field

Arrays = dict[str, Array]


@dataclass(frozen=True)
class Recipe:
    """What the field depends on, besides the anatomy, the conductivities and the release."""

    n_nodes: int = PAPER_NODES
    n_positions: int = 10_000
    rank: int = 384


RECIPE = Recipe()
_lock = threading.Lock()


def template_field() -> tuple[ScalpField, tuple[str, ...]]:
    """Return the field, and a note if it could not be kept for the next run."""
    with _lock:
        return _field(cache_folder(), RECIPE)


@lru_cache(maxsize=1)
def _field(folder: Path, recipe: Recipe) -> tuple[ScalpField, tuple[str, ...]]:
    settings = recipe, template.EYES.tolist(), PAPER_CONDUCTIVITIES, __version__
    digest = hashlib.sha256(repr(settings).encode())
    for file in template.template_files():
        digest.update(file.read_bytes())
    path = folder / f"template-{digest.hexdigest()[:16]}.npz"
    names = [field.name for field in fields(ScalpField)]
    arrays, is_kept = cached(path, names, lambda: _solve(recipe))
    note = (
        "the cache folder cannot be written, so every run solves the template anew: set "
        "XDG_CACHE_HOME to a folder that can"
    )
    return ScalpField(**arrays), () if is_kept else (note,)


def _solve(recipe: Recipe) -> Arrays:
    from repro.forward.head import conductor, sources

    explain_wait("Solving the template head. Later runs read it from the cache, with any cap.")
    head = conductor.from_labels(template.template_labels(), Tissues(), recipe.n_nodes)
    positions = sources.even_positions(head, recipe.n_positions, stream(0, "positions"))
    eyes, rng = template.EYES, stream(0, "probes")
    with progress("Solving", 2 * recipe.rank) as advance:
        return vars(scalp_field(head, positions, eyes, recipe.rank, rng, advance))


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
