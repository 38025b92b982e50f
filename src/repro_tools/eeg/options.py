"""What the caller of `repro.estimate` chose, checked before any file is read."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro.errors import InputError, unknown
from repro.inverse.methods import METHODS
from repro.inverse.own import checked_name

TEMPLATE = "template"
REFERENCES = ("average", "none")
HEAD_ERRORS = ("none", "individual", "template")
LINEAR_METHODS = ("mne", "sloreta", "sloreta-block")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keyword arguments of `repro.estimate`, which documents them."""

    method: str
    n_sources: int | str
    max_sources: int | None = None
    mirrored: bool = False
    head_error: str | None = None
    noise_std: Any = None
    noise_cov: Any = None
    noise_percent: float | None = None
    positions: Any = None
    electrodes: Any = None
    reference: str = "average"
    time: float | None = None
    window: tuple[float, float] | None = None
    baseline: tuple[float, float] | None = None
    epoch: tuple[float, float] | None = None
    condition: str | int | None = None
    minus: str | int | None = None
    n_averages: float | None = None
    unit: str | None = None
    channels: Any = None
    exclude: Sequence[str] = ()
    n_components: int | None = None
    columns: str | None = None
    fixed: bool = False
    prior_variance: float | None = None
    lambda2: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        self._check_choices()
        self._check_numbers()
        self._check_bayes()
        if sum(v is not None for v in (self.noise_std, self.noise_cov, self.noise_percent)) > 1:
            raise InputError("give exactly one of noise_std, noise_cov and noise_percent, or none")
        priors = [value for value in (self.prior_variance, self.lambda2) if value is not None]
        if len(priors) > 1:
            raise InputError("give prior_variance or lambda2, not both")
        if priors and self.method not in LINEAR_METHODS:
            raise InputError(
                f"prior_variance and lambda2 apply only to {', '.join(LINEAR_METHODS)}"
            )

    def _check_bayes(self) -> None:
        if self.head_error not in (None, "none") and self.method != "uge-bayes":
            raise InputError("head_error applies only to uge-bayes")
        if self.max_sources is not None and self.n_sources != "auto":
            raise InputError("max_sources applies only with n_sources='auto' (--sources auto)")
        if not self.mirrored:
            return
        if self.method != "uge-bayes":
            raise InputError(f"mirrored (--mirrored) applies only to uge-bayes, not {self.method}")
        if self.n_sources not in ("auto", 2) or self.max_sources == 1:
            raise InputError(
                "mirrored (--mirrored) fits a pair, so the number of sources must be 2 or 'auto', "
                "and max_sources at least 2"
            )

    def _check_choices(self) -> None:
        checked_name(self.method, METHODS)
        if self.minus is not None and self.condition in (None, self.minus):
            raise InputError(
                "--minus (minus=) needs another condition to subtract from: --condition"
            )
        if self.reference not in REFERENCES:
            raise unknown("reference", str(self.reference), REFERENCES)
        if self.head_error not in (None, *HEAD_ERRORS):
            raise unknown("head error", str(self.head_error), HEAD_ERRORS)

    def _check_numbers(self) -> None:
        if self.n_sources != "auto" and not _is_whole(self.n_sources, 1):
            raise InputError(
                f"the number of sources must be 1 or more, or 'auto', not {self.n_sources!r}"
            )
        if self.max_sources is not None and not _is_whole(self.max_sources, 1):
            raise InputError(f"max_sources must be a whole number from 1, not {self.max_sources!r}")
        if not _is_whole(self.seed, 0):
            raise InputError(f"the seed must be a whole number from 0, not {self.seed!r}")
        for name in ("noise_percent", "n_averages", "prior_variance", "lambda2"):
            value = getattr(self, name)
            if value is not None and not (
                isinstance(value, numbers.Real) and 0 < float(value) < np.inf
            ):
                raise InputError(f"{name} must be a positive number, not {value!r}")


def choose(gain: Any, method: str | None, n_sources: int | str | None, **others: Any) -> Options:
    """Return the options, with the method and the number of sources that suit `gain` filled in."""
    on_template = wants_template(gain)
    mirrored = others.get("mirrored", False)
    if method is None:
        method = "uge-bayes" if on_template or mirrored else "uge"
    if n_sources is None and on_template and method == "uge-bayes":
        n_sources = "auto"
    elif n_sources is None:
        n_sources = 2 if mirrored else 1
    return Options(method=method, n_sources=n_sources, **others)


def wants_template(gain: Any) -> bool:
    """Tell whether the lead field is to be computed on the template head."""
    return isinstance(gain, str) and gain == TEMPLATE


def _is_whole(value: Any, least: int) -> bool:
    return isinstance(value, int | np.integer) and bool(value >= least)
