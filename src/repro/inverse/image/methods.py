"""The image methods by name. Each is imported only when it is asked for."""

import pkgutil
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from repro.arrays import Array
from repro.inverse import own
from repro.inverse.image.problem import ImageProblem

METHODS: dict[str, str] = {
    "stvsb": "repro.inverse.image.stvsb:iterate",
    "tv": "repro.inverse.image.tv:iterate",
    "uge": "repro.inverse.image.uge_completed:iterate",
    "ec": "repro.inverse.image.ec_completed:iterate",
    "uge-printed": "repro.inverse.image.printed:uge",
    "ec-printed": "repro.inverse.image.printed:ec",
    "uge-mean": "repro.inverse.image.averaged:running_mean",
    "ec-mean": "repro.inverse.image.averaged:ec_mean",
    "ec-mean-shrink": "repro.inverse.image.averaged:ec_mean_shrink",
    "uge-shrink": "repro.inverse.image.averaged:cold_started",
    "ec-shrink": "repro.inverse.image.averaged:ec_cold_started",
}


def load(name: str) -> Callable[..., Iterator[Array]]:
    """Return the generator function `iterate(problem, rng, **options)` of a method."""
    if own.is_own(own.checked_name(name, METHODS)):
        return partial(_own_method, name)
    return pkgutil.resolve_name(METHODS[name])


def _own_method(name: str, problem: ImageProblem, _rng: object) -> Iterator[Array]:
    samples, mask = np.where(problem.mask, problem.samples, 0), problem.mask.copy()
    yield own.call(name, (samples, mask, problem.noise_spectrum.copy()), [mask.shape])
