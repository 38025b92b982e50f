"""EDF and BDF recordings, through MNE-Python's readers.

Each signal has its own rate and unit. MNE-Python misplaces slower ones when it reads a part of a
file, so it is given only signals of one rate at a time.
"""

import re
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np

from repro.arrays import Array
from repro.common.files.quiet import quietly
from repro.errors import InputError
from repro_tools.formats.channel_names import abridged, kinds_by_name
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.inputs import Channels
from repro_tools.formats.programs.mne_python.recordings import annotated, continuous, with_units
from repro_tools.formats.trials import remarked
from repro_tools.formats.triggers import trigger_events

_MNE_SCALES = {"µV": 1e-6, "\x83\xcaV": 1e-6, "uV": 1e-6, "mV": 1e-3}  # it leaves others unscaled
_UNREAD = ("eog", "ecg", "emg", "misc", "stim")


class _Signal(NamedTuple):
    label: str
    unit: str
    n_samples: int  # in each record

    @property
    def is_text(self) -> bool:
        return self.label in ("EDF Annotations", "BDF Annotations")


def read_edf(path: Path) -> Continuous:
    """Return the recording at the rate of most of its EEG. Other signals stay unread, as NaN."""
    is_bdf = path.suffix.lower() == ".bdf"
    signals = _read_header(path, 3 if is_bdf else 2)
    signals = [signal for signal in signals if not signal.is_text]
    reader = partial(
        mne.io.read_raw_bdf if is_bdf else mne.io.read_raw_edf,
        path,
        exclude_after_unique=True,
        verbose="warning",
    )
    with quietly():  # its warnings recur below, for the signals that are read
        try:
            whole = reader()
        except Exception:  # older systems write their annotations in Latin-1; other faults recur
            reader = partial(reader, encoding="latin1")
            whole = reader()
    names = whole.ch_names
    by_name = kinds_by_name(names)
    kinds = [kind or "eeg" for kind in by_name]

    def only(wanted: list[str], **options: Any) -> Any:
        return reader(exclude=[name for name in names if name not in wanted], **options)

    def levels(name: str) -> tuple[Array, float]:
        raw = only([name], stim_channel=name)
        return raw.get_data(verbose="warning")[0], raw.info["sfreq"]

    rows = [row for row, kind in enumerate(kinds) if kind not in _UNREAD] or range(len(names))
    voters = [row for row in rows if by_name[row]] or rows
    ((usual, _),) = Counter(signals[row].n_samples for row in voters).most_common(1)
    other_rate = [row for row in rows if signals[row].n_samples != usual]
    rows = [row for row in rows if row not in other_rate]
    data = continuous(only([names[row] for row in rows], stim_channel=None))

    def padded(start: int, stop: int) -> Array:
        values = np.full((len(names), stop - start), np.nan)
        values[rows] = data.read(start, stop)
        return values

    for row in other_rate:
        kinds[row] = "misc"
    doubts = []
    if lost := [
        names[row]
        for row in other_rate
        if by_name[row] or signals[row].unit == signals[rows[0]].unit
    ]:
        doubts.append(f"left out {abridged(lost)}: not sampled at the EEG's {data.rate:g} Hz")
    channels = Channels(len(names), tuple(names), tuple(kinds))
    triggers = [name for name, kind in zip(names, kinds, strict=True) if kind == "stim"]
    units = [signal.unit for signal in signals]
    recording = replace(remarked(data.blank, warnings=doubts), channels=channels)
    events = [*annotated(whole, data.rate), *trigger_events(triggers, levels, data.rate)]
    scales = [_MNE_SCALES.get(unit, 1) for unit in units]
    return with_units(replace(data, blank=recording, read=padded, events=events), units, scales)


def _read_header(path: Path, sample_bytes: int) -> list[_Signal]:
    """Return the signals. Refuse gaps: MNE-Python would close them, and misplace the events."""
    with path.open("rb") as file:
        header = file.read(256)
        count = int(header[252:256].partition(b"\0")[0])
        fields = file.read(256 * count)

        def column(start: int, width: int) -> list[str]:
            cells = (fields[start * count + width * k :][:width] for k in range(count))
            return [cell.strip().decode("latin-1") for cell in cells]

        lengths = [int(cell.partition("\0")[0]) for cell in column(216, 8)]
        signals = list(map(_Signal, column(0, 16), column(96, 8), lengths))
        if header[195:197] != b"+D":
            return signals
        sizes = [sample_bytes * length for length in lengths]
        start = file.tell() + sum(sizes[: [signal.is_text for signal in signals].index(True)])
        n_records = (path.stat().st_size - file.tell()) // sum(sizes)
        stamps = []
        for record in (0, n_records - 1):  # each begins with its own onset
            file.seek(start + record * sum(sizes))
            stamps.append(float(re.split(b"[\x14\x15]", file.read(32))[0]))
    if (missing := stamps[1] - stamps[0] - (n_records - 1) * float(header[244:252])) > 1e-3:
        raise InputError(
            f"{path} is a discontinuous recording with {missing:.4g} s of gaps, across which its "
            "events cannot be placed: split it into continuous files"
        )
    return signals
