"""Figure 5: the chance of finding a unit source, over the disk."""

from typing import Any

import numpy as np

from repro.experiments.probability import trials
from repro.experiments.probability.records import DepthScores, SuccessMaps
from repro.forward.disk import sensor_angles
from repro.seeds import stream
from repro.theory.probability import weak_probability


def study(
    *, seed: int, model: dict[str, Any], noise_percents: list[float], repeats: int, tolerance: float
) -> DepthScores:
    """Give each position a unit source along its most visible direction, under one noise level."""
    disk = trials.disk_model(**model)
    assert disk.positions is not None
    strengths, heights = disk.svd.s[:, 0], disk.positions[:, 1]
    directions = disk.svd.v[:, :, 0] * np.sign(disk.svd.v[:, :1, 0])  # an SVD leaves the sign open
    true = np.repeat(np.arange(disk.n_positions), repeats)
    metrics, maps = {}, {}
    for percent in noise_percents:
        case = f"noise{percent:g}"
        std = percent / 100 * strengths.max() / np.sqrt(model["n_sensors"])
        formula = weak_probability((strengths / std) ** 2, disk.rank, 1, disk.d)
        found = trials.locate(disk, true, directions[true] / std, stream(seed, "depth", case))
        misses = trials.misses(disk, true, found).reshape(-1, repeats)
        rates = {
            "exact": np.mean(misses == 0, axis=1),
            "near": np.mean(misses <= tolerance, axis=1),
        }
        maps[case] = SuccessMaps(percent, formula, **rates)
        metrics[case] = {
            name: {
                "mean_probability": p.mean(),
                "upper_half_probability": p[heights > 0].mean(),
                "lower_half_probability": p[heights <= 0].mean(),
                "area_below_half": np.mean(p < 0.5),
                "area_above_0.95": np.mean(p > 0.95),
                "area_in_transition": np.mean((p > 0.2) & (p < 0.8)),
                "area_short_of_formula": np.mean(p < formula - 0.2),
            }
            for name, p in (
                {"formula": formula} | {f"uge-{k}": x for k, x in rates.items()}
            ).items()
        }
    sensors = np.exp(1j * sensor_angles(model["n_sensors"]))
    return DepthScores(
        metrics=metrics,
        grid=disk.positions,
        sensors=np.c_[sensors.real, sensors.imag],
        tolerance=tolerance,
        maps=maps,
    )
