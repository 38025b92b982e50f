"""Directions that a cleaning took out of the data without leaving a record but a lower rank.

They must be found before the average reference is applied, which hides all but those of zero mean.
"""

import numpy as np

from repro.arrays import Array
from repro.inverse.whitening import NULL_EIGENVALUE
from repro_tools.eeg.steps.common_channels import channels_by_part
from repro_tools.eeg.steps.problem import NOISE, Inputs, Measurements
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Covariance

# Rounded values, as in a text file, lift a null eigenvalue, but leave it this far below the next.
_GAP = 1e3
_ROUNDED_COVARIANCE, _ROUNDED_DATA = 1e-4, 1e-9  # the most that it is lifted, of the largest
_LEAST_RANK = 12  # a gap that leaves less may just part a few sources from weak noise
_SPARE_SAMPLES, _MOST_SAMPLES = 5, 20_000


def hidden_directions(
    inputs: Inputs, measured: Measurements, known: Array, kinds: tuple[str, ...]
) -> tuple[Array, str]:
    """Return such directions (n_channels, k) besides the `known` ones, and what shows them."""
    used = np.isin(measured.match.kinds, kinds)
    applied = [
        vector[measured.match.rows[name][used]]
        for name, channels in channels_by_part(inputs).items()
        for vector in channels.projectors * channels.are_applied
    ]

    def unexplained(null: Array) -> Array:
        null = _less_filters(_span(null), applied)
        null = _without_old_reference(null) if kinds == ELECTRIC else null
        return _span(null - known[used] @ (known[used].T @ null))

    found, evidence = np.empty((0, 0)), "covariance"
    if inputs.covariance is not None:
        rows = measured.match.rows[NOISE][used]
        found = unexplained(_null_in_covariance(inputs.covariance, rows))
        if found.size and kinds == MAGNETIC:  # no reference hides these from the whitener
            return np.empty((len(used), 0)), evidence
    if not found.size:  # a covariance may be from before the cleaning
        found, evidence = unexplained(_null_in_data(measured, used)), "data"
    directions = np.zeros((len(used), found.shape[1]))
    directions[used] = found
    return directions, evidence


def _null_in_covariance(covariance: Covariance, rows: Array) -> Array:
    """Return the null directions on `rows`. Electrodes that we drop were cleaned with the rest."""
    matrix, names = covariance.matrix, covariance.channels.names
    variances, level = np.diag(matrix), np.median(np.diag(matrix)[rows])
    is_alike = (variances > 1e-4 * level) & (variances < 1e4 * level)
    if names:
        is_alike &= [kind in ("eeg", None) for kind in kinds_by_name(names)]
    for block in (np.r_[rows, np.setdiff1d(np.flatnonzero(is_alike), rows)], rows):
        part = matrix[np.ix_(block, block)]
        if not np.isfinite(part).all():
            continue
        null = _null_space(part, _ROUNDED_COVARIANCE, floor=NULL_EIGENVALUE)
        rank = len(block) - null.shape[1]
        is_for_want_of_samples = (covariance.n_samples or np.inf) <= rank + 1
        if not is_for_want_of_samples and (len(block) == len(rows) or 2 * len(null.T) < len(rows)):
            return null[: len(rows)]
    return np.empty((len(rows), 0))


def _null_in_data(measured: Measurements, used: Array) -> Array:
    """Return the null directions of data that are long enough, and noisy enough, to show them."""
    trials = measured.epoch[None] if measured.trials is None else measured.trials
    step = 1 + trials[:, 0].size // _MOST_SAMPLES
    samples = np.hstack(list(trials[:, used, ::step]))
    samples = samples[:, np.isfinite(samples).all(axis=0)]
    if samples.shape[1] < _LEAST_RANK + _SPARE_SAMPLES:
        return np.empty((len(samples), 0))
    is_live = np.ptp(samples, axis=1) > 0  # a flat channel is the reference, or a bad one
    if is_live.sum() <= _LEAST_RANK:
        return np.empty((len(samples), 0))
    found = _null_space(np.cov(samples[is_live]), _ROUNDED_DATA)
    rank = len(found) - found.shape[1]
    may_be_sss = np.isin(measured.match.kinds[used], MAGNETIC).all()
    is_smooth = measured.trials is None and 2 * rank < len(found) and not may_be_sss
    if is_smooth or samples.shape[1] < rank + _SPARE_SAMPLES:
        return np.empty((len(samples), 0))
    null = np.zeros((len(samples), found.shape[1]))
    null[is_live] = found
    return null


def _null_space(matrix: Array, rounded: float, floor: float = -np.inf) -> Array:
    """Return orthonormal columns for the eigenvalues below a wide gap, or else below `floor`."""
    std = np.sqrt(np.abs(np.diag(matrix)))
    std[std <= 1e-7 * std.max()] = std.max() or 1.0
    values, vectors = np.linalg.eigh(matrix / np.outer(std, std))
    if values[-1] <= 0 or values[0] < -rounded * values[-1]:  # the whitener names the fault
        return np.empty((len(matrix), 0))
    values = values / values[-1]
    below = np.maximum.accumulate(np.maximum(np.abs(values), 1e-14))[:-1]
    gaps = np.flatnonzero((below < rounded) & (values[1:] > _GAP * below))
    counts = gaps[gaps + 1 <= len(values) - _LEAST_RANK] + 1
    count = max(counts.max(initial=0), np.sum(values < floor))
    # Rounding scatters several null eigenvalues to both sides of zero: these are weak noise.
    count = 0 if count >= 3 and values[0] > floor > 0 else count
    return np.linalg.qr(vectors[:, :count] / std[:, None])[0]


def _less_filters(null: Array, patterns: list[Array]) -> Array:
    """Leave out what recorded `patterns` explain: ICA nulls a component's filter instead of it."""
    patterns = [pattern / np.linalg.norm(pattern) for pattern in patterns if pattern.any()]
    if not (patterns and null.size):
        return null
    _, overlaps, turn = np.linalg.svd(np.array(patterns) @ null)
    return null @ turn[np.sum(overlaps > 1e-4) :].T


def _without_old_reference(null: Array) -> Array:
    """Leave out one electrode or a linked pair: their reference removed the mean, and not them."""
    inside = null @ null.T
    own = np.diag(inside)
    # The share of eᵢ + eⱼ that lies in the null space; on the diagonal, that of eᵢ.
    shares = (own[:, None] + own + 2 * inside) / 2
    np.fill_diagonal(shares, own)
    candidates = np.argwhere(np.triu(shares > 1 - 1e-4))
    if len(candidates) != 1:  # several flat channels are dead ones
        return null
    weights = np.zeros(len(null))
    weights[candidates[0]] = 1
    return _span(null - np.outer(weights, weights @ null) / weights.sum())


def _span(vectors: Array) -> Array:
    """Return orthonormal columns for what is left of unit vectors, beyond their rounding."""
    left, strengths, _ = np.linalg.svd(vectors, full_matrices=False)
    return left[:, strengths > 1e-2]
