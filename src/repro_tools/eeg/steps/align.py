"""Several recordings on the same rows and times, in the same unit."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Electrodes
from repro.errors import InputError, unknown
from repro_tools.eeg.steps.units import VOLTS
from repro_tools.formats.channel_names import abridged, shared_keys
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels, Recording
from repro_tools.formats.trials import with_kinds

_MOST_VOLTS = 1e-2  # a typical potential that is larger is in µV
_SAME_FRAME = 0.2  # of a cap's radius: the usual distance between two people's is half of that
_SAME_HELMET_PLACE = 5.0  # mm

Dropped = dict[str, list[str]]  # channels, by reason


@dataclass(frozen=True)
class Aligned:
    """`recordings` on the rows of the one with the most channels, which is `model`.

    `good` (n_recordings, n_channels) says who has which; the other rows are zero. `lacking` gives,
    for "bad" and "missing", the recordings in which each channel is so.
    """

    model: Recording
    recordings: list[Recording]
    good: Array
    lacking: dict[str, dict[str, list[str]]]
    notes: list[str]
    warnings: list[str]

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kind of each row."""
        return _kinds(self.model.channels)

    @property
    def common(self) -> Array:
        """Which rows are good in every recording."""
        return np.asarray(self.good.all(axis=0))


def align(named: dict[str, Recording], unit: str | None) -> Aligned:
    """Return the recordings, named as messages call them, in a form in which they can be added."""
    named, unit_notes = _in_one_unit(named, unit)
    times, time_notes = _common_times(named)
    lists = {name: _names(recording.channels) for name, recording in named.items()}
    _check_alike(named, lists)
    distinct = list(dict.fromkeys(lists.values()))
    keys = dict(zip(distinct, shared_keys(*distinct), strict=True))
    usable = {channels: _usable(channels) for channels in map(_plain, named.values())}
    fullest = max(named, key=lambda name: usable[_plain(named[name])].sum())
    model, wanted = named[fullest], keys[lists[fullest]]

    spelling: dict[str, str] = {}  # of every channel that some recording has as EEG or MEG
    for name in (fullest, *named):
        for row in np.flatnonzero(usable[_plain(named[name])]):
            spelling.setdefault(keys[lists[name]][row], lists[name][row])
    lacking: dict[str, dict[str, list[str]]] = {"bad": {}, "missing": {}}
    recordings, good = [], []
    for name, recording in named.items():
        own, is_usable = keys[lists[name]], usable[_plain(recording)]
        row_of = {key: row for row, key in enumerate(own) if is_usable[row] or key not in spelling}
        for key, channel in spelling.items():
            if own.count(key) > 1:
                raise InputError(f"channel '{channel}' is in {name} twice")
            if key not in row_of or row_of[key] in recording.channels.bad:
                lacking["bad" if key in row_of else "missing"].setdefault(channel, []).append(name)
        rows = np.array([row_of.get(key, -1) for key in wanted])
        good.append((rows >= 0) & np.isin(rows, list(recording.channels.bad), invert=True))
        recordings.append(_moved(recording, rows, good[-1], times))
    model = replace(model, times=times, sensors=_mean_cap([model, *named.values()]))
    notes, warnings = unit_notes + time_notes, _helmet_doubts(model, recordings)
    return Aligned(model, recordings, np.array(good), lacking, notes, warnings)


def finished(
    result: Recording, aligned: Aligned, kept: Array, projectors: list[Array], notes: list[str]
) -> tuple[Recording, Dropped]:
    """Return the sum with what its parts knew and said, and the channels that are not `kept`."""
    model, parts = aligned.model, aligned.recordings
    in_use = set(compress(_names(model.channels), kept))
    dropped: Dropped = {}
    causes: dict[str, list[str]] = {"left out": [], "filled in from the other people": []}
    for cause, lacking in aligned.lacking.items():
        some = {name: who for name, who in lacking.items() if len(who) < len(parts)}
        listed = {name for names in dropped.values() for name in names}
        if lost := [name for name in some if name not in in_use | listed]:
            dropped[f"{cause} in some recordings"] = lost
        alike = defaultdict(list)
        for name, who in some.items():
            fate = "filled in from the other people" if name in in_use else "left out"
            alike[fate, abridged(who, 3)].append(name)
        for (fate, where), names in alike.items():
            causes[fate].append(f"{abridged(names)} ({cause} in {where})")
    if len(in_use) < 2:
        lists = abridged(causes["left out"], 4)
        raise InputError(f"the recordings have {len(in_use)} good channels in common: {lists}")
    notes = [*notes, *(f"{fate}: {'; '.join(texts)}" for fate, texts in causes.items() if texts)]
    channels = replace(
        model.channels,
        bad=frozenset(np.flatnonzero(~kept).tolist()),
        projectors=tuple(projectors),
        are_applied=all(part.channels.are_applied for part in parts),
    )
    has_baseline = model.times is not None and model.times[0] < -1e-6
    return replace(
        result,
        channels=channels,
        times=model.times,
        sensors=model.sensors,
        from_mne=any(part.from_mne for part in parts),
        baseline=next((p.baseline for p in parts if p.baseline), None) if has_baseline else None,
        notes=_once(*(part.notes for part in parts), aligned.notes, notes),
        warnings=_once(*(part.warnings for part in parts), aligned.warnings),
    ), dropped


def _once(*lists: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for texts in lists for text in texts))


def _names(channels: Channels) -> tuple[str, ...]:
    return channels.names or tuple(f"#{row + 1}" for row in range(channels.count))


def _plain(recording: Recording) -> Channels:
    """Return the channels' names and kinds alone, which most recordings of a study share."""
    channels = recording.channels
    return Channels(channels.count, channels.names, channels.kinds)


def _kinds(channels: Channels) -> tuple[str, ...]:
    return channels.kinds or with_kinds(channels).kinds or ("eeg",) * channels.count


def _usable(channels: Channels) -> Array:
    return np.isin(_kinds(channels), ELECTRIC + MAGNETIC)


def _check_alike(named: dict[str, Recording], lists: dict[str, tuple[str, ...]]) -> None:
    first = next(iter(named))
    for name, recording in named.items():
        pair = named[first].channels, recording.channels
        if not (pair[0].names and pair[1].names) and lists[name] != lists[first]:
            raise InputError(f"{first} and {name} differ in their channels, and lack their names")
    setups = {name: recording.channels.setup for name, recording in named.items()}
    grades = {s.grade: name for name, s in setups.items() if s and s.grade is not None}
    if len(grades) > 1:
        raise InputError(f"{' and '.join(grades.values())} differ in their CTF compensation")


def _in_one_unit(
    named: dict[str, Recording], unit: str | None
) -> tuple[dict[str, Recording], list[str]]:
    """If the units differ, bring the potentials to `unit`, that of files that state none, or V."""
    if len({recording.unit for recording in named.values()}) == 1:
        return named, []
    if unit is not None and unit not in VOLTS:
        raise unknown("unit", str(unit), VOLTS)
    converted, guessed = {}, []
    for name, recording in named.items():
        is_electric = np.isin(_kinds(recording.channels), ELECTRIC)
        own = recording.unit or unit
        if own is None and is_electric.any():
            own = "uV" if np.nanmedian(np.abs(recording.values[is_electric])) > _MOST_VOLTS else "V"
            guessed.append(f"{name} in {own}")
        factors = np.where(is_electric, VOLTS[own or "V"] / VOLTS[unit or "V"], 1.0)
        trials = None if recording.trials is None else recording.trials * factors[:, None]
        values = (recording.values.T * factors).T
        converted[name] = replace(recording, values=values, trials=trials, unit=unit or "V")
    note = f"files that state no unit are read by their size (--unit): {abridged(guessed)}"
    return converted, [note] if guessed else []


def _common_times(named: dict[str, Recording]) -> tuple[Array | None, list[str]]:
    """Return the times of the lowest rate that all recordings span."""
    axes = {name: each.times for name, each in named.items() if each.times is not None}
    if len(axes) < len(named):
        bare = next(name for name in named if name not in axes)
        for name, recording in named.items():
            if name in axes or recording.values.shape[1:] != named[bare].values.shape[1:]:
                raise InputError(f"{bare} has no times, so its samples cannot be matched to {name}")
        return None, []
    steps = {name: np.ptp(times) / max(len(times) - 1, 1) for name, times in axes.items()}
    slowest = max(steps, key=steps.__getitem__)
    latest = max(axes, key=lambda name: axes[name][0])
    earliest = min(axes, key=lambda name: axes[name][-1])
    slack, times = max(1e-2 * steps[slowest], 1e-9), axes[slowest]
    times = times[(times >= axes[latest][0] - slack) & (times <= axes[earliest][-1] + slack)]
    if len(times) == 0:
        raise InputError(f"{earliest} ends before {latest} begins: they have no time in common")
    notes = []
    if min(steps.values()) < 0.999 * steps[slowest]:
        rate = 1 / steps[slowest]
        notes.append(f"the rates differ: all are interpolated at the lowest, {rate:.4g} Hz")
    if max(np.ptp(each) for each in axes.values()) > np.ptp(times) + 2 * steps[slowest]:
        notes.append(f"the epochs differ: all are cut to {times[0]:.4g} to {times[-1]:.4g} s")
    return times, notes


def _moved(recording: Recording, rows: Array, good: Array, times: Array | None) -> Recording:
    """Return the recording on these rows and times. Its channels keep what is its own."""

    def move(values: Array) -> Array:
        values = np.where(good[:, None], values[..., rows, :], 0.0)
        if times is None or recording.times is None or np.array_equal(times, recording.times):
            return values
        place = np.interp(times, recording.times, np.arange(len(recording.times))).round(3)
        before, after = np.floor(place).astype(int), np.ceil(place).astype(int)
        return values[..., before] + (place - before) * (values[..., after] - values[..., before])

    values = move(recording.values.reshape(len(recording.values), -1))
    setup = recording.channels.setup
    if setup is not None and setup.places is not None:
        setup = replace(setup, places=np.where(good[:, None], setup.places[rows], np.nan))
    projectors = tuple(vector[rows] * good for vector in recording.channels.projectors)
    are_applied = recording.channels.are_applied
    return replace(
        recording,
        values=values[:, 0] if recording.values.ndim == 1 else values,
        trials=None if recording.trials is None else move(recording.trials),
        channels=Channels(len(rows), projectors=projectors, setup=setup, are_applied=are_applied),
    )


def _mean_cap(recordings: list[Recording]) -> Electrodes | None:
    """Return each electrode's mean place over the caps that are in the first one's frame."""
    caps = list({id(r): r.sensors for r in recordings if r.sensors and r.sensors.names}.values())
    if not caps:
        return recordings[0].sensors
    first = caps[0]
    names = [*(first.names or ()), *first.landmarks]
    places = np.full((len(caps), len(names), 3), np.nan)
    for row, cap in zip(places, caps, strict=True):
        known = dict(zip(cap.names or (), cap.positions, strict=True)) | cap.landmarks
        row[:] = [known.get(name, np.full(3, np.nan)) for name in names]
    radius = np.nanmedian(np.linalg.norm(places[0] - np.nanmean(places[0], axis=0), axis=1))
    is_near = np.linalg.norm(places - places[0], axis=2) <= _SAME_FRAME * radius
    is_alike = is_near.mean(axis=1) > 0.5
    is_alike[0] = True
    mean = np.ma.masked_invalid(places[is_alike]).mean(axis=0).filled(np.nan)
    count = len(first.positions)
    landmarks = dict(zip(first.landmarks, mean[count:], strict=True))
    return replace(first, positions=mean[:count], landmarks=landmarks)


def _helmet_doubts(model: Recording, recordings: list[Recording]) -> list[str]:
    is_magnetic = np.isin(model.channels.kinds or "eeg", MAGNETIC)
    setups = [recording.channels.setup for recording in recordings]
    places = [s.places[is_magnetic] for s in setups if s and s.places is not None]
    if not is_magnetic.any() or len(places) < 2:
        return []
    apart = np.nan_to_num(np.linalg.norm(np.array(places) - places[0], axis=2)).max()
    if apart <= _SAME_HELMET_PLACE:
        return []
    return [
        f"the MEG sensors stand up to {apart:.0f} mm apart between the files, and one lead field "
        "serves all: bring them to one head position first, as Maxwell filtering can"
    ]
