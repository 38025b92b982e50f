"""How many sources noiseless data determine (Section 3)."""

import itertools

import numpy as np

from repro.arrays import Array


def max_unique_sources(rank: int, d: int = 1) -> int:
    """Theorem 3.1: the largest N < (rank + 1) / 2d, where rank = nd − dim null(U).

    It holds for columns in general position. Otherwise pass `spark(U) − 1` for the rank.
    """
    return rank // (2 * d)


def spark(matrix: Array) -> int:
    """Return the size of the smallest dependent set of columns, by trying them all."""
    rank = int(np.linalg.matrix_rank(matrix))
    for size in range(1, rank + 1):
        sets = list(itertools.combinations(range(matrix.shape[1]), size))
        if np.any(np.linalg.matrix_rank(matrix.T[sets], tol=1e-10) < size):
            return size
    return rank + 1


def coherence(matrix: Array) -> float:
    """Return the largest |U_iᵀ U_j| between distinct unit columns."""
    return float(np.abs(np.triu(matrix.T @ matrix, 1)).max())


def least_coherence(null_vectors: Array) -> Array:
    """Return a coherence that every matrix of unit columns with U h = 0 reaches, for each row h.

    Split h into its k largest entries and the rest: both parts give a signal of the same norm, and
    only the columns' overlaps can make up for the difference in their squared entries.
    """
    h = -np.sort(-np.abs(null_vectors), axis=-1)
    sums, squares = np.cumsum(h, axis=-1), np.cumsum(h**2, axis=-1)
    total, total_square = sums[..., -1:], squares[..., -1:]
    overlaps = sums**2 + (total - sums) ** 2 - total_square
    return np.max((2 * squares - total_square) / np.maximum(overlaps, 1e-300), axis=-1)


def lemma_coherence_bound(ratio: float) -> float:
    """Lemma 3.2: the coherence allowed at the largest strength ratio ρ̂, ½ρ̂⁴ − 2ρ̂² + 1."""
    return ratio**4 / 2 - 2 * ratio**2 + 1


def lemma_max_sources(ratio: float) -> float:
    """Lemma 3.2: the bound N ≤ √(4 − ρ̂²) / (2 − ρ̂²) + 1."""
    return float(np.sqrt(4 - ratio**2) / (2 - ratio**2) + 1)


def corollary_coherence_bound(ratio: float, n_sources: int) -> float:
    """Corollary 3.3: the coherence allowed for N ≥ 3, (1 − ρ̂²(N − 1)²) / (1 + ρ̂²(N − 1)²)."""
    spread = (ratio * (n_sources - 1)) ** 2
    return (1 - spread) / (1 + spread)
