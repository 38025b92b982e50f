import numpy as np
import ot
import pytest
from scipy import stats
from scipy.spatial.distance import cdist

from repro.metrics import localisation
from repro_pipeline.experiments import intervals


@pytest.mark.parametrize("n_sources", [1, 2, 3])
def test_emd_equals_pot(n_sources):
    rng = np.random.default_rng(n_sources)
    positions, truth, score = (
        rng.normal(size=(300, 3)),
        rng.normal(size=(n_sources, 3)),
        rng.random(300) ** 6,
    )
    expected = ot.emd2(
        score / score.sum(), np.full(n_sources, 1 / n_sources), cdist(positions, truth)
    )
    assert localisation.emd(score[None], positions, truth[None])[0] == pytest.approx(
        expected, rel=1e-6
    )


def test_dle_of_two_unequal_blobs_is_their_offset():
    grid = np.mgrid[-30:31, -30:31].reshape(2, -1).T.astype(float)
    centres = np.array([[-15.0, 4], [14, -9]])
    score = np.exp(-cdist(grid, centres, "sqeuclidean") / 20) @ [1, 0.4]
    truth = centres[::-1] + np.array([[3, 4], [0, 1]])
    np.testing.assert_allclose(
        localisation.dle(score[None], grid, truth[None]), [[5, 1]], atol=1e-6
    )
    assert localisation.saddle(score[None], grid, centres[None], 2) < 0.1
    assert localisation.saddle(np.ones((1, len(grid))), grid, centres[None], 2) == 1


def test_a_single_spike_serves_both_clusters():
    errors = localisation.dle(
        np.array([[0, 1.0]]), np.array([[5.0], [0]]), np.array([[[1.0], [-3]]])
    )
    np.testing.assert_allclose(errors, [[1, 3]])


def test_matching_is_optimal_not_greedy():
    index, distances = localisation.match(np.array([[0.0], [2]]), np.array([[1.1], [-1.5]]))
    assert index.tolist() == [1, 0]
    np.testing.assert_allclose(distances, [1.5, 0.9])


@pytest.mark.parametrize("n", [6, 30, 200])
def test_median_interval_equals_scipy(n):
    values = np.random.default_rng(n).exponential(size=n)
    expected = stats.quantile_test(values).confidence_interval(0.95)
    assert intervals.median_interval(values) == (np.median(values), *expected)


def test_wilson_interval_equals_scipy():
    expected = stats.binomtest(13, 40).proportion_ci(method="wilson")
    assert intervals.rate_interval(13 / 40, 40) == pytest.approx(tuple(expected))
