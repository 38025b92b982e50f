"""Plain least squares on each set: the definition, for any N and d."""

import itertools
import math

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import RANK_TOLERANCE
from repro.inverse.search.mixture import Mixture
from repro.progress import progress

# Past this trace of (U_Iᵀ U_I)⁻¹ the normal equations lose too many digits.
NEAR_COLLINEAR = 1e6


def fit_sets(ut: Array, data: Array, sets: Array) -> tuple[Array, Array]:
    """Return ‖U_I U_I⁺ ŷ‖² (n_sets,) and w = U_I⁺ ŷ (n_sets, N, d, n_times) for each set I."""
    rows = ut[sets].reshape(len(sets), -1, ut.shape[2])
    projections = rows @ data
    w = projections
    if sets.shape[1] > 1:
        gram = rows @ rows.mT
        np.einsum("sii->si", gram)[:] = 1 + 1e-14  # also for the zero columns of a low-rank block
        inverse = np.linalg.inv(gram)
        w = inverse @ projections
        hard = np.abs(np.einsum("sii->si", inverse)).sum(axis=1) > NEAR_COLLINEAR
        w[hard] = np.linalg.pinv(rows[hard].mT, rcond=RANK_TOLERANCE) @ data
    return np.sum(w * projections, axis=(1, 2)), w.reshape(*sets.shape, ut.shape[1], -1)


def add_sets(
    mixture: Mixture, ut: Array, data: Array, sets: Array, counts: Array | None = None
) -> None:
    """Fit `sets` and add them to `mixture`, a few megabytes at a time."""
    step = max(1, 500_000 // (sets.shape[1] * ut[0].size))
    for start in range(0, len(sets), step):
        part = slice(start, start + step)
        weights = None if counts is None else counts[part]
        mixture.add(sets[part], *fit_sets(ut, data, sets[part]), weights)


def weigh_every_set(ut: Array, data: Array, size: int) -> Mixture:
    """Sum over all sets of `size` positions, given U_kᵀ (n_positions, d, rank) and ŷ."""
    mixture = Mixture(len(ut), ut.shape[1], data.shape[1])
    every = itertools.combinations(range(len(ut)), size)
    with progress("Weighing sets", math.comb(len(ut), size)) as advance:
        while len(sets := np.fromiter(itertools.islice(every, 100_000), np.dtype((int, (size,))))):
            add_sets(mixture, ut, data, sets)
            advance(len(sets))
    return mixture


def best_single_positions(ut: Array, draws: Array) -> Array:
    """Return UGE's heaviest set for N = 1, argmax_k ‖U_kᵀ ŷ‖, for each column ŷ of `draws`."""
    projections = draws.T @ ut.transpose(1, 2, 0)
    return np.einsum("dnk,dnk->nk", projections, projections).argmax(axis=1)
