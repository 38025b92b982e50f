"""The configs of `kind: depth`, `kind: snr` and `kind: sensors`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from repro_pipeline.experiments.schema import Experiment, distinct
from repro_pipeline.experiments.sources.config import DiskModel, HeadModel, SensorCount

Snrs = Annotated[list[Annotated[float, Field(gt=1, le=1e12)]], AfterValidator(distinct)]


class _Success(Experiment):
    model: DiskModel = DiskModel()
    tolerance: float = Field(0.1, gt=0, description="A near hit is within this many radii.")


class Depth(_Success):
    """Theorem 4.5 and our prediction over the disk, and UGE's measured success."""

    kind: Literal["depth"]
    noise_percents: Annotated[
        list[Annotated[float, Field(gt=0, le=1000)]], AfterValidator(distinct)
    ] = Field(
        min_length=1,
        max_length=6,
        description="Noise, in % of the RMS of the strongest unit source.",
    )
    noise_scale: Literal["rms", "power"] = Field(
        "rms", description="With power, they are the noise's share of the power of its data."
    )
    repeats: int = Field(ge=1, le=100_000, description="Noise draws at each position.")

    @model_validator(mode="after")
    def _leaves_a_signal(self) -> Self:
        if self.noise_scale == "power" and max(self.noise_percents) >= 100:
            raise ValueError("with noise_scale: power, noise_percents must be below 100")
        return self


class Snr(_Success):
    """The SNR form of Theorem 4.5, and UGE's measured success."""

    kind: Literal["snr"]
    sensor_counts: Annotated[list[SensorCount], AfterValidator(distinct)] = Field(
        min_length=2, max_length=8, description="These replace `model.n_sensors`."
    )
    parameter_counts: Annotated[list[Annotated[int, Field(ge=1)]], AfterValidator(distinct)] = (
        Field(
            min_length=1,
            max_length=4,
            description="Values of d, for the formula and the orthogonal model.",
        )
    )
    max_snr: float = Field(gt=1, le=1e4, description="The formula is drawn from 1 to here.")
    measured_snrs: Snrs = Field(min_length=1, description="Where success is measured.")
    repeats: int = Field(ge=1, le=1_000_000, description="Draws for each measured rate.")

    @model_validator(mode="after")
    def _enough_sensors(self) -> Self:
        if max(self.parameter_counts) >= min(self.sensor_counts):
            raise ValueError("each of sensor_counts must exceed each of parameter_counts")
        return self


class Sensors(Experiment):
    """One source in the head, seen by caps of different sizes. Lengths are in mm."""

    kind: Literal["sensors"]
    model: HeadModel = HeadModel()
    cap_steps: list[Annotated[list[str], Field(min_length=1)]] = Field(
        min_length=1,
        max_length=7,
        description="The electrodes that each cap adds to the one before. All of them come last.",
    )
    moment: float = Field(10.0, gt=0, le=1e6, description="nA·m, of every source.")
    noise_stds: Annotated[
        list[Annotated[float, Field(ge=1e-6, le=1e6)]], AfterValidator(distinct)
    ] = Field(min_length=1, description="µV at each electrode, for the cases of equal noise.")
    snrs: Snrs = Field(min_length=1, description="The paper's SNR, for the cases of equal SNR.")
    repeats: int = Field(ge=1, le=1_000_000, description="Random sources for each rate.")
    tolerance: float = Field(10.0, gt=0, description="A source counts as found within this.")

    @model_validator(mode="after")
    def _caps_grow(self) -> Self:
        names = [name.lower() for step in self.cap_steps for name in step]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"cap_steps names the electrode '{twice}' twice")
        if len(self.cap_steps[0]) < 5:
            raise ValueError("the first of cap_steps needs five electrodes to place a dipole")
        return self
