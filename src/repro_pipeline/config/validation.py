"""Check plain values against a config section, and say what is wrong in one line."""

import re
import typing
from typing import Any

from pydantic import BaseModel, ValidationError

from repro.errors import InputError, nearest, unknown


def validated(section: type[BaseModel], values: Any, where: str) -> dict[str, Any]:
    """Return `values` with the defaults filled in. `where` is the dotted key that holds them."""
    try:
        return section.model_validate(values).model_dump()
    except ValidationError as failure:
        # A misspelt key also leaves the right one missing, and the misspelling is the news.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    path, given = [part for part in error["loc"] if part != "[key]"], error["input"]
    key = ".".join(map(str, [where, *path])).strip(".")
    if error["type"] == "extra_forbidden":
        valid = nearest(str(path[-1]), _section_at(section, path[:-1]).model_fields)
        raise InputError(
            f"unknown key '{key}': did you mean '{key.removesuffix(str(path[-1]))}{valid}'?"
        )
    if error["type"] == "missing":
        # A misspelt name of a case or a figure looks like a new one that lacks its keys.
        siblings = (
            set(values.get(path[0], {})) - {path[1]}
            if path[0] in ("cases", "figures") and path[1:]
            else ()
        )
        hint = (
            f": did you mean '{nearest(str(path[1]), siblings)}'?"
            if siblings and len(path) == 3
            else ""
        )
        raise InputError(f"{key} is missing{hint}")
    if error["type"] == "value_error":
        raise InputError(f"{key}: {error['ctx']['error']}")
    if error["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        raise InputError(f"{key}: {unknown('value', str(given), choices)}")
    if error["type"] == "model_type":
        keys = ", ".join(_section_at(section, path).model_fields)
        raise InputError(f"{key} is a section with the keys {keys}, not {given!r}")
    problem = re.sub(r"^(Input|String|List|Dictionary) ", "", error["msg"]).replace(
        " after validation", ""
    )
    hint = ": write a decimal point" if re.fullmatch(r"-?\d+,\d+", str(given)) else ""
    raise InputError(f"{key} {problem}{'' if ', not ' in problem else f', not {given!r}'}{hint}")


def _section_at(section: Any, path: list[Any]) -> Any:
    for part in path:
        if typing.get_origin(section):
            section = typing.get_args(section)[-1]  # the items of a list or dict
        else:
            section = section.model_fields[part].annotation
    return section
