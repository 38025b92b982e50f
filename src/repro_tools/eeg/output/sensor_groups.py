"""The channels in use by kind, each kind with its unit and its places on a scalp map."""

from dataclasses import dataclass

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Electrodes
from repro.common.files.quiet import quietly
from repro_tools.eeg.steps.problem import Problem
from repro_tools.formats.channel_names import shared_keys, ten_five
from repro_tools.formats.inputs import ELECTRIC

UNSTATED = "unit as given"

_NAMES = {"mag": "Magnetometers", "grad": "Gradiometers", "ecog": "ECoG", "seeg": "sEEG"}
_MAGNETIC_UNITS = {"mag": ("fT", 1e15), "grad": ("fT/cm", 1e13)}
_UPRIGHT_FRAMES = ("mni", "head", "acpc", "talairach")
_CTF_TO_UPRIGHT = np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 1]])
_ENOUGH_PLACED = 0.8


@dataclass(frozen=True)
class SensorGroup:
    """The `rows` of one kind of sensor, whose values times `factor` are in `unit`.

    `places` (n_rows, 3) are NaN where unknown. If `is_upright`, x is to the right and y in front.
    """

    kind: str
    name: str
    rows: Array
    unit: str
    factor: float
    places: Array
    is_upright: bool


def sensor_groups(problem: Problem, in_use: Array) -> list[SensorGroup]:
    """Return a group for each kind among the matched channels that are `in_use`."""
    kinds, groups = problem.measured.match.kinds, []
    for kind in map(str, dict.fromkeys(kinds[in_use])):
        rows = np.flatnonzero((kinds == kind) & in_use)
        places, is_upright = _places(problem, kind, rows)
        is_known = problem.lead.is_eeg_or_meg or np.isfinite(places).any() or kind != "eeg"
        name = _NAMES.get(kind, kind.upper()) if is_known else "Data"
        groups.append(SensorGroup(kind, name, rows, *_unit(problem, kind), places, is_upright))
    return groups


def _unit(problem: Problem, kind: str) -> tuple[str, float]:
    recording = problem.inputs.recording
    if kind in ELECTRIC and (problem.options.unit or recording.unit):
        return "µV", 1e6
    if kind in _MAGNETIC_UNITS and recording.from_mne:
        return _MAGNETIC_UNITS[kind]
    return UNSTATED, 1.0


def _places(problem: Problem, kind: str, rows: Array) -> tuple[Array, bool]:
    """Prefer places whose orientation is known, so that left is drawn on the left."""
    measured, recording, frame = problem.measured, problem.inputs.recording, problem.lead.frame
    unknown = np.full((len(rows), 3), np.nan)
    if kind in ELECTRIC and kind != "eeg":  # inside the head
        return unknown, False
    modelled = unknown if measured.sensors is None else measured.sensors[rows]
    names = [measured.match.names[row] for row in rows]
    own = unknown if recording.sensors is None else _by_name(recording.sensors, names)
    if _are_enough(modelled) and frame in (*_UPRIGHT_FRAMES, "ctf"):
        return modelled @ _CTF_TO_UPRIGHT if frame == "ctf" else modelled, True
    if kind == "eeg" and np.mean(ten_five(names)) >= _ENOUGH_PLACED:
        return _by_name(_standard_cap(), names), True
    return next(filter(_are_enough, (modelled, own)), unknown), False


def _are_enough(places: Array) -> bool:
    return bool(np.isfinite(places).all(axis=1).mean() >= _ENOUGH_PLACED)


def _by_name(sensors: Electrodes, names: list[str]) -> Array:
    known, wanted = shared_keys(sensors.names or [], names)
    places = dict(zip(known, sensors.positions, strict=False))
    return np.array([places.get(key, np.full(3, np.nan)) for key in wanted])


def _standard_cap() -> Electrodes:
    import mne  # slow to import

    with quietly():
        places = mne.channels.make_standard_montage("fsaverage_1005").get_positions()["ch_pos"]
    return Electrodes(list(places), np.array(list(places.values())))
