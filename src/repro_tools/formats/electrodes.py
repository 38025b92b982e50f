"""Electrodes from a file of any supported tool."""

from collections import Counter
from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files import simnibs
from repro.common.files.electrodes import Electrodes, Points
from repro.common.files.guard import check_file, parsing, suffix_of
from repro.common.files.limits import MAX_CHANNELS, check_limit
from repro.common.files.numerals import is_summary
from repro.common.files.table import Table, read_table
from repro.errors import InputError
from repro_tools.formats.programs import brainstorm, zeffiro
from repro_tools.formats.programs.besa.electrodes import is_theta_phi, read_elp, read_theta_phi
from repro_tools.formats.programs.fieldtrip import sensors
from repro_tools.formats.programs.mne_python import montage
from repro_tools.formats.programs.variables import find_struct, load_variables
from repro_tools.formats.recorded_cap import LANDMARKS
from repro_tools.formats.tables import electrode_tables


def read_electrodes(path: Path) -> Electrodes:
    """Read the electrodes in file order. Fiducials and rows without a position are left out."""
    check_file(path)
    points = read_points(path)
    rows = list(zip(points.names, points.kinds or [""] * len(points.names), strict=True))
    reasons = [_why_not(*row, place) for row, place in zip(rows, points.positions, strict=True)]
    keep = [index for index, why in enumerate(reasons) if not why]
    names, positions = [points.names[index] for index in keep], points.positions[keep]
    check_limit(len(keep), MAX_CHANNELS, f"electrodes in {path}")
    if len(keep) < 2:
        raise InputError(f"{path} has fewer than two electrodes with a position")
    if not np.isfinite(positions).all():
        bad = np.isfinite(positions).all(axis=1).argmin()
        raise InputError(f"{path}: electrode {names[bad] or bad + 1} lacks a finite coordinate")
    if any(names):
        _check_names(path, names)

    left_out, landmarks = [], {}
    for name, why, place in zip(points.names, reasons, points.positions, strict=True):
        if why:
            left_out.append(f"{name} ({why})".strip())
        if why == "fiducial" and name.casefold() in LANDMARKS and np.isfinite(place).all():
            landmarks[LANDMARKS[name.casefold()]] = place
    left_out = list(dict.fromkeys(left_out))
    return Electrodes(names if any(names) else None, positions, left_out, landmarks)


def read_points(path: Path) -> Points:
    """Return all rows of an electrode file."""
    suffix = suffix_of(path)
    if suffix == ".mat":
        with parsing(path, "an electrode file"):
            return _from_matlab(path)
    if suffix == ".elp":
        return read_elp(path)
    if suffix in montage.SUFFIXES - {".dat"}:
        return montage.read_montage(path)
    table = read_table(path)
    if suffix == ".dat" and _is_neuroscan(table):
        return montage.read_montage(path)
    if suffix == ".dat" and zeffiro.is_cap(table):
        return zeffiro.read_cap(table)
    if is_theta_phi(table):
        return read_theta_phi(table)
    if simnibs.is_cap(table) and table.column(*electrode_tables.NAME_TITLES) is None:
        return simnibs.read_cap(table)
    return electrode_tables.from_table(table)


def _from_matlab(path: Path) -> Points:
    struct = find_struct(path, load_variables(path), "Channel", "elec", *sensors.POSITIONS)
    if "Channel" in struct:
        return brainstorm.read_electrodes(struct)
    points = sensors.read_electrodes(struct.get("elec", struct))
    if points is None:
        raise InputError(f"{path} holds neither Brainstorm's 'Channel' nor FieldTrip's 'elec'")
    return points


def _is_neuroscan(table: Table) -> bool:
    """Its rows are `label code x y z`, where the code of an electrode is 69, the ASCII of E."""
    return table.width == 5 and all(map(str.isdecimal, table.texts(1))) and "69" in table.texts(1)


def _why_not(name: str, kind: str, position: Array) -> str:
    """Return why a row is no electrode. Its type, where it has one, counts before its name."""
    for word in (kind, name.casefold()):
        if word in simnibs.OTHER_POINTS or word == "not EEG":
            return word
    if kind in ("eog", "heog", "veog", "ecg", "emg"):
        return "not EEG"
    if is_summary(name) or is_summary(kind):
        return "a summary row"
    if kind not in simnibs.ELECTRODES and name.casefold() in (*LANDMARKS, "ini", "inion"):
        return "fiducial"
    return "no position" if np.isnan(position).all() else ""


def _check_names(path: Path, names: list[str]) -> None:
    if not all(names):
        raise InputError(f"{path}: electrode {names.index('') + 1} has no name, but others do")
    counts = Counter(name.casefold() for name in names)
    for name in names:
        if counts[name.casefold()] > 1:
            raise InputError(f"{path} names more than one electrode '{name}'")
