"""The events of a Raw, from its annotations and its trigger channel."""

import re
from typing import Any

import mne
import numpy as np

from repro.arrays import Array
from repro.common.files.quiet import quietly
from repro_tools.formats.trials import Span

_BAD = re.compile(r"bad", re.IGNORECASE)
_SEAM = re.compile(r"(?:\w+ )?boundary$|edge|new segment|dc correction", re.IGNORECASE)
_SUMMARY_CHANNELS = ("STI101", "STI 014", "Status")  # each holds the bits of the others


def events_and_breaks(raw: Any) -> tuple[list[tuple[int, str]], list[Span]]:
    """Return the events and the stretches that no trial may overlap, in samples from the first."""
    events, breaks = _triggers(raw), []
    marks, rate = raw.annotations, raw.info["sfreq"]
    # Attached to a Raw, onsets count from the start of the acquisition, and so does first_samp.
    onsets = np.round(marks.onset * rate).astype(int) - raw.first_samp
    lengths = np.round(np.nan_to_num(marks.duration) * rate)
    for onset, length, text in zip(onsets.tolist(), lengths, marks.description, strict=True):
        label = str(text).strip().rstrip("/")
        if _SEAM.match(label):
            breaks.append((onset - 0.5, onset - 0.5))
        elif _BAD.match(label):
            breaks.append((onset, onset + max(length - 1, 0)))
        else:
            events.append((onset, label))
    return events, breaks


def _triggers(raw: Any) -> list[tuple[int, str]]:
    names = [name for k, name in enumerate(raw.ch_names) if mne.channel_type(raw.info, k) == "stim"]
    summary = [name for name in _SUMMARY_CHANNELS if name in names]
    events = []
    for name in summary[:1] or names:
        with quietly():
            levels = raw.get_data(picks=[raw.ch_names.index(name)])[0]
        prefix = "" if summary or len(names) == 1 else f"{name}/"
        events += [(sample, f"{prefix}{code}") for sample, code in _steps(levels)]
    return events


def _steps(levels: Array) -> list[tuple[int, int]]:
    """Return the sample and the code at which each pulse begins."""
    # Above 16 bits are BioSemi's status flags, and unconnected inputs of the high byte stay on.
    codes = np.round(np.nan_to_num(levels)).astype(np.int64) & 0xFFFF
    codes &= ~(np.bitwise_and.reduce(codes) & 0xFF00)
    before, now = codes[:-1], codes[1:]
    # Where pulses overlap, the end of one is no event. A channel that holds its codes has no ends.
    is_pulsed = np.mean(codes == 0) > 0.5
    samples = 1 + np.flatnonzero(now > before if is_pulsed else (now != before) & (now > 0))
    return list(zip(samples.tolist(), codes[samples].tolist(), strict=True))
