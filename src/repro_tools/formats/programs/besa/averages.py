"""BESA's averages as text: .avr with a channel in each row, and .mul with a sample in each.

`mne.read_evoked_besa` takes no positions from the .elp, ignores its types for an .avr, fails if it
has a line for the reference, and reads a cut-off file without a word.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.inputs import Channels
from repro_tools.formats.programs.besa.electrodes import read_elp
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.trials import Averages, blank

# The header's names for the number of samples, the first time, the step, and the values per µV.
_FIELDS = {
    ".avr": ("npts", "tsb", "di", "sb"),
    ".mul": ("timepoints", "beginsweep[ms]", "samplinginterval[ms]", "bins/uv"),
}


def read_average(path: Path) -> Averages:
    """Return the average, with the names, types and positions of an .elp file beside it."""
    header, *lines = (line for line in read_text(path).split("\n") if line.strip())
    header, _, segment = header.partition("SegmentName=")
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
    points = read_elp(sidecar) if sidecar.is_file() else None
    rows = zip(points.names, points.kinds or (), strict=True) if points else ()
    listed = [(name, kind) for name, kind in rows if kind != "fiducial"]
    if names is None and listed:
        if len(listed) not in (len(values), len(values) + 1):  # the last may be the reference
            raise InputError(f"{sidecar} lists {len(listed)} channels for {len(values)} rows")
        names = tuple(name or f"#{k + 1}" for k, (name, _) in enumerate(listed[: len(values)]))
    kinds = (
        None if names is None else tuple("misc" if dict(listed).get(n) else "eeg" for n in names)
    )
    recording = replace(
        blank(Channels(len(values), names, kinds), unit="uV"),
        values=values / per_microvolt,
        times=(start + step * np.arange(values.shape[1])) / 1000,
        sensors=recorded_cap(points),
    )
    return Averages([segment.strip()], lambda _: recording)


def _number(fields: dict[str, str], key: str) -> float:
    if key not in fields:
        raise ValueError(f"its header has no {key}")
    return float(fields[key])
