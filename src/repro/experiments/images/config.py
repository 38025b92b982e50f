"""The config of `kind: images`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from repro.api.image_options import Ec, Stvsb, Tv, Uge
from repro.experiments.schema import Experiment, Name, Noise, Section, distinct, one_of
from repro.inverse.image.methods import METHODS


class ImageNoise(Noise):
    """Noise on the image, before it is sampled."""

    correlation_length: float = Field(0.0, ge=0, le=1e4, description="In pixels; 0 is independent.")


class ImageCase(Section):
    """One phantom, mask and noise, with the options of each method."""

    size: int = Field(ge=32, le=4096, description="Side of the phantom in pixels.")
    lines: int = Field(ge=1, le=100_000, description="Radial lines of Fourier samples.")
    noise: ImageNoise
    stvsb: Stvsb = Stvsb()
    tv: Tv = Tv()
    uge: Uge = Uge()
    ec: Ec = Ec()

    @model_validator(mode="after")
    def _windows_fit(self) -> Self:
        for name, options in (("uge", self.uge), ("ec", self.ec)):
            if options.window_size > self.size:
                raise ValueError(
                    f"{name}.window_size {options.window_size} exceeds size {self.size}"
                )
        return self


class Images(Experiment):
    """The phantom from noisy radial Fourier samples."""

    kind: Literal["images"]
    methods: Annotated[
        list[Annotated[str, one_of("method", METHODS)]], AfterValidator(distinct)
    ] = Field(list(METHODS), min_length=1, description="Image methods, all run on the same data.")
    repeats: int = Field(5, ge=1, le=100_000, description="Noise draws. Figures show the first.")
    draws_per_job: int = Field(5, ge=1, description="Splits the work; no result depends on it.")
    cases: dict[Name, ImageCase] = Field(min_length=1)
