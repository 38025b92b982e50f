"""From the sources' posteriors to a credible region for each, and a map of all."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from scipy.special import ndtri, softmax

from repro.arrays import Array
from repro.bayes.constants import APART, N_DRAWS, HeadError
from repro.bayes.continuum import Continuum, Space, even_points
from repro.bayes.posterior import Cloud

LEVEL = 0.95


def draws(cloud: Cloud, space: Space, share: float = 1) -> list[Array]:
    """Return this share of N_DRAWS equally likely places, for each dipole of a source."""
    count = round(share * N_DRAWS)
    quantiles = (np.arange(count) + 0.5) / max(count, 1)
    picks = np.searchsorted(np.cumsum(softmax(cloud.log_weights)), quantiles)
    return list(space.dipoles(cloud.points[picks]).swapaxes(0, 1))


def centre(cloud: Cloud, peak: Array, extent: float) -> Array:
    """Return the mean of the cloud around its `peak`. That of two lumps would lie between them."""
    squares = np.sum((cloud.points - peak) ** 2, axis=1) / (APART / 2 * extent) ** 2
    return softmax(cloud.log_weights - squares / 2) @ cloud.points


def cell_counts(places: Array, error: HeadError, space: Continuum) -> Array:
    """Count the places in each point's cell, once moved by the error that leaves no residual."""
    normal = ndtri(even_points(len(places), 5))
    low, high = space.grid.mins, space.grid.maxes
    moved = places + error.shift_mm * normal[:, : space.n_axes]
    moved += error.stretch * normal[:, 3:4] * (places - (low + high) / 2)
    moved[:, -1] += error.lift * normal[:, 4] * (high[-1] - places[:, -1])
    return np.bincount(space.grid.query(moved)[1], minlength=len(space.points))


def share_out(others: Array, places: Array, extent: float) -> list[Array]:
    """Give each of the `places` those draws of other explanations that are its own, or its parts.

    What looks like one source may be two, and its region must hold both if that is likely.
    """
    distances = cdist(others, places)
    is_near = distances.min(axis=1, initial=np.inf) < 2 * APART * extent
    return [others[is_near & (distances.argmin(axis=1) == k)] for k in range(len(places))]


def credible_region(counts: Array, grid: KDTree) -> Array:
    """Return the fewest grid points whose cells hold LEVEL of the `counts`, likeliest first."""
    held = np.flatnonzero(counts)
    # A rim cell's own count is mostly chance. Its neighbours' break the tie, and fill holes.
    near = grid.query(grid.data[held], min(13, grid.n))[1]
    around = (
        np.bincount(near.ravel(), np.repeat(counts[held], near.shape[1]), grid.n) / near.shape[1]
    )
    density = counts + min(len(held) / 200, 2) ** 2 * around
    ranked = np.argsort(-density, kind="stable")
    return ranked[: np.searchsorted(np.cumsum(counts[ranked]), LEVEL * counts.sum()) + 1]
