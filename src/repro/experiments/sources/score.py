"""Compare source estimates with the true sources."""

from collections.abc import Iterable

import numpy as np

from repro.arrays import Array
from repro.experiments.summary import median_metrics, summarise
from repro.io.stored.hdf5 import Tree
from repro.metrics import localisation

COMPARED = ("dle", "emd", "dipole_error", "angle_error")
BATCH_SCORES = 40_000  # few enough to stay in the processor's cache
DEPTH_BINS = 5
MODEL_SIZES = ("n_nodes", "n_elements", "n_leaks")


def score(model: Tree, truth: Tree, estimates: Iterable[Tree], *, tolerance: float) -> Tree:
    """Score every draw, and keep the first one's maps and dipoles for the figures."""
    batches: dict[str, list[Tree]] = {}
    shown: Tree = {}
    step = 1 + BATCH_SCORES // len(model["positions"])
    for part in estimates:
        method = part.pop("method")
        for start in range(0, len(part["draw"]), step):
            found = {key: values[start : start + step] for key, values in part.items()}
            true = (truth[key][found["draw"]] for key in ("positions", "moments"))
            batches.setdefault(method, []).append(
                _score_batch(model, found, *true, tolerance=tolerance)
            )
        if part["draw"][0] == 0:
            shown[method] = {key: values[0].copy() for key, values in part.items()}
    cases = np.array(truth["case"])
    draws = {
        case: {
            method: {
                name: np.concatenate([x[name] for x in parts])[cases == case] for name in parts[0]
            }
            for method, parts in batches.items()
        }
        for case in dict.fromkeys(truth["case"])
    }
    metrics = {
        case: summarise(x, compared=COMPARED, shown=case == "fixed") for case, x in draws.items()
    }
    for case, methods in draws.items():
        metrics[case]["data"] = {"n_draws": truth["case"].count(case)}
        if case == "random" and truth["positions"].shape[1] == 1:
            for method, columns in methods.items():
                metrics[case][method] |= _bias_by_depth(columns["depth"], columns["depth_bias"])
    if "signal_overlap" in truth:
        metrics["fixed"]["data"]["signal_overlap"] = truth["signal_overlap"]
    sizes = {"n_sensors": len(model["electrodes"]), "n_positions": len(model["positions"])}
    sizes |= {key: model[key] for key in MODEL_SIZES if key in model}
    scene = {"model": model["name"], "grid": model["positions"]}
    scene |= {"sensors": model["electrodes"], "methods": shown}
    scene["truth"] = {"positions": truth["positions"][0], "moments": truth["moments"][0]}
    return {"metrics": metrics, "model": {model["name"]: sizes}, "draws": draws, "shown": scene}


def _score_batch(
    model: Tree, found: Tree, places: Array, moments: Array, *, tolerance: float
) -> Tree:
    grid, sensors, scores = model["positions"], model["electrodes"], found["score"]
    order = [localisation.match(*pair)[0] for pair in zip(places, found["positions"], strict=True)]
    matched = np.arange(len(places))[:, None], np.array(order)
    positions = found["positions"][matched]
    distances = np.linalg.norm(positions - places, axis=2)
    true_depth = localisation.distance_to_nearest(places, sensors)
    per_source = {
        "dle": localisation.dle(scores, grid, places),
        "dipole_error": distances,
        "angle_error": localisation.angles(found["moments"][matched], moments),
        "depth": true_depth,
        "depth_bias": localisation.distance_to_nearest(positions, sensors) - true_depth,
        "score_at_source": localisation.score_near(scores, grid, places, tolerance),
    }
    values = {name: x.mean(axis=1) for name, x in per_source.items()}
    values["emd"] = localisation.emd(scores, grid, places)
    values["all_found"] = distances.max(axis=1) <= tolerance
    least = localisation.distance_to_nearest(places, grid)
    values["nearest_point"] = np.all(distances <= least * (1 + 1e-9), axis=1)
    if places.shape[1] > 1:
        for name, x in per_source.items():
            values |= {f"{name}_{number}": column for number, column in enumerate(x.T, 1)}
    if places.shape[1] == 2:
        gap, true_gap = (np.linalg.norm(x[:, 0] - x[:, 1], axis=1) for x in (positions, places))
        values["separation_ratio"] = gap / np.where(true_gap > 0, true_gap, 1)
        values["saddle"] = localisation.saddle(scores, grid, places, tolerance)
    return values


def _bias_by_depth(depth: Array, bias: Array) -> dict[str, float]:
    """Summarise the bias in bins of equal count, from shallow to deep."""
    metrics = {}
    for number, members in enumerate(
        np.array_split(np.argsort(depth), min(DEPTH_BINS, len(depth))), 1
    ):
        metrics[f"bin{number}_depth_median"] = float(np.median(depth[members]))
        metrics |= median_metrics(f"bin{number}_depth_bias", bias[members])
    return metrics
