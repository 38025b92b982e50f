"""BESA's averages as text: .avr with a channel in each row, and .mul with a sample in each."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from repro.errors import InputError
from repro.io.conditions import condition_index
from repro.io.electrodes import read_electrodes
from repro.io.records import Channels, Recording
from repro.io.tables.text import read_text
from repro.io.trials import Selection, blank

# The header's names for the number of samples, the first time, the step, and the values per µV.
_FIELDS = {
    ".avr": ("npts", "tsb", "di", "sb"),
    ".mul": ("timepoints", "beginsweep[ms]", "samplinginterval[ms]", "bins/uv"),
}
_KINDS = {"eeg": "eeg", "scp": "eeg", "pol": "misc", "pgr": "misc", "icr": "seeg", "meg": "meg"}


def read_average(path: Path, selection: Selection) -> Recording:
    """Return the average, with the names, types and positions of an .elp file beside it."""
    selection.refuse_epoch("averages")
    header, *lines = (line for line in read_text(path).split("\n") if line.strip())
    header, _, segment = header.partition("SegmentName=")
    condition_index([segment.strip()], selection.condition)
    fields = {key.lower(): value for key, value in re.findall(r"(\S+?)=\s*(\S+)", header)}
    is_avr = path.suffix.lower() == ".avr"
    n_times, start, step, per_microvolt = (
        _number(fields, key) for key in _FIELDS[path.suffix.lower()]
    )
    names = tuple(lines.pop(0).split()) if "nchan" in fields or not is_avr else None
    values = np.loadtxt(lines, ndmin=2)
    values = values if is_avr else values.T
    if values.shape != (len(names or values), n_times) or min(step, per_microvolt) <= 0:
        raise ValueError(f"it has {values.shape} values, which its header does not describe")

    sidecar = path.with_suffix(".ELP" if path.suffix.isupper() else ".elp")
    listed = _listed(sidecar) if sidecar.is_file() else {}
    if names is None and listed:
        if len(listed) != len(values):
            raise InputError(f"{sidecar} lists {len(listed)} channels for {len(values)} rows")
        names = tuple(listed)
    kinds = None if names is None else tuple(listed.get(name, "eeg") for name in names)
    return replace(
        blank(Channels(len(values), names, kinds), unit="uV"),
        values=values / per_microvolt,
        times=(start + step * np.arange(values.shape[1])) / 1000,
        sensors=read_electrodes(sidecar) if listed else None,
    )


def _number(fields: dict[str, str], key: str) -> float:
    if key not in fields:
        raise ValueError(f"its header has no {key}")
    return float(fields[key])


def _listed(path: Path) -> dict[str, str]:
    """Return the kind of each channel. A row is a type, if any, a name and two angles."""
    listed = {}
    for row in map(str.split, read_text(path).split("\n")):
        if len(row) > 3 and row[0].lower() in _KINDS:
            listed[row[1]] = _KINDS[row[0].lower()]
        elif len(row) >= 3 and row[0].lower() not in ("fid", "ref", "com", "ctr"):
            listed[row[0]] = "eeg"
    return listed
