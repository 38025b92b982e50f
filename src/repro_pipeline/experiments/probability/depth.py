"""Figure 5: the chance of finding a unit source, over the disk."""

import itertools
from typing import Any, Literal

import numpy as np

from repro.arrays import Array
from repro.forward.disk import sensor_angles
from repro.forward.noise import noise_std
from repro.metrics.localisation import distance_to_nearest
from repro.seeds import stream
from repro.theory.probability import weak_probability
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.probability.rates import DIRECTIONS, DepthScores, SuccessMaps
from repro_pipeline.experiments.scores import Metrics


def study(
    *,
    seed: int,
    model: dict[str, Any],
    noise_percents: list[float],
    noise_scale: Literal["rms", "power"],
    repeats: int,
    tolerance: float,
) -> DepthScores:
    """Give each position a unit source, under one noise level for the whole disk.

    The paper gives no direction. The two singular directions of a position bound the formula.
    """
    disk = trials.disk_model(**model)
    assert disk.positions is not None
    angles = sensor_angles(model["n_sensors"])
    sensors = np.c_[np.cos(angles), np.sin(angles)]
    upper, depths = disk.positions[:, 1] > 0, distance_to_nearest(disk.positions, sensors)
    every = np.arange(disk.n_positions)
    true = np.repeat(every, repeats)
    strongest_rms = disk.svd.s.max() / np.sqrt(model["n_sensors"])
    metrics: Metrics = {}
    maps = {}
    for percent, (k, suffix) in itertools.product(noise_percents, enumerate(DIRECTIONS)):
        case, std = f"noise{percent:g}", noise_std(strongest_rms, percent, noise_scale)
        formula = weak_probability((disk.svd.s[:, k] / std) ** 2, disk.rank, 1, disk.d)
        # An SVD leaves the sign open.
        moments = disk.svd.v[:, :, k] * np.sign(disk.svd.v[:, :1, k]) / std
        signals, rng = trials.signals(disk, every, moments), stream(seed, "depth", case + suffix)
        found = np.concatenate(
            [trials.locate(disk, np.tile(x, (repeats, 1)), rng) for x in signals]
        )
        misses = trials.misses(disk, true, found).reshape(-1, repeats)
        exact, near = np.mean(misses == 0, axis=1), np.mean(misses <= tolerance, axis=1)
        predicted = trials.predict(disk, signals, disk.positions, [0, tolerance])[:, 0]
        maps[case + suffix] = SuccessMaps(
            percent, DIRECTIONS[suffix], formula, exact, near, *predicted
        )
        methods = {
            "formula": (formula, _gap(formula, exact)),
            "uge-exact": (exact, _sampling_gap(exact, repeats)),
            "uge-near": (near, _sampling_gap(near, repeats)),
            "predicted-exact": (predicted[0], _gap(predicted[0], exact)),
            "predicted-near": (predicted[1], _gap(predicted[1], near)),
        }
        for name, (p, gap) in methods.items():
            metrics.setdefault(case, {})[name + suffix] = _describe(p, formula, upper, depths) | gap
    return DepthScores(
        metrics=metrics,
        noise_scale=noise_scale,
        grid=disk.positions,
        sensors=sensors,
        tolerance=tolerance,
        maps=maps,
    )


def _gap(p: Array, rate: Array) -> dict[str, float]:
    return {"mean_gap": np.abs(p - rate).mean()}


def _sampling_gap(rate: Array, repeats: int) -> dict[str, float]:
    """Return the mean gap that the draws' own scatter would give a perfect prediction."""
    return {"sampling_gap": np.sqrt(2 / np.pi * rate * (1 - rate) / repeats).mean()}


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
