"""Choosing a condition among averages or kinds of event."""

from repro.errors import InputError, unknown


def condition_index(names: list[str], condition: str | int | None) -> int:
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
    raise unknown("condition", wanted, names)
