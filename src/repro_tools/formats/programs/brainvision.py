"""BrainVision recordings: continuous, segmented or averaged. MNE-Python reads their samples.

It drops the channel that a marker belongs to, so the markers are read here.
"""

import re
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import mne
import numpy as np

from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.events import NEAR_ZERO, Event, is_mark
from repro_tools.formats.programs.mne_python.recordings import continuous, with_units
from repro_tools.formats.trials import remarked, with_kinds

_TIME_ZERO = "Time 0"
_MARKER = re.compile(r"^Mk\d+=([^,\n]*),([^,\n]*), *(-?\d+) *,? *(\d*) *,? *(\d*)", re.MULTILINE)
_MNE_SCALES = {"µV": 1e-6, "uV": 1e-6, "mV": 1e-3, "nV": 1e-9}  # it leaves other spellings unscaled


def read_brainvision(path: Path) -> Continuous:
    """Return the recording that a .vhdr file describes."""
    header = read_text(path).partition("[Comment]")[0]
    if re.search(r"^Ch\d+=.*V/c?m", header, re.MULTILINE):
        raise InputError(f"{path} holds current source densities (CSD): give the potentials")
    if "FREQUENCY" in _field(header, "DataType").upper():
        raise InputError(f"{path} holds spectra, not potentials over time")
    samples, markers, doubts = _parts(path, header)
    files = {"data_fname": samples.absolute(), "marker_fname": False}
    raw = mne.io.read_raw_brainvision(path, overrides=files, verbose="warning")
    data = _with_channels(continuous(raw), header)
    recording = remarked(data.blank, warnings=doubts)
    n_averaged = int(_field(header, "AveragedSegments") or 0)
    events = _read_markers(markers, raw.ch_names) if markers else []
    data = replace(data, blank=replace(recording, n_averages=n_averaged or 1), events=events)
    is_cut = _field(header, "SegmentationType").upper() in ("MARKERBASED", "FIXTIME")
    return _as_segments(data, is_cut or n_averaged > 0)


def _field(header: str, key: str) -> str:
    found = re.search(rf"^{key} *=(.*)", header, re.MULTILINE | re.IGNORECASE)
    return found[1].strip() if found else ""


def _parts(path: Path, header: str) -> tuple[Path, Path | None, list[str]]:
    """Return the files of the samples and the markers, and warnings.

    Files that were renamed together still hold their old name, which may be another's by now.
    """
    named, named_markers = (
        path.parent / PureWindowsPath(_field(header, key)).name
        for key in ("DataFile", "MarkerFile")
    )
    own, own_markers = (
        [path.with_suffix(case) for case in (suffix, suffix.lower(), suffix.upper())]
        for suffix in (named.suffix or ".eeg", ".vmrk")
    )
    samples = next((file for file in (*own, named) if file.is_file()), None)
    if samples is None:
        raise InputError(f"{path} needs a file that is missing: {named.name}")
    is_renamed = samples.stem != named.stem
    candidates = [*own_markers, named_markers] if is_renamed else [named_markers, *own_markers]
    markers = next((file for file in candidates if file.is_file()), None)
    doubts = []
    if is_renamed and named.is_file():
        doubts.append(f"{path.name} names {named.name}, but {samples.name} is taken as its own")
    if markers is None and _field(header, "MarkerFile"):
        doubts.append(f"the marker file {named_markers.name} is missing")
    return samples, markers, doubts


def _with_channels(data: Continuous, header: str) -> Continuous:
    """Undo MNE-Python's taking for no EEG a channel at 0,0,0 or with its unit spelt otherwise."""
    channels = data.blank.channels
    lists = re.split(r"^\[Coordinates\]", header, flags=re.MULTILINE | re.IGNORECASE)
    lines = dict(reversed(re.findall(r"^Ch(\d+) *=(.*)", lists[0], re.MULTILINE | re.IGNORECASE)))
    cells = [[*lines[str(row + 1)].split(","), "", "", ""] for row in range(channels.count)]
    units = [row[3].strip().replace("Â", "") or "µV" for row in cells]
    # Beside electrodes that have a place, one that has neither a place nor a name is no EEG.
    cap, names = data.blank.sensors, channels.names or ()
    kinds = tuple(
        "eeg" if cap is None or name in (cap.names or ()) or by_name else kind
        for name, kind, by_name in zip(
            names, channels.kinds or (), kinds_by_name(names), strict=True
        )
    )
    recording = replace(data.blank, channels=with_kinds(replace(channels, kinds=kinds)))
    scales = [_MNE_SCALES.get(unit, 1) for unit in units]
    return with_units(replace(data, blank=recording), units, scales)


def _read_markers(path: Path, names: list[str]) -> list[Event]:
    """Read lines of `type,description,position,size,channel`. The channel 0 stands for all."""
    events = []
    for kind, text, position, size, channel in _MARKER.findall(read_text(path)):
        label = f"{kind}/{text}".replace(r"\1", ",").strip().rstrip("/")
        named = (names[int(channel) - 1],) if 0 < int(channel or 0) <= len(names) else ()
        events.append(Event(int(position) - 1, label, int(size or 0), named))
    return events


def _as_segments(data: Continuous, is_declared: bool) -> Continuous:
    """Keep, in a file that is cut into segments, only the markers at each one's time 0."""
    zeros = np.unique([event.sample for event in data.events if event.label == _TIME_ZERO])
    marks = [event for event in data.events if is_mark(event.label)]
    others = [e for e in data.events if not is_mark(e.label) and e.label != _TIME_ZERO]
    # Continuous files have a Time 0 too, at the start of each of their parts.
    if not len(zeros) or not (is_declared or (zeros[0] > 0 and (len(zeros) > 1 or not others))):
        return replace(data, events=[*marks, *others])
    nearest = [int(zeros[np.abs(zeros - event.sample).argmin()]) for event in others]
    locked = [
        Event(zero, event.label)
        for event, zero in zip(others, nearest, strict=True)
        if abs(event.sample - zero) < NEAR_ZERO
    ]
    first, length = int(zeros[0]), data.n_samples // len(zeros)
    return replace(
        data,
        events=[*marks, *(locked or (Event(zero, _TIME_ZERO) for zero in zeros.tolist()))],
        epoch=(-first / data.rate, (length - 1 - first) / data.rate),
    )
