"""Scores of source maps and dipoles. Distances are in the unit of the positions.

Maps come in batches: `scores` is (n_draws, n_positions) and `truth` (n_draws, n_sources, n_axes).
"""

import numpy as np
from scipy import sparse
from scipy.optimize import linear_sum_assignment, linprog
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from repro.arrays import Array

CLUSTER_CORE = 0.75


def match(truth: Array, found: Array) -> tuple[Array, Array]:
    """Pair one draw's found and true positions at the least total distance; give index, distance.

    If fewer were found than there are, each true source left over takes the nearest found.
    """
    distances = cdist(truth, found)
    index = distances.argmin(axis=1)
    rows, columns = linear_sum_assignment(distances)
    index[rows] = columns
    return index, distances[np.arange(len(truth)), index]


def cluster_means(scores: Array, positions: Array, n_clusters: int) -> Array:
    """Split each map by k-means with weights score², and return the means of the clusters' cores.

    A core is where the score reaches CLUSTER_CORE of the cluster's own maximum. Without it a broad
    map would be judged by its skirts, and every mean would sit near the domain's centre.
    """
    weights = scores.astype(float) ** 2
    homogeneous = np.c_[positions, np.ones(len(positions))]
    centres = positions[weights.argmax(axis=1), None].astype(float)
    while centres.shape[1] < n_clusters:
        pull = weights * _distances(centres, positions, "sqeuclidean").min(axis=1)
        farthest = np.where(pull.any(axis=1), pull.argmax(axis=1), weights.argmax(axis=1))
        centres = np.hstack([centres, positions[farthest, None]])

    def shares(draws: Array) -> Array:
        squared = _distances(centres[draws], positions, "sqeuclidean")
        return weights[draws, None] * (squared == squared.min(axis=1, keepdims=True))

    def means(draws: Array, members: Array) -> Array:
        sums = members @ homogeneous
        return np.divide(
            sums[..., :-1], sums[..., -1:], out=centres[draws], where=sums[..., -1:] > 0
        )

    moving = every = np.arange(len(scores))
    for _ in range(100):
        before, centres[moving] = centres[moving], means(moving, shares(moving))
        if not len(moving := moving[np.any(centres[moving] != before, axis=(1, 2))]):
            break
    members = shares(every)
    return means(every, members * (members >= CLUSTER_CORE**2 * members.max(axis=2, keepdims=True)))


def dle(scores: Array, positions: Array, truth: Array) -> Array:
    """Dipole localisation error (n_draws, n_sources): from each source to its cluster's mean."""
    means = cluster_means(scores, positions, truth.shape[1])
    return np.array([match(*pair)[1] for pair in zip(truth, means, strict=True)])


def emd(scores: Array, positions: Array, truth: Array) -> Array:
    """Earth mover's distance from each normalised map to equal masses at the true sources."""
    mass = scores / scores.sum(axis=1, dtype=float, keepdims=True)
    costs = _distances(truth, positions)
    if truth.shape[1] > 2:
        return np.array([_transport(*problem) for problem in zip(mass, costs, strict=True)])
    # The first source takes the half of the mass that gains most by going to it.
    extra = costs[:, 0] - costs[:, -1]
    order = np.argsort(extra, axis=1)
    taken = np.minimum(np.cumsum(np.take_along_axis(mass, order, 1), axis=1), 0.5)
    saving = np.diff(taken, prepend=0) * np.take_along_axis(extra, order, 1)
    return np.sum(mass * costs[:, -1] + saving, axis=1)


def angles(first: Array, second: Array) -> Array:
    """Return the angle in degrees between vectors along the last axis."""
    lengths = np.linalg.norm(first, axis=-1) * np.linalg.norm(second, axis=-1)
    cosines = np.sum(first * second, axis=-1) / np.where(lengths > 0, lengths, 1)
    return np.degrees(np.arccos(np.clip(cosines, -1, 1)))


def distance_to_nearest(places: Array, points: Array) -> Array:
    """Return each place's distance to the nearest of `points`. For sensors, that is its depth."""
    return KDTree(points).query(places)[0]


def score_near(scores: Array, positions: Array, truth: Array, radius: float) -> Array:
    """Return the highest score within `radius` of each true source."""
    return np.max(scores[:, None] * (_distances(truth, positions) <= radius), axis=2)


def saddle(scores: Array, positions: Array, truth: Array, radius: float) -> Array:
    """Return the lowest score on the line between two sources, over that at the weaker one.

    Near 1 the map is one region, or misses a source; near 0 it has two separate blobs.
    """
    weaker = score_near(scores, positions, truth, radius).min(axis=1)
    line = np.linspace(truth[:, 0], truth[:, 1], 15, axis=1)[:, 3:-3]
    lowest = np.take_along_axis(scores, np.asarray(KDTree(positions).query(line)[1]), 1).min(axis=1)
    seen = weaker > 0.01 * scores.max(axis=1)
    return np.where(seen, np.minimum(lowest / np.where(seen, weaker, 1), 1), 1)


def _distances(places: Array, positions: Array, metric: str = "euclidean") -> Array:
    flat: Array = cdist(places.reshape(-1, places.shape[-1]), positions, metric)
    return flat.reshape(*places.shape[:-1], -1)


def _transport(mass: Array, costs: Array) -> float:
    k, n = costs.shape
    leaves, arrives = sparse.kron(np.ones(k), sparse.eye(n)), sparse.kron(sparse.eye(k), np.ones(n))
    totals = n * np.r_[mass, np.full(k - 1, 1 / k)]  # the last source's share follows
    rules = sparse.vstack([leaves, arrives]).tocsr()[:-1]
    return float(linprog(costs.ravel(), A_eq=rules, b_eq=totals).fun / n)
