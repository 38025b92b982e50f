"""The counter-examples that claims.yaml writes out. All their entries are fractions."""

import numpy as np

from repro.arrays import Array

# Three unit columns, of which the last two look alike: their cosine is 24/25.
LOOK_ALIKES = np.array([[25, 0, 0], [0, 25, 24], [0, 0, 7]]) / 25


def sparse_null_vector() -> tuple[Array, Array]:
    """Return unit columns of rank 4, and data that three pairs of them give: Theorem 3.1."""
    return np.c_[np.eye(4), [0.6, 0.8, 0, 0]], np.array([3.0, 8, 0, 0])


def shared_lines(size: int, ratio: float) -> tuple[Array, Array, Array]:
    """Return bases (3N, 2N, 2), data and strengths for which two sets of N positions are exact.

    Position i has the strength ρ̂^i. Positions k and N + k are different planes that share a line,
    which is a column of neither. No two columns overlap by more than 16/25, yet a signal along the
    shared lines comes from the first N positions as well as from the last N.
    """
    shared, *others = np.eye(3 * size).reshape(3, size, -1)
    planes = [np.stack([3 * shared + 4 * x, 4 * shared - 3 * x], axis=2) / 5 for x in others]
    strengths = ratio ** np.arange(2 * size)
    return np.concatenate(planes).transpose(1, 0, 2), strengths[:size] @ shared, strengths


def free_ratios(size: int) -> tuple[Array, Array]:
    """Return unit columns (N, 2N − 1), and two solutions of N sources that give the same data.

    In each, a strength is at most a fifth of the one before. The two share only their strongest
    position, so one table ρ_ij can hold the ratios of both, though no strengths a_i / a_j can.
    """
    first, *axes = np.eye(size)
    right, left = ([(sign * 3 * first + 4 * axis) / 5 for axis in axes] for sign in (1, -1))
    strongest, *weaker = 5.0 ** np.arange(size, 0, -1)
    unused = np.zeros(size - 1)
    solutions = [[strongest, *weaker, *unused], [strongest + 1.2 * sum(weaker), *unused, *weaker]]
    return np.array([first, *right, *left]).T, np.array(solutions)
