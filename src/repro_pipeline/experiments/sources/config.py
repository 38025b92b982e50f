"""The configs of `kind: disk` and `kind: head`."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from repro.forward.head import PAPER_NODES
from repro.inverse.methods import METHODS
from repro_pipeline.experiments.schema import Experiment, Name, Noise, Section, distinct, method_of

Conductivity = Annotated[float, Field(gt=0, le=100)]
Quantile = Annotated[float, Field(ge=0, le=1)]
SensorCount = Annotated[int, Field(ge=4, le=1024)]


class DiskModel(Section):
    """The unit disk, with sensors on its upper half."""

    n_sensors: SensorCount = Field(32, description="Sensors.")
    n_positions: int = Field(
        1000, ge=30, le=100_000, description="Positions of the inversion grid."
    )
    max_radius: float = Field(0.95, ge=0.1, le=0.99, description="No source lies further out.")
    rings: int = Field(101, ge=8, le=1000, description="Rings of the mesh for inversion.")
    forward_rings: int = Field(128, ge=8, le=1000, description="Rings of the mesh that makes data.")


class Conductivities(Section):
    """In S/m."""

    scalp: Conductivity = Field(0.43, description="S/m.")
    skull: Conductivity = Field(0.0103, description="S/m.")
    csf: Conductivity = Field(1.79, description="S/m.")
    brain: Conductivity = Field(0.33, description="S/m.")


class HeadModel(Section):
    """A four-compartment tetrahedral head."""

    head: str | None = Field(None, description="A SimNIBS m2m folder; null is the MRI template.")
    n_nodes: int = Field(PAPER_NODES, ge=10_000, le=1_500_000, description="Mesh nodes, roughly.")
    n_positions: int = Field(10_000, ge=100, le=100_000, description="Positions of the grid.")
    conductivities: Conductivities = Conductivities()


class DataHead(Section):
    """How a head that makes data differs from the one that is inverted."""

    skull_factor: float = Field(1.0, ge=0.01, le=100, description="On the skull's conductivity.")
    electrode_shift: float = Field(
        0.0, ge=0, le=30, description="mm along the scalp, each electrode and draw its own way."
    )


class TrueSource(Section):
    """One source. All sources of a draw give signals of the same norm."""

    position: list[float] = Field(description="The data model's nearest position is taken.")
    subject_position: list[float] | None = Field(
        None, description="Replaces `position` when `model.head` is set."
    )
    orientation: list[float] | None = Field(
        None, description="Null solves for potentials orthogonal to the first source's."
    )
    depth: list[Quantile] = Field(
        [0.0, 1.0],
        min_length=2,
        max_length=2,
        description="Random placements lie between these quantiles of distance to the sensors.",
    )


class _Sources(Experiment):
    n_axes: ClassVar[int]

    methods: Annotated[list[Annotated[str, method_of(METHODS)]], AfterValidator(distinct)] = Field(
        min_length=1,
        description="Source methods, or your own `module:function`, all run on the same data.",
    )
    sources: list[TrueSource] = Field(min_length=1, max_length=6)
    noise: Noise
    prior_variance: float | None = Field(
        None, gt=0, description="θ of P = θI, over the noise variance; null sets it from the data."
    )
    repeats: int = Field(ge=1, le=1_000_000, description="Noise draws at the given positions.")
    random_repeats: int = Field(
        ge=0, le=1_000_000, description="Draws with random positions and orientations."
    )
    fewer_draws: dict[Annotated[str, method_of(METHODS)], Annotated[int, Field(ge=1)]] = Field(
        {},
        description="For a slow method: run it on only the first so many draws of each case.",
    )
    min_separation: float = Field(0.0, ge=0, description="Least distance between random sources.")
    tolerance: float = Field(gt=0, description="A source counts as found within this distance.")
    draws_per_job: int = Field(1000, ge=1, description="Splits the work; no result depends on it.")
    own_figures: bool = Field(
        True, description="Whether it gets figures beyond those in `figures`."
    )

    @model_validator(mode="after")
    def _sources_fit(self) -> Self:
        for number, source in enumerate(self.sources):
            for key in ("position", "subject_position", "orientation"):
                vector = getattr(source, key)
                if vector is not None and len(vector) != self.n_axes:
                    raise ValueError(f"sources.{number}.{key} needs {self.n_axes} coordinates")
            if not any(source.orientation or []) and (number == 0 or source.orientation):
                raise ValueError(f"sources.{number}.orientation must be a non-zero vector")
            if source.depth[1] - source.depth[0] < 0.01:
                raise ValueError(f"sources.{number}.depth must rise by at least 0.01")
        return self


class DiskExperiment(_Sources):
    """Dipoles in the homogeneous disk. Lengths are in radii."""

    n_axes: ClassVar[int] = 2
    kind: Literal["disk"]
    model: DiskModel = DiskModel()

    @model_validator(mode="after")
    def _fits_the_disk(self) -> Self:
        if 2 * len(self.sources) >= self.model.n_sensors:
            raise ValueError(
                f"model.n_sensors must exceed {2 * len(self.sources)} for these sources"
            )
        if self.min_separation > self.model.max_radius:
            raise ValueError("min_separation must not exceed model.max_radius")
        for number, source in enumerate(self.sources):
            if sum(x**2 for x in source.position) > self.model.max_radius**2:
                raise ValueError(f"sources.{number}.position lies beyond model.max_radius")
        return self


class HeadExperiment(_Sources):
    """Dipoles in the head. Lengths are in mm."""

    n_axes: ClassVar[int] = 3
    kind: Literal["head"]
    model: HeadModel = HeadModel()
    data_heads: dict[Name, DataHead] = Field(
        {}, description="Heads that each make all the draws, in place of `model`."
    )
    recording: bool = Field(
        False, description="Each draw is a baseline and a window, in background activity."
    )

    @model_validator(mode="after")
    def _fits_a_head(self) -> Self:
        if self.recording and not self.data_heads:
            raise ValueError("recording needs data_heads; {exact: {}} is the head that is inverted")
        if self.min_separation > 150:
            raise ValueError("min_separation must not exceed 150 mm, the length of a brain")
        for number, source in enumerate(self.sources):
            if self.model.head is None and max(map(abs, source.position)) > 110:
                raise ValueError(f"sources.{number}.position lies outside the template's brain")
        return self
