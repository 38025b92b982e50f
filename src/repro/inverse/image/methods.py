"""The image methods by name. Each is imported only when it is asked for."""

import importlib
from collections.abc import Callable, Iterator

from repro.arrays import Array
from repro.errors import unknown

METHODS: dict[str, str] = {
    "stvsb": "repro.inverse.image.stvsb:iterate",
    "tv": "repro.inverse.image.tv:iterate",
    "uge": "repro.inverse.image.uge_completed:iterate",
    "ec": "repro.inverse.image.ec_completed:iterate",
    "uge-printed": "repro.inverse.image.uge_printed:iterate",
    "ec-printed": "repro.inverse.image.ec_printed:iterate",
}


def load(name: str) -> Callable[..., Iterator[Array]]:
    """Return the generator function `iterate(problem, rng, **options)` of a method."""
    if name not in METHODS:
        raise unknown("image method", name, METHODS)
    module, function = METHODS[name].split(":")
    iterate: Callable[..., Iterator[Array]] = getattr(importlib.import_module(module), function)
    return iterate
