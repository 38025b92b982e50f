"""Noisy potentials of sources that lie off the inversion grid."""

from typing import Any

import numpy as np

from repro.forward.noise import noise_std
from repro.seeds import stream
from repro_pipeline.experiments.sources import placement
from repro_pipeline.experiments.sources.scene import Forward, Potentials, TrueSources


def simulate(
    model: Forward,
    *,
    seed: int,
    name: str,
    sources: list[dict[str, Any]],
    noise: dict[str, Any],
    repeats: int,
    random_repeats: int,
    min_separation: float,
) -> tuple[Potentials, TrueSources]:
    """Return `repeats` draws at the configured placement, then the random placements."""
    gain, positions = model.forward_gain, model.forward_positions
    fixed = placement.configured(gain, positions, sources)
    pools = placement.depth_pools(positions, model.electrodes, [s["depth"] for s in sources])
    rows = []
    for case, count in (("fixed", repeats), ("random", random_repeats)):
        for draw in range(count):
            rng = stream(seed, name, case, draw)
            indices, orientations = (
                fixed
                if case == "fixed"
                else placement.random(positions, pools, min_separation, rng)
            )
            moments, signals = placement.equal_signals(gain, indices, orientations)
            clean = signals.sum(axis=0)
            std = noise_std(clean, noise["percent"], noise["scale"])
            data = clean + std * rng.standard_normal(len(clean))
            rows.append((data, std, positions[indices], moments))
    first, *others = placement.equal_signals(gain, *fixed)[1]
    overlap = max((abs(first @ other) / np.sum(first**2) for other in others), default=None)
    data, stds, places, moments = map(np.array, zip(*rows, strict=True))
    cases = ["fixed"] * repeats + ["random"] * random_repeats
    return Potentials(data, stds), TrueSources(places, moments, cases, overlap)
