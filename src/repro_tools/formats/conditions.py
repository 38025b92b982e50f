"""Choosing a condition among averages, or among kinds of event."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from repro.errors import InputError, unknown
from repro_tools.formats.channel_names import plain

Condition = str | int | None
_MOST_LISTED = 40


class NoSuchCondition(InputError):
    """The data lack the condition that was asked for."""


def condition_index(names: list[str], condition: Condition) -> int:
    """Return which average has this name, or this number from 0. One alone needs neither."""
    listed = ", ".join(f"{number} '{name}'" for number, name in enumerate(names)) or "none"
    if condition is None and len(names) == 1:
        return 0
    if condition is None or not names:
        raise InputError(f"choose a condition with --condition (condition=); there are: {listed}")
    wanted = str(condition)
    matches = [i for i, name in enumerate(names) if name == condition]
    if not matches and isinstance(condition, str):
        matches = [i for i, name in enumerate(names) if name.casefold() == wanted.casefold()]
    if len(matches) > 1:
        raise InputError(f"several conditions are named '{wanted}', so give a number: {listed}")
    if matches:
        return matches[0]
    if wanted.isdecimal() and int(wanted) < len(names):
        return int(wanted)
    raise NoSuchCondition(str(unknown("condition", wanted, names)))


def chosen_kinds(
    labels: Sequence[str], condition: Condition, codes: Mapping[str, int] | None = None
) -> list[str]:
    """Return the kinds of event among `labels` that `condition` means.

    It is a name, tags of names that "/" divides, an event code, or several of these with commas.
    """
    counts = Counter(labels)
    kinds = sorted(counts, key=lambda kind: (len(kind) if kind.isdecimal() else 99, kind))
    listed = ", ".join(f"'{kind}' ({counts[kind]})" for kind in kinds[:_MOST_LISTED]) or "none"
    listed += f" and {len(kinds) - _MOST_LISTED} more" if len(kinds) > _MOST_LISTED else ""
    if condition is None:
        if len(kinds) == 1:
            return kinds
        raise InputError(f"choose a condition with --condition (condition=); there are: {listed}")
    if whole := _meant(str(condition), kinds, codes or {}):
        return whole
    parts = {part: _meant(part, kinds, codes or {}) for part in str(condition).split(",")}
    for part, found in parts.items():
        if not found:
            raise NoSuchCondition(f"there is no condition '{part.strip()}'; there are: {listed}")
    return [kind for kind in kinds if any(kind in found for found in parts.values())]


def _meant(word: str, kinds: list[str], codes: Mapping[str, int]) -> list[str]:
    if word in kinds:
        return [word]
    wanted = plain(word)
    found = [kind for kind in kinds if plain(kind) == wanted]
    if not found and wanted.isdecimal():
        found = [kind for kind in kinds if str(codes.get(kind)) == wanted]
        # BrainVision writes the code 1 as "Stimulus/S  1".
        marked = rf"(?:.*/)?[a-z]?0*{int(wanted)}"
        found = found or [kind for kind in kinds if re.fullmatch(marked, plain(kind))]
    if len(found) > 1:
        raise InputError(f"the condition '{word}' may be {' or '.join(map(repr, found))}")
    tags = set(wanted.split("/"))
    return found or [kind for kind in kinds if wanted and tags <= set(plain(kind).split("/"))]
