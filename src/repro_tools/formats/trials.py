"""One average from a file's trials, or from its averages. `continuous` cuts trials for it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import repeat
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_CHANNELS, MAX_SAMPLES, check_limit
from repro.errors import InputError
from repro_tools.formats.channel_names import abridged, kinds_by_name
from repro_tools.formats.conditions import Condition, NoSuchCondition, chosen_averages, chosen_kinds
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels, Recording

Span = tuple[float, float]

_MAX_KEPT_VALUES = 50_000_000  # of single trials; the average takes in all


def good_rows(channels: Channels) -> Array:
    """Tell which rows are EEG or MEG and are not marked bad."""
    is_bad = np.isin(np.arange(channels.count), list(channels.bad))
    return np.isin(with_kinds(channels).kinds or "eeg", ELECTRIC + MAGNETIC) & ~is_bad


@dataclass(frozen=True)
class Selection:
    """The `condition` and `epoch` that were asked for, and the span that must be `covered`.

    `in_use` tells which of a recording's rows the estimate will use: a fault in another costs no
    trial. It may be slow, and is asked only once there is a fault.
    """

    condition: Condition = None
    epoch: Span | None = None
    covered: Span | None = None
    in_use: Callable[[Recording], Array] = lambda recording: good_rows(recording.channels)

    def refuse_epoch(self, kind: str) -> None:
        """Refuse to cut data that are not continuous."""
        if self.epoch is not None:
            raise InputError(f"--epoch (epoch=) cuts continuous data, and these are {kind}")

    def spoilers(self, blank: Recording) -> Callable[[Sequence[str]], list[str]]:
        """Return a function that picks, from names of channels, those in use."""
        in_use = cache(lambda: self.in_use(blank))
        row_of = {name: row for row, name in enumerate(names_or_numbers(blank.channels))}
        is_good = good_rows(blank.channels)
        return lambda names: [
            n for n in names if n not in row_of or (is_good[row_of[n]] and in_use()[row_of[n]])
        ]


@dataclass(frozen=True)
class Trials:
    """`count` trials that are cut already. `read(numbers)` gives their times and their values.

    `blank` is the recording but for its values. `labels` pairs trials with what happened at their
    time 0, and `codes` gives labels their numbers. `are_alike` says that no condition is needed.
    `marks` pairs the trials that are marked bad with the channels at fault, if any are named.
    """

    blank: Recording
    read: Callable[[list[int]], tuple[Array, Iterable[Array]]]
    count: int
    labels: Sequence[tuple[int, str]] = ()
    codes: Mapping[str, object] = field(default_factory=dict)
    are_alike: bool = False
    marks: Sequence[tuple[int, tuple[str, ...]]] = ()


@dataclass(frozen=True)
class Averages:
    """Averages with these `names`, of which `read(place)` gives one. ERPLAB's `are_bins`."""

    names: Sequence[str]
    read: Callable[[int], Recording]
    are_bins: bool = False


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


def names_or_numbers(channels: Channels) -> Sequence[str]:
    """Return the channels' names, or else #1, #2, …"""
    return channels.names or [f"#{row + 1}" for row in range(channels.count)]


def remarked(
    recording: Recording, notes: Iterable[str] = (), warnings: Iterable[str] = ()
) -> Recording:
    """Return the recording with these further notes and warnings."""
    return replace(
        recording, notes=(*recording.notes, *notes), warnings=(*recording.warnings, *warnings)
    )


def from_averages(data: Averages, selection: Selection) -> Recording:
    """Return the chosen average. Several are pooled into the average of all their trials."""
    selection.refuse_epoch("averages")
    places, doubts = chosen_averages(data.names, selection.condition, data.are_bins)
    names, parts = [data.names[place] for place in places], [data.read(place) for place in places]
    recording, listed = parts[0], ", ".join(map(repr, names))
    notes = [f"took the {'bin' if data.are_bins else 'average'} {listed}"] if data.names[1:] else []
    if len(parts) > 1:
        layouts = {(p.channels.names, p.values.shape, p.unit, str(p.times)) for p in parts}
        if len(layouts) > 1:
            raise InputError(f"{listed} differ in their channels or times, and cannot be pooled")
        weights = [part.n_averages for part in parts]
        bad = frozenset().union(*(part.channels.bad for part in parts))
        recording = replace(
            recording,
            values=np.average([part.values for part in parts], axis=0, weights=weights),
            channels=replace(recording.channels, bad=bad),
            n_averages=sum(weights),
        )
        notes = [f"pooled the averages {listed}, each weighted by its number of trials"]
    return remarked(replace(recording, condition=", ".join(names) or None), notes, doubts)


def from_trials(data: Trials, selection: Selection) -> Recording:
    """Return the average of the chosen trials that are not marked bad."""
    selection.refuse_epoch("cut into trials already")
    labels = [label for _, label in data.labels]
    if selection.condition is None and (data.are_alike or not labels):
        kinds, doubts, chosen = sorted(set(labels)), list[str](), set(range(data.count))
    else:
        if not labels:
            raise NoSuchCondition(
                f"the trials have no events to pick '{selection.condition}' by"
                + "".join(f" ({text})" for text in data.blank.warnings)
            )
        kinds, doubts = chosen_kinds(labels, selection.condition, data.codes)
        chosen = {trial for trial, label in data.labels if label in kinds}
    spoilers = selection.spoilers(data.blank)
    marked = {k for k, names in data.marks if k in chosen and (not names or spoilers(names))}
    if marked == chosen:
        raise InputError("no trial is left to average: all were rejected, or are marked for that")
    note = f"{len(marked)} of {len(chosen)} trials are marked for rejection, and were left out"
    recording = remarked(data.blank, [note] if marked else [], doubts)
    kept = sorted(chosen - marked)
    return average(recording, *data.read(kept), len(kept), kinds, spoilers)


def average(
    recording: Recording,
    times: Array,
    trials: Iterable[Array],
    at_most: int,
    kinds: Sequence[str],
    spoilers: Callable[[Sequence[str]], list[str]],
) -> Recording:
    """Return `recording` with the average of `trials`, of which there are `at_most`."""
    channels, names = recording.channels, np.array(names_or_numbers(recording.channels))
    check_limit(len(times), MAX_SAMPLES, "samples in one epoch")
    step = 1 + at_most * channels.count * len(times) // _MAX_KEPT_VALUES
    kept = np.empty((-(-at_most // step), channels.count, len(times)))
    total, count, n_broken = np.zeros(kept.shape[1:]), 0, 0
    culprits: dict[str, None] = {}
    for trial in trials:
        is_finite = np.isfinite(trial)
        if broken := spoilers(names[~is_finite.all(axis=1)].tolist()):
            n_broken += 1
            culprits |= dict.fromkeys(broken)
            continue
        values = np.where(is_finite, trial, np.nan)
        if count % step == 0:
            kept[count // step] = values
        total += values
        count += 1
    fault = f"hold NaN or infinity, in {abridged(list(culprits))}"
    remedy = "--exclude (exclude=) leaves a channel out instead"
    if count == 0:
        cause = f"all {fault}; {remedy}" if n_broken else "all were rejected"
        raise InputError(f"no trial is left to average: {cause}")
    of_kinds = f" of {abridged([repr(kind) for kind in kinds])}" if kinds else ""
    noun = "trials" if count > 1 else "trial"
    notes = [f"averaged {count} {noun}{of_kinds}, {times[0]:.4g} to {times[-1]:.4g} s"]
    if step > 1:
        notes.append(f"the noise and the checks rest on one trial in {step}")
    warnings = [f"left out {n_broken} trials that {fault}: {remedy}"] if n_broken else []
    return replace(
        remarked(recording, notes, warnings),
        values=total / count,
        times=times,
        n_averages=count * recording.n_averages,
        trials=kept[: -(-count // step)] if recording.n_averages == 1 else None,
        condition=recording.condition or abridged(kinds) or None,
    )


def less_baseline(recording: Recording, samples: Array) -> Recording:
    """Return the average and the trials less each channel's mean over these sample numbers."""
    values, trials = recording.values, recording.trials
    mean = values.reshape(len(values), -1)[:, samples].mean(axis=1)
    if trials is not None:
        trials = trials - trials[:, :, samples].mean(axis=2, keepdims=True)
    ends = samples[[0, -1]] if recording.times is None else recording.times[samples[[0, -1]]]
    span = float(ends[0]), float(ends[1])
    return replace(recording, values=(values.T - mean).T, trials=trials, baseline=span)
