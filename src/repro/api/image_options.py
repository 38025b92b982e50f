"""The options of each image method. A section's fields are the method's keyword arguments."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from repro.api.section import Section
from repro.forward.phantom import GREY_LEVELS

Iterations = Annotated[int, Field(ge=1, le=1_000_000)]
Weight = Annotated[float, Field(ge=1e-6, le=1e6)]


class Stvsb(Section):
    """Spatial Total Variation Split Bregman, the paper's baseline."""

    iterations: Iterations = Field(100, description="Split Bregman iterations.")
    data_weight: Weight = Field(1.0, description="μ, the weight of the data.")
    split_weight: Weight = Field(1.0, description="λ, the weight of the split d = Dw.")
    damping: Weight = Field(1e-4, description="γ, the pull toward the previous iterate.")


class Tv(Section):
    """Total variation weighted for the known noise."""

    iterations: Iterations = Field(100, description="Split Bregman iterations.")
    weight: Weight = Field(
        0.9, description="Weight of total variation, in standard deviations of the noise's pull."
    )


class _Mixture(Section):
    windows: Iterations = Field(500, description="Number of random windows.")
    window_size: int = Field(250, ge=1, le=65_536, description="Side of a window in pixels.")
    iterations: Iterations = Field(4, description="Split Bregman iterations per window.")
    outside: Literal["keep", "zero"] = Field(
        "keep", description="Outside its window a partial image keeps the estimate, or is zero."
    )


class Uge(_Mixture):
    """The Unbiased Gaussian Estimate."""

    weight: Weight = Field(
        1.0, description="Weight of the smoothness prior, relative to that of greatest evidence."
    )
    non_negative: bool = Field(True, description="Allow no negative pixel.")


class Ec(_Mixture):
    """Exact Colouring, which knows the ratios of the grey levels."""

    weight: Weight = Field(
        0.9, description="Weight of total variation, in standard deviations of the noise's pull."
    )
    palette: list[float] = Field(
        list(GREY_LEVELS),
        min_length=2,
        max_length=256,
        description="The grey levels, up to a positive factor that is estimated.",
    )
    attraction: float = Field(
        0.5, ge=0, lt=1, description="Final pull toward the palette within the iteration."
    )

    @field_validator("palette")
    @classmethod
    def _distinct(cls, palette: list[float]) -> list[float]:
        if len(set(palette)) < len(palette):
            raise ValueError("the grey levels must all differ")
        return palette


OPTIONS: dict[str, type[Section]] = {"stvsb": Stvsb, "tv": Tv, "uge": Uge, "ec": Ec}
