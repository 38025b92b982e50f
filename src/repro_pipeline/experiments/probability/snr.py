"""Figure 6: the chance of finding one source against SNR = ‖y‖² / (m σ²) + 1."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq

from repro.arrays import Array
from repro.inverse.model import SourceModel
from repro.seeds import stream
from repro.theory.probability import snr_probability
from repro.theory.success import orthogonal_success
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
    """Evaluate the formula, and predict and measure UGE on orthogonal models and on the disk."""
    counts, snrs, axis = sorted(sensor_counts), sorted(measured_snrs), np.linspace(1, max_snr, 200)
    metrics: Metrics = {}
    formulas: dict[str, dict[str, dict[str, Array]]] = {}
    measured = {}
    for d in parameter_counts:
        metrics[f"d{d}"], formulas[str(d)] = {}, {}
        for reading, dof, divisor in (("printed", 1, 1), ("block", d, 1), ("proof", d, d)):
            formula = partial(snr_probability, d=d, numerator_dof=dof, divisor=divisor)
            formulas[str(d)][reading] = {str(m): formula(axis, m) for m in counts}
            metrics[f"d{d}"][f"formula-{reading}"] = _describe(formula, counts)
        # With the same number of positions for every d, so that only d differs.
        metrics[f"d{d}"]["predicted"] = {
            f"m{m}_sure_snr": _reaches(
                partial(_exact, m=m, n=m // max(parameter_counts), d=d), 0.95
            )
            for m in counts
        }
        measured[f"orthogonal-d{d}"] = _on_orthogonal_models(d, counts, snrs, repeats, seed)

    misses, predicted, upper = _on_the_disk(model, counts, snrs, repeats, tolerance, seed)
    measured["disk-exact"] = Rates.of(misses == 0, predicted[:, 0])
    measured["disk-near"] = Rates.of(misses <= tolerance, predicted[:, 1])
    fine, printed = 1 + np.geomspace(snrs[0] - 1, snrs[-1] - 1, 200), {}
    for (case, rates), d in zip(measured.items(), [*parameter_counts, 2, 2], strict=True):
        printed[case] = np.array([snr_probability(fine, m, d) for m in counts])
        at_snrs = np.array([snr_probability(np.array(snrs), m, d) for m in counts])
        named = {f"m{counts[i]}_snr{snrs[j]:g}_rate": x for (i, j), x in np.ndenumerate(rates.rate)}
        metrics[case] = {
            "formula-printed": rates.gaps(at_snrs),
            "predicted": rates.gaps(rates.predicted),
            "uge": named | rates.leads(),
        }
    metrics["disk-near"]["uge"] |= _depth_gaps(misses <= tolerance, upper, snrs)
    return SnrScores(
        metrics=metrics,
        snr=axis,
        formulas=formulas,
        fine_snrs=fine,
        printed=printed,
        measured_snrs=np.array(snrs),
        measured=measured,
        sensor_counts=counts,
        tolerance=tolerance,
    )


def _exact(snr: Array, m: int, n: int, d: int) -> Array:
    """Return the success rate on an orthogonal model of m sensors and n positions."""
    return orthogonal_success(m * (np.asarray(snr)[..., None] - 1), n, d)


def _on_orthogonal_models(
    d: int, counts: list[int], snrs: list[float], repeats: int, seed: int
) -> Rates:
    draws = [_draws(trials.orthogonal_model(m, d), m, snrs, repeats, seed) for m in counts]
    hits = np.array([true == found for true, _, found in draws])
    return Rates.of(hits, np.array([_exact(np.array(snrs), m, m // d, d) for m in counts]))


def _on_the_disk(
    model: dict[str, Any],
    counts: list[int],
    snrs: list[float],
    repeats: int,
    tolerance: float,
    seed: int,
) -> tuple[Array, Array, Array]:
    """Return UGE's misses, the predicted rates, and which sources lie in the upper half.

    Misses are (n_counts, n_snrs, repeats), and rates (n_counts, exact and near, n_snrs).
    """
    misses, predicted = [], []
    for m in counts:
        disk = trials.disk_model(**(model | {"n_sensors": m}))
        assert disk.positions is not None
        true, signals, found = _draws(disk, m, snrs, repeats, seed)
        places = disk.positions[true]  # the same for every m
        misses.append([trials.misses(disk, true, row) for row in found])
        norms = [np.sqrt(m * (snr - 1)) for snr in snrs]
        predicted.append(trials.predict(disk, signals, places, [0, tolerance], norms).mean(axis=2))
    return np.array(misses), np.array(predicted), places[:, 1] > 0


def _depth_gaps(hits: Array, upper: Array, snrs: list[float]) -> dict[str, float]:
    """At one SNR the formula is the same at every depth. Is the estimator?"""
    near, far = (hits[:, :, half].sum(axis=2) / max(half.sum(), 1) for half in (upper, ~upper))
    gaps = np.abs(near - far).max(axis=0)
    each = {f"snr{snr:g}_depth_gap": gap for snr, gap in zip(snrs, gaps, strict=True)}
    return {"largest_depth_gap": gaps.max()} | each


def _draws(
    model: SourceModel, m: int, snrs: list[float], repeats: int, seed: int
) -> tuple[Array, Array, Array]:
    """Return random true positions, their unit signals, and those found (n_snrs, repeats)."""
    rng = stream(seed, "snr", model.d, model.n_positions)
    true = rng.integers(model.n_positions, size=repeats)
    signals = trials.signals(model, true, rng.standard_normal((repeats, model.d)))
    signals /= np.linalg.norm(signals, axis=1, keepdims=True)
    found = [trials.locate(model, signals * np.sqrt(m * (snr - 1)), rng) for snr in snrs]
    return true, signals, np.array(found)


def _reaches(probability: Callable[[Array], Array], level: float) -> float:
    """Return the SNR at which a probability reaches `level`."""
    if probability(np.array(1.0)) >= level:
        return 1.0
    return float(brentq(lambda snr: probability(snr) - level, 1, 1e4))


def _describe(formula: Callable[..., Array], counts: list[int]) -> dict[str, float]:
    """Locate where the smallest and largest arrays cross, and how steeply each curve rises."""
    fine = np.geomspace(1.01, 100, 4000)
    lead = formula(fine, counts[0]) - formula(fine, counts[-1])
    metrics = {"crossing_snr": float(fine[lead.argmax() + np.argmax(lead[lead.argmax() :] <= 0)])}
    metrics["fewest_over_most_lead"] = float(lead.max())
    for m in counts:
        curve = partial(formula, m=m)
        metrics[f"m{m}_half_snr"] = _reaches(curve, 0.5)
        metrics[f"m{m}_rise_ratio"] = _reaches(curve, 0.95) / _reaches(curve, 0.05)
    return metrics
