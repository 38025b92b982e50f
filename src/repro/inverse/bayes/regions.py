"""From unlabelled samples of N places to a place and a credible region for each source."""

import itertools

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from repro.arrays import Array

LEVEL = 0.95
# Kernel width as a share of a source's spread. Samples are correlated and regions can hold hundreds
# of points, so an unsmoothed histogram would leave out points that it merely failed to visit.
SMOOTHING = 0.25
SMOOTHED_SAMPLES = 12_000
SPLIT_REACH = 4.0  # times a cloud's RMS radius


def relabel(places: Array, pivot: Array) -> Array:
    """Order each sample's sources (n_samples, N, 3) so that each label forms one tight cloud."""
    n_samples, size, _ = places.shape
    centres = pivot
    for _ in range(4):
        costs = np.sum((places[:, None] - centres[:, None]) ** 2, axis=3)
        if size <= 5:
            orders = np.array(list(itertools.permutations(range(size))))
            best = orders[costs[:, np.arange(size), orders].sum(axis=2).argmin(axis=1)]
        else:
            best = np.array([linear_sum_assignment(cost)[1] for cost in costs])
        places = places[np.arange(n_samples)[:, None], best]
        centres = places.mean(axis=0)
    return places


def with_splits(clouds: Array, centres: Array, more: Array, sizes: Array) -> list[Array]:
    """Add to each of the `clouds` the sources near it of the samples that have `more` sources.

    What looks like one source may be two, and its region must hold both if that is likely.
    """
    others = more[np.arange(more.shape[1]) < sizes[:, None]]
    distances = np.linalg.norm(others[:, None] - centres, axis=2)
    widths = np.sqrt(np.mean(np.sum((clouds - centres[:, None]) ** 2, axis=2), axis=1))
    owners = np.where(
        np.any(distances < SPLIT_REACH * widths, axis=1), distances.argmin(axis=1), -1
    )
    return [np.vstack([cloud, others[owners == k]]) for k, cloud in enumerate(clouds)]


def geometric_median(cloud: Array) -> Array:
    """Return the place with the least mean distance to `cloud`, by Weiszfeld's iteration."""
    centre: Array = cloud.mean(axis=0)
    for _ in range(20):
        distances = np.linalg.norm(cloud - centre, axis=1)
        centre = np.average(cloud, axis=0, weights=1 / (distances + (1e-3 * distances.mean() or 1)))
    return centre


def smoothed(cloud: Array, rng: np.random.Generator) -> Array:
    """Return SMOOTHED_SAMPLES places, spread along the shape of `cloud` and no wider than it."""
    centre = cloud.mean(axis=0)
    picks = np.linspace(0, len(cloud) - 1, SMOOTHED_SAMPLES).astype(int)
    jitter = cloud[rng.integers(len(cloud), size=len(picks))] - centre
    places: Array = np.sqrt(1 - SMOOTHING**2) * (cloud[picks] - centre) + SMOOTHING * jitter
    return centre + places


def credible_region(places: Array, grid: KDTree) -> Array:
    """Return the fewest grid points whose cells hold LEVEL of `places`, likeliest first."""
    counts = np.bincount(grid.query(places)[1])
    ranked = np.argsort(-counts, kind="stable")
    return ranked[: np.searchsorted(np.cumsum(counts[ranked]), LEVEL * len(places)) + 1]


def occupancy(places: Array, sizes: Array, grid: KDTree) -> Array:
    """Return the share of samples (n, max_size, 3) with a source in each grid point's cell."""
    held = np.full(places.shape[:2], -1)
    in_use = np.arange(places.shape[1]) < sizes[:, None]
    held[in_use] = grid.query(places[in_use])[1]
    held.sort(axis=1)
    return np.bincount(held[np.diff(held, axis=1, prepend=-1) > 0], minlength=grid.n) / len(sizes)
