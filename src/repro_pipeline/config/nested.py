"""Nested dictionaries of plain values: merge them, subtract them, set a dotted key."""

import copy
from typing import Any

from repro.errors import InputError

Nested = dict[str, Any]


def merged(base: Nested, changes: Nested) -> Nested:
    """Return `base` with `changes` laid over it. Lists are replaced whole."""
    result = copy.deepcopy(base)
    for key, value in changes.items():
        both = isinstance(value, dict) and isinstance(result.get(key), dict)
        result[key] = merged(result[key], value) if both else copy.deepcopy(value)
    return result


def difference(changed: Nested, base: Nested) -> Nested:
    """Return the part of `changed` that `base` does not already say."""
    return {
        key: difference(value, base[key])
        if isinstance(value, dict) and isinstance(base.get(key), dict)
        else value
        for key, value in changed.items()
        if key not in base or repr(value) != repr(base[key])
    }


def lower_keys(values: Any) -> Any:
    """Return `values` with every key as lower-case text."""
    if isinstance(values, list):
        return [lower_keys(value) for value in values]
    if not isinstance(values, dict):
        return values
    keys = [str(key).lower() for key in values]
    if twice := next((key for key in keys if keys.count(key) > 1), None):
        raise InputError(f"the key '{twice}' is given twice, in different letter case")
    return dict(zip(keys, map(lower_keys, values.values()), strict=True))


def with_value(values: Any, dotted: str, value: Any) -> Any:
    """Return a copy with one key set. A number picks an item of a list, counting from 0."""
    key, _, rest = dotted.partition(".")
    if isinstance(values, list):
        if not key.isdecimal() or int(key) >= len(values):
            raise InputError(
                f"'{key}' in '{dotted}' must be a list index from 0 to {len(values) - 1}"
            )
        items = list(values)
        items[int(key)] = with_value(items[int(key)], rest, value) if rest else value
        return items
    values = values if isinstance(values, dict) else {}
    if key == "sweep" and rest:  # its keys are themselves dotted
        return merged(values, {key: {rest: value}})
    if rest:
        return values | {key: with_value(values.get(key), rest, value)}
    return merged(values, {key: value})
