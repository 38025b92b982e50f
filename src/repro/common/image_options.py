"""The options of each image method. A section's fields are the method's keyword arguments."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from repro.common.section import Section
from repro.forward.phantom import GREY_LEVELS

Iterations = Annotated[int, Field(ge=1, le=1_000_000)]
Weight = Annotated[float, Field(ge=1e-6, le=1e6)]
WindowSize = Annotated[int, Field(ge=1, le=65_536)]
EdgeWeight = Annotated[
    Weight,
    Field(description="Weight of total variation, in standard deviations of the noise's pull."),
]
Smoothing = Annotated[
    Weight,
    Field(description="Weight of the smoothness prior, relative to that of greatest evidence."),
]
Attraction = Annotated[
    float,
    Field(ge=0, lt=1, description="Share of each gap between levels that a step snaps onto them."),
]


def _distinct(palette: list[float]) -> list[float]:
    if len(set(palette)) < len(palette):
        raise ValueError("the grey levels must all differ")
    return palette


Palette = Annotated[
    list[float],
    Field(
        min_length=2,
        max_length=256,
        description="The grey levels, up to a positive factor that is estimated.",
    ),
    AfterValidator(_distinct),
]


class Stvsb(Section):
    """Spatial Total Variation Split Bregman, the paper's baseline."""

    iterations: Iterations = Field(100, description="Split Bregman iterations.")
    data_weight: Weight = Field(1.0, description="μ, the weight of the data.")
    split_weight: Weight = Field(1.0, description="λ, the weight of the split d = Dw.")
    damping: Weight = Field(1e-4, description="γ, the pull toward the previous iterate.")


class Tv(Section):
    """Total variation weighted for the known noise."""

    iterations: Iterations = Field(100, description="Split Bregman iterations.")
    weight: EdgeWeight = 1.0


class _Completed(Section):
    windows: Iterations = Field(500, description="Number of random windows.")
    window_size: WindowSize = Field(250, description="Side of a window in pixels.")
    iterations: Iterations = Field(4, description="Split Bregman iterations per window.")
    outside: Literal["keep", "zero"] = Field(
        "keep", description="Outside its window a partial image keeps its values, or is zero."
    )


class Uge(_Completed):
    """Our completion of the Unbiased Gaussian Estimate."""

    weight: Smoothing = 1.0
    non_negative: bool = Field(True, description="Allow no negative pixel.")


class Ec(_Completed):
    """Our completion of Exact Colouring, which knows the ratios of the grey levels."""

    weight: EdgeWeight = 0.9
    palette: Palette = Field(list(GREY_LEVELS))
    attraction: Attraction = 0.5


class _Printed(Section):
    windows: Iterations = Field(1000, description="Number of random windows.")
    window_size: WindowSize | None = Field(
        None, description="Side of a window in pixels. Default: that of `uge` or `ec`."
    )


class UgePrinted(_Printed):
    """The Unbiased Gaussian Estimate as the paper prints it."""

    iterations: Iterations = Field(200, description="Most conjugate-gradient steps per window.")
    weight: Smoothing = 1.0


class EcPrinted(_Printed):
    """Exact Colouring as the paper prints it."""

    iterations: Iterations = Field(40, description="Split Bregman iterations per window.")
    weight: Smoothing = 0.5
    palette: Palette = Field(list(GREY_LEVELS))
    attraction: Attraction = 0.5


OPTIONS: dict[str, type[Section]] = {
    "stvsb": Stvsb,
    "tv": Tv,
    "uge": Uge,
    "ec": Ec,
    "uge-printed": UgePrinted,
    "ec-printed": EcPrinted,
}
