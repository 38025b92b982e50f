import numpy as np
import pytest

from repro.errors import InputError
from repro.forward.head import multigrid
from repro.forward.head.leadfield import system_matrix


@pytest.fixture(scope="module")
def matrix(ball):
    return system_matrix(ball.mesh, ball.conductivity)


def test_columns_of_any_size_reach_the_residual_in_few_steps(matrix, monkeypatch):
    monkeypatch.setattr(multigrid, "_MAX_ITERATIONS", 45)  # plain CG needs over a thousand
    loads = np.random.default_rng(1).normal(size=(matrix.shape[0], 4))
    loads = (loads - loads.mean(axis=0)) * [1, 1e6, 1e-6, 0]
    solution = multigrid.BlockSolver(matrix).solve(loads)
    residual = np.linalg.norm(matrix @ solution - loads, axis=0)
    assert np.all(residual <= 1.01 * multigrid.TOLERANCE * np.linalg.norm(loads, axis=0))


def test_a_system_too_small_to_coarsen(matrix):
    small, loads = matrix[:50, :50], np.eye(50, 3)
    expected = np.linalg.solve(small.toarray(), loads)
    np.testing.assert_allclose(multigrid.BlockSolver(small).solve(loads), expected, atol=1e-4)


def test_set_up_draws_no_random_numbers(matrix):
    loads = np.eye(matrix.shape[0], 1)
    first, second = (multigrid.BlockSolver(matrix).solve(loads, 1e-2) for _ in range(2))
    np.testing.assert_array_equal(first, second)


def test_an_unfinished_solve_is_an_error(matrix, monkeypatch):
    monkeypatch.setattr(multigrid, "_MAX_ITERATIONS", 3)
    with pytest.raises(InputError, match="did not converge"):
        multigrid.BlockSolver(matrix).solve(np.eye(matrix.shape[0], 1))
