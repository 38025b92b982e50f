"""A noise covariance from few samples that are correlated in time.

All is in coordinates where a first guess at the covariance is I.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy import fft

from repro.arrays import Array
from repro.bayes.constants import BRAIN_ODDS, BRAIN_SHARES, N_DRAWS, SHRINKAGES, SPECTRUM_FLOOR


class Learnt(NamedTuple):
    """A `covariance`, of which `parts` (n_terms,) times a term's z zᵀ is that term's own doing."""

    covariance: Array
    parts: Array


def brain_covariance(blocks: Array) -> Array:
    """Return the covariance, of mean variance 1, of independent sources with equal moments."""
    sample = blocks[:: max(1, len(blocks) // 2000)]
    norms = np.linalg.norm(sample, axis=(1, 2), keepdims=True)
    most = np.quantile(norms[norms > 0], 0.98)  # so that a broken block cannot rule
    rows = (sample * most / np.maximum(norms, most)).reshape(-1, blocks.shape[2])
    return rows.T @ rows * (rows.shape[1] / np.sum(rows**2))


def sensor_units(whitener: Array) -> Array:
    """Return how much each sensor counts, or infinity for one that the whitener ignores."""
    units = np.linalg.norm(whitener, axis=0)
    return np.where(units > 1e-12 * np.median(units), units, np.inf)


def colouring(whitener: Array) -> Array:
    """Return a map from whitened coordinates back to the sensors, whose units may differ."""
    units = sensor_units(whitener)
    return np.linalg.pinv(whitener / units) / units[:, None]


def inverse_root(covariance: Array) -> Array:
    """Return the symmetric C^(-1/2) of a positive definite C."""
    variances, vectors = np.linalg.eigh(covariance)
    return (vectors / np.sqrt(variances)) @ vectors.T


def cosine_terms(baseline: Array) -> Array:
    """Turn segments (n_segments, rank, n) into n − 1 terms that are nearly independent.

    The first term, the segment's mean, is left out: it has been subtracted from the data.
    """
    return fft.dct(baseline, norm="ortho")[:, :, 1:]


def floored(power: Array) -> Array:
    """Return a spectrum that is safe to divide by."""
    return np.maximum(power, SPECTRUM_FLOOR * power.mean())


def learn_covariance(terms: Array, brain: Array, gains: Array | None = None) -> Learnt:
    """Return the covariance of the noise behind a filter with these power `gains` per term.

    C = α T + (1 − α) S shrinks the sample covariance S towards T = (1 − β) I + β `brain`. α, β, and
    how far S borrows from other frequencies, are those that best predict a term that is left out.
    C is scaled so that such a term has unit variance once whitened, which allows for C's own error.
    Without `gains`, it is the covariance of one sample.
    """
    n_segments, rank, n_terms = terms.shape
    gains = np.full(n_terms, 1 / n_terms) if gains is None else gains
    power = floored(np.mean(terms**2, axis=(0, 1)))
    even = gains @ power / (n_terms * power)
    blends = (gains, (gains + even) / 2, even)

    strengths, vectors = np.linalg.eigh(brain)
    samples = (vectors.T @ terms).transpose(1, 0, 2)
    judged = samples[:, :: 1 + n_segments * n_terms // (N_DRAWS // 2)]
    targets = [
        1 - share + share * np.maximum(strengths / strengths.mean(), 0) for share in BRAIN_SHARES
    ]
    trials = [
        (*_best_shrinkage(judged, target, blend, gains), target, blend)
        for target, blend in itertools.product(targets, blends)
    ]
    # A narrow filter passes few terms, and these may favour a brain-like target by chance.
    n_passed = n_segments * gains.sum() ** 2 / np.sum(gains**2)
    costs = np.array([trial[0] for trial in trials])
    costs[len(blends) :] -= 2 * np.log(BRAIN_ODDS) / n_passed
    _, shrinkage, level, target, blend = trials[np.argmin(costs)]
    weighted = (samples * np.sqrt(blend / n_segments)).reshape(rank, -1)
    sample = weighted @ weighted.T
    shrunk = shrinkage * np.mean(np.diag(sample) / target) * np.diag(target)
    covariance = level * vectors @ (shrunk + (1 - shrinkage) * sample) @ vectors.T
    return Learnt(covariance, level * (1 - shrinkage) * blend / n_segments)


def _best_shrinkage(
    samples: Array, target: Array, training: Array, testing: Array
) -> tuple[float, float, float]:
    """Return the least leave-one-out loss for a diagonal T, its α, and the scale that C needs."""
    rank, n_segments, _ = samples.shape
    flat = samples.reshape(rank, -1) / np.sqrt(target)[:, None]
    training, testing = (np.tile(part / n_segments, n_segments) for part in (training, testing))
    if flat.shape[1] < rank:  # few terms span few directions
        flat = np.linalg.qr(flat).R
    strengths, vectors = np.linalg.eigh((flat * training) @ flat.T)
    strengths, alpha = np.pad(strengths, (0, rank - len(flat))), SHRINKAGES[:, None]
    variances = alpha * strengths.mean() + (1 - alpha) * np.maximum(strengths, 0)
    leverages = (1 / variances[:, : len(flat)]) @ (vectors.T @ flat) ** 2
    kept = 1 - (1 - alpha) * training * leverages  # Sherman-Morrison, for each term left out
    levels = (leverages / kept) @ testing / rank
    shares = testing * np.sum(flat**2, axis=0)
    losses = np.log(variances).sum(axis=1) + np.log(kept) @ shares / shares.sum()
    losses += np.log(target).sum() + rank * np.log(levels)
    best = losses.argmin()
    return losses[best], SHRINKAGES[best], levels[best]
