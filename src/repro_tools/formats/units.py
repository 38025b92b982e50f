"""The units of potential that files state, channel by channel."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro_tools.formats.channel_names import abridged, kinds_by_name
from repro_tools.formats.inputs import Recording

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "nV": 1e-9}
# Among the spellings of µ are its bytes in UTF-8, Shift JIS and DOS, when read as Latin-1.
_PREFIXES = {"V": "", "mV": "m|milli", "uV": "u|µ|μ|âµ|î¼|\x83ê|æ|micro", "nV": "n|nano"}


def unit_of(text: str) -> str | None:
    """Return the key of `VOLTS` that a text spells, if any."""
    for unit, prefix in _PREFIXES.items():
        if re.fullmatch(rf"(?:{prefix}) ?v(?:olts?)?", text.strip(" \0"), re.IGNORECASE):
            return unit
    return None


def in_one_unit(recording: Recording, stated: Sequence[str]) -> tuple[Recording, Array]:
    """Return the recording in the commonest of its EEG's `stated` units, and each row's factor.

    A channel in a unit of another quantity is no EEG.
    """
    names, kinds = recording.channels.names or (), list(recording.channels.kinds or ())
    units = [unit_of(text) for text in stated]
    eeg = [row for row, kind in enumerate(kinds) if kind == "eeg"]
    counts = Counter(unit for row in eeg if (unit := units[row]))
    usual = counts.most_common(1)[0][0] if counts else None
    assumed: list[int] = []
    foreign: list[int] = []
    for row in eeg:
        if re.search(r"V ?/ ?c?m", stated[row]):
            kinds[row] = "csd"
        elif usual and not units[row]:
            is_mute = re.fullmatch(r"(?i)[-?]*|n/a|unknown|.*v", stated[row].strip())
            kinds[row] = "eeg" if is_mute else "misc"
            (assumed if is_mute else foreign).append(row)
    by_name, warnings = kinds_by_name(names), recording.warnings
    for rows, outcome in ((assumed, f"taken as {usual}, like the others"), (foreign, "left out")):
        if sites := [names[row] for row in rows if by_name[row] == "eeg"]:
            warnings += (f"the file states no unit of potential for {abridged(sites)}: {outcome}",)
    factors = np.array([VOLTS[unit] / VOLTS[usual] if unit and usual else 1.0 for unit in units])
    channels = replace(recording.channels, kinds=tuple(kinds))
    return replace(recording, channels=channels, unit=usual, warnings=warnings), factors
