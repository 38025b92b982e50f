"""Figure 6: the chance of finding one source against SNR = ‖y‖² / (m σ²) + 1."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from repro.arrays import Array
from repro.inverse.model import SourceModel
from repro.metrics.statistics import rate_interval
from repro.seeds import stream
from repro.theory.probability import snr_probability
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.probability.rates import Rates, SnrScores
from repro_pipeline.experiments.scores import Metrics


def study(
    *,
    seed: int,
    model: dict[str, Any],
    sensor_counts: list[int],
    parameter_counts: list[int],
    max_snr: float,
    measured_snrs: list[float],
    repeats: int,
    tolerance: float,
) -> SnrScores:
    """Evaluate the formula, and measure UGE on orthogonal models and on the disk."""
    counts, snrs, axis = sorted(sensor_counts), sorted(measured_snrs), np.linspace(1, max_snr, 200)
    metrics: Metrics = {}
    formulas: dict[str, dict[str, dict[str, Array]]] = {}
    measured = {}
    for d in parameter_counts:
        for reading, dof in (("printed", 1), ("block", d)):
            curves = {str(m): snr_probability(axis, m, d, dof) for m in counts}
            formulas.setdefault(str(d), {})[reading] = curves
            metrics.setdefault(f"d{d}", {})[f"formula-{reading}"] = _describe(counts, d, dof)
        draws = [_draws(trials.orthogonal_model(m, d), m, snrs, repeats, seed) for m in counts]
        case = f"orthogonal-d{d}"
        measured[case] = _rates(np.array([true == found for true, found in draws]))
        metrics[case] = {"formula-printed": _excess(measured[case], counts, snrs, d)}

    misses, upper = _on_the_disk(model, counts, snrs, repeats, seed)
    measured |= {"disk-exact": _rates(misses == 0), "disk-near": _rates(misses <= tolerance)}
    for case, rates in measured.items():
        metrics.setdefault(case, {})["uge"] = _compare_arrays(rates, counts, snrs)
    metrics["disk-exact"]["formula-printed"] = _excess(measured["disk-exact"], counts, snrs, 2)
    metrics["disk-near"]["uge"] |= _depth_gaps(misses <= tolerance, upper, snrs)
    return SnrScores(
        metrics=metrics,
        snr=axis,
        formulas=formulas,
        measured_snrs=np.array(snrs),
        measured=measured,
        sensor_counts=counts,
        tolerance=tolerance,
    )


def _on_the_disk(
    model: dict[str, Any], counts: list[int], snrs: list[float], repeats: int, seed: int
) -> tuple[Array, Array]:
    """Return UGE's misses (n_counts, n_snrs, repeats), and which sources lie in the upper half."""
    misses = []
    for m in counts:
        disk = trials.disk_model(**(model | {"n_sensors": m}))
        true, found = _draws(disk, m, snrs, repeats, seed)  # `true` is the same for every m
        misses.append([trials.misses(disk, true, row) for row in found])
    assert disk.positions is not None
    return np.array(misses), disk.positions[true, 1] > 0


def _rates(hits: Array) -> Rates:
    rate = hits.mean(axis=2)
    return Rates(rate, *rate_interval(rate, hits.shape[2]))


def _excess(rates: Rates, counts: list[int], snrs: list[float], d: int) -> dict[str, float]:
    """By how much does the printed formula overstate success, at the most?"""
    predicted = np.array([snr_probability(np.array(snrs), m, d) for m in counts])
    return {"largest_excess": np.max(predicted - rates.rate)}


def _compare_arrays(rates: Rates, counts: list[int], snrs: list[float]) -> dict[str, float]:
    """A lead is positive if, at some SNR, one array beats the other beyond both intervals."""
    low, high = rates.low, rates.high
    named = {f"m{counts[i]}_snr{snrs[j]:g}_rate": x for (i, j), x in np.ndenumerate(rates.rate)}
    return named | {
        "fewer_sensors_lead": max(np.max(low[i] - high[i + 1 :]) for i in range(len(counts) - 1)),
        "fewest_over_most_lead": np.max(low[0] - high[-1]),
        "most_over_fewest_lead": np.max(low[-1] - high[0]),
    }


def _depth_gaps(hits: Array, upper: Array, snrs: list[float]) -> dict[str, float]:
    """At one SNR the formula is the same at every depth. Is the estimator?"""
    near, far = (hits[:, :, half].sum(axis=2) / max(half.sum(), 1) for half in (upper, ~upper))
    gaps = np.abs(near - far).max(axis=0)
    each = {f"snr{snr:g}_depth_gap": gap for snr, gap in zip(snrs, gaps, strict=True)}
    return {"largest_depth_gap": gaps.max()} | each


def _draws(
    model: SourceModel, m: int, snrs: list[float], repeats: int, seed: int
) -> tuple[Array, Array]:
    """Return random true positions (repeats,) and those found (n_snrs, repeats)."""
    rng = stream(seed, "snr", model.d, model.n_positions)
    true = rng.integers(model.n_positions, size=repeats)
    moments = rng.standard_normal((repeats, model.d))
    moments /= np.linalg.norm(trials.signals(model, true, moments), axis=1, keepdims=True)
    return true, np.array(
        [trials.locate(model, true, moments * np.sqrt(m * (snr - 1)), rng) for snr in snrs]
    )


def _describe(counts: list[int], d: int, dof: int) -> dict[str, float]:
    """Locate where the smallest and largest arrays cross, and how steeply each curve rises."""

    def reaches(m: int, level: float) -> float:
        if snr_probability(np.array(1.0), m, d, dof) >= level:
            return 1.0
        return float(brentq(lambda snr: snr_probability(snr, m, d, dof) - level, 1, 1e4))

    fine = np.geomspace(1.01, 100, 4000)
    lead = snr_probability(fine, counts[0], d, dof) - snr_probability(fine, counts[-1], d, dof)
    metrics = {"crossing_snr": float(fine[lead.argmax() + np.argmax(lead[lead.argmax() :] <= 0)])}
    metrics["fewest_over_most_lead"] = float(lead.max())
    for m in counts:
        metrics[f"m{m}_half_snr"] = reaches(m, 0.5)
        metrics[f"m{m}_rise_ratio"] = reaches(m, 0.95) / reaches(m, 0.05)
    return metrics
