import numpy as np
import pytest

from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.search import sampled
from repro.inverse.search.every_set import weigh_every_set
from repro.inverse.search.tempering import split_r_hat


@pytest.mark.parametrize(("size", "percent"), [(3, 10), (3, 60), (4, 25)])
def test_sampled_weights_equal_enumeration(ball, size, percent):
    rng = np.random.default_rng(size + percent)
    model = SourceModel(ball(rng.uniform(-40, 40, (36 if size == 3 else 24, 3))), np.eye(40))
    data = ball.noisy(ball.truth, percent, rng)[:, None]
    exact = weigh_every_set(model.svd.ut, data, size)
    mixture, info = sampled.sample_sets(model, data, size, seed=1)
    assert info["search"] == "sampled"
    assert info["converged"]
    assert set(mixture.best_set) == set(exact.best_set)
    np.testing.assert_allclose(mixture.probability(), exact.probability(), atol=0.03)
    np.testing.assert_allclose(mixture.mean(), exact.mean(), atol=0.05 * np.abs(exact.mean()).max())


def test_three_sources_on_a_large_grid_are_sampled_and_found(ball):
    gain, true = ball(ball.grid(12)), [40, 300, 520]
    data = np.einsum("mkd,kd->m", gain[:, true], [[1, 0, 1], [0, 2, 1], [1, 1, 0]])
    estimate = solve(SourceModel(gain, np.eye(40) / (0.01 * data.std())), data, "uge", 3)
    assert estimate.info["search"] == "sampled"
    assert sorted(source.index for source in estimate.sources) == true


def test_r_hat_tells_runs_that_agree_from_runs_that_do_not():
    draws = np.random.default_rng(1).normal(size=(4, 2000, 2))
    assert split_r_hat(draws) < 1.01
    draws[0, :, 1] += 2
    assert split_r_hat(draws) > 1.2
