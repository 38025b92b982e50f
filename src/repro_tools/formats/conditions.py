"""What `--condition` means, among kinds of event, kinds of trial and averages alike."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from repro.errors import InputError, nearest
from repro_tools.formats.channel_names import plain

Condition = str | int | None
_MOST_LISTED = 40
_BINNED = re.compile(r'b(\d+(?:,\d+)*)\("?(.*?)"?\)')  # ERPLAB: B1,3(11) is code 11 in two bins


class NoSuchCondition(InputError):
    """The data lack the condition that was asked for."""


class _Kind(NamedTuple):
    """Something that can be chosen. Only averages have a `place`, from 0."""

    name: str
    shown: str
    code: str = ""
    place: int | None = None
    bin: int | None = None

    @property
    def tags(self) -> set[str]:
        return _tags(self.name) | ({f"b{self.bin}"} if self.bin else set())


class _Reading(NamedTuple):
    """The kinds that a word means when it is read as `how` says. Only some readings may pool."""

    how: str
    kinds: list[_Kind]
    may_pool: bool = False


def chosen_kinds(
    labels: Sequence[str], condition: Condition, codes: Mapping[str, object] | None = None
) -> tuple[list[str], list[str]]:
    """Return the labels of events or trials that `condition` means, and warnings."""
    counts = Counter(labels)
    names = sorted(counts, key=lambda name: (len(name) if name.isdecimal() else 99, name))
    kinds = [_Kind(n, f"'{n}' ({counts[n]})", plain(str((codes or {}).get(n, "")))) for n in names]
    chosen, warnings = _choose(kinds, condition)
    return [kind.name for kind in chosen], warnings


def chosen_averages(
    names: Sequence[str], condition: Condition, are_bins: bool = False
) -> tuple[list[int], list[str]]:
    """Return the places of the averages that `condition` means, and warnings."""
    kinds = [
        _Kind(name, f"{place} '{name}'", place=place, bin=place + 1 if are_bins else None)
        for place, name in enumerate(names)
    ]
    chosen, warnings = _choose(kinds, condition)
    return [kinds.index(kind) for kind in chosen], warnings


def _choose(kinds: list[_Kind], condition: Condition) -> tuple[list[_Kind], list[str]]:
    listed = ", ".join(kind.shown for kind in kinds[:_MOST_LISTED]) or "none"
    if len(kinds) > _MOST_LISTED:
        listed += f" and {len(kinds) - _MOST_LISTED} more"
    if condition is None:
        if len(kinds) == 1:
            return kinds, []
        raise InputError(f"choose a condition with --condition (condition=); there are: {listed}")
    words: Sequence[str | int] = [condition]
    if not _readings(condition, kinds):  # commas pool, but for those in ERPLAB's labels
        words = [word.strip() for word in re.split(r",(?![\d,]+\()", str(condition))]
    chosen, warnings = set(), []
    for word in words:
        if not (readings := _readings(word, kinds)):
            by_case = {kind.name.lower(): kind.name for kind in kinds}
            is_name = bool(kinds) and not str(word).isdecimal()
            hint = f" (did you mean '{by_case[nearest(str(word), by_case)]}'?)" if is_name else ""
            raise NoSuchCondition(f"there is no condition '{word}'{hint}; there are: {listed}")
        first, *others = readings
        if len(first.kinds) > 1 and not first.may_pool:
            raise InputError(
                f"the condition '{word}' may be {' or '.join(kind.shown for kind in first.kinds)}"
            )
        chosen.update(first.kinds)
        if rival := next((r for r in others if set(r.kinds).isdisjoint(first.kinds)), None):
            warnings.append(
                f"the condition {word} is taken as {_described(first)}, but it could also mean "
                f"{_described(rival)}: check that this is the one you want"
            )
    return [kind for kind in kinds if kind in chosen], warnings


def _described(reading: _Reading) -> str:
    return f"{', '.join(repr(kind.name) for kind in reading.kinds)} ({reading.how})"


def _readings(word: str | int, kinds: list[_Kind]) -> list[_Reading]:
    """Return the ways to read a word that find something, the one that counts first."""
    wanted, tags = plain(str(word)), _tags(str(word))
    exact = [kind for kind in kinds if kind.name == str(word)]
    alike = [kind for kind in kinds if plain(kind.name) == wanted and kind not in exact]
    named = _Reading("by name", exact or alike)
    coded = _Reading("by event code", [kind for kind in kinds if wanted and kind.code == wanted])
    tagged = _Reading("by tag", [kind for kind in kinds if wanted and tags <= kind.tags], True)
    if not wanted.isdecimal():
        if exact and alike:
            return [named, _Reading("spelt otherwise", alike)]
        return [reading for reading in (named, coded, tagged) if reading.kinds][:1]

    number = int(wanted)
    marker = re.compile(rf"(?:.*/)?[a-z]?0*{number}")  # BrainVision's "Stimulus/S  1"
    marked = [k for k in kinds if marker.fullmatch(plain(k.name)) or marker.fullmatch(k.code)]
    placed = _Reading("counting from 0", [kind for kind in kinds if kind.place == number])
    # An average's name, such as "cond1", may hold a number that is not its place.
    numbered = [k for k in kinds if k.place is not None and re.findall(r"\d+", k.name) == [wanted]]
    readings = [
        *((named, placed) if isinstance(word, str) else (placed, named)),
        coded,
        _Reading("by marker", marked),
        tagged,
        _Reading(f"ERPLAB's bin B{number}", [k for k in kinds if f"b{number}" in k.tags], True),
        _Reading("by the number in its name", numbered),
    ]
    return [reading for reading in readings if reading.kinds]


def _tags(name: str) -> set[str]:
    """Return a name's parts between slashes, or the bins and the code of one of ERPLAB's."""
    text = re.sub(r"^bin(?=\d+$)", "b", plain(name))
    if binned := _BINNED.fullmatch(text):
        return {*(f"b{number}" for number in binned[1].split(",")), binned[2]}
    return set(text.split("/"))
