"""C^(-1/2) on the subspace that a reference, projectors and the noise itself leave."""

import numpy as np

from repro.arrays import Array
from repro.errors import InputError

# Relative to the largest eigenvalue. Storing a covariance in float32 moves one by up to 6e-8.
NULL_EIGENVALUE = 2e-7
NEGATIVE_EIGENVALUE = -1e-5
# Noise amplitudes further apart than this belong to different kinds of sensor.
UNIT_GAP = 1e3


def whitener(noise_cov: Array, null_vectors: Array | None = None) -> Array:
    """Return W of shape (rank, n_sensors) with W C Wᵀ = I and W v = 0 for each null vector v.

    `null_vectors` (n_sensors, k) are the directions that a reference or projector has removed.
    Directions in which C has no variance are taken to have been projected out as well.
    """
    cov = np.asarray(noise_cov, dtype=float)
    variances = np.diag(cov)
    if not np.isfinite(cov).all() or variances.min() < 0 or variances.max() == 0:
        raise InputError("the noise covariance must be finite, with positive variances")
    units = _unit_per_sensor(np.sqrt(variances))
    cov = cov / np.outer(units, units)
    if np.abs(cov - cov.T).max() > 1e-4 * np.abs(cov).max():
        raise InputError("the noise covariance is not symmetric")

    known = np.empty((len(cov), 0)) if null_vectors is None else _independent(null_vectors)
    projector = _projector_off(known / units[:, None])
    cov = projector @ cov @ projector
    std = np.sqrt(np.abs(np.diag(cov)))
    std[std < 1e-7 * std.max()] = std.max() or 1.0
    eigenvalues, vectors = np.linalg.eigh(cov / np.outer(std, std))
    if eigenvalues[-1] <= 0:
        raise InputError("no noise is left after the reference and the projectors")
    if eigenvalues[0] < NEGATIVE_EIGENVALUE * eigenvalues[-1]:
        raise InputError("the noise covariance has a negative eigenvalue, so it is no covariance")
    kept = eigenvalues > NULL_EIGENVALUE * eigenvalues[-1]
    vectors = vectors / std[:, None]
    root = (vectors[:, kept] / np.sqrt(eigenvalues[kept])).T
    return root @ _projector_off(vectors[:, ~kept]) @ projector / units


def _unit_per_sensor(std: Array) -> Array:
    """Give sensors of like amplitude one common unit, so that volts and teslas can be mixed."""
    levels = np.sort(std[std > 0])
    groups = np.split(levels, np.flatnonzero(levels[1:] > UNIT_GAP * levels[:-1]) + 1)
    units = np.full(len(std), np.median(groups[-1]))
    for group in groups:
        units[(std >= group[0]) & (std <= group[-1])] = np.median(group)
    return units


def _independent(vectors: Array) -> Array:
    """Drop repeats, before a change of units can make distinct vectors look alike."""
    kept = np.empty((len(vectors), 0))
    for vector in vectors.T[vectors.any(axis=0)]:
        candidate = np.c_[kept, vector / np.linalg.norm(vector)]
        if np.linalg.matrix_rank(candidate, tol=1e-5) > kept.shape[1]:
            kept = candidate
    return kept


def _projector_off(vectors: Array) -> Array:
    basis = np.linalg.qr(vectors)[0]
    return np.eye(len(vectors)) - basis @ basis.T
