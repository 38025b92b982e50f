"""Averaging trials as they are read, and cutting them from continuous data."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_CHANNELS, MAX_SAMPLES, check_limit
from repro.errors import InputError
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.conditions import Condition, chosen_kinds
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels, Recording

Span = tuple[float, float]

_LEAST_EPOCH, _LONGEST_BASELINE = (-0.2, 0.5), 1.0  # s
_LATEST_RESPONSE = 2.0  # s: a later window, with no condition, is a time in the file
_MAX_KEPT_VALUES = 50_000_000  # of single trials; the average takes in all


@dataclass(frozen=True)
class Selection:
    """The `condition` and `epoch` that were asked for, and the span that must be `covered`."""

    condition: Condition = None
    epoch: Span | None = None
    covered: Span | None = None

    def refuse_epoch(self, kind: str) -> None:
        """Refuse to cut data that are not continuous."""
        if self.epoch is not None:
            raise InputError(f"--epoch (epoch=) cuts continuous data, and these are {kind}")


@dataclass(frozen=True)
class Continuous:
    """`n_samples` at `rate` Hz, of which `read(start, stop)` gives a part, a row per channel.

    `blank` is the recording but for its values. An event is a sample number and a label. No trial
    may overlap the `breaks`: the first and last sample of a bad stretch, or twice the place of a
    seam. `epoch` is the span of each segment of a file that was cut already.
    """

    blank: Recording
    read: Callable[[int, int], Array]
    n_samples: int
    rate: float
    events: Sequence[tuple[int, str]]
    breaks: Sequence[Span] = ()
    epoch: Span | None = None


def blank(channels: Channels, **details: Any) -> Recording:
    """Return a recording that has no values yet."""
    check_limit(channels.count, MAX_CHANNELS, "channels")
    return Recording(np.empty((channels.count, 0)), with_kinds(channels), **details)


def with_kinds(channels: Channels) -> Channels:
    """Return the channels with a kind each. A name such as EOG1 overrules the type EEG."""
    if not channels.names:
        return channels
    pairs = zip(channels.kinds or repeat("eeg"), kinds_by_name(channels.names), strict=False)
    return replace(
        channels, kinds=tuple(new if new and old == "eeg" else old for old, new in pairs)
    )


def average(
    recording: Recording, times: Array, trials: Iterable[Array], at_most: int, kinds: Sequence[str]
) -> Recording:
    """Return `recording` with the average of `trials`, of which there are `at_most`."""
    channels = recording.channels
    check_limit(len(times), MAX_SAMPLES, "samples in one epoch")
    step = 1 + at_most * channels.count * len(times) // _MAX_KEPT_VALUES
    kept = np.empty((-(-at_most // step), channels.count, len(times)))
    total, count, n_broken = np.zeros(kept.shape[1:]), 0, 0
    matters = np.isin(channels.kinds or "eeg", ELECTRIC + MAGNETIC) & np.isin(
        np.arange(channels.count), list(channels.bad), invert=True
    )
    for trial in trials:
        if not np.isfinite(trial[matters]).all():
            n_broken += 1
            continue
        if count % step == 0:
            kept[count // step] = trial
        total += trial
        count += 1
    if count == 0:
        cause = "all hold NaN or infinity" if n_broken else "all were rejected"
        raise InputError(f"no trial is left to average: {cause}")
    of_kinds = f" of {', '.join(map(repr, kinds))}" if kinds else ""
    notes = [
        f"averaged {count} trial{'s' * (count > 1)}{of_kinds}, {times[0]:.4g} to {times[-1]:.4g} s"
    ]
    notes += [f"the noise and the checks rest on one trial in {step}"] if step > 1 else []
    broken = [f"left out {n_broken} trials that hold NaN or infinity"] if n_broken else []
    return replace(
        recording,
        values=total / count,
        times=times,
        n_averages=count * recording.n_averages,
        trials=kept[: -(-count // step)] if recording.n_averages == 1 else None,
        notes=(*recording.notes, *notes),
        warnings=(*recording.warnings, *broken),
    )


def cut(data: Continuous, selection: Selection) -> Recording:
    """Return the average around the chosen events, reading only those stretches."""
    is_late = selection.covered is not None and selection.covered[1] > _LATEST_RESPONSE
    if (selection.condition, selection.epoch) == (None, None) and (is_late or not data.events):
        return _stretch(data, selection.covered)
    if not data.events:
        raise InputError(
            "the recording has no events to cut around: leave out --condition and --epoch, and "
            "give --window and --baseline as times in the file"
        )
    kinds = chosen_kinds([label for _, label in data.events], selection.condition)
    onsets = np.unique([sample for sample, label in data.events if label in kinds])
    first, last = _in_samples(selection, data, onsets)
    check_limit(last - first + 1, MAX_SAMPLES, "samples in one epoch (its times are in seconds)")
    inside = (onsets + first >= 0) & (onsets + last < data.n_samples)
    clear = inside.copy()
    for start, end in data.breaks:
        clear &= (onsets + last < start) | (onsets + first > end)
    causes = {
        "reach past an end of the recording": np.sum(~inside),
        "overlap a break or a stretch marked bad": np.sum(inside & ~clear),
    }
    times = np.arange(first, last + 1) / data.rate
    lost = [f"{n} of {len(onsets)} trials {cause}" for cause, n in causes.items() if n]
    if not clear.any():
        raise InputError(
            f"no trial fits from {times[0]:.4g} to {times[-1]:.4g} s: {', and '.join(lost)}. "
            "Give a shorter --epoch (epoch=), in seconds"
        )
    notes = (*data.blank.notes, *(f"{text}, and were left out" for text in lost))
    recording = replace(data.blank, notes=notes)
    trials = (data.read(onset + first, onset + last + 1) for onset in onsets[clear].tolist())
    recording = average(recording, times, trials, int(clear.sum()), kinds)
    # An amplifier's offsets are far larger than any response.
    return less_baseline(recording, np.flatnonzero(times < 0)) if first < 0 else recording


def less_baseline(recording: Recording, samples: Array) -> Recording:
    """Return the average and the trials less each channel's mean over these sample numbers."""
    values, trials = recording.values, recording.trials
    mean = values.reshape(len(values), -1)[:, samples].mean(axis=1)
    if trials is not None:
        trials = trials - trials[:, :, samples].mean(axis=2, keepdims=True)
    ends = samples[[0, -1]] if recording.times is None else recording.times[samples[[0, -1]]]
    span = float(ends[0]), float(ends[1])
    return replace(recording, values=(values.T - mean).T, trials=trials, baseline=span)


def _in_samples(selection: Selection, data: Continuous, onsets: Array) -> tuple[int, int]:
    """Return the epoch's first and last sample. The default grows to hold what is to be covered."""
    if given := selection.epoch or data.epoch:
        return round(given[0] * data.rate), round(given[1] * data.rate)
    start, end = selection.covered or _LEAST_EPOCH
    first = round(min(start, _LEAST_EPOCH[0]) * data.rate)
    last = round(max(end, _LEAST_EPOCH[1]) * data.rate)
    return min(first, -_quiet_samples(data, onsets, -first)), last


def _quiet_samples(data: Continuous, onsets: Array, least: int) -> int:
    """Return how far back the baseline can reach: a short one hides the noise's slow part.

    It costs no trial that has `least` samples, and in most trials stays clear of the last response.
    """

    def since(marks: list[float]) -> Array:
        ordered = np.sort([-np.inf, *marks])
        return onsets - ordered[np.searchsorted(ordered, onsets) - 1]

    room = since([-0.5, *(end + 0.25 for _, end in data.breaks)])
    gaps = since([sample for sample, _ in data.events])
    clear = np.quantile(gaps, 0.1, method="lower") - _LEAST_EPOCH[1] * data.rate
    return int(min(clear, room[room >= least].min(initial=_LONGEST_BASELINE * data.rate)))


def _stretch(data: Continuous, covered: Span | None) -> Recording:
    """Return a part of the recording as it is, with the file's own times."""
    duration = (data.n_samples - 1) / data.rate
    start, end = covered or (0, duration)
    first, last = round(start * data.rate), round(end * data.rate)
    if first < 0 or last >= data.n_samples:
        raise InputError(
            f"{start:g} to {end:g} s is outside the recording, which spans 0 to {duration:g} s"
        )
    check_limit(last - first + 1, MAX_SAMPLES, "samples in and between the window and the baseline")
    note = "no events were used: times count from the start of the file, and nothing is averaged"
    is_broken = any(first <= stop and begin <= last for begin, stop in data.breaks)
    broken = ["the data overlap a break or a stretch marked bad"] if is_broken else []
    return replace(
        data.blank,
        values=data.read(first, last + 1),
        times=np.arange(first, last + 1) / data.rate,
        notes=(*data.blank.notes, note),
        warnings=(*data.blank.warnings, *broken),
    )
