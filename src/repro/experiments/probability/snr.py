"""Figure 6: the chance of finding one source against SNR = ‖y‖² / (m σ²) + 1."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from repro.arrays import Array
from repro.experiments.probability import trials
from repro.experiments.probability.records import Rates, SnrScores
from repro.experiments.scores import Metrics
from repro.inverse.model import SourceModel
from repro.metrics.statistics import rate_interval
from repro.seeds import stream
from repro.theory.probability import snr_probability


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
        measured[f"orthogonal-d{d}"] = np.array(
            [np.mean(true == found, axis=1) for true, found in draws]
        )
        bound = np.array([snr_probability(np.array(snrs), m, d) for m in counts])
        excess = np.max(bound - measured[f"orthogonal-d{d}"])
        metrics[f"orthogonal-d{d}"] = {"formula-printed": {"largest_excess": excess}}

    disks = [trials.disk_model(**(model | {"n_sensors": m})) for m in counts]
    draws = [_draws(disk, m, snrs, repeats, seed) for disk, m in zip(disks, counts, strict=True)]
    misses = np.array(
        [
            [trials.misses(disk, true, row) for row in found]
            for disk, (true, found) in zip(disks, draws, strict=True)
        ]
    )
    measured |= {
        "disk-exact": np.mean(misses == 0, axis=2),
        "disk-near": np.mean(misses <= tolerance, axis=2),
    }
    shown = {}
    for case, rates in measured.items():
        low, high = rate_interval(rates, repeats)
        shown[case] = Rates(rates, low, high)
        named = {
            f"m{counts[i]}_snr{snrs[j]:g}_rate": rate for (i, j), rate in np.ndenumerate(rates)
        }
        # Positive if, at some SNR, a smaller array beats a larger one beyond both intervals.
        named["fewer_sensors_lead"] = max(
            np.max(low[i] - high[i + 1 :]) for i in range(len(counts) - 1)
        )
        named["fewest_over_most_lead"] = np.max(low[0] - high[-1])
        named["most_over_fewest_lead"] = np.max(low[-1] - high[0])
        metrics.setdefault(case, {})["uge"] = named
    # At one SNR the formula is the same at every depth. Is the estimator?
    bound = np.array([snr_probability(np.array(snrs), m, 2) for m in counts])
    metrics["disk-exact"]["formula-printed"] = {
        "largest_excess": np.max(bound - measured["disk-exact"])
    }
    assert disks[0].positions is not None
    upper = disks[0].positions[draws[0][0], 1] > 0
    hits = misses <= tolerance
    gap = hits[:, :, upper].sum(axis=2) / max(upper.sum(), 1) - hits[:, :, ~upper].sum(
        axis=2
    ) / max((~upper).sum(), 1)
    metrics["disk-near"]["uge"]["largest_depth_gap"] = np.abs(gap).max()
    for snr, gaps in zip(snrs, np.abs(gap).T, strict=True):
        metrics["disk-near"]["uge"][f"snr{snr:g}_depth_gap"] = gaps.max()
    return SnrScores(
        metrics=metrics,
        snr=axis,
        formulas=formulas,
        measured_snrs=np.array(snrs),
        measured=shown,
        sensor_counts=counts,
        tolerance=tolerance,
    )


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
