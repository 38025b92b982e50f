"""Where the true sources lie, and what they give at the sensors."""

from typing import Any

import numpy as np
from scipy.spatial.distance import cdist, pdist

from repro.arrays import Array
from repro.errors import InputError

# A configured position may be this share of the domain's width from the nearest usable one.
MAX_SHIFT = 0.1


def configured(gain: Array, positions: Array, sources: list[dict[str, Any]]) -> tuple[Array, Array]:
    """Return the indices nearest to the configured positions, and the orientations."""
    distances = cdist([source["position"] for source in sources], positions)
    for source, distance in zip(sources, distances.min(axis=1), strict=True):
        if distance > MAX_SHIFT * np.ptp(positions, axis=0).max():
            raise InputError(
                f"the source at {source['position']} is {distance:.3g} from any position of the "
                "model: set its `position` or, for your own head, its `subject_position`"
            )
    indices, orientations = distances.argmin(axis=1), []
    first = gain[:, indices[0]] @ sources[0]["orientation"]
    for index, source in zip(indices, sources, strict=True):
        orthogonal = np.linalg.svd((first @ gain[:, index])[None])[2][-1]
        orientations.append(source["orientation"] or orthogonal * np.copysign(1, orthogonal.sum()))
    return indices, np.array(orientations, dtype=float)


def depth_pools(positions: Array, sensors: Array, ranges: list[list[float]]) -> list[Array]:
    """Return the indices of the positions within each range of depth quantiles."""
    order = np.argsort(cdist(positions, sensors).min(axis=1), kind="stable")
    return [order[int(low * len(order)) : int(high * len(order))] for low, high in ranges]


def random(
    positions: Array, pools: list[Array], min_separation: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Draw one position from each pool, far enough apart, with uniform orientations."""
    for _ in range(10_000):
        indices = np.array([rng.choice(pool) for pool in pools])
        if np.all(pdist(positions[indices]) > min_separation):
            return indices, rng.standard_normal(positions[indices].shape)
    raise InputError(f"found no random sources {min_separation} apart: lower `min_separation`")


def equal_signals(gain: Array, indices: Array, orientations: Array) -> tuple[Array, Array]:
    """Return moments and signals (n_sources, n_sensors), scaled to the first source's norm."""
    signals = np.einsum("msd,sd->sm", gain[:, indices], orientations)
    norms = np.linalg.norm(signals, axis=1, keepdims=True)
    factors = norms[0] / np.linalg.norm(orientations[0]) / norms
    return orientations * factors, signals * factors
