"""The config of `kind: theorems`."""

from typing import Literal

from pydantic import Field

from repro_pipeline.experiments.schema import Experiment


class Theorems(Experiment):
    """Numerical checks of Sections 2 to 4."""

    kind: Literal["theorems"]
    repeats: int = Field(ge=1, le=100_000, description="Random problems for each check.")
    samples: int = Field(ge=100, le=2_000_000, description="Noise draws for each probability.")
