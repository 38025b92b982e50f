"""EEGLAB's events and marks of bad data, and which trial each belongs to."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from repro_tools.formats.events import NEAR_ZERO, Event, is_mark, sort_out
from repro_tools.formats.inputs import Channels
from repro_tools.formats.programs.variables import Variables, first_of, scalar, structs
from repro_tools.formats.trials import Trials, names_or_numbers, remarked

_TESTS = ("manual", "thresh", "const", "jp", "kurt", "freq", "global")
Labels = list[tuple[int, str]]


class Entry(NamedTuple):
    """An `event`, its exact `latency` from 0 through all trials, and its `epoch` field."""

    event: Event
    latency: float
    epoch: float | None


def as_label(value: Any) -> str:
    """Return a name that MATLAB may hold as text or as a number, also in a cell."""
    if isinstance(value, list):
        value = value[0] if value else None
    if isinstance(value, str):
        return value.strip()
    return f"{float(np.ravel(value)[0]):.15g}" if value is not None and np.size(value) else ""


def read_events(eeg: Variables, channels: Channels) -> list[Entry]:
    """Return the events that have a latency."""
    names, entries = names_or_numbers(channels), []
    for fields in structs(eeg.get("event")):
        if (latency := _number(fields, "latency")) is None:
            continue
        label, sample = as_label(fields.get("type")), round(latency - 1)
        if label in ("boundary", "-99"):  # it lies between two samples
            label, sample = "boundary", int(np.ceil(latency - 1))
        elif as_label(fields.get("code")) == "Bad Interval":  # imported from BrainVision
            label = "Bad Interval"
        row = _number(fields, "channel") or 0
        named = (names[int(row) - 1],) if 1 <= row <= len(names) else ()
        event = Event(sample, label, round(_number(fields, "duration") or 0), named)
        entries.append(Entry(event, latency - 1, _number(fields, "epoch")))
    return entries


def _number(fields: Variables, name: str) -> float | None:
    try:
        value = scalar(fields, name)
    except (TypeError, ValueError):
        return None
    return value if value is not None and np.isfinite(value) else None


def labelled_trials(trials: Trials, eeg: Variables, n_times: int, zero: float) -> Trials:
    """Return the trials with their labels and marks. Time 0 is at the sample `zero` of each."""
    entries = read_events(eeg, trials.blank.channels)
    marks = _rejections(eeg, trials)
    labels, starts, others = [], [], []
    for entry in entries:
        trial, label = round((entry.latency - zero) / n_times), entry.event.label
        is_at_zero = abs(entry.latency - zero - trial * n_times) < NEAR_ZERO
        # At time 0, a label such as "bad" or "badword" is a condition.
        if is_mark(label) and not (is_at_zero and re.fullmatch(r"(?i)bad[a-z\d]*", label)):
            others.append(entry.event)
        elif label != "dummy":  # eeglabio's filler
            starts.append(entry)
            if is_at_zero and 0 <= trial < trials.count and entry.epoch in (None, trial, trial + 1):
                labels.append((trial, label))
    n_unlabelled = trials.count - len({trial for trial, _ in labels})
    doubts, are_placed = [], True
    if starts and 2 * n_unlabelled >= trials.count:
        labels, are_placed, doubt = _misplaced(starts, trials.count, n_times, zero)
        doubts.append(f"the events' latencies are not at the trials' time 0: {doubt}")
    elif starts and n_unlabelled:
        doubts.append(f"{n_unlabelled} trials have no event at time 0, and so no condition")
    for gap in sort_out(others if are_placed else (), None)[1]:
        first, last = (int((sample + 0.5) // n_times) for sample in gap[:2])
        if gap.first % n_times != n_times - 0.5:  # a seam between two trials spoils neither
            marks += [(trial, gap.channels) for trial in range(first, min(last + 1, trials.count))]
    recording = remarked(trials.blank, warnings=doubts)
    return replace(trials, blank=recording, labels=sorted(set(labels)), marks=marks)


def _misplaced(
    entries: list[Entry], count: int, n_times: int, zero: float
) -> tuple[Labels, bool, str]:
    """Return labels for trials without events at time 0, whether the latencies hold, and why.

    eeglabio exports MNE-Python's Epochs with events just before each trial, or with the uncut
    recording's latencies, and adds copies of the annotations whose `epoch` follows their latency.
    """

    def trial_of(entry: Entry) -> int:
        return int((entry.latency + 0.5) // n_times)

    def is_consistent(entry: Entry) -> bool:
        return 0 <= trial_of(entry) < count and entry.epoch in (None, trial_of(entry) + 1)

    copies = Counter((e.event.sample, e.event.label, e.epoch) for e in entries)
    repeats = {(e.event.sample, e.event.label, e.epoch): e for e in entries}
    candidates = (
        entries,
        [e for e in entries if e.epoch and e.latency + 1 == (e.epoch - 1) * n_times],
        [e for key, e in repeats.items() if copies[key] > 1 or not is_consistent(e)],
    )
    are_placed = all(map(is_consistent, entries))
    for some in candidates:
        order = {entry.latency if entry.epoch is None else entry.epoch: entry for entry in some}
        if len(order) == len(some) == count:
            labels = [(trial, order[key].event.label) for trial, key in enumerate(sorted(order))]
            return labels, are_placed, "there is one for each trial, and they are taken in order"
    if are_placed and len({trial_of(entry) for entry in entries}) == count:
        by_distance = sorted(entries, key=lambda e: -abs(e.latency - zero - trial_of(e) * n_times))
        nearest = {trial_of(entry): entry.event.label for entry in by_distance}
        return list(nearest.items()), True, "each trial takes the event that is nearest to it"
    return [], False, "no trial's condition can be told. Save each condition to a file of its own"


def _rejections(eeg: Variables, trials: Trials) -> list[tuple[int, tuple[str, ...]]]:
    """Return the trials that one of EEGLAB's tests has marked, with the channels at fault."""
    channels, reject = trials.blank.channels, first_of(eeg, "reject") or {}
    names, marks = np.array(names_or_numbers(channels)), []
    is_eye = np.array(channels.kinds or ["eeg"] * channels.count) == "eog"
    for test in (f"{prefix}rej{name}" for prefix in ("", "ica") for name in _TESTS):
        flags, by_channel = (first_of(reject, name) for name in (test, f"{test}E"))
        if flags is None or np.size(flags) != trials.count:
            continue
        if test.startswith("ica") or np.shape(by_channel) != (channels.count, trials.count):
            by_channel = np.zeros((channels.count, trials.count))
        for trial in np.flatnonzero(np.nan_to_num(flags)).tolist():
            at_fault = by_channel[:, trial] != 0
            # Blinks are detected on the EOG for the sake of the EEG.
            marks.append((trial, () if is_eye[at_fault].any() else tuple(names[at_fault].tolist())))
    return marks
