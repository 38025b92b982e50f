"""What the studies of success hand to their drawings."""

from dataclasses import dataclass

import numpy as np

from repro.arrays import Array
from repro_pipeline.experiments.intervals import rate_interval
from repro_pipeline.experiments.scores import Scores

# A source's directions, by the ending of their methods' names, in the order of the singular values.
DIRECTIONS = {"": "most visible", "-least-visible": "least visible"}


@dataclass(frozen=True)
class SuccessMaps:
    """At each position: Theorem 4.5, how often UGE hits it or comes near, and our predictions."""

    percent: float
    direction: str
    formula: Array
    exact: Array
    near: Array
    predicted_exact: Array
    predicted_near: Array


@dataclass(frozen=True, kw_only=True)
class DepthScores(Scores):
    """The maps of each case, on the disk's `grid`."""

    noise_scale: str
    grid: Array
    sensors: Array
    tolerance: float
    maps: dict[str, SuccessMaps]


@dataclass(frozen=True)
class Rates:
    """Success (n_sensor_counts, n_levels): measured, the ends of its interval, and predicted."""

    rate: Array
    low: Array
    high: Array
    predicted: Array

    @classmethod
    def of(cls, hits: Array, predicted: Array) -> "Rates":
        """Count `hits` (n_sensor_counts, n_levels, n_draws)."""
        rate = hits.mean(axis=2)
        return cls(rate, *rate_interval(rate, hits.shape[2]), predicted)

    def leads(self) -> dict[str, float]:
        """A lead is positive if, at some level, one array beats the other beyond both intervals."""
        low, high = self.low, self.high
        return {
            "fewer_sensors_lead": max(np.max(low[i] - high[i + 1 :]) for i in range(len(low) - 1)),
            "fewest_over_most_lead": np.max(low[0] - high[-1]),
            "most_over_fewest_lead": np.max(low[-1] - high[0]),
        }

    def gaps(self, probability: Array) -> dict[str, float]:
        """Say how far a formula or a prediction is from the measured rates."""
        excess = probability - self.rate
        return {"mean_gap": np.abs(excess).mean(), "largest_excess": excess.max()}


@dataclass(frozen=True, kw_only=True)
class SnrScores(Scores):
    """`formulas[d][reading][m]` along `snr`, and each case's rates at `measured_snrs`.

    Over their range, `printed[case]` (n_sensor_counts, n) is the formula along `fine_snrs`.
    """

    snr: Array
    formulas: dict[str, dict[str, dict[str, Array]]]
    fine_snrs: Array
    printed: dict[str, Array]
    measured_snrs: Array
    measured: dict[str, Rates]
    sensor_counts: list[int]
    tolerance: float


@dataclass(frozen=True, kw_only=True)
class SensorScores(Scores):
    """Each case's rates, at the `noise_stds` or at the `snrs`."""

    noise_stds: Array
    snrs: Array
    measured: dict[str, Rates]
    sensor_counts: list[int]
    moment: float
    tolerance: float
