"""Events from the levels of trigger channels."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.events import Event, is_mark

_SUMMARY_CHANNELS = ("STI101", "STI 014", "Status")  # each holds the bits of the others
_LOW_BYTE, _HIGH_BYTE = 0x00FF, 0xFF00
_SETTLING = 0.002  # s, or two samples: how far apart the bits of one code may switch


def trigger_events(
    names: Sequence[str], read: Callable[[str], tuple[Array, float]], rate: float
) -> list[Event]:
    """Return the events of these channels at `rate` Hz. `read` gives one's levels and own rate."""
    summary = [name for name in _SUMMARY_CHANNELS if name in names]
    events = []
    for name in summary[:1] or names:
        levels, own_rate = read(name)
        prefix = "" if summary or len(names) == 1 else f"{name}/"
        for sample, code, rival in _pulses(_codes(levels), max(2, _SETTLING * own_rate)):
            other = f"{prefix}{rival}" if rival else None
            events.append(Event(round(sample * rate / own_rate), f"{prefix}{code}", rival=other))
    return events


def with_triggers(data: Continuous, read_row: Callable[[int], Array]) -> Continuous:
    """Return data that have no events of their own with those of their trigger channels."""
    channels = data.blank.channels
    if not channels.names or not all(is_mark(event.label) for event in data.events):
        return data
    rows = {channels.names[k]: k for k, kind in enumerate(channels.kinds or ()) if kind == "stim"}

    def levels(name: str) -> tuple[Array, float]:
        values = np.nan_to_num(np.asarray(read_row(rows[name]), dtype=float))
        # MNE-Python exports codes to EEGLAB as if they were potentials, from V to µV.
        is_scaled = np.allclose(values, values.round(-6), rtol=1e-7)
        return values / 1e6 if is_scaled else values, data.rate

    return replace(data, events=[*data.events, *trigger_events(list(rows), levels, data.rate)])


def _codes(levels: Array) -> Array:
    """Return the levels without the bits that are on at rest."""
    # Above 16 bits are BioSemi's status flags. Inputs of the high byte are on if they are not
    # connected, or belong to a key that switches them off.
    codes = np.round(np.nan_to_num(levels)).astype(np.int64) & (_HIGH_BYTE | _LOW_BYTE)
    counts = np.bincount(codes)
    rest = int(counts.argmax())
    if not counts[0] and not rest & _LOW_BYTE and counts[rest] > len(codes) / 2:
        return codes ^ rest
    return codes & ~(np.bitwise_and.reduce(codes) & _HIGH_BYTE)


def _settled(codes: Array, brief: float) -> list[tuple[int, int]]:
    """Return the first sample and the code of each level, but for brief ones on the way to it."""
    starts = np.flatnonzero(np.diff(codes, prepend=-1)).tolist()
    levels = codes[starts].tolist()
    kept, onset = [(0, levels[0])], None
    for k in range(1, len(starts)):
        before, now = kept[-1][1], levels[k]
        if now and k + 1 < len(starts) and starts[k + 1] - starts[k] <= brief:
            after = levels[k + 1]
            if _within(before & after, now) and _within(now, before | after):
                onset = onset or starts[k]
                continue
        kept.append((onset or starts[k], now))
        onset = None
    return kept


def _pulses(codes: Array, brief: float) -> list[tuple[int, int, int | None]]:
    """Return the sample and the code at which each pulse begins, and a code that it may be too."""
    starts, levels = zip(*_settled(codes, brief), strict=True)
    steps = list(zip(starts[1:], levels, levels[1:], (*levels[2:], 0), strict=False))
    if np.mean(codes & _LOW_BYTE == 0) <= 0.5:
        return _held([step[:3] for step in steps])
    alone = {now for _, before, now, _ in steps if before == 0}
    pulses: list[tuple[int, int, int | None]] = []
    for sample, before, now, after in steps:
        if not (risen := now & ~before):
            continue  # the end of one of two pulses that overlap
        if before and _within(before, now):
            # One pulse on top of another, such as a held key's, or else the next code at once.
            share_a_byte = any(before & byte and risen & byte for byte in (_LOW_BYTE, _HIGH_BYTE))
            if not share_a_byte or (now not in alone and (risen in alone or after == before)):
                pulses.append((sample, risen, None))
            else:
                pulses.append((sample, now, risen))
        else:
            under_key = now & _LOW_BYTE and now & _HIGH_BYTE in alone - {0}
            pulses.append((sample, now, now & _LOW_BYTE if under_key else None))
    return pulses


def _held(steps: list[tuple[int, int, int]]) -> list[tuple[int, int, int | None]]:
    """Return the events of a channel that holds each code until the next."""
    # A high byte that returns to 0 while the code stays belongs to keys.
    if not any(0 < now == before & _LOW_BYTE for _, before, now in steps):
        return [(sample, now, None) for sample, _, now in steps if now]
    events: list[tuple[int, int, int | None]] = []
    for sample, before, now in steps:
        code = now & _LOW_BYTE if (before ^ now) & _LOW_BYTE else 0
        events += [(sample, new, None) for new in (code, now & ~before & _HIGH_BYTE) if new]
    return events


def _within(bits: int, others: int) -> bool:
    return not bits & ~others
