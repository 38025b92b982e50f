"""Lemma 3.2 and Corollary 3.3. Position i has the strength a_i, and ρ_ij = a_i / a_j."""

import itertools
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from repro.arrays import Array
from repro.theory import uniqueness
from repro.theory.known_ratio import exact_supports, solve_known_ratios
from repro_pipeline.experiments.theorems.exact_recovery import unit_columns

Bound = Callable[[float], float]


def two_sources(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Lemma 3.2 at ρ̂ = 0.3."""
    bound = uniqueness.lemma_coherence_bound
    return _numbers(2, 0.3, bound, repeats, rng) | {
        "example_allowed_sources": uniqueness.lemma_max_sources(0.3),
        "largest_usable_ratio": brentq(bound, 0, 1),
    }


def three_sources(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Corollary 3.3 at ρ̂ = 0.15."""
    return _numbers(3, 0.15, lambda x: uniqueness.corollary_coherence_bound(x, 3), repeats, rng)


def equal_strengths(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """With two sensors any two columns fit. Does knowing |w_i| = |w_j| single out the true two?"""
    exact = []
    for _ in range(repeats):
        matrix, w = unit_columns(2, 6, rng), np.pad(rng.choice([-1.0, 1.0], 2), (0, 4))
        found = solve_known_ratios(matrix[:, :, None], matrix @ w, [1, 1])
        exact.append(len(found) == 1 and np.allclose(found[0][:, 0], w))
    return {"equal_strengths_exact_rate": float(np.mean(exact))}


def counter_example(size: int, ratio: float) -> tuple[Array, Array, Array]:
    """Return bases (3N, 2N, 2), data and strengths for which two sets of N positions are exact.

    Position i has the strength ρ̂^i. Positions k and N + k are different planes that share a line,
    which runs at 45° to the columns of both. So no two columns overlap by more than ½, yet a
    signal along the shared lines comes from the first N positions as well as from the last N.
    """
    shared, *others = np.eye(3 * size).reshape(3, size, -1)
    bases = np.concatenate([np.stack([shared + x, shared - x], axis=2) for x in others])
    strengths = ratio ** np.arange(2 * size)
    return bases.transpose(1, 0, 2) / np.sqrt(2), strengths[:size] @ shared, strengths


def least_ambiguous_coherence(strengths: Array, size: int) -> float:
    """For d = 1, return a coherence that any model has if two solutions give the same data.

    Their difference w − t w′ is then a null vector. This tries every two sets of N among the
    positions, every sign, and a grid of scales t.
    """
    solutions = []
    for chosen in itertools.combinations(range(len(strengths)), size):
        for signs in itertools.product((1, -1), repeat=size - 1):
            w = np.bincount(chosen, strengths[list(chosen)] * (1, *signs), len(strengths))
            solutions.append(w / np.linalg.norm(w))
    first, second = np.array(list(itertools.combinations(solutions, 2))).transpose(1, 0, 2)
    scales = np.outer((1, -1), np.geomspace(1 / 8, 8, 101)).ravel()
    return min(float(uniqueness.least_coherence(first - t * second).min()) for t in scales)


def _numbers(
    size: int, ratio: float, bound: Bound, repeats: int, rng: np.random.Generator
) -> dict[str, float]:
    bases, data, strengths = counter_example(size, ratio)
    return {
        "generic_exact_rate": _generic_exact_rate(strengths, size, bound(ratio), repeats, rng),
        "example_coherence": uniqueness.coherence(bases.reshape(len(data), -1)),
        "example_bound": bound(ratio),
        "example_solutions": len(exact_supports(bases, data, strengths, size)),
        "bound_at_equal_strengths": bound(1),
        "scalar_margin": _scalar_margin(size, bound, 2 + repeats // 60, rng),
    }


def _generic_exact_rate(
    strengths: Array, size: int, bound: float, repeats: int, rng: np.random.Generator
) -> float:
    """With N rows and 2N columns every set fits the data, so that only the ratios can decide."""
    exact: list[bool] = []
    while len(exact) < repeats:
        matrix = unit_columns(size, len(strengths), rng)
        if uniqueness.coherence(matrix) <= bound:
            true = np.sort(rng.choice(len(strengths), size, replace=False))
            data = matrix[:, true] @ (rng.choice([-1, 1], size) * strengths[true])
            exact.append(exact_supports(matrix[:, :, None], data, strengths, size) == [tuple(true)])
    return float(np.mean(exact))


def _scalar_margin(size: int, bound: Bound, n_ratios: int, rng: np.random.Generator) -> float:
    """Return by how much, at the least, an ambiguous model with d = 1 exceeds the bound."""
    margins = []
    for ratio in np.linspace(0.05, brentq(bound, 0, 1), n_ratios):
        even = np.full(2 * size - 1, ratio)
        for steps in (even, even * rng.uniform(0.3, 1, len(even))):
            least = least_ambiguous_coherence(np.cumprod([1, *steps]), size)
            margins.append(least - bound(steps.max()))
    return min(margins)
