"""Potentials that are not in volts."""

import numpy as np

from repro.api.records import Match
from repro.arrays import Array
from repro.errors import InputError, unknown
from repro.io.records import ELECTRIC, Recording

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6}


def si_factors(unit: str | None, recording: Recording, match: Match) -> Array:
    """Return, for each channel in use, the factor that takes its data to SI units."""
    if unit is not None and unit not in VOLTS:
        raise unknown("unit", str(unit), VOLTS)
    if unit and recording.unit and unit != recording.unit:
        raise InputError(f"the data say that they are in {recording.unit}, not {unit}")
    return np.where(np.isin(match.kinds, ELECTRIC), VOLTS[unit or recording.unit or "V"], 1.0)
