"""The head of Set 3, from the plain values of a config."""

from pathlib import Path

from repro.api.head_model import build_head
from repro.experiments.sources.records import Head
from repro.seeds import stream


def head_model(
    *, seed: int, head: str | None, n_nodes: int, n_positions: int, conductivities: dict[str, float]
) -> Head:
    """Return both lead fields of an m2m folder, or of the template if `head` is None."""
    fields = build_head(
        Path(head) if head else None,
        n_nodes=n_nodes,
        n_positions=n_positions,
        conductivities=conductivities,
        rng=stream(seed, "head"),
    )
    return Head(**fields)
