"""What the studies of Figures 5 and 6 hand to their drawings."""

from dataclasses import dataclass

from repro.arrays import Array
from repro_pipeline.experiments.scores import Scores


@dataclass(frozen=True)
class SuccessMaps:
    """At each position: Theorem 4.5, and how often UGE hits it exactly or comes near."""

    percent: float
    direction: str
    formula: Array
    exact: Array
    near: Array


@dataclass(frozen=True, kw_only=True)
class DepthScores(Scores):
    """The maps of each case, on the disk's `grid`."""

    grid: Array
    sensors: Array
    tolerance: float
    maps: dict[str, SuccessMaps]


@dataclass(frozen=True)
class Rates:
    """Measured success (n_sensor_counts, n_snrs), and the ends of its interval."""

    rate: Array
    low: Array
    high: Array


@dataclass(frozen=True, kw_only=True)
class SnrScores(Scores):
    """`formulas[d][reading][m]` along `snr`, and each case's rates at `measured_snrs`."""

    snr: Array
    formulas: dict[str, dict[str, dict[str, Array]]]
    measured_snrs: Array
    measured: dict[str, Rates]
    sensor_counts: list[int]
    tolerance: float
