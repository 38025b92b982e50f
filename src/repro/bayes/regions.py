"""From unlabelled samples of N places to a place and a credible region for each source."""

import itertools

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from repro.arrays import Array
from repro.inverse.result import Rival

LEVEL = 0.95
# Kernel width as a share of a source's spread. Samples are correlated and regions can hold hundreds
# of points, so an unsmoothed histogram would leave out points that it merely failed to visit.
SMOOTHING = 0.25
SMOOTHED_SAMPLES = 12_000
SPARSE_FROM = 300  # cells
RIVAL_ODDS = 1 / 3
SPLIT_WIDTHS = 4.0  # times a cloud's RMS radius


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


def centre(cloud: Array, reach: float) -> Array:
    """Return the geometric median of the densest part of `cloud` that lies within `reach`.

    The median of a cloud with two lumps would fall between them, where no source is.
    """
    some = cloud[:: 1 + len(cloud) // 400]
    density = np.exp(-cdist(some, some, "sqeuclidean") / (2 * (reach / 3) ** 2)).sum(axis=1)
    place: Array = some[density.argmax()]
    for _ in range(20):  # Weiszfeld's iteration
        distances = np.linalg.norm(cloud - place, axis=1)
        weights = (distances < reach) / (distances + (1e-3 * distances.mean() or 1))
        place = np.average(cloud, axis=0, weights=weights)
    return place


def rival(cloud: Array, place: Array, reach: float) -> Rival | None:
    """Return another lump of `cloud` that is nearly as likely as `place`."""
    is_near = np.linalg.norm(cloud - place, axis=1) < reach
    if is_near.all():
        return None
    other = centre(cloud[~is_near], reach)
    share = np.mean(~is_near & (np.linalg.norm(cloud - other, axis=1) < reach))
    return Rival(place, other, float(share)) if share > RIVAL_ODDS * is_near.mean() else None


def with_splits(clouds: Array, centres: Array, others: Array, reach: float) -> list[Array]:
    """Add to each of the `clouds` those `others`, of samples with more sources, that are near it.

    What looks like one source may be two, and its region must hold both if that is likely.
    """
    distances = cdist(others, centres)
    widths = np.sqrt(np.mean(np.sum((clouds - centres[:, None]) ** 2, axis=2), axis=1))
    is_near = np.any(distances < np.minimum(SPLIT_WIDTHS * widths, reach), axis=1)
    owners = np.where(is_near, distances.argmin(axis=1), -1)
    return [np.vstack([cloud, others[owners == k]]) for k, cloud in enumerate(clouds)]


def smoothed(cloud: Array, rng: np.random.Generator) -> Array:
    """Return SMOOTHED_SAMPLES places, spread along the shape of `cloud` and no wider than it."""
    mean = cloud.mean(axis=0)
    picks = np.linspace(0, len(cloud) - 1, SMOOTHED_SAMPLES).astype(int)
    jitter = cloud[rng.integers(len(cloud), size=len(picks))] - mean
    places: Array = np.sqrt(1 - SMOOTHING**2) * (cloud[picks] - mean) + SMOOTHING * jitter
    return mean + places


def credible_region(places: Array, grid: KDTree) -> Array:
    """Return the fewest grid points whose cells hold LEVEL of `places`, likeliest first."""
    counts = np.bincount(grid.query(places)[1], minlength=grid.n)
    held = np.flatnonzero(counts)
    density = counts[held].astype(float)
    if len(held) > SPARSE_FROM:  # a rim cell's own count is then mostly chance
        density += counts[grid.query(grid.data[held], min(13, grid.n))[1]].mean(axis=1) * 2
    ranked = held[np.argsort(-density, kind="stable")]
    return ranked[: np.searchsorted(np.cumsum(counts[ranked]), LEVEL * len(places)) + 1]


def occupancy(places: Array, sizes: Array, grid: KDTree) -> Array:
    """Return the share of samples (n, max_size, 3) with a source in each grid point's cell."""
    held = np.full(places.shape[:2], -1)
    in_use = np.arange(places.shape[1]) < sizes[:, None]
    held[in_use] = grid.query(places[in_use])[1]
    held.sort(axis=1)
    return np.bincount(held[np.diff(held, axis=1, prepend=-1) > 0], minlength=grid.n) / len(sizes)
