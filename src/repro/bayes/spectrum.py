"""Which terms of the noise stand for which cosine terms of the window."""

import numpy as np
from scipy import fft, sparse

from repro.arrays import Array
from repro.bayes.covariance import cosine_terms, floored
from repro.inverse.request import Baseline


def noise_terms(baseline: Baseline) -> Array:
    """Return (n_segments, rank, n_terms): the baseline's terms, and then the scatter's."""
    terms = cosine_terms(baseline.segments)
    if baseline.scatter is None:
        return terms
    return np.concatenate([terms, fft.dct(baseline.scatter, norm="ortho")], axis=2)


def window_shares(baseline: Baseline, spectrum: Array, n_times: int) -> sparse.csr_array:
    """Return the variance of each of the window's terms, as shares of the noise's `spectrum`."""
    if baseline.scatter is not None:
        return sparse.eye_array(n_times, len(spectrum), k=len(spectrum) - n_times, format="csr")
    shares, power = _band_shares(n_times, len(spectrum)), floored(spectrum)
    unseen = np.maximum(_drift(power, n_times) - shares @ power, 0) / power[0]
    return shares + sparse.csr_array(unseen[:, None]) @ sparse.eye_array(1, len(spectrum))


def _band_shares(n_times: int, n_terms: int) -> sparse.csr_array:
    """Share the baseline's terms out by frequency.

    The baseline's slowest term stands in for its mean, whose error is in every sample too.
    """
    window, own = ((np.arange(n + 1) - 0.5).clip(0) / (n - 0.5) for n in (n_times, n_terms + 1))
    edges = np.union1d(window, own)
    rows, columns = (np.searchsorted(band, edges[:-1], "right") - 1 for band in (window, own))
    shares = np.r_[np.diff(edges) / np.diff(window)[rows], n_times / (n_terms + 1)]
    places = np.r_[rows, 0], np.r_[np.maximum(columns - 1, 0), 0]
    return sparse.csr_array((shares, places), (n_times, n_terms))


def _drift(power: Array, n_times: int) -> Array:
    """Return the variance of the window's terms, less the baseline's mean, under a random walk.

    A baseline shows nothing slower than itself, and EEG goes on drifting. So all by which its
    slowest term exceeds the usual one is taken for a walk, which the window continues at once.
    Walking on through the gap between them too would lose many more responses than false sources.
    """
    n_baseline = len(power) + 1
    step = (power[0] - np.median(power)) * (np.pi / n_baseline) ** 2
    mean = n_times * (n_baseline + n_times) / 3
    return step * np.r_[mean, (n_times / np.pi / np.arange(1, n_times)) ** 2]
