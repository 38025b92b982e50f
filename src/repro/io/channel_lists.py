"""Names and types for the rows of a lead field that has none."""

import csv
import os
from pathlib import Path
from typing import Any

from repro.errors import InputError
from repro.io.records import Channels, as_names
from repro.io.tables.text import read_text
from repro.io.tools.variables import channel_names, file_kind, find_struct, load_variables

# Brainstorm's and BIDS's words; EEG, ECOG, SEEG and MEG need only lower case.
_KINDS = {
    "meg mag": "mag",
    "megmag": "mag",
    "meg grad": "grad",
    "meggradplanar": "grad",
    "meggradaxial": "meg",
}


def load_channels(source: Any) -> Channels:
    """Return the channels of a list of names, a Brainstorm channel file or a text file."""
    if not isinstance(source, str | os.PathLike):
        names = as_names(source) or ()
        return Channels(len(names), names)
    path = Path(source)
    return _from_arrays(path) if file_kind(path) == "arrays" else _from_text(path)


def _kind(word: str) -> str:
    return _KINDS.get(word.lower(), word.lower())


def _from_arrays(path: Path) -> Channels:
    variables = find_struct(path, load_variables(path), "Channel", "channels", "label")
    entries = variables.get("Channel")
    if isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries):
        kinds = tuple(_kind(entry.get("Type", "eeg")) for entry in entries)
        return Channels(len(entries), tuple(entry.get("Name", "") for entry in entries), kinds)
    names = channel_names(variables)
    if names is None:
        raise InputError(f"{path} holds neither Brainstorm's 'Channel' nor a list 'channels'")
    return Channels(len(names), names)


def _from_text(path: Path) -> Channels:
    """Read bare names, or a table like BIDS's channels.tsv with name, type and status."""
    text = read_text(path)
    lines = [line for line in text.split("\n") if not line.lower().startswith(("#", "sep=", "```"))]
    delimiter = next((mark for mark in "\t;" if mark in text), ",")
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=delimiter)]
    rows = [row for row in rows if any(row)]
    titles = [[cell.lower() for cell in row] for row in rows]
    start = next((number for number, row in enumerate(titles) if "name" in row), None)
    if start is None:
        names = tuple(cell for row in rows for cell in row if cell)
        return Channels(len(names), names)
    entries = [dict(zip(titles[start], row, strict=False)) for row in rows[start + 1 :]]
    kinds = tuple(_kind(entry.get("type", "")) for entry in entries)
    return Channels(
        len(entries),
        tuple(entry.get("name", "") for entry in entries),
        kinds if "type" in titles[start] else None,
        frozenset(i for i, entry in enumerate(entries) if entry.get("status", "").lower() == "bad"),
    )
