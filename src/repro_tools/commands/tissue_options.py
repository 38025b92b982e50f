"""The values of --tags and --conductivity."""

from collections.abc import Iterable

from repro.errors import InputError, unknown
from repro.forward.head.tissues import (
    COMPARTMENT_OF,
    MAX_TAG,
    PAPER_CONDUCTIVITIES,
    SIMNIBS_TAGS,
    Tissues,
)

_LEAST, _MOST = 1e-6, 100.0  # S/m


def parse_tissues(tags: Iterable[str], conductivities: Iterable[str]) -> Tissues:
    """Return SimNIBS's tags and the paper's conductivities with these NAME=VALUE changes."""
    assigned: dict[int, str] = {}
    for setting in tags:
        name, numbers = _split(setting, "--tags", "grey=2,12")
        if name not in COMPARTMENT_OF:
            raise unknown("tissue", name, COMPARTMENT_OF)
        for tag in map(_tag, numbers.split(",")):
            if assigned.setdefault(tag, name) != name:
                raise InputError(f"--tags gives tag {tag} to both {assigned[tag]} and {name}")
    known = Tissues(SIMNIBS_TAGS | assigned)

    by_compartment = dict(PAPER_CONDUCTIVITIES)
    by_tissue: dict[int, float] = {}
    by_tag: dict[int, float] = {}
    conducting = [name for name in COMPARTMENT_OF if name != "air"]
    for setting in conductivities:
        name, text = _split(setting, "--conductivity", "skull=0.01")
        value = _conductivity(name, text)
        if name in by_compartment:
            by_compartment[name] = value
        elif name in conducting:
            by_tissue |= dict.fromkeys(known.tags_of(name), value)
        elif not name.isdecimal():
            raise unknown("tissue", name, dict.fromkeys([*by_compartment, *conducting]))
        elif known.names.get(_tag(name), "air") == "air":
            raise InputError(f"tag {name} is of no conducting tissue: assign it with --tags")
        else:
            by_tag[int(name)] = value
    return Tissues(known.names, by_compartment, by_tissue | by_tag)


def _split(setting: str, option: str, example: str) -> tuple[str, str]:
    name, equals, value = setting.partition("=")
    if not equals:
        raise InputError(f"{option} takes NAME=VALUE, as in {example}, not '{setting}'")
    return name.strip().lower().replace("gray", "grey"), value


def _tag(text: str) -> int:
    if not text.strip().isdecimal() or len(text) > 20 or int(text) > MAX_TAG:
        raise InputError(f"a tag is a whole number from 0 to {MAX_TAG}, not '{text}'")
    return int(text)


def _conductivity(name: str, text: str) -> float:
    try:
        if _LEAST <= float(text) <= _MOST:
            return float(text)
    except ValueError:
        pass
    raise InputError(
        f"the conductivity of {name} must be a number from {_LEAST:g} to {_MOST:g} S/m, "
        f"not '{text}'"
    )
