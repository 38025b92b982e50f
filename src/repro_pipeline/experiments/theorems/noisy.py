"""Section 4: estimation under noise."""

from collections.abc import Callable

import numpy as np
from scipy import special

from repro.arrays import Array
from repro.inverse.linear import inverse_root
from repro.inverse.model import SourceModel
from repro.inverse.search.every_set import best_single_positions, weigh_every_set
from repro.theory import probability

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
    return {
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
    """Theorem 4.1: under noise, however weak, ŵ is never the true w."""
    errors = []
    for _ in range(repeats):
        ut = SourceModel(rng.standard_normal((SENSORS, 20, 1)), np.eye(SENSORS)).svd.ut
        w = np.pad([100.0, 50.0], (0, 18))
        data = w @ ut[:, 0] + rng.standard_normal(SENSORS)
        found = weigh_every_set(ut, data[:, None], 2).mean().ravel()
        errors.append(np.linalg.norm(found - w) / np.linalg.norm(w))
    return {
        "exact_rate": float(np.mean(np.array(errors) < 1e-9)),
        "mean_error": float(np.mean(errors)),
    }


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
    return {
        "largest_gap_to_event": float(np.abs(predicted - events).max()),
        "largest_gap_to_success": float(np.abs(predicted - successes).max()),
        "largest_excess_over_success": float(np.max(predicted - successes)),
    }


def lemma_probability(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Lemma 4.4 with one source."""
    return _orthogonal_trials(probability.orthogonal_probability, 1, samples, rng)


def theorem_probability(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Theorem 4.5 with one source, and with two strong ones whose order is hard to tell."""
    w = np.pad([20.2, 20.0], (0, SENSORS - 2))
    order = np.argsort(-np.abs(w + rng.standard_normal((samples, SENSORS))), axis=1)
    return _orthogonal_trials(probability.weak_probability, 2, samples, rng) | {
        "close_pair_formula": float(probability.weak_probability(w[1] ** 2, SENSORS, 2, 1)),
        "close_pair_order_rate": float(np.mean((order[:, 0] == 0) & (order[:, 1] == 1))),
    }
