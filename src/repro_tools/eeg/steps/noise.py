"""The fourth step of `repro.estimate`: the noise covariance of the channels in use."""

from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.forward.noise import noise_std
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.noise_from_baseline import noise_from_baseline
from repro_tools.eeg.steps.noise_from_few_samples import regularised
from repro_tools.eeg.steps.problem import (
    DATA,
    LEAD,
    NOISE,
    Inputs,
    Match,
    Measurements,
    Noise,
    Reference,
)
from repro_tools.eeg.steps.reference import remove
from repro_tools.formats.inputs import MAGNETIC, Covariance, real_array


def find_noise(
    inputs: Inputs, measured: Measurements, reference: Reference, options: Options
) -> Noise:
    """Return the noise as the user states it, or else as the baseline shows it."""
    match, to_si = measured.match, measured.to_si
    if inputs.covariance is not None:
        n_trials = inputs.study.n_trials or measured.n_averages
        matrix = from_covariance(inputs.covariance, match, n_trials, to_si)
        return regularised(matrix, inputs.covariance.n_samples, match.kinds, reference.removed)
    if options.noise_percent is not None:
        referenced = remove(reference.removed, measured.samples)
        return Noise(from_percent(options.noise_percent, match, referenced), "percent")
    if options.noise_std is not None:
        covariance = from_std(options.noise_std, match, inputs.recording.channels.count, to_si)
        is_one = np.ndim(options.noise_std) == 0
        return Noise(covariance, "std", warnings=_mixed_units(inputs, match) if is_one else ())
    return noise_from_baseline(measured, reference, options)


def from_std(std: Any, match: Match, n_data_channels: int, to_si: Array) -> Array:
    """Return the covariance for one standard deviation, or one for each row of the data."""
    values = real_array(std, "noise_std")
    if values.ndim == 0:
        values = np.full(n_data_channels, values)
    if values.shape != (n_data_channels,):
        raise InputError(f"noise_std must be one number or {n_data_channels}, not {values.shape}")
    values = values[match.rows[DATA]] * to_si
    if not np.all((values > 1e-150) & (values < 1e150)):  # so that the square is a number too
        raise InputError("the noise's standard deviation must be positive and finite")
    return np.diag(values**2)


def _mixed_units(inputs: Inputs, match: Match) -> tuple[str, ...]:
    """Refuse one noise level for several units, or warn if only the names suggest them."""
    kinds = _by_unit(match.kinds.tolist())
    if len(kinds) == 1:
        return ()
    text = (
        f"one noise level cannot serve {' and '.join(kinds)} channels, whose units differ: give a "
        "noise covariance or a noise percentage"
    )
    stated = inputs.lead.channels.kinds
    if stated and len(_by_unit([stated[row] for row in match.rows[LEAD]])) > 1:
        raise InputError(text)
    return (f"{text}, unless you have scaled them alike",)


def _by_unit(kinds: list[str]) -> list[str]:
    return sorted({kind if kind in MAGNETIC else "eeg" for kind in kinds})


def from_percent(percent: float, match: Match, referenced: Array) -> Array:
    """Return the covariance for `percent` % of the referenced data's RMS, by type of channel."""
    std = np.empty(len(referenced))
    for kind in np.unique(match.kinds):
        rows = match.kinds == kind
        if not referenced[rows].any():
            raise InputError(f"the {kind} data are all zero, so a percentage of them is no noise")
        std[rows] = noise_std(referenced[rows], percent)
    return np.diag(std**2)


def from_covariance(covariance: Covariance, match: Match, n_averages: float, to_si: Array) -> Array:
    """Return the covariance of an average of `n_averages` trials, as MNE-Python forms it."""
    rows = match.rows[NOISE]
    matrix = covariance.matrix[np.ix_(rows, rows)] / n_averages
    if not covariance.is_si:
        matrix *= np.outer(to_si, to_si)
    if not np.isfinite(matrix).all():
        name = match.names[np.isfinite(matrix).sum(axis=1).argmin()]
        raise InputError(f"the noise covariance holds NaN or infinity, at channel {name}")
    # MNE-Python whitens MEG and EEG apart, which drops the covariance between them.
    magnetic = np.isin(match.kinds, MAGNETIC)
    return np.where(magnetic[:, None] == magnetic, matrix, 0.0)
