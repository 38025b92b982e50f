"""The config of `kind: images`."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, create_model, model_validator

from repro.common.image_options import OPTIONS
from repro.inverse.image.methods import METHODS
from repro_pipeline.experiments.schema import Experiment, Name, Noise, Section, distinct, method_of


class ImageNoise(Noise):
    """Noise on the image, before it is sampled."""

    correlation_length: float = Field(0.0, ge=0, le=1e4, description="In pixels; 0 is independent.")


# One section per method, under its name. A class body could not spell those with a hyphen.
_sections: dict[str, Any] = {name: (section, section()) for name, section in OPTIONS.items()}
_MethodOptions: Any = create_model("_MethodOptions", __base__=Section, **_sections)


class ImageCase(_MethodOptions):
    """One phantom, mask and noise, with the options of each method."""

    size: int = Field(ge=32, le=4096, description="Side of the phantom in pixels.")
    lines: int = Field(ge=1, le=100_000, description="Radial lines of Fourier samples.")
    noise: ImageNoise
    pictured: bool = Field(True, description="Whether figures show its images and error curves.")

    @model_validator(mode="after")
    def _windows_fit(self) -> Self:
        for name in OPTIONS:
            if (side := getattr(getattr(self, name), "window_size", None) or 0) > self.size:
                raise ValueError(f"{name}.window_size {side} exceeds size {self.size}")
        return self


def options_of(case: dict[str, Any], method: str) -> dict[str, Any]:
    """Return a method's keyword arguments. By default, a reading has our completion's window."""
    options = dict(case.get(method, {}))  # a user's method has none
    if "window_size" in options and options["window_size"] is None:
        options["window_size"] = case[method.partition("-")[0]]["window_size"]
    return options


class Images(Experiment):
    """The phantom from noisy radial Fourier samples."""

    kind: Literal["images"]
    methods: Annotated[list[Annotated[str, method_of(METHODS)]], AfterValidator(distinct)] = Field(
        list(METHODS), min_length=1, description="Image methods, all run on the same data."
    )
    repeats: int = Field(5, ge=1, le=100_000, description="Noise draws. Figures show the first.")
    fewer_draws: dict[Annotated[str, method_of(METHODS)], Annotated[int, Field(ge=1)]] = Field(
        {}, description="For a slow method: run it on only the first so many draws of each case."
    )
    draws_per_job: int = Field(5, ge=1, description="Splits the work; no result depends on it.")
    cases: dict[Name, ImageCase] = Field(min_length=1)
