"""The config sections that all kinds of experiment share."""

from collections.abc import Collection
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from repro.common.section import Section
from repro.errors import unknown
from repro.inverse.own import checked_name


class Noise(Section):
    """Additive Gaussian noise."""

    percent: float = Field(ge=1e-6, le=1000, description="Standard deviation, in % of the signal.")
    scale: Literal["rms", "max", "power"] = Field(
        "rms",
        description="Whether `percent` is of the signal's RMS, of its largest magnitude, or is the "
        "noise's share of the data's power.",
    )

    @model_validator(mode="after")
    def _leaves_a_signal(self) -> Self:
        if self.scale == "power" and self.percent >= 100:
            raise ValueError("with scale: power, percent must be below 100")
        return self


class Experiment(Section):
    """What every kind of experiment has."""

    title: str = Field("", description="Shown by `repro list` and in the report.")
    sweep: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(
        {}, description="Dotted keys and their values. Every combination is run."
    )


def distinct(values: list[Any]) -> list[Any]:
    """Validate that a list names nothing twice."""
    if len(set(values)) < len(values):
        raise ValueError("a value is given twice")
    return values


def one_of(what: str, valid: Collection[str]) -> AfterValidator:
    """Return a validator of names that suggests the nearest valid one."""

    def check(name: str) -> str:
        if name not in valid:
            raise unknown(what, name, valid)
        return name

    return AfterValidator(check)


def method_of(built_in: Collection[str]) -> AfterValidator:
    """Return a validator of a method's name, which may also be a user's `module:function`."""
    return AfterValidator(partial(checked_name, built_in=built_in))


# Names become parts of file names and cells of a spreadsheet.
Name = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,59}$")]
