"""Cutting trials from continuous data, or one stretch."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_SAMPLES, check_limit
from repro.errors import InputError
from repro_tools.formats.channel_names import abridged
from repro_tools.formats.conditions import NoSuchCondition, chosen_kinds
from repro_tools.formats.events import Break, Event, sort_out
from repro_tools.formats.inputs import Recording
from repro_tools.formats.trials import Selection, Span, average, less_baseline, remarked

_LEAST_EPOCH, _LONGEST_BASELINE = (-0.2, 0.5), 1.0  # s
_LATEST_RESPONSE = 2.0  # s: a later window, with no condition, is a time in the file


@dataclass(frozen=True)
class Continuous:
    """`n_samples` at `rate` Hz, of which `read(start, stop)` gives a part, a row per channel.

    `blank` is the recording but for its values. `events` include seams and bad stretches, and
    `codes` gives labels their numbers. `epoch` is the span of each segment of a file that was cut
    already.
    """

    blank: Recording
    read: Callable[[int, int], Array]
    n_samples: int
    rate: float
    events: Sequence[Event]
    codes: Mapping[str, object] = field(default_factory=dict)
    epoch: Span | None = None


def cut(data: Continuous, selection: Selection) -> Recording:
    """Return the average around the chosen events, reading only those stretches."""
    events, breaks = sort_out(data.events, selection.condition)
    spoilers = selection.spoilers(data.blank)
    breaks = [gap for gap in breaks if not gap.channels or spoilers(gap.channels)]
    is_late = selection.covered is not None and selection.covered[1] > _LATEST_RESPONSE
    if (selection.condition, selection.epoch) == (None, None) and (is_late or not events):
        return _stretch(data, breaks, selection.covered)
    if not events:
        raise NoSuchCondition(
            "the recording has no events to cut around: leave out --condition and --epoch, and "
            "give --window and --baseline as times in the file"
            + "".join(f" ({text})" for text in data.blank.warnings)
        )
    kinds, doubts = chosen_kinds([e.label for e in events], selection.condition, data.codes)
    doubts += _doubts(data, events, kinds, selection.condition is None)
    onsets = np.unique([event.sample for event in events if event.label in kinds])
    onsets = onsets[np.diff(onsets, prepend=-np.inf) > 1]  # EGI repeats an event while it lasts
    first, last = _in_samples(selection, data, onsets, events, breaks)
    check_limit(last - first + 1, MAX_SAMPLES, "samples in one epoch (its times are in seconds)")
    inside = (onsets + first >= 0) & (onsets + last < data.n_samples)
    clear = inside.copy()
    for gap in breaks:
        clear &= (onsets + last < gap.first) | (onsets + first > gap.last)
    culprits = list(dict.fromkeys(name for gap in breaks for name in spoilers(gap.channels)))
    where = f" (some only in {abridged(culprits)}: see --exclude)" if culprits else ""
    causes = {
        "reach past an end of the recording": np.sum(~inside),
        f"overlap a break or a stretch marked bad{where}": np.sum(inside & ~clear),
    }
    times = np.arange(first, last + 1) / data.rate
    lost = [f"{n} of {len(onsets)} trials {cause}" for cause, n in causes.items() if n]
    if not clear.any():
        raise InputError(
            f"no trial fits from {times[0]:.4g} to {times[-1]:.4g} s: "
            f"{', and '.join([*lost, *doubts])}. Give a shorter --epoch (epoch=), in seconds"
        )
    recording = remarked(data.blank, (f"{text}, and were left out" for text in lost), doubts)
    trials = (data.read(onset + first, onset + last + 1) for onset in onsets[clear].tolist())
    recording = average(recording, times, trials, int(clear.sum()), kinds, spoilers)
    # An amplifier's offsets are far larger than any response.
    return less_baseline(recording, np.flatnonzero(times < 0)) if first < 0 else recording


def _doubts(data: Continuous, events: list[Event], kinds: list[str], is_unasked: bool) -> list[str]:
    """Return a warning for each sign that the chosen events are not the wanted ones."""
    torn = Counter(
        (e.label, e.rival) for e in events if e.rival and (e.label in kinds) != (e.rival in kinds)
    )
    doubts = [
        f"{count} triggers of code {label} may be code {rival} on top of another pulse, such as a "
        f"key's: they count as {label}. To pool the two, give --condition {rival},{label}"
        for (label, rival), count in torn.items()
    ]
    if n_late := sum(event.sample > data.n_samples for event in events):
        doubts.append(
            f"{n_late} events lie past the end of the recording: it may be cut off, or they are "
            "another's or in another unit of time"
        )
    if is_unasked and data.epoch is None and (len(events) == 1 or "comment" in kinds[0].lower()):
        doubts.append(
            f"'{kinds[0]}' is taken as the condition since there is no other event, but it may be "
            "a mere comment: check that the stimuli are marked"
        )
    return doubts


def _in_samples(
    selection: Selection, data: Continuous, onsets: Array, events: list[Event], breaks: list[Break]
) -> tuple[int, int]:
    """Return the epoch's first and last sample. The default grows to hold what is to be covered.

    Its baseline is long, since a short one hides the noise's slow part. But it costs no trial, and
    in most trials stays clear of the last response.
    """
    if given := selection.epoch or data.epoch:
        return round(given[0] * data.rate), round(given[1] * data.rate)
    start, end = selection.covered or _LEAST_EPOCH
    least = -round(min(start, _LEAST_EPOCH[0]) * data.rate)
    last = round(max(end, _LEAST_EPOCH[1]) * data.rate)

    def since(marks: list[float]) -> Array:
        ordered = np.sort([-np.inf, *marks])
        return onsets - ordered[np.searchsorted(ordered, onsets) - 1]

    room = since([-0.5, *(gap.last + 0.25 for gap in breaks)])
    gaps = since([event.sample for event in events])
    clear = np.quantile(gaps, 0.1, method="lower") - _LEAST_EPOCH[1] * data.rate
    quiet = int(min(clear, room[room >= least].min(initial=_LONGEST_BASELINE * data.rate)))
    return -max(least, quiet), last


def _stretch(data: Continuous, breaks: list[Break], covered: Span | None) -> Recording:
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
    is_broken = any(first <= gap.last and gap.first <= last for gap in breaks)
    broken = ["the data overlap a break or a stretch marked bad"] if is_broken else []
    return replace(
        remarked(data.blank, [note], broken),
        values=data.read(first, last + 1),
        times=np.arange(first, last + 1) / data.rate,
    )
