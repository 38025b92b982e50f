"""The problem of Lemma 3.2, by exhaustion: for small n and N only."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from repro.arrays import Array
from repro.errors import InputError

MAX_SETS = 200_000


def solve_known_ratios(bases: Array, data: Array, ratios: Sequence[float]) -> list[Array]:
    """Minimise ‖ŷ − U w‖² over w with N non-zero blocks whose norms are in the given ratios.

    `bases` is (m, n, d). Returns every distinct minimiser (n, d): more than one means that the
    problem has no unique solution. For d > 1 the directions come from a local search that starts
    at the unconstrained fit, which is exact whenever that fit has the right ratios.
    """
    _, n, d = bases.shape
    if math.comb(n, len(ratios)) > MAX_SETS or min(ratios) <= 0:
        raise InputError(f"the ratios must be positive, and the sets at most {MAX_SETS:,}")
    sets = np.array(list(itertools.combinations(range(n), len(ratios))))
    matrices = bases[:, sets].transpose(1, 0, 2, 3).reshape(len(sets), len(data), -1)
    free = np.linalg.pinv(matrices) @ data
    floors = np.sum((data - np.einsum("smk,sk->sm", matrices, free)) ** 2, axis=1)
    tie, least = 1e-14 * float(data @ data), np.inf
    candidates = []
    for k in np.argsort(floors):
        if floors[k] > least + tie:
            break  # no constraint can fit better than none
        for norms in sorted(set(itertools.permutations(ratios))):
            for fit in _constrained_fits(
                matrices[k], data, np.array(norms), free[k].reshape(-1, d)
            ):
                residual = float(np.sum((data - matrices[k] @ fit.ravel()) ** 2))
                w = np.zeros((n, d))
                w[sets[k]] = fit
                candidates.append((residual, w))
                least = min(least, residual)
    minimisers: list[Array] = []
    for residual, w in candidates:
        if residual <= least + tie and not any(np.allclose(w, other) for other in minimisers):
            minimisers.append(w)
    return minimisers


def exact_supports(bases: Array, data: Array, strengths: Array, size: int) -> list[tuple[int, ...]]:
    """Return the sets of `size` positions at which the objective of Lemma 3.2 is zero.

    There the fit is exact, has Nd non-zero entries, and ‖w_i‖ / ‖w_j‖ is ρ_ij, the ratio of the
    two positions' `strengths` (n,). Only a set's least-norm fit is tried.
    """
    found = []
    for chosen in itertools.combinations(range(bases.shape[1]), size):
        matrix = bases[:, chosen].reshape(len(data), -1)
        w = np.linalg.lstsq(matrix, data)[0]
        scales = np.linalg.norm(w.reshape(size, -1), axis=1) / strengths[list(chosen)]
        fits = np.linalg.norm(matrix @ w - data) <= 1e-10 * np.linalg.norm(data)
        if (
            fits
            and np.all(np.abs(w) > 1e-10 * np.abs(w).max())
            and np.allclose(scales / scales[0], 1, rtol=1e-7)
        ):
            found.append(chosen)
    return found


def _constrained_fits(matrix: Array, data: Array, norms: Array, start: Array) -> list[Array]:
    def fit(directions: Array) -> Array:
        directions = directions.reshape(start.shape)
        w = directions * (norms / np.linalg.norm(directions, axis=1))[:, None]
        signal = matrix @ w.ravel()
        return w * (signal @ data) / max(signal @ signal, 1e-300)

    if start.shape[1] == 1:
        return [
            fit(np.array((1, *signs)))
            for signs in itertools.product((1, -1), repeat=len(norms) - 1)
        ]
    guess = np.where(start.any(axis=1, keepdims=True), start, 1).ravel()
    return [fit(least_squares(lambda x: data - matrix @ fit(x).ravel(), guess, xtol=1e-12).x)]
