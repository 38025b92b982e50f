"""Section 4: estimation under noise."""

from collections.abc import Callable

import numpy as np
from scipy import special

from repro.arrays import Array
from repro.inverse.linear import inverse_root
from repro.inverse.model import SourceModel
from repro.inverse.search.every_set import best_single_positions, fit_sets, weigh_every_set
from repro.theory import probability, success
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.summary import stack
from repro_pipeline.experiments.theorems.examples import LOOK_ALIKES

SENSORS = 16
NONCENTRALITIES = (4.0, 16.0, 36.0, 64.0)


def standardised_data(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Is Σ^(-1/2) y standard normal, does each column explain it equally often, and what is σ?"""
    m = 6
    gain = rng.standard_normal((m, m)) + 2 * (np.arange(m) > 0)  # all columns but one lean one way
    model = SourceModel(gain[:, :, None], np.eye(m))
    root = inverse_root(model, 0.01)
    white = root @ (gain @ rng.normal(0, 0.1, (m, samples)) + rng.standard_normal((m, samples)))

    def unevenness(columns: Array) -> float:
        ut = SourceModel(columns[:, :, None], np.eye(m)).svd.ut
        return float(np.abs(np.bincount(best_single_positions(ut, white)) * m / samples - 1).max())

    clean, std = np.full(m, 4.0), 3.0
    noise = rng.normal(0, std, (samples, m))
    snr = np.sum((clean + noise) ** 2) / np.sum(noise**2)
    # With P = I the signal's mean square at a sensor is ‖L‖² / m, and the noise's is 1.
    signal_rms = np.linalg.norm(gain) / np.sqrt(m)
    quiet_root = inverse_root(model, (1 / 0.05 / signal_rms) ** 2)
    alike = best_single_positions(LOOK_ALIKES.T[:, None], rng.standard_normal((3, samples)))
    return {
        "example_first_share": float(np.mean(alike == 0)),
        "invertible_noise_percent": 100 / (0.1 * signal_rms),
        "unevenness_at_5_percent": unevenness(quiet_root @ gain),
        "covariance_deviation": float(np.abs(np.cov(white) - np.eye(m)).max()),
        "orthogonal_unevenness": unevenness(np.eye(m)),
        "invertible_unevenness": unevenness(root @ gain),
        "snr_over_variance_form": snr / (clean @ clean / (m * std**2) + 1),
    }


def equal_snr(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """On orthogonal columns whose gains differ a hundredfold, is a weak one found as often?"""
    gain = np.linalg.qr(rng.standard_normal((SENSORS, SENSORS)))[0] * np.geomspace(1, 0.01, SENSORS)
    ut, rates = SourceModel(gain[:, :, None], np.eye(SENSORS)).svd.ut, []
    for k in (0, SENSORS - 1):
        std = np.linalg.norm(gain[:, k]) / np.sqrt(SENSORS * (1.4 - 1))  # an SNR of 1.4
        data = gain[:, [k]] / std + rng.standard_normal((SENSORS, samples))
        rates.append(float(np.mean(best_single_positions(ut, data) == k)))
    return {"strongest_rate": rates[0], "weakest_rate": rates[1], "gap": abs(rates[0] - rates[1])}


def inexact_amplitudes(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Theorem 4.1: is the error of ŵ that of the noise, and is the right set out of reach?"""
    rows = []
    for _ in range(repeats):
        ut = SourceModel(rng.standard_normal((SENSORS, 20, 1)), np.eye(SENSORS)).svd.ut
        w = np.pad([100.0, 50.0], (0, 18))
        clean = w @ ut[:, 0]
        data = clean + rng.standard_normal(SENSORS)
        mixture, noiseless = (weigh_every_set(ut, y[:, None], 2) for y in (data, clean))
        error, control = (np.linalg.norm(x.mean().ravel() - w) for x in (mixture, noiseless))
        true_fit, larger_fit = (fit_sets(ut, data[:, None], np.arange(n)[None])[0] for n in (2, 3))
        # That of least squares on the true set.
        variance = np.trace(np.linalg.inv(ut[:2, 0] @ ut[:2, 0].T))
        rows.append(
            {
                "exact_rate": error < 1e-9 * np.linalg.norm(w),
                "mean_error": error / np.linalg.norm(w),
                "noiseless_exact_rate": control < 1e-9 * np.linalg.norm(w),
                "error_over_least_squares": error**2 / variance,
                "right_set_rate": sorted(mixture.best_set) == [0, 1],
                "larger_set_fits_better_rate": larger_fit[0] > true_fit[0],
            }
        )
    return {name: values.mean() for name, values in stack(rows).items()}


def series() -> dict[str, float]:
    """Definition 4.3 against SciPy, from j = 1 as printed and from j = 0."""
    exact = special.ncfdtr(1, 15, 2.0, 3.0)
    return {
        f"error_from_j{first}": abs(probability.noncentral_f_series(3.0, 1, 15, 2.0, first) - exact)
        for first in (0, 1)
    }


def _orthogonal_trials(
    formula: Callable[[Array, int, int, int], Array],
    factor: float,
    samples: int,
    rng: np.random.Generator,
) -> dict[str, float]:
    """Set a formula against the event that its proof uses, and against finding the source."""
    predicted, events, successes = formula(np.array(NONCENTRALITIES), SENSORS, 1, 1), [], []
    for noncentrality in NONCENTRALITIES:
        data = rng.standard_normal((SENSORS, samples))
        data[0] += np.sqrt(noncentrality)
        events.append(np.mean(data[0] ** 2 > factor * np.sum(data[1:] ** 2, axis=0)))
        successes.append(np.mean(best_single_positions(np.eye(SENSORS)[:, None], data) == 0))
    exact = success.orthogonal_success(np.array(NONCENTRALITIES)[:, None], SENSORS, 1)
    return {
        "integral_gap_to_success": float(np.abs(exact - successes).max()),
        "largest_gap_to_event": float(np.abs(predicted - events).max()),
        "largest_gap_to_success": float(np.abs(predicted - successes).max()),
        "largest_excess_over_success": float(np.max(predicted - successes)),
    }


def lemma_probability(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Lemma 4.4 with one source."""
    return _orthogonal_trials(probability.orthogonal_probability, 1, samples, rng)


def theorem_probability(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Theorem 4.5 with one source, among look-alikes too, and with two of nearly one strength."""
    w = np.pad([20.2, 20.0], (0, SENSORS - 2))
    order = np.argsort(-np.abs(w + rng.standard_normal((samples, SENSORS))), axis=1)
    numbers = _orthogonal_trials(probability.weak_probability, 2, samples, rng)
    data = 6 * LOOK_ALIKES[:, [1]] + rng.standard_normal((3, samples))
    return numbers | {
        "example_formula": float(probability.weak_probability(np.array(36.0), 3, 1, 1)),
        "example_rate": float(np.mean(best_single_positions(LOOK_ALIKES.T[:, None], data) == 1)),
        "close_pair_formula": float(probability.weak_probability(w[1] ** 2, SENSORS, 2, 1)),
        "close_pair_order_rate": float(np.mean((order[:, 0] == 0) & (order[:, 1] == 1))),
    }


def bounds_on_the_disk(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Do our bounds hold UGE's measured rate, for sources all over a coarse disk?"""
    disk = trials.disk_model(n_sensors=SENSORS, n_positions=100, max_radius=0.95, rings=20)
    true = np.arange(0, disk.n_positions, 5)
    signals = trials.signals(disk, true, rng.standard_normal((len(true), disk.d)))
    signals *= 15 / np.linalg.norm(signals, axis=1, keepdims=True)  # an SNR of 15
    rows = []
    for k, signal in zip(true.tolist(), signals, strict=True):
        rate = np.mean(trials.locate(disk, np.tile(signal, (samples // 4, 1)), rng) == k)
        rows.append((rate, *success.success_bounds(disk.svd.ut, k, signal)))
    rate, low, high = np.transpose(rows)
    return {
        "largest_violation": np.maximum(low - rate, rate - high).max(),
        "median_width": float(np.median(high - low)),
    }
