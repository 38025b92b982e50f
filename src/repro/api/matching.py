"""Which rows of the lead field, the data and the covariance belong to the same channel."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from repro.api.records import Match
from repro.errors import InputError
from repro.io.records import ELECTRIC, MAGNETIC, Channels

LEAD, DATA, NOISE = "lead field", "data", "covariance"

# Neuromag, CTF and KIT sensors. BTi's A1 ... A248 are also the names of BioSemi's electrodes.
_MEG_NAME = re.compile(r"meg\d+|m[lrz][cfopt]\d\d(-\d+)?|ag\d{3}")


def key(name: str) -> str:
    """Return what two spellings of a channel's name share: "EEG 001" is "eeg001"."""
    return "".join(unicodedata.normalize("NFKC", name).split()).casefold()


def abridged(names: Sequence[str], shown: int = 8) -> str:
    """Return a list of names that fits on a line."""
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


def match_channels(parts: dict[str, Channels], exclude: Sequence[str] = ()) -> Match:
    """Keep the channels that every part has and that none marks as bad."""
    names, notes = _names(parts)
    rows = {part: _rows_by_key(names[part]) for part in parts}
    spelling = {key(name): name for part in reversed(parts) for name in names[part]}
    excluded = {key(name) for name in exclude}
    if strangers := [name for name in exclude if key(name) not in spelling]:
        raise InputError(f"cannot exclude {abridged(strangers)}: there is no such channel")

    kept: dict[str, str] = {}
    dropped = defaultdict(list)
    for channel in dict.fromkeys([*rows[LEAD], *rows[DATA]]):
        lacking = [part for part in parts if channel not in rows[part]]
        if lacking:
            dropped[f"not in the {lacking[0]}"].append(spelling[channel])
            continue
        if repeated := [part for part in parts if len(rows[part][channel]) > 1]:
            raise InputError(f"channel '{spelling[channel]}' is in the {repeated[0]} twice")
        places = [(parts[part], rows[part][channel][0]) for part in parts]
        kind = _kind(channel, [part.kinds[row] for part, row in places if part.kinds])
        if channel in excluded or any(row in part.bad for part, row in places):
            dropped["marked bad"].append(spelling[channel])
        elif kind in ELECTRIC + MAGNETIC:
            kept[channel] = kind
        else:
            dropped["not modelled as EEG or MEG"].append(spelling[channel])
    if len(kept) < 2:
        lists = "; ".join(f"the {part}: {abridged(names[part], 3)}" for part in parts)
        raise InputError(f"the inputs have {len(kept)} good channels in common ({lists})")
    return Match(
        tuple(spelling[channel] for channel in kept),
        np.array(list(kept.values())),
        {part: np.array([rows[part][channel][0] for channel in kept]) for part in parts},
        dict(dropped),
        notes,
    )


def _names(parts: dict[str, Channels]) -> tuple[dict[str, Sequence[str]], tuple[str, ...]]:
    """Name the rows of a part that has no names after a part with as many rows."""
    names: dict[str, Sequence[str]] = {
        part: channels.names for part, channels in parts.items() if channels.names
    }
    any_named = bool(names)
    if LEAD not in names and DATA not in names:
        names[LEAD] = [f"#{row + 1}" for row in range(parts[LEAD].count)]
        if NOISE in names and parts[NOISE].count == parts[LEAD].count:
            names[LEAD] = names[NOISE]
    notes = []
    for part, channels in parts.items():
        if part in names:
            continue
        others = [other for other in (DATA, LEAD) if other in names]
        model = next((other for other in others if len(names[other]) == channels.count), None)
        if model is None:
            raise InputError(
                f"the {part} has {channels.count} channels and the {others[0]} "
                f"{len(names[others[0]])}: without names in both they cannot be matched"
            )
        names[part] = names[model]
        if any_named:
            notes.append(f"no channel names in the {part}: rows are taken in the {model}'s order")
    return names, tuple(notes)


def _rows_by_key(names: Sequence[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(key(name), []).append(row)
    return rows


def _kind(channel: str, stated: list[str]) -> str:
    known = [kind for kind in stated if kind != "unknown"]
    if known:
        unusable = [kind for kind in known if kind not in ELECTRIC + MAGNETIC]
        return (unusable or [kind for kind in known if kind != "meg"] or known)[0]
    if stated:
        raise InputError(
            "the lead field holds both MEG and EEG, but not which row is which: "
            "give Brainstorm's channel file with --channels (channels=)"
        )
    return "meg" if _MEG_NAME.fullmatch(channel) else "eeg"
