"""Figure 5: the chance of finding a unit source, over the disk."""

import itertools
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.forward.disk import sensor_angles
from repro.metrics.localisation import distance_to_nearest
from repro.seeds import stream
from repro.theory.probability import weak_probability
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.probability.rates import DepthScores, SuccessMaps
from repro_pipeline.experiments.scores import Metrics

# By the ending of their methods' names, in the order of the singular values.
DIRECTIONS = {"": "most visible", "-least-visible": "least visible"}


def study(
    *, seed: int, model: dict[str, Any], noise_percents: list[float], repeats: int, tolerance: float
) -> DepthScores:
    """Give each position a unit source, under one noise level for the whole disk.

    The paper gives no direction. The two singular directions of a position bound the formula.
    """
    disk = trials.disk_model(**model)
    assert disk.positions is not None
    angles = sensor_angles(model["n_sensors"])
    sensors = np.c_[np.cos(angles), np.sin(angles)]
    upper, depths = disk.positions[:, 1] > 0, distance_to_nearest(disk.positions, sensors)
    true = np.repeat(np.arange(disk.n_positions), repeats)
    metrics: Metrics = {}
    maps = {}
    for percent, (k, suffix) in itertools.product(noise_percents, enumerate(DIRECTIONS)):
        case = f"noise{percent:g}"
        std = percent / 100 * disk.svd.s.max() / np.sqrt(model["n_sensors"])
        formula = weak_probability((disk.svd.s[:, k] / std) ** 2, disk.rank, 1, disk.d)
        # An SVD leaves the sign open.
        moments = disk.svd.v[:, :, k] * np.sign(disk.svd.v[:, :1, k]) / std
        found = trials.locate(disk, true, moments[true], stream(seed, "depth", case + suffix))
        misses = trials.misses(disk, true, found).reshape(-1, repeats)
        exact, near = np.mean(misses == 0, axis=1), np.mean(misses <= tolerance, axis=1)
        maps[case + suffix] = SuccessMaps(percent, DIRECTIONS[suffix], formula, exact, near)
        for name, p in {"formula": formula, "uge-exact": exact, "uge-near": near}.items():
            metrics.setdefault(case, {})[name + suffix] = _describe(p, formula, upper, depths)
    return DepthScores(
        metrics=metrics, grid=disk.positions, sensors=sensors, tolerance=tolerance, maps=maps
    )


def _describe(p: Array, formula: Array, upper: Array, depths: Array) -> dict[str, float]:
    return {
        "mean_probability": p.mean(),
        "upper_half_probability": p[upper].mean(),
        "lower_half_probability": p[~upper].mean(),
        "area_below_half": np.mean(p < 0.5),
        "area_above_0.95": np.mean(p > 0.95),
        "area_in_transition": np.mean((p > 0.2) & (p < 0.8)),
        "area_short_of_formula": np.mean(p < formula - 0.2),
        "deepest_sure": depths[p > 0.95].max(initial=0),
    }
