"""FieldTrip's `elec` and `grad`, as they stand alone or in data and lead fields."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from repro.common.files.electrodes import Points
from repro_tools.formats.inputs import MILLIMETRES, Channels, Setup, as_names, real_array
from repro_tools.formats.linear_maps import changed_by
from repro_tools.formats.programs.variables import Variables, first_of, structs

POSITIONS = ("elecpos", "chanpos", "pnt")
_KINDS = {
    "megmag": "mag",
    "megplanar": "grad",
    **dict.fromkeys(("refmag", "refgrad", "refplanar", "megref"), "ref_meg"),
}


def read_electrodes(elec: Any) -> Points | None:
    """Return the electrodes and landmarks, in mm if the unit is stated. None if there are none."""
    points = _labelled(elec, *POSITIONS)
    if points is None:
        return None
    landmarks = _labelled(elec.get("fid"), "pos", "pnt") or Points([], np.empty((0, 3)))
    return Points(
        points.names + landmarks.names,
        np.vstack([points.positions, landmarks.positions]) * _scale(elec),
        [""] * len(points.names) + ["fiducial"] * len(landmarks.names),
    )


def with_sensors(channels: Channels, holder: Variables) -> Channels:
    """Return the channels with what the `grad` and `elec` of `holder` say about them."""
    if channels.names is None:
        return channels
    for grad in structs(holder.get("grad")):
        if "elecpos" not in grad:  # FieldTrip also passes electrodes under this name
            channels = _with_grad(channels, channels.names or (), grad)
    for elec in structs(holder.get("elec")):
        labels, mixing = as_names(elec.get("label")) or (), first_of(elec, "tra")
        # Rejected components and new references are kept as a mixing of the electrodes.
        if np.shape(mixing) == (len(labels),) * 2 and set(channels.names or ()) & set(labels):
            rows = [labels.index(name) if name in labels else -1 for name in channels.names or ()]
            patterns = changed_by(real_array(mixing, "elec.tra"), "FieldTrip's elec.tra")
            padded = np.vstack([patterns, np.zeros(patterns.shape[1])])
            channels = replace(channels, projectors=tuple(padded[rows].T), are_applied=True)
    return channels


def _with_grad(channels: Channels, names: tuple[str, ...], grad: Variables) -> Channels:
    labels = as_names(grad.get("label")) or ()
    types = dict(zip(labels, as_names(grad.get("chantype")) or (), strict=False))
    kinds = tuple(_KINDS.get(types.get(n, ""), "meg") if n in labels else "eeg" for n in names)
    places = None
    if (points := _labelled(grad, "chanpos")) and str(grad.get("unit")) in MILLIMETRES:
        by_name = dict(zip(points.names, points.positions * _scale(grad), strict=True))
        places = np.array([by_name.get(name, np.full(3, np.nan)) for name in names])
    return replace(channels, kinds=kinds, setup=Setup("FieldTrip", places, *_balance(grad)))


def _balance(grad: Variables) -> tuple[int | None, str | None]:
    """Return CTF's grade, and the names of all other steps that have mixed the sensors."""
    for balance in structs(grad.get("balance")):
        steps = " ".join(
            " ".join(as_names(first_of(balance, key)) or ()) for key in ("previous", "current")
        )
        grades = re.findall(r"G(\d)BR", steps)
        others = sorted(set(re.sub(r"G\dBR|none", "", steps).split()))
        return int(grades[-1]) if grades else 0, ", ".join(others) or "none"
    return None, None


def _labelled(struct: Any, *fields: str) -> Points | None:
    """Return the first of these fields that has a position for each label."""
    if not isinstance(struct, dict):
        return None
    names = list(as_names(first_of(struct, "label")) or ())
    found = (struct[key] for key in fields if np.shape(struct.get(key, ())) == (len(names), 3))
    positions = next(found, None)
    return None if positions is None else Points(names, np.array(positions, dtype=float))


def _scale(struct: Variables) -> float:
    return MILLIMETRES.get(str(struct.get("unit")), 1.0)
