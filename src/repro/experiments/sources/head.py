"""The head model, from the plain values of a config."""

from pathlib import Path
from typing import Any

from repro.api.head_model import build_head
from repro.experiments.sources.records import Head
from repro.io.stored.hdf5 import Tree
from repro.seeds import stream


def head_model(**config: Any) -> Head:
    """Return the head that `build` describes."""
    return Head(**build(**config))


def build(
    *, seed: int, head: str | None, n_nodes: int, n_positions: int, conductivities: dict[str, float]
) -> Tree:
    """Return the tree of `build_head`."""
    return build_head(
        Path(head) if head else None,
        n_nodes=n_nodes,
        n_positions=n_positions,
        conductivities=conductivities,
        rng=stream(seed, "head"),
    )
