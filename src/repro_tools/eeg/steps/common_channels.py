"""Which rows of the lead field, the data and the covariance belong to the same channel."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.checks.wrong_lead_field import check_naming
from repro_tools.eeg.steps.problem import DATA, LEAD, NOISE, Inputs, Match
from repro_tools.formats.channel_names import abridged, kinds_by_name, shared_keys
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels
from repro_tools.formats.trials import good_rows, names_or_numbers

_NOT_BRAIN: dict[str | None, str] = {
    "eog": "EOG", "ecg": "ECG", "emg": "EMG", "stim": "trigger", "ref_meg": "MEG reference",
    "misc": "auxiliary",
}  # fmt: skip
_BAD, _UNMODELLED = "marked bad", "not modelled as EEG or MEG"
# The reasons for dropping a channel that cannot spoil the answer.
ROUTINE = frozenset({*_NOT_BRAIN.values(), _BAD, _UNMODELLED})


def channels_by_part(inputs: Inputs) -> dict[str, Channels]:
    """Return the channels of each input that was given."""
    parts = {LEAD: inputs.lead.channels, DATA: inputs.recording.channels}
    return parts | ({NOISE: inputs.covariance.channels} if inputs.covariance else {})


def rows_in_use(data: Channels, exclude: Sequence[str], others: Sequence[Channels] = ()) -> Array:
    """Tell which rows of the data are good, not excluded, and good in all `others` with names."""
    named = [part for part in others if part.names]
    twin = next((part for part in named if part.count == data.count), data)
    lists = (names_or_numbers(part) for part in (data if data.names else twin, *named))
    wanted = [exclude] if isinstance(exclude, str) else exclude
    ours, *theirs, excluded = shared_keys(*lists, wanted)
    usable = set(ours) - set(excluded)
    for part, keys in zip(named, theirs, strict=True):
        usable &= {key for row, key in enumerate(keys) if row not in part.bad}
    return good_rows(data) & np.isin(ours, list(usable))


def match_channels(parts: dict[str, Channels], exclude: Sequence[str] = ()) -> Match:
    """Keep the channels that every part has and that none marks as bad."""
    names, notes = _names(parts)
    *keys, excluded = shared_keys(*(names[part] for part in parts), exclude)
    rows = {part: _rows_by_key(listed) for part, listed in zip(parts, keys, strict=True)}
    spelling = {
        key: names[part][found[0]] for part in reversed(parts) for key, found in rows[part].items()
    }
    if strangers := [n for n, key in zip(exclude, excluded, strict=True) if key not in spelling]:
        raise InputError(f"cannot exclude {abridged(strangers)}: there is no such channel")
    by_name = kinds_by_name(names[LEAD])
    data_kinds = kinds_by_name(names[DATA])
    for row, kind in enumerate(parts[DATA].kinds or ()):
        if kind not in ("", "unknown", *ELECTRIC, *MAGNETIC):
            data_kinds[row] = kind if kind in _NOT_BRAIN else "misc"

    kept: dict[str, str] = {}
    dropped = defaultdict(list)
    for channel in dict.fromkeys([*rows[LEAD], *rows[DATA]]):
        lacking = [part for part in parts if channel not in rows[part]]
        if lacking:
            other = data_kinds[rows[DATA][channel][0]] if lacking[0] == LEAD else None
            dropped[_NOT_BRAIN.get(other, f"not in the {lacking[0]}")].append(spelling[channel])
            continue
        # The data come first: the template's lead field repeats whatever they do.
        repeated = [part for part in (DATA, *parts) if len(rows[part][channel]) > 1]
        if repeated and channel not in excluded:
            culprit = next((part for part in repeated if parts[part].names), repeated[0])
            raise InputError(
                f"channel '{spelling[channel]}' is in the {culprit} twice: rename one, or leave "
                "both out with --exclude (exclude=)"
            )
        places = [(parts[part], rows[part][channel][0]) for part in parts]
        stated = [part.kinds[row] for part, row in places if part.kinds and part.kinds[row]]
        kind = _kind(stated, by_name[rows[LEAD][channel][0]])
        if channel in excluded or any(row in part.bad for part, row in places):
            dropped[_BAD].append(spelling[channel])
        elif kind in ELECTRIC + MAGNETIC:
            kept[channel] = kind
        else:
            dropped[_UNMODELLED].append(spelling[channel])
    if len(kept) < 2:
        lists = "; ".join(f"the {part}: {abridged(names[part], 3)}" for part in parts)
        raise InputError(f"the inputs have {len(kept)} good channels in common ({lists})")
    common = [spelling[channel] for channel in rows[LEAD] if channel in rows[DATA]]
    return Match(
        tuple(spelling[channel] for channel in kept),
        np.array(list(kept.values())),
        {part: np.array([rows[part][channel][0] for channel in kept]) for part in parts},
        dict(dropped),
        notes,
        check_naming(parts[LEAD], parts[DATA], common),
    )


def _names(parts: dict[str, Channels]) -> tuple[dict[str, Sequence[str]], tuple[str, ...]]:
    """Name the rows of a part that has no names after a part with as many rows."""
    names: dict[str, Sequence[str]] = {
        part: channels.names for part, channels in parts.items() if channels.names
    }
    any_named = bool(names)
    if LEAD not in names and DATA not in names:
        names[LEAD] = names_or_numbers(parts[LEAD])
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


def _rows_by_key(keys: Sequence[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for row, key in enumerate(keys):
        rows.setdefault(key, []).append(row)
    return rows


def _kind(stated: list[str], by_name: str | None) -> str:
    """Return the most exact kind. A name such as EOG does not count: the lead field models it."""
    known = [kind for kind in stated if kind != "unknown"]
    if unusable := [kind for kind in known if kind not in ELECTRIC + MAGNETIC]:
        return unusable[0]
    if exact := [kind for kind in known if kind != "meg"]:
        return exact[0]
    if by_name in (*MAGNETIC, "ref_meg"):
        return str(by_name)
    if stated and not known and by_name is None:
        raise InputError(
            "the lead field holds both MEG and EEG, but not which row is which: "
            "give Brainstorm's channel file with --channels (channels=)"
        )
    if stated and not known and by_name != "eeg":
        return str(by_name)
    return "meg" if known else "eeg"
