"""A given noise covariance that was estimated from too few samples to be inverted as it is."""

import numpy as np

from repro.arrays import Array
from repro.inverse.whitening import NULL_EIGENVALUE
from repro_tools.eeg.steps.problem import Noise
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC

SAMPLES_PER_DIMENSION = 5  # below this MNE-Python warns too


def regularised(matrix: Array, n_samples: float | None, kinds: Array, removed: Array) -> Noise:
    """Return the noise, shrunk toward one level for each kind of sensor if samples were few."""
    matrix, warnings = matrix.copy(), []
    for label, group in (("EEG", ELECTRIC), ("MEG", MAGNETIC)):
        rows = np.isin(kinds, group)
        block, variances = np.ix_(rows, rows), np.diag(matrix)[rows]
        is_diagonal = np.array_equal(matrix[block], np.diag(variances))
        if is_diagonal or not n_samples or n_samples >= SAMPLES_PER_DIMENSION * rows.sum():
            continue
        levels = np.array([variances[kinds[rows] == kind].mean() for kind in kinds[rows]])
        if levels.min() <= 0:  # the whitener names the fault
            continue
        units = np.sqrt(levels)
        known = removed[rows][:, removed[rows].any(axis=0)] / units[:, None]
        shrunk, share = _shrunk(matrix[block] / np.outer(units, units), known, n_samples)
        if share:
            matrix[block] = shrunk * np.outer(units, units)
            warnings.append(
                f"the covariance of {rows.sum()} {label} channels comes from only {n_samples:g} "
                f"samples, so it was shrunk by {share:.0%} toward equal, independent noise"
            )
    return Noise(matrix, "covariance", n_samples, warnings=tuple(warnings))


def _shrunk(matrix: Array, removed: Array, n_samples: float) -> tuple[Array, float]:
    """Return the oracle-approximating shrinkage of Chen et al. (2010), and its share.

    It acts within what `removed` leaves. A rank below the count of samples is the data's own, as
    after SSS, and is kept.
    """
    basis = np.linalg.svd(removed)[0][:, removed.shape[1] :]
    values, vectors = np.linalg.eigh(basis.T @ matrix @ basis)
    if len(values) == 0 or values[0] < -1e-4 * values[-1]:
        return matrix, 0.0
    is_seen = values > NULL_EIGENVALUE * values[-1]
    if is_seen.sum() < n_samples - 1:
        values, vectors = values[is_seen], vectors[:, is_seen]
    spread = np.sum((values - values.mean()) ** 2) if len(values) else 0
    if n_samples >= SAMPLES_PER_DIMENSION * len(values) or spread == 0:
        return matrix, 0.0
    share = min(1.0, float((values @ values + values.sum() ** 2) / ((n_samples + 1) * spread)))
    directions = basis @ vectors
    return (directions * ((1 - share) * values + share * values.mean())) @ directions.T, share
