"""The exact scan of one source's position while the others stay where they are."""

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import RANK_TOLERANCE


def conditional_energies(ut: Array, data: Array, others: Array) -> Array:
    """Return ‖U_I U_I⁺ ŷ‖² for I = others ∪ {k} and every k; −∞ where k is among the others."""
    energies = energies_beside(ut[others], ut, data)
    energies[others] = -np.inf
    return energies


def energies_beside(fixed: Array, ut: Array, data: Array) -> Array:
    """Return the energy that each block of `ut` explains together with the blocks `fixed`."""
    n_positions, d, rank = ut.shape
    basis, strengths, _ = np.linalg.svd(fixed.reshape(-1, rank).T, full_matrices=False)
    basis = basis[:, strengths > RANK_TOLERANCE]
    explained = basis.T @ data
    products = np.hstack([basis, data - basis @ explained]).T @ ut.reshape(-1, rank).T
    products = products.reshape(-1, n_positions, d).transpose(2, 0, 1).copy()
    overlap, z = np.split(products, [basis.shape[1]], axis=1)
    schur = np.eye(d)[:, :, None] - np.einsum("aqk,bqk->abk", overlap, overlap)
    energies = np.full(n_positions, np.sum(explained**2))
    for a in range(d):  # Gaussian elimination, on all positions at once
        pivot = np.where(schur[a, a] > RANK_TOLERANCE**2, schur[a, a], np.inf)
        energies += np.sum(z[a] ** 2, axis=0) / pivot
        factors = schur[a + 1 :, a, None] / pivot
        z[a + 1 :] -= factors * z[a]
        schur[a + 1 :] -= factors * schur[a]
    return energies
