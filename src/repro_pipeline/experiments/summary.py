"""From values per draw to the named numbers of metrics.csv."""

import itertools
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from repro.arrays import Array
from repro_pipeline.experiments.intervals import median_interval


def median_metrics(name: str, values: Array) -> dict[str, float]:
    """Name the median of `values` and the ends of its interval."""
    ends = ("median", "low", "high")
    return {f"{name}_{end}": x for end, x in zip(ends, median_interval(values), strict=True)}


def summarise(
    draws: Mapping[str, Mapping[str, Array]], *, compared: Collection[str], shown: bool
) -> dict[str, dict[str, float]]:
    """Summarise `draws[method][name]`.

    Names in `compared` get intervals, and paired differences between methods; other numbers get a
    median, and yes-or-no values a rate. If the figures show draw 0, the bare name is its value.
    """
    metrics: dict[str, dict[str, float]] = {method: {} for method in draws}
    for method, columns in draws.items():
        for name, values in columns.items():
            if values.dtype == bool:
                metrics[method][f"{name}_rate"] = float(values.mean())
            elif name in compared:
                metrics[method] |= {name: float(values[0])} if shown else {}
                metrics[method] |= median_metrics(name, values)
            else:
                metrics[method][f"{name}_median"] = float(np.median(values))
    for earlier, later in itertools.combinations(draws, 2):
        for name in (name for name in draws[later] if name in compared):
            n = min(len(draws[later][name]), len(draws[earlier][name]))  # the draws that both had
            # Rounded, so that a tie is a tie and rounding cannot decide a verdict.
            difference = np.round(draws[later][name][:n] - draws[earlier][name][:n], 9) + 0.0
            metrics[later] |= median_metrics(f"{name}_minus_{earlier}", difference)
    return metrics


def stack(rows: list[dict[str, Any]]) -> dict[str, Array]:
    """Turn one dictionary per draw into one array per name."""
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
