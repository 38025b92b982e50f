"""Compare source estimates with the true sources."""

from collections.abc import Iterable

import numpy as np

from repro.arrays import Array
from repro.metrics import localisation
from repro_pipeline.experiments.remarks import on_sources
from repro_pipeline.experiments.scores import Draws, ModelFacts
from repro_pipeline.experiments.sources.scene import (
    Dipoles,
    Domain,
    Estimates,
    Found,
    SourceScores,
    TrueSources,
)
from repro_pipeline.experiments.summary import median_metrics, summarise

COMPARED = ("dle", "emd", "dipole_error", "angle_error")
BATCH_SCORES = 40_000  # few enough to stay in the processor's cache
DEPTH_BINS = 5


def score(
    model: Domain, truth: TrueSources, estimates: Iterable[Estimates], *, tolerance: float
) -> SourceScores:
    """Score every draw, and keep the first one's maps and dipoles for the figures."""
    batches: dict[tuple[str, str], list[dict[str, Array]]] = {}
    shown = {}
    step = 1 + BATCH_SCORES // len(model.positions)
    for part in estimates:  # each holds draws of one case
        for start in range(0, len(part.draw), step):
            found, numbers = part.take(slice(start, start + step)), part.draw[start : start + step]
            true = Dipoles(truth.positions[numbers], truth.moments[numbers])
            values = _score_batch(model, found, true, tolerance)
            if part.counted is not None:
                values["count_right"] = part.counted[start : start + step] == true.moments.shape[1]
            batches.setdefault((truth.case[numbers[0]], part.method), []).append(values)
        if part.draw[0] == 0:
            shown[part.method] = part.take(0)
    draws: Draws = {}
    for (case, method), parts in batches.items():
        columns = {name: np.concatenate([x[name] for x in parts]) for name in parts[0]}
        draws.setdefault(case, {})[method] = columns
    metrics = {
        case: summarise(x, compared=COMPARED, shown=case == "fixed") for case, x in draws.items()
    }
    for case, methods in draws.items():
        metrics[case]["data"] = {"n_draws": truth.case.count(case)}
        for method, columns in methods.items():
            if len(columns["dle"]) < truth.case.count(case):
                metrics[case][method]["n_draws"] = len(columns["dle"])
        for method, rates in on_sources(methods, tolerance).items():
            metrics[case][method] |= rates
        if case == "random" and truth.positions.shape[1] == 1:
            for method, columns in methods.items():
                metrics[case][method] |= _bias_by_depth(columns["depth"], columns["depth_bias"])
    if truth.signal_overlap is not None:
        metrics["fixed"]["data"]["signal_overlap"] = truth.signal_overlap
    return SourceScores(
        metrics=metrics,
        draws=draws,
        model=_facts(model),
        grid=model.positions,
        sensors=model.electrodes,
        truth=Dipoles(truth.positions[0], truth.moments[0]),
        shown=shown,
    )


def _facts(model: Domain) -> ModelFacts:
    sizes = {"n_sensors": len(model.electrodes), "n_positions": len(model.positions)}
    mesh = {"n_nodes": model.n_nodes, "n_elements": model.n_elements, "n_leaks": model.n_leaks}
    sizes |= {name: count for name, count in mesh.items() if count is not None}
    return ModelFacts(model.name, model.positions.shape[1], sizes)


def _score_batch(model: Domain, found: Found, true: Dipoles, tolerance: float) -> dict[str, Array]:
    grid, sensors, scores, places = model.positions, model.electrodes, found.score, true.positions
    order = [localisation.match(*pair)[0] for pair in zip(places, found.positions, strict=True)]
    matched = np.arange(len(places))[:, None], np.array(order)
    positions = found.positions[matched]
    distances = np.linalg.norm(positions - places, axis=2)
    true_depth = localisation.distance_to_nearest(places, sensors)
    per_source = {
        "dle": localisation.dle(scores, grid, places),
        "dipole_error": distances,
        "angle_error": localisation.angles(found.moments[matched], true.moments),
        "depth": true_depth,
        "depth_bias": localisation.distance_to_nearest(positions, sensors) - true_depth,
        "score_at_source": localisation.score_near(scores, grid, places, tolerance),
    }
    values = {name: x.mean(axis=1) for name, x in per_source.items()}
    values["emd"] = localisation.emd(scores, grid, places)
    values["all_found"] = distances.max(axis=1) <= tolerance
    least = localisation.distance_to_nearest(places, grid)
    values["nearest_point"] = np.all(distances <= least * (1 + 1e-9), axis=1)
    if places.shape[1] == 1:
        found_radius, radius = np.linalg.norm([positions, places] - grid.mean(axis=0), axis=3)
        values["outward_shift"] = (found_radius - radius)[:, 0]
    else:
        for name, x in per_source.items():
            values |= {f"{name}_{number}": column for number, column in enumerate(x.T, 1)}
    if places.shape[1] == 2:
        gap, true_gap = (np.linalg.norm(x[:, 0] - x[:, 1], axis=1) for x in (positions, places))
        values["separation_ratio"] = gap / np.where(true_gap > 0, true_gap, 1)
        top = grid[np.argpartition(scores, -2, axis=1)[:, -2:]]
        misses = [localisation.match(*pair)[1].max() for pair in zip(places, top, strict=True)]
        values["top_scores_found"] = np.array(misses) <= tolerance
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
