"""Lemma 3.2 and Corollary 3.3. Unless ratios are free, ρ_ij = a_i / a_j for strengths a_i."""

import itertools
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from repro.arrays import Array
from repro.theory import uniqueness
from repro.theory.known_ratio import exact_supports, solve_known_ratios
from repro_pipeline.experiments.theorems import examples
from repro_pipeline.experiments.theorems.exact_recovery import unit_columns

Bound = Callable[[float], float]


def two_sources(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Lemma 3.2 at ρ̂ = 0.3."""
    bound = uniqueness.lemma_coherence_bound
    return _numbers(2, 0.3, bound, repeats, rng) | {
        "example_allowed_sources": uniqueness.lemma_max_sources(0.3),
        "most_sources": max(map(uniqueness.lemma_max_sources, np.linspace(0, 1, 101))),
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


def strength_of_a_source(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Is ‖T⁻¹ w‖ / ‖w‖ one number for a block, whatever the direction of w? T is S Vᵀ."""

    def ratios(block: Array) -> Array:
        _, s, vt = np.linalg.svd(block, full_matrices=False)
        w = np.c_[np.eye(len(s)), unit_columns(len(s), repeats, rng)]
        return np.linalg.norm(np.linalg.solve(s[:, None] * vt, w), axis=0)

    example, scalar = ratios(np.diag([2.0, 1])), ratios(np.array([[3.0], [4]]))
    block = rng.standard_normal((8, 3))
    largest, *_, smallest = np.linalg.svd(block, compute_uv=False)
    found = ratios(block)
    return {
        "example_largest_over_least": example.max() / example.min(),
        "scalar_largest_over_least": scalar.max() / scalar.min(),
        "excess_over_range": max(1 / largest - found.min(), found.max() - 1 / smallest),
    }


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
    bases, data, strengths = examples.shared_lines(size, ratio)
    return {
        "generic_exact_rate": _generic_exact_rate(strengths, size, bound(ratio), repeats, rng),
        "example_coherence": uniqueness.coherence(bases.reshape(len(data), -1)),
        "example_bound": bound(ratio),
        "example_solutions": len(exact_supports(bases, data, strengths, size)),
        "bound_at_equal_strengths": bound(1),
        "scalar_margin": _scalar_margin(size, bound, 2 + repeats // 60, rng),
    } | _with_free_ratios(size, bound)


def _with_free_ratios(size: int, bound: Bound) -> dict[str, float]:
    """The paper asks only for ρ_ij = 1 / ρ_ji. Count the solutions that such a table admits."""
    matrix, solutions = examples.free_ratios(size)
    strengths = [w[w > 0] for w in solutions]
    ratio = max(np.max(x[1:] / x[:-1]) for x in strengths)
    coherence = uniqueness.coherence(matrix)
    fits = [np.allclose(matrix @ w, matrix @ solutions[0]) for w in solutions]
    return {
        "free_ratio_solutions": sum(fits),
        "free_ratio_coherence": coherence,
        "free_ratio_bound": bound(ratio),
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
