"""From a window and its baseline to a few field patterns, each with white noise."""

from typing import NamedTuple

import numpy as np
from scipy import fft, linalg, sparse

from repro.arrays import Array
from repro.inverse.covariance import cosine_terms, learn_covariance, spectrum

MAX_COMPONENTS = 4
# With a real head, a weaker pattern than this share of the first's power is mostly its distortion.
LEAST_SHARE = 0.01
# Without a baseline, real data are taken to hold background activity of half the noise's power.
UNSEEN_BACKGROUND = 0.5


class Evidence(NamedTuple):
    """`components` (rank, K), strongest first, once `transform` has made their noise white.

    `brain` is the covariance there of sources everywhere, with mean variance 1.
    """

    transform: Array
    components: Array
    brain: Array


def gather_evidence(
    data: Array, baseline: Array | None, brain: Array, left_out: Array, *, is_real: bool
) -> Evidence:
    """Reduce `data` (rank, n_times), ignoring the directions `left_out` (rank, n).

    `baseline` (n_segments, rank, n_samples) gives the noise's spectrum, and its covariance at the
    frequencies of which the components are made: alpha, say, has another one than drift.
    """
    kept = without(left_out)
    data, brain = kept @ data, kept @ brain @ kept.T
    if baseline is None:
        white = inverse_root(np.eye(len(kept)) + is_real * UNSEEN_BACKGROUND * brain)
        courses = _time_courses(white @ data)
    else:
        terms = kept @ cosine_terms(baseline)
        white = inverse_root(learn_covariance(terms, brain))
        shares = _band_shares(data.shape[1], terms.shape[2])
        power = shares @ spectrum(white @ terms)
        data = fft.dct(data, norm="ortho") / np.sqrt(power)
        courses = _time_courses(white @ data)
        weights = np.linalg.norm(white @ data @ courses, axis=0)
        gains = (courses**2 @ weights / weights.sum() / power) @ shares
        white = inverse_root(learn_covariance(terms, brain, gains))

    components = white @ data @ courses
    energies = np.sum(components**2, axis=0)
    stands_out = (energies > _edge(data) ** 2) & (energies > is_real * LEAST_SHARE * energies[0])
    stands_out[0] = True
    brain = white @ brain @ white
    return Evidence(white @ kept, components[:, stands_out], brain / np.diag(brain).mean())


def without(directions: Array) -> Array:
    """Return orthonormal rows that span all but the `directions` (rank, n)."""
    rows: Array = linalg.null_space(directions.T).T if directions.size else np.eye(len(directions))
    return rows


def _edge(data: Array) -> float:
    """Return a singular value that white noise of this shape hardly ever reaches."""
    return float(np.sqrt(data.shape).sum() + 1)


def _time_courses(data: Array) -> Array:
    """Return the right singular vectors that stand out from unit noise, and always the first."""
    _, strengths, rows = np.linalg.svd(data, full_matrices=False)
    courses: Array = rows[: np.clip(np.sum(strengths > _edge(data)), 1, MAX_COMPONENTS)].T
    return courses


def _band_shares(n_times: int, n_terms: int) -> sparse.csr_array:
    """Return the variance of each cosine term of a window, as shares of the baseline's terms.

    The baseline's slowest term stands in for its mean, whose error is in every sample too.
    """
    window, own = ((np.arange(n + 1) - 0.5).clip(0) / (n - 0.5) for n in (n_times, n_terms + 1))
    edges = np.union1d(window, own)
    rows, columns = (np.searchsorted(band, edges[:-1], "right") - 1 for band in (window, own))
    shares = np.r_[np.diff(edges) / np.diff(window)[rows], n_times / (n_terms + 1)]
    places = np.r_[rows, 0], np.r_[np.maximum(columns - 1, 0), 0]
    return sparse.csr_array((shares, places), (n_times, n_terms))


def inverse_root(covariance: Array) -> Array:
    """Return the symmetric C^(-1/2) of a positive definite C."""
    variances, vectors = np.linalg.eigh(covariance)
    root: Array = (vectors / np.sqrt(variances)) @ vectors.T
    return root
