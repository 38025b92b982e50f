import math

import numpy as np
import pytest

from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.search.conditional import conditional_energies
from repro.inverse.search.every_set import fit_sets, weigh_every_set
from repro.inverse.search.pairs import weigh_pairs
from repro.inverse.uge import weigh_sets


def awkward_gain(rng, d):
    gain = rng.normal(size=(14, 9, d))
    gain[:, 1] = gain[:, 0]  # a duplicate position
    gain[:, 2, -1] = 0.5 * gain[:, 2, 0]  # a block that lacks rank
    gain[:, 3] = 0
    gain[:, 4, 0] = gain[:, 5, 0]  # two blocks that share a direction
    return gain


@pytest.mark.parametrize("n_times", [1, 3, 20])
@pytest.mark.parametrize("d", [1, 2, 3, 4])
@pytest.mark.parametrize("size", [1, 2, 3])
def test_weights_and_mean_equal_brute_force(brute_force, size, d, n_times):
    rng = np.random.default_rng(100 * size + d)
    gain = awkward_gain(rng, d)
    data = 0.3 * gain[:, 0] @ rng.normal(size=(d, n_times)) + rng.normal(size=(14, n_times))
    data /= np.sqrt(n_times)
    probability, signal = brute_force(gain, data, size)
    model = SourceModel(gain, np.eye(14))

    estimate = solve(model, data, "uge", size)
    np.testing.assert_allclose(estimate.probability, probability, atol=1e-9)
    expected = np.linalg.norm(signal, axis=(1, 2))
    np.testing.assert_allclose(estimate.score * estimate.scale, expected, atol=1e-9)
    if n_times == 1:
        mixture, _ = weigh_sets(model, Request("uge", data, True, size, None, 0))
        np.testing.assert_allclose(model.svd.ut.mT @ mixture.mean(), signal, atol=1e-9)


def two_source_data(ball, rng, percent, n_times):
    truth = ball(np.array([[-41.0, 3, 38], [9, -12, 4]]))
    parts = [block @ rng.normal(size=(3, n_times)) for block in truth.transpose(1, 0, 2)]
    clean = sum(part / np.linalg.norm(part) for part in parts)
    white = clean / (percent / 100 * np.sqrt(np.mean(clean**2))) + rng.normal(size=clean.shape)
    return Request("uge", white, False, 2, None, 0).components()


@pytest.mark.parametrize(
    ("percent", "n_times", "d"), [(1, 1, 3), (5, 1, 3), (15, 1, 3), (5, 6, 3), (5, 1, 2)]
)
def test_pruning_changes_nothing(ball, percent, n_times, d):
    rng = np.random.default_rng(percent)
    gain = ball(ball.grid(9))[:, :, :d]
    gain[:, 7], gain[:, 8], gain[:, 9, 0] = 0, gain[:, 500], 0
    model = SourceModel(gain, np.eye(40))
    data = two_source_data(ball, rng, percent, n_times)
    pruned, info = weigh_pairs(model, data)
    full, full_info = weigh_pairs(model, data, prune=False)

    assert full_info["sets_evaluated"] == math.comb(model.n_positions, 2)
    assert info["sets_evaluated"] < 0.5 * full_info["sets_evaluated"]
    assert info["omitted_weight"] < 1e-9
    np.testing.assert_allclose(pruned.probability(), full.probability(), atol=1e-8)
    np.testing.assert_allclose(pruned.mean(), full.mean(), atol=1e-7 * np.abs(full.mean()).max())


@pytest.mark.parametrize("percent", [5, 100])
def test_tiles_equal_plain_enumeration(ball, percent):
    model = SourceModel(ball(ball.grid(15)), np.eye(40))
    data = two_source_data(ball, np.random.default_rng(3), percent, 1)
    tiled, _ = weigh_pairs(model, data)
    plain = weigh_every_set(model.svd.ut, data, 2)
    assert model.n_positions > 256
    np.testing.assert_allclose(tiled.probability(), plain.probability(), atol=1e-8)
    np.testing.assert_allclose(tiled.mean(), plain.mean(), atol=1e-6)


def test_conditional_scan_equals_a_fit_of_each_set():
    rng = np.random.default_rng(4)
    ut = SourceModel(awkward_gain(rng, 3), np.eye(14)).svd.ut
    data = rng.normal(size=(14, 2))
    rest = [1, 2, 3, 4, 6, 7, 8]
    expected, _ = fit_sets(ut, data, np.array([[0, 5, k] for k in rest]))
    np.testing.assert_allclose(conditional_energies(ut, data, np.array([0, 5]))[rest], expected)


def test_noiseless_pair_and_its_moments_are_recovered(ball):
    gain = ball(ball.grid(9))
    moments = np.array([[1.0, -2, 0.5], [0.3, 0.1, -0.2]])
    data = gain[:, 200] @ moments[0] + gain[:, 911] @ moments[1]
    estimate = solve(SourceModel(gain, np.eye(40) / (1e-9 * data.std())), data, "uge", 2)
    found = {source.index: source.moment for source in estimate.sources}
    np.testing.assert_allclose([found[200], found[911]], moments)
    assert estimate.goodness_of_fit == pytest.approx(1)
