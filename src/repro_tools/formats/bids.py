"""The tables that describe a BIDS recording: channels.tsv, electrodes.tsv and events.tsv.

MNE-BIDS would open the recording too, with readers that lose what ours keep.
"""

import json
import os
import re
from collections import defaultdict
from dataclasses import replace
from itertools import repeat
from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Points
from repro.common.files.guard import parsing
from repro.common.files.table import Row, decimal_mark, split_unit
from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.channel_lists import load_channels, picked
from repro_tools.formats.channel_names import shared_keys
from repro_tools.formats.conditions import Condition, chosen_kinds
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.events import Event, is_mark, sort_out
from repro_tools.formats.inputs import Recording
from repro_tools.formats.recorded_cap import LANDMARKS, recorded_cap
from repro_tools.formats.tables.titled_tables import read_titled_table
from repro_tools.formats.trials import remarked

_TYPE_TITLES = ("trial_type", "event_type", "stim_type", "condition", "type")
_LONGEST_DELAY = 0.1  # s: events.tsv may have moved the file's events by a screen's delay


def sidecar(path: Path, suffix: str) -> Path | None:
    """Return the table, such as "events.tsv", that a recording has or inherits.

    It is the nearest and then most specific one whose entities are all the recording's.
    """
    *entities, modality = path.name.split("_")
    if not entities or not modality.lower().startswith(("eeg.", "meg.", "ieeg.")):
        return None
    for folder in Path(os.path.normpath(path.absolute())).parents:  # links are not followed
        found = []
        for file in sorted(folder.glob(f"*{suffix}")):
            *parts, last = file.name.split("_")
            own = {part for part in parts if not part.startswith("space-")}
            if last == suffix and own <= set(entities):
                found.append((len(own), file))
        if found:
            return max(found, key=lambda entry: entry[0])[1]
        if not re.fullmatch(r"i?eeg|meg|(?:sub|ses)-.+", folder.name):
            break  # the data set's root
    return None


def with_channel_tables(recording: Recording, path: Path) -> Recording:
    """Return the recording with the types, bad marks and positions that its tables give."""
    stored = recording.channels
    if stored.names and (table := sidecar(path, "channels.tsv")):
        listed = load_channels(table)
        ours, theirs = shared_keys(stored.names, listed.names or ())
        if set(ours).isdisjoint(theirs):
            doubt = f"{table.name} names none of the recording's channels: its marks are not used"
            recording = remarked(recording, warnings=[doubt])
        else:
            listed = picked(listed, stored)
            # Files such as EDF call everything EEG. What they do tell apart, as CSD, stands.
            pairs = zip(
                stored.kinds or repeat("eeg"), listed.kinds or [""] * stored.count, strict=False
            )
            kinds = tuple(new if new and old == "eeg" else old for old, new in pairs)
            recording = replace(
                remarked(recording, [f"the channels' types and bad marks follow {table.name}"]),
                channels=replace(stored, kinds=kinds, bad=stored.bad | listed.bad),
            )
    if stored.names and (table := sidecar(path, "electrodes.tsv")):
        try:
            recording = _with_positions(recording, table)
        except InputError as error:  # the names or the lead field may do without
            recording = remarked(recording, warnings=[f"{table.name} is not used: {error}"])
    return recording


def _with_positions(recording: Recording, table: Path) -> Recording:
    from repro_tools.formats.electrodes import read_points  # MNE-Python is slow to import

    points, names = read_points(table), recording.channels.names or ()
    ours, theirs = shared_keys(names, points.names)
    spelling = dict(zip(ours, names, strict=True))
    labels = [spelling.get(key, name) for key, name in zip(theirs, points.names, strict=True)]
    if (cap := recorded_cap(Points(labels, points.positions))) is None:
        return recording  # every position is n/a
    if set(cap.names or ()).isdisjoint(names):
        raise InputError("it names none of the recording's channels")
    frame = table.with_name(table.name.replace("electrodes.tsv", "coordsystem.json"))
    if frame.is_file() and not cap.landmarks:
        with parsing(frame, "a BIDS coordinate system"):
            cap = replace(cap, landmarks=_landmarks(json.loads(read_text(frame))))
    note = f"the recording's own positions are those of {table.name}"
    return remarked(replace(recording, sensors=cap), [note])


def _landmarks(frame: dict[str, dict[str, list[float]]]) -> dict[str, Array]:
    """Return the nasion, LPA and RPA of coordsystem.json, if they are in the electrodes' frame."""
    for word in ("System", "Units"):
        if frame.get(f"AnatomicalLandmarkCoordinate{word}") != frame.get(f"EEGCoordinate{word}"):
            return {}
    places = frame.get("AnatomicalLandmarkCoordinates", {})
    return {
        LANDMARKS[name.lower()]: np.array(xyz, dtype=float).reshape(3)
        for name, xyz in places.items()
        if name.lower() in LANDMARKS
    }


def with_events_table(data: Continuous, path: Path, condition: Condition) -> Continuous:
    """Return the data with the events of events.tsv. The marks of bad data in both count.

    The file's own events serve if only they have the condition, or give its number to others.
    """
    if data.epoch is not None or (table := sidecar(path, "events.tsv")) is None:
        return data
    listed, codes, doubts = read_events(table, data.rate)
    both = [*listed, *(event for event in data.events if is_mark(event.label))]
    by_table = replace(data, events=both, codes=codes)
    by_file = replace(data, events=[*data.events, *(e for e in listed if is_mark(e.label))])
    tabled, own = _onsets(by_table, condition), _onsets(by_file, condition)
    use_table = bool(sort_out(listed, condition)[0])
    if condition is not None and len(own) and not len(tabled):
        use_table = False
    elif condition is not None and len(own):
        delays = np.array([np.abs(own - onset).min() for onset in tabled]) / data.rate
        if np.median(delays) > _LONGEST_DELAY:
            use_table = not str(condition).replace(",", "").isdecimal()
            doubts.append(
                f"the condition {condition} means other events in {table.name} than in "
                f"{path.name}: those of {(table if use_table else path).name} are used"
            )
    note = f"the events are those of {table.name if use_table else f'the file, not {table.name}'}"
    return replace(by_table if use_table else by_file, blank=remarked(data.blank, [note], doubts))


def _onsets(data: Continuous, condition: Condition) -> Array:
    events = sort_out(data.events, condition)[0]
    try:
        kinds = chosen_kinds([event.label for event in events], condition, data.codes)[0]
    except InputError:
        kinds = []
    return np.array([event.sample for event in events if event.label in kinds])


def read_events(path: Path, rate: float) -> tuple[list[Event], dict[str, str], list[str]]:
    """Return the events of an events.tsv, each label's `value`, and warnings.

    As in MNE-BIDS, a type that has several values becomes the labels "type/value".
    """
    table = read_titled_table(path, ("onset",))
    if table is None or (onset := table.column("onset")) is None:
        raise InputError(f"{path} has no column 'onset': its first line must hold the titles")
    rows = table.rows
    columns = [column for column in (onset, table.column("duration")) if column is not None]
    times = [Row(row.line, tuple(table.text(row, column) for column in columns)) for row in rows]
    table = replace(table, decimal=decimal_mark(path, times, table.delimiter))

    def samples(row: Row, column: int | None) -> float:
        if column is None or not table.text(row, column):
            return np.nan
        is_ms = split_unit((table.header or ())[column])[1] == "ms"
        return table.number(row, column) * rate / (1000 if is_ms else 1)

    def words(title: str) -> list[str]:
        cells = table.texts(table.column(title, title.replace("_", " ")))
        return ["" if c.lower() == "n/a" else re.sub(r"^(\d+)[.,]0+$", r"\1", c) for c in cells]

    values = words("value")
    types = next((cells for cells in map(words, _TYPE_TITLES) if any(cells)), values)
    values_of = defaultdict(set)
    for kind, value in zip(types, values, strict=True):
        values_of[kind].add(value)
    events, codes = [], {}
    for row, kind, value, channel in zip(rows, types, values, words("channel"), strict=True):
        label = f"{kind}/{value}" if kind and value and len(values_of[kind]) > 1 else kind or value
        start, length = samples(row, onset), samples(row, table.column("duration"))
        if np.isfinite(start):
            length = round(length) if np.isfinite(length) else 0
            named = tuple(name.strip() for name in channel.split(",") if name.strip())
            events.append(Event(round(start), label or "n/a", length, named))
            codes[label] = value
    n_lost = len(rows) - len(events)
    return events, codes, [f"{n_lost} rows of {path.name} have no onset"] if n_lost else []
