"""The options of each image method. A section's fields are the method's keyword arguments."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, create_model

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


class _Coloured(Section):
    palette: Annotated[list[float], AfterValidator(_distinct)] = Field(
        list(GREY_LEVELS),
        min_length=2,
        max_length=256,
        description="The grey levels, up to a positive factor that is estimated.",
    )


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


class Ec(_Completed, _Coloured):
    """Our completion of Exact Colouring, which knows the ratios of the grey levels."""

    weight: EdgeWeight = 0.9
    attraction: Attraction = 0.5


class _Reading(Section):
    windows: Iterations = Field(1000, description="Number of random windows.")
    window_size: WindowSize | None = Field(
        None, description="Side of a window in pixels. Default: that of `uge` or `ec`."
    )


class UgePrinted(_Reading):
    """The Unbiased Gaussian Estimate, with partial images that are zero outside their windows."""

    iterations: Iterations = Field(200, description="Most conjugate-gradient steps per window.")
    weight: Smoothing = 1.0


class EcPrinted(_Reading, _Coloured):
    """Exact Colouring in that reading."""

    iterations: Iterations = Field(40, description="Split Bregman iterations per window.")
    weight: Smoothing = 0.5
    attraction: Attraction = 0.5


class UgeMean(_Reading):
    """The running mean of Split Bregman steps, one to a window."""

    data_weight: Weight = Field(0.02, description="Weight of the data, which sets the pace.")


class UgeShrink(_Reading):
    """A few iterations of STVSB in each window."""

    windows: Iterations = Field(100, description="Number of random windows.")
    iterations: Iterations = Field(5, description="Split Bregman iterations per window.")


OPTIONS: dict[str, type[Section]] = {
    "stvsb": Stvsb,
    "tv": Tv,
    "uge": Uge,
    "ec": Ec,
    "uge-printed": UgePrinted,
    "ec-printed": EcPrinted,
    "uge-mean": UgeMean,
    "ec-mean": create_model("EcMean", __base__=(UgeMean, _Coloured)),
    "ec-mean-shrink": create_model("EcMeanShrink", __base__=(UgeMean, _Coloured)),
    "uge-shrink": UgeShrink,
    "ec-shrink": create_model("EcShrink", __base__=(UgeShrink, _Coloured)),
}
