"""Names, types, bad marks and projectors for the rows of a lead field."""

import csv
import os
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.guard import parsing
from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.channel_names import plain, shared_keys
from repro_tools.formats.inputs import Channels, LeadField, Recording, as_names
from repro_tools.formats.programs import brainstorm
from repro_tools.formats.programs.variables import (
    channel_names,
    file_kind,
    find_struct,
    load_variables,
)
from repro_tools.formats.tables.electrode_tables import NAME_TITLES

# BIDS's words, and Brainstorm's in a table. EEG, ECOG, SEEG and MEG need only lower case.
_KINDS = {
    "megmag": "mag", "meggradplanar": "grad", "meggrad": "grad", "meggradaxial": "meg",
    "veog": "eog", "heog": "eog", "trig": "stim", "n/a": "",
}  # fmt: skip


def load_channels(source: Any) -> Channels:
    """Return the channels of a list of names, a Brainstorm channel file or a text file."""
    if not isinstance(source, str | os.PathLike):
        names = as_names(source) or ()
        return Channels(len(names), names)
    path = Path(source)
    if file_kind(path) != "arrays":
        return _from_text(path)
    with parsing(path, "a channel file"):
        return _from_arrays(path)


def with_channels(lead: LeadField, listed: Channels) -> LeadField:
    """Return the lead field with the list's channels: by name if it has names, else in order."""
    stored, note = lead.channels, None
    own, theirs = shared_keys(stored.names or (), listed.names or ())
    shared = set(own) & set(theirs)
    in_order = listed.count == stored.count and all(
        own.index(key) == theirs.index(key) for key in shared
    )
    if in_order and len(shared) < len(set(own)):
        note = f"the channel list gives new names to {len(own) - len(shared)} rows, in its order"
    elif not in_order and shared and 2 * len(shared) >= min(len(own), len(theirs)):
        note = "the lead field keeps its own names: the channel list is matched to them by name"
        listed = _picked(listed, stored)
    elif listed.count != stored.count:
        raise InputError(
            f"{listed.count} channels are listed, but the lead field has {stored.count} rows"
        )
    elif not in_order:
        raise InputError(
            "the channel list has some of the lead field's own names, but in other rows: it "
            "neither renames the rows nor describes them"
        )
    kinds = listed.kinds or stored.kinds
    if listed.kinds and stored.kinds:
        pairs = zip(stored.kinds, listed.kinds, strict=True)
        kinds = tuple(old if old == "unmodelled" or not new else new for old, new in pairs)
    channels = replace(
        stored,
        names=listed.names,
        kinds=kinds,
        bad=stored.bad | listed.bad,
        projectors=stored.projectors + listed.projectors,
        are_applied=listed.are_applied,
    )
    return replace(lead, channels=channels, notes=(*lead.notes, note) if note else lead.notes)


def with_sidecar(recording: Recording, path: Path) -> Recording:
    """Return a recording with the bad marks and types of the BIDS channels.tsv beside its file."""
    entities, _, modality = path.name.rpartition("_")
    sidecar, stored = path.with_name(f"{entities}_channels.tsv"), recording.channels
    if not (modality.startswith(("eeg.", "meg.", "ieeg.")) and stored.names and sidecar.is_file()):
        return recording
    listed = _picked(_from_text(sidecar), stored)
    # Files such as EDF call everything EEG. What they do tell apart, as CSD, stands.
    pairs = zip(stored.kinds or repeat("eeg"), listed.kinds or [""] * stored.count, strict=False)
    kinds = tuple(new if new and old == "eeg" else old for old, new in pairs)
    return replace(
        recording,
        channels=replace(stored, kinds=kinds, bad=stored.bad | listed.bad),
        notes=(*recording.notes, f"the channels' types and bad marks follow {sidecar.name}"),
    )


def _picked(listed: Channels, stored: Channels) -> Channels:
    """Return what the list says about each of the stored names."""
    own, theirs = shared_keys(stored.names or (), listed.names or ())
    rows = [theirs.index(key) if key in theirs else None for key in own]
    kinds = listed.kinds
    return Channels(
        len(rows),
        stored.names,
        kinds and tuple("" if row is None else kinds[row] for row in rows),
        frozenset(number for number, row in enumerate(rows) if row in listed.bad),
        tuple(np.array([0 if row is None else v[row] for row in rows]) for v in listed.projectors),
        are_applied=listed.are_applied,
    )


def _from_arrays(path: Path) -> Channels:
    variables = find_struct(path, load_variables(path), "Channel", "channels", "label")
    if "Channel" in variables:
        return brainstorm.read_channels(variables)
    names = channel_names(variables)
    if names is None:
        raise InputError(f"{path} holds neither Brainstorm's 'Channel' nor a list 'channels'")
    return Channels(len(names), names)


def _from_text(path: Path) -> Channels:
    """Read bare names, or a table like BIDS's channels.tsv with name, type and status."""
    text = read_text(path)
    lines = [line for line in text.split("\n") if not line.lower().startswith(("#", "sep=", "```"))]
    delimiter = next((mark for mark in "\t;|" if mark in text), ",")
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]
    rows = [row for row in rows if any(row)]
    titles = [[cell.lower() for cell in row] for row in rows]
    title = next((word for word in NAME_TITLES if any(word in row for row in titles)), None)
    start = next((number for number, row in enumerate(titles) if title in row), None)
    if start is None:
        names = tuple(cell for row in rows for cell in row if cell)
        names = tuple(names[0].split()) if len(names) == 1 else names
        return Channels(len(names), names)
    entries = [dict(zip(titles[start], row, strict=False)) for row in rows[start + 1 :]]
    types = [plain(entry.get("type", "")) for entry in entries]
    return Channels(
        len(entries),
        tuple(entry.get(str(title), "") for entry in entries),
        tuple(_KINDS.get(word, word) for word in types) if "type" in titles[start] else None,
        frozenset(i for i, entry in enumerate(entries) if entry.get("status", "").lower() == "bad"),
    )
