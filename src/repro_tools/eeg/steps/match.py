"""The second step of `repro.estimate`: the lead field and the data, row for row.

Both are cut to the channels that they share. The data are brought to SI units and to the lead
field's grade of CTF compensation, and the samples to explain are picked.
"""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.checks.wrong_lead_field import disagreements
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.common_channels import channels_by_part, match_channels
from repro_tools.eeg.steps.problem import DATA, LEAD, Inputs, Match, Measurements
from repro_tools.eeg.steps.units import si_factors
from repro_tools.eeg.steps.window import chosen_samples
from repro_tools.formats.channel_names import abridged
from repro_tools.formats.inputs import MAGNETIC, Recording


def match(inputs: Inputs, options: Options) -> Measurements:
    """Return the lead field and the data on the good channels that all inputs have."""
    lead, recording = inputs.lead, inputs.recording
    chosen = chosen_samples(recording, options.time, options.window)
    exclude = [options.exclude] if isinstance(options.exclude, str) else options.exclude
    found = match_channels(channels_by_part(inputs), exclude)
    recording, notes = _at_the_lead_fields_grade(inputs, found)
    warnings = found.warnings + disagreements(inputs, found)
    found = replace(found, notes=found.notes + notes, warnings=warnings)

    rows = found.rows[DATA]
    to_si = si_factors(options.unit, recording, found)
    gain = _rows(lead.gain, found.rows[LEAD])
    epoch = recording.values.reshape(len(recording.values), -1)[rows] * to_si[:, None]
    is_single = options.time is not None or (options.window is None and recording.values.ndim == 1)
    samples = epoch[:, chosen[0] if is_single else chosen]
    _check_finite(gain, found, LEAD)
    _check_finite(samples, found, DATA)
    return Measurements(
        match=found,
        gain=gain,
        sensors=None if lead.sensors is None else lead.sensors[found.rows[LEAD]],
        samples=samples,
        chosen=chosen,
        epoch=epoch,
        epoch_times=recording.times,
        trials=None if recording.trials is None else recording.trials[:, rows] * to_si[:, None],
        baseline=recording.baseline,
        n_averages=float(options.n_averages or recording.n_averages),
        to_si=to_si,
    )


def _at_the_lead_fields_grade(inputs: Inputs, match: Match) -> tuple[Recording, tuple[str, ...]]:
    """Return the data at the lead field's grade of CTF compensation, and a note if that is new."""
    recording = inputs.recording
    model, setup = inputs.lead.channels.setup, recording.channels.setup
    if not (model and setup and np.isin(match.kinds, MAGNETIC).any()):
        return recording, ()
    if model.grade is None or setup.grade in (None, model.grade):
        return recording, ()
    # A covariance does not say its grade, and a projector holds only for the one it was made at.
    is_magnetic = np.isin(recording.channels.kinds or (), MAGNETIC)
    is_free = inputs.covariance is None and not any(
        vector[is_magnetic].any() for vector in recording.channels.projectors
    )
    matrix = setup.regrade(model.grade) if is_free and setup.regrade else None
    if matrix is None:
        raise InputError(
            f"the data have CTF compensation of grade {setup.grade}, but the lead field of grade "
            f"{model.grade}: compute the lead field, and any covariance, from these data"
        )
    values = _mixed(matrix, recording.values.reshape(len(matrix), -1))
    trials = None if recording.trials is None else _mixed(matrix, recording.trials)
    note = f"the data were taken from compensation grade {setup.grade} to the lead field's"
    return replace(recording, values=values.reshape(recording.values.shape), trials=trials), (note,)


def _mixed(matrix: Array, values: Array) -> Array:
    """Return `matrix @ values`, without spreading a NaN from a channel that is mixed into none."""
    change = matrix - np.eye(len(matrix))
    used = change.any(axis=0)
    return values + change[:, used] @ values[..., used, :]


def _rows(values: Array, rows: Array) -> Array:
    """Return these rows, without a copy if that is all of them in order."""
    return values if np.array_equal(rows, np.arange(len(values))) else values[rows]


def _check_finite(values: Array, found: Match, part: str) -> None:
    # A sum is finite only if its terms are, and needs no mask of the lead field's size.
    with np.errstate(invalid="ignore", over="ignore"):
        broken = np.flatnonzero(~np.isfinite(np.einsum(values, range(values.ndim), [0])))
    if len(broken):
        names = abridged([found.names[row] for row in broken])
        raise InputError(f"NaN or infinity in the {part}, at channel {names}: mend or exclude it")
