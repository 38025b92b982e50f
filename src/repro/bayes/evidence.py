"""From a window and its baseline to a few field patterns, each with white noise."""

from typing import NamedTuple

import numpy as np
from scipy import fft, linalg

from repro.arrays import Array
from repro.bayes.continuum import SmoothModel
from repro.bayes.covariance import floored, learn_covariance
from repro.bayes.spectrum import noise_terms, window_shares
from repro.inverse.blocks import block_svd
from repro.inverse.request import Baseline

MAX_COMPONENTS = 4
# Without a baseline, real data are taken to hold background activity of half the noise's power.
UNSEEN_BACKGROUND = 0.5
N_PROBES = 1500  # positions at which the baseline is searched for dipoles
# Baselines of a single average mostly earn this trust. It counts for as much as this many terms.
USUAL_TRUST, USUAL_TERMS = 0.6, 4


class Evidence(NamedTuple):
    """`components` (rank, K), strongest first, once `transform` has made their noise white.

    `brain` is the covariance there of sources everywhere, with mean variance 1. `trust` ≤ 1 is the
    power to which the likelihood is raised. A pattern of noise alone would have variance `chance`,
    for having been chosen as the strongest. `sample_transform` whitens single samples.
    """

    transform: Array
    components: Array
    brain: Array
    trust: float
    chance: float
    sample_transform: Array


def gather_evidence(
    data: Array,
    baseline: Baseline | None,
    smooth: SmoothModel,
    kept: Array,
    least_share: float,
    *,
    is_real: bool,
) -> Evidence:
    """Reduce `data` (rank, n_times), seen through `kept` (n, rank), which roughly whitens it.

    Patterns with less than `least_share` of the first one's power are dropped.

    `baseline` gives the noise's spectrum, and its covariance at the frequencies of which the
    components are made: alpha, say, has another one than drift.
    """
    data, brain = kept @ data, kept @ smooth.brain @ kept.T
    brain /= np.diag(brain).mean()
    if baseline is None:
        broad, trust, n_times = np.eye(len(kept)), 1.0, float(data.shape[1])
        white = inverse_root(broad + is_real * UNSEEN_BACKGROUND * brain)
        courses = _time_courses(white @ data, n_times)
    else:
        terms = kept @ noise_terms(baseline)
        learnt = learn_covariance(terms, brain)
        broad = inverse_root(learnt.covariance)
        seen = np.sum((broad @ terms) ** 2, axis=1)
        # Slow terms look too weak under a covariance fitted to them, and too strong without them.
        spectrum = np.mean(seen / np.sqrt(1 - learnt.parts * seen), axis=0)
        spectrum /= spectrum.mean()  # `broad` leaves unseen noise a variance of 1
        shares = window_shares(baseline, spectrum, data.shape[1])
        power = shares @ floored(spectrum)
        data = fft.dct(data, norm="ortho") / np.sqrt(power)
        counts = np.cumsum(shares @ spectrum / power).clip(1)  # a filter may have emptied bands
        # Only many trials show the slowest noise well enough to single it out.
        n_bands = len(power) if baseline.scatter is None else _telling_bands(broad @ data, counts)
        data, n_times = data[:, :n_bands], counts[n_bands - 1]
        power, shares = power[:n_bands], shares[:n_bands]
        courses = _time_courses(broad @ data, n_times)
        weights = np.linalg.norm(broad @ data @ courses, axis=0)
        gains = (courses**2 @ weights / weights.sum() / power) @ shares
        learnt = learn_covariance(terms, brain, gains)
        white = inverse_root(learnt.covariance)
        trust = _trust(white @ terms, learnt.parts, gains, smooth, white @ kept)

    components = white @ data @ courses
    energies, rank = np.sum(components**2, axis=0), len(kept)
    stands_out = energies > max(_edge(rank, n_times) ** 2, least_share * energies[0])
    stands_out[0] = True
    with_signal, alone = (_selection(energy, rank, n_times) for energy in (energies[0], 0))
    white /= np.sqrt(with_signal)
    components, brain = white @ data @ courses[:, stands_out], white @ brain @ white
    brain /= np.diag(brain).mean()
    return Evidence(white @ kept, components, brain, trust, alone / with_signal, broad @ kept)


def _selection(energy: float, rank: int, n_times: float) -> float:
    """Return by how much choosing the strongest pattern raises its noise's power.

    By random matrix theory, a signal of energy s gives a pattern of (s + m)(s + T) / s, of which
    m (1 + T / s)² is noise. Below s = √(mT), the pattern is that of noise alone.
    """
    others = n_times - 1
    excess = max(energy - rank - others, 2 * np.sqrt(rank * others), 1)
    signal = (excess + np.sqrt(max(excess**2 - 4 * rank * others, 0))) / 2
    return float((1 + others / signal) ** 2)


def _trust(terms: Array, parts: Array, gains: Array, smooth: SmoothModel, white: Array) -> float:
    """Return how much of white noise the best dipole explains, over how much of unseen baseline.

    Background activity is made of dipoles, and a short baseline cannot show all of them. Each of
    the whitened `terms` (n_segments, rank, n) is judged under the covariance learnt without it.
    """
    blocks = smooth.space.blocks[:: 1 + len(smooth.norms) // N_PROBES]
    bases = block_svd(blocks.reshape(len(blocks), -1, white.shape[1]) @ white.T).ut
    weights = gains * np.mean(terms**2, axis=(0, 1))
    chosen = np.searchsorted(np.cumsum(weights) / weights.sum(), (np.arange(200) + 0.5) / 200)
    rng = np.random.default_rng(0)
    signs = rng.choice([-1.0, 1.0], (len(terms), len(chosen)))  # average the trials, as the data do
    seen = np.einsum("sk,smk->mk", signs, terms[:, :, chosen]) / np.sqrt(len(terms))
    samples = np.c_[seen, rng.standard_normal(seen.shape)]
    own = np.r_[parts[chosen], np.zeros(len(chosen))]
    energies = np.sum(samples**2, axis=0) + 1e-300
    best = np.sum(
        (bases.reshape(-1, len(seen)) @ samples).reshape(*bases.shape[:2], -1) ** 2, 1
    ).max(0)
    explained = (
        best / energies / np.maximum(1 - own * (energies - best), 1e-9)
    )  # by Sherman-Morrison
    unseen, ideal = -np.log1p(-np.minimum(explained, 1 - 1e-9)).reshape(2, -1)
    earned = min(np.quantile(ideal, 0.9) / np.quantile(unseen, 0.9), 1)
    n_terms = len(terms) * weights.sum() ** 2 / np.sum(weights**2)
    return float(np.average([earned, USUAL_TRUST], weights=[n_terms, USUAL_TERMS]))


def without(directions: Array) -> Array:
    """Return orthonormal rows that span all but the `directions` (rank, n)."""
    rows: Array = linalg.null_space(directions.T).T if directions.size else np.eye(len(directions))
    return rows


def _edge(rank: int, n_times: float) -> float:
    """Return a singular value that white noise of this shape hardly ever reaches."""
    return float(np.sqrt(rank) + np.sqrt(n_times) + 1)


def _time_courses(data: Array, n_times: float) -> Array:
    """Return the right singular vectors that stand out from unit noise, and always the first."""
    _, strengths, rows = np.linalg.svd(data, full_matrices=False)
    count = np.sum(strengths > _edge(len(data), n_times))
    courses: Array = rows[: np.clip(count, 1, MAX_COMPONENTS)].T
    return courses


def _telling_bands(data: Array, counts: Array) -> int:
    """Return how many of the slowest cosine terms to keep: all, unless the data are weak.

    A weak, slow response is lost among the chance patterns of many terms of noise.
    """
    rank, n_bands = data.shape
    strengths = np.linalg.svd(data, compute_uv=False) / _edge(rank, counts[-1])
    if strengths[0] > 2 or np.sum(strengths > 1) > 1:
        return n_bands
    tries = np.unique(np.minimum(2 ** np.arange(n_bands.bit_length() + 1), n_bands))
    excess = [np.linalg.norm(data[:, :n], 2) - np.sqrt(counts[n - 1] - 1) for n in tries]
    return int(tries[np.argmax(excess)])


def inverse_root(covariance: Array) -> Array:
    """Return the symmetric C^(-1/2) of a positive definite C."""
    variances, vectors = np.linalg.eigh(covariance)
    root: Array = (vectors / np.sqrt(variances)) @ vectors.T
    return root
