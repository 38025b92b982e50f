"""The configs of `kind: depth` and `kind: snr`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from repro_pipeline.experiments.schema import Experiment, distinct
from repro_pipeline.experiments.sources.config import DiskModel, SensorCount


class _Success(Experiment):
    model: DiskModel = DiskModel()
    tolerance: float = Field(0.1, gt=0, description="A near hit is within this many radii.")


class Depth(_Success):
    """Theorem 4.5 over the disk, and UGE's measured success."""

    kind: Literal["depth"]
    noise_percents: Annotated[
        list[Annotated[float, Field(gt=0, le=1000)]], AfterValidator(distinct)
    ] = Field(
        min_length=1,
        max_length=6,
        description="Noise, in % of the RMS of the strongest unit source.",
    )
    repeats: int = Field(ge=1, le=100_000, description="Noise draws at each position.")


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
    measured_snrs: Annotated[
        list[Annotated[float, Field(gt=1, le=1e12)]], AfterValidator(distinct)
    ] = Field(min_length=1, description="Where success is measured.")
    repeats: int = Field(ge=1, le=1_000_000, description="Draws for each measured rate.")

    @model_validator(mode="after")
    def _enough_sensors(self) -> Self:
        if max(self.parameter_counts) >= min(self.sensor_counts):
            raise ValueError("each of sensor_counts must exceed each of parameter_counts")
        return self
