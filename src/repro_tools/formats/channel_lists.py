"""Names, types, bad marks and projectors for the rows of a lead field."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.guard import parsing
from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.channel_names import plain, shared_keys
from repro_tools.formats.inputs import Channels, LeadField, as_names
from repro_tools.formats.programs import brainstorm
from repro_tools.formats.programs.variables import (
    channel_names,
    file_kind,
    find_struct,
    load_variables,
)
from repro_tools.formats.tables.electrode_tables import NAME_TITLES
from repro_tools.formats.tables.titled_tables import read_titled_table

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
        listed = picked(listed, stored)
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


def picked(listed: Channels, stored: Channels) -> Channels:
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
    if (table := read_titled_table(path, NAME_TITLES)) is None:
        text = re.sub(r"(?im)^(?:#|sep=|```).*", "", read_text(path))
        delimiter = next((mark for mark in "\t;|" if mark in text), ",")
        cells = (cell.strip().strip('"') for cell in text.replace(delimiter, "\n").split("\n"))
        names = tuple(cell for cell in cells if cell)
        names = tuple(names[0].split()) if len(names) == 1 else names
        return Channels(len(names), names)
    name = next(column for column in map(table.column, NAME_TITLES) if column is not None)
    kind, marks = table.column("type"), table.texts(table.column("status"))
    types = [plain(word) for word in table.texts(kind)]
    return Channels(
        len(table.rows),
        tuple(table.texts(name)),
        None if kind is None else tuple(_KINDS.get(word, word) for word in types),
        frozenset(row for row, mark in enumerate(marks) if mark.lower() == "bad"),
    )
