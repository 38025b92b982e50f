"""The units of the data: what the user or the file says, or else what is plausible."""

from dataclasses import replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError, unknown
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.problem import Match
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, LeadField, Recording
from repro_tools.formats.units import VOLTS

_MOST_VOLTS, _MOST_TESLAS = 1e-2, 1e-6  # far more than a brain makes
_MICROVOLTS = (0.1, 2000.0)  # as mV, the lower end is already ten times an evoked response


def si_factors(unit: str | None, recording: Recording, match: Match) -> Array:
    """Return, for each channel in use, the factor that takes its data to SI units."""
    if unit is not None and unit not in VOLTS:
        raise unknown("unit", str(unit), VOLTS)
    if unit and recording.unit and unit != recording.unit:
        raise InputError(f"the data say that they are in {recording.unit}, not {unit}")
    return np.where(np.isin(match.kinds, ELECTRIC), VOLTS[unit or recording.unit or "V"], 1.0)


def doubt_volts(recording: Recording) -> Recording:
    """Forget the unit of potentials that cannot be in V, as MNE-Python says of all that it holds.

    They come from an array in µV, or from a file whose unit it did not know.
    """
    rows = np.isin(recording.channels.kinds or (), ELECTRIC)
    if recording.from_mne and rows.any() and _typical_peak(recording.values[rows]) > _MICROVOLTS[0]:
        return replace(recording, unit=None)
    return recording


def doubt_si(lead: LeadField, recording: Recording) -> tuple[LeadField, Recording]:
    """Settle the unit of data that state none, and are too large for a head's fields in SI.

    They are taken for µV where they surely are a recording. Otherwise they may be a simulation with
    moments near 1, so they stay as they are, and the moments lose their unit.
    """
    if not (lead.is_si and lead.is_eeg_or_meg):
        return lead, recording
    kinds = lead.channels.kinds or kinds_by_name(lead.channels.names or ())
    is_meg = not set(kinds) & set(ELECTRIC) and bool(set(kinds) & set(MAGNETIC))
    level = _typical_peak(recording.values)
    if not level > (_MOST_TESLAS if is_meg else _MOST_VOLTS):
        return lead, recording
    finding = f"the data state no unit, and at about {level:.2g} are too large for a brain in"
    is_recorded = lead.is_template or recording.guessed_ms
    if is_recorded and not is_meg and _MICROVOLTS[0] < level < _MICROVOLTS[1]:
        note = f"{finding} V or mV: they are read as µV (--unit)"
        return lead, replace(recording, unit="uV", notes=(*recording.notes, note))
    advice = "T: convert them" if is_meg else "V: give --unit (unit=)"
    note = f"{finding} {advice}, or the moments are in arbitrary units"
    return replace(lead, is_si=False, notes=(*lead.notes, note)), recording


def times_in_seconds(options: Options, recording: Recording) -> tuple[Options, Recording]:
    """Take the chosen times for ms too, if the data's were, and they fit only so."""
    chosen: dict[str, Any] = {n: getattr(options, n) for n in ("time", "window", "baseline")}
    chosen = {name: value for name, value in chosen.items() if value is not None}
    if not (recording.guessed_ms and chosen) or recording.times is None:
        return options, recording
    farthest = max(np.abs(value).max() for value in chosen.values())
    if farthest < max(1.0, 2 * np.abs(recording.times).max()):
        return options, recording
    scaled = {name: np.divide(value, 1000).tolist() for name, value in chosen.items()}
    note = "the times that you chose are read as ms too"
    return replace(options, **scaled), replace(recording, notes=(*recording.notes, note))


def _typical_peak(values: Array) -> float:
    """Return the median channel's largest distance from the median over channels."""
    samples = values.reshape(len(values), -1)
    if (is_read := np.isfinite(samples).any(axis=1)).any():
        samples = samples[is_read]
    samples = np.nan_to_num(samples, posinf=0, neginf=0)
    return float(np.median(np.abs(samples - np.median(samples, axis=0)).max(axis=1)))
