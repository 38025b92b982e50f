"""From a window and its baseline to a few field patterns, and the noise in each."""

from typing import NamedTuple

import numpy as np
from scipy import fft

from repro.arrays import Array
from repro.bayes.constants import MAX_PATTERNS
from repro.bayes.covariance import floored, inverse_root, learn_covariance
from repro.bayes.spectrum import noise_terms, window_shares
from repro.inverse.request import Baseline


class Patterns(NamedTuple):
    """`fields` (K, rank), strongest first. `white` (n, rank) leaves field j noise of `noise[j]` I.

    `sample_white` (n, rank) whitens single samples.
    """

    fields: Array
    noise: Array
    white: Array
    sample_white: Array


def without_baseline(data: Array, brain: Array, kept: Array, *, is_real: bool) -> Patterns:
    """Reduce `data` (rank, n_times) as seen through the orthonormal rows `kept`.

    Real noise is correlated in time, and so piles up in a pattern. By how much shows in the half of
    the sensor space to which sources with the covariance `brain` add least.
    """
    seen = kept @ data
    courses = _time_courses(seen, data.shape[1])
    fields = (seen @ courses).T
    noise = _selection(np.sum(fields**2, axis=1), *seen.shape)
    if is_real:
        quiet = np.linalg.eigh(kept @ brain @ kept.T)[1][:, : max(len(kept) // 2, 1)].T @ seen
        piled = np.sum((quiet @ courses) ** 2, axis=0) / (np.mean(quiet**2) * len(quiet) + 1e-300)
        noise = np.maximum(noise, piled.sum())
    return Patterns(fields @ kept, noise, kept, kept)


def with_baseline(
    data: Array, brain: Array, kept: Array, baseline: Baseline, n_stated: float
) -> Patterns:
    """As `without_baseline`, with the noise's spectrum and covariance taken from `baseline`.

    The covariance is that at the frequencies of which the patterns are made: alpha, say, has
    another one than drift. One that was stated from `n_stated` samples stays, unless the baseline
    has more.
    """
    data, terms, brain = kept @ data, kept @ noise_terms(baseline), kept @ brain @ kept.T
    is_learnt = terms[:, 0].size > n_stated
    broad, parts = np.eye(len(kept)) / np.sqrt(np.mean(terms**2)), np.zeros(1)
    if is_learnt:
        covariance, parts = learn_covariance(terms, brain)
        broad = inverse_root(covariance)
    seen = np.sum((broad @ terms) ** 2, axis=1)
    # Slow terms look too weak under a covariance fitted to them, and too strong without them.
    spectrum = np.mean(seen / np.sqrt(1 - parts * seen), axis=0)
    spectrum /= spectrum.mean()  # `broad` leaves unseen noise a variance of 1
    shares = window_shares(baseline, spectrum, data.shape[1])
    power = shares @ floored(spectrum)
    data = fft.dct(data, norm="ortho") / np.sqrt(power)
    counts = np.cumsum(shares @ spectrum / power).clip(1)  # a filter may have emptied bands
    # Only many trials show the slowest noise well enough to single it out.
    n_bands = len(power) if baseline.scatter is None else _telling_bands(broad @ data, counts)
    data, n_times = data[:, :n_bands], counts[n_bands - 1]
    courses, white = _time_courses(broad @ data, n_times), broad
    if is_learnt:
        weights = np.linalg.norm(broad @ data @ courses, axis=0)
        gains = (courses**2 @ weights / weights.sum() / power[:n_bands]) @ shares[:n_bands]
        white = inverse_root(learn_covariance(terms, brain, gains).covariance)
    fields = (data @ courses).T
    energies = np.sum((fields @ white) ** 2, axis=1)
    stands_out = energies > _edge(len(kept), n_times) ** 2
    stands_out[0] = True
    noise = _selection(energies[stands_out], len(kept), n_times)
    # Moments fitted under the people's own covariance would make them look more alike.
    sample_white = kept if baseline.are_people else broad @ kept
    return Patterns(fields[stands_out] @ kept, noise, white @ kept, sample_white)


def _selection(energies: Array, rank: int, n_times: float) -> Array:
    """Return by how much choosing the strongest patterns raises their noise's power.

    By random matrix theory, a signal of energy s gives a pattern of (s + m)(s + T) / s, of which
    m (1 + T / s)² is noise. Below s = √(mT), the pattern is that of noise alone.
    """
    others = n_times - 1
    excess = np.maximum(energies - rank - others, max(2 * np.sqrt(rank * others), 1))
    signal = (excess + np.sqrt(np.maximum(excess**2 - 4 * rank * others, 0))) / 2
    return (1 + others / signal) ** 2


def _edge(rank: int, n_times: float) -> float:
    """Return a singular value that white noise of this shape hardly ever reaches."""
    return float(np.sqrt(rank) + np.sqrt(n_times) + 1)


def _time_courses(data: Array, n_times: float) -> Array:
    """Return the right singular vectors that stand out from unit noise, and always the first."""
    _, strengths, rows = np.linalg.svd(data, full_matrices=False)
    count = np.sum(strengths > _edge(len(data), n_times))
    return rows[: np.clip(count, 1, MAX_PATTERNS)].T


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
