"""EDF and BDF recordings, through MNE-Python's readers."""

import re
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.inputs import Channels, Recording
from repro_tools.formats.programs.mne_python.recordings import continuous, open_raw
from repro_tools.formats.trials import Selection, cut


def read_edf(path: Path, selection: Selection) -> Recording:
    """Return the average around the chosen annotations or trigger codes."""
    is_bdf = path.suffix.lower() == ".bdf"
    _check_contiguous(path, 3 if is_bdf else 2)
    reader = mne.io.read_raw_bdf if is_bdf else mne.io.read_raw_edf
    encoding = "utf8"
    try:
        names = open_raw(reader, path)[0].ch_names
    except Exception:  # older systems write their annotations in Latin-1; other faults recur
        encoding = "latin1"
        names = open_raw(reader, path, encoding=encoding)[0].ch_names
    kinds = dict(zip(names, kinds_by_name(names), strict=True))
    triggers = [name for name in names if kinds[name] == "stim"]
    # These stay unread: a faster one would make MNE resample each trial of the EEG on its own.
    unread = [name for name in names if kinds[name] in ("eog", "ecg", "emg", "misc")]
    unread = unread if len(unread) + len(triggers) < len(names) else []
    options = {"exclude": unread, "stim_channel": triggers or None, "encoding": encoding}
    data = continuous(*open_raw(reader, path, exclude_after_unique=True, **options))

    read = data.blank.channels
    channels = Channels(
        read.count + len(unread),
        (*(read.names or ()), *unread),
        (*(read.kinds or ()), *(str(kinds[name]) for name in unread)),
    )

    def padded(start: int, stop: int) -> Array:
        return np.pad(data.read(start, stop), ((0, len(unread)), (0, 0)))

    return cut(replace(data, blank=replace(data.blank, channels=channels), read=padded), selection)


def _check_contiguous(path: Path, sample_bytes: int) -> None:
    """Refuse an EDF+D file that does have gaps: MNE would close them, and misplace the events."""
    with path.open("rb") as file:
        header = file.read(256)
        if header[195:197] != b"+D":
            return
        n_signals, seconds = int(header[252:256]), float(header[244:252])
        signals = file.read(256 * n_signals)
        labels = [signals[16 * k : 16 * k + 16] for k in range(n_signals)]
        counts = signals[216 * n_signals : 224 * n_signals]
        sizes = [sample_bytes * int(counts[8 * k : 8 * k + 8]) for k in range(n_signals)]
        start = file.tell() + sum(sizes[: [b"Annotations" in x for x in labels].index(True)])
        n_records = (path.stat().st_size - file.tell()) // sum(sizes)
        stamps = []
        for record in (0, n_records - 1):  # each begins with its own onset
            file.seek(start + record * sum(sizes))
            stamps.append(float(re.split(b"[\x14\x15]", file.read(32))[0]))
    if (missing := stamps[1] - stamps[0] - (n_records - 1) * seconds) > 1e-3:
        raise InputError(
            f"{path} is a discontinuous recording with {missing:.4g} s of gaps, across which its "
            "events cannot be placed: split it into continuous files"
        )
