import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.special import softmax
from scipy.stats import multivariate_t

import repro
from repro.bayes.chains import Chains
from repro.bayes.continuum import smooth_model
from repro.bayes.evidence import Evidence
from repro.bayes.kernels import nearest_point
from repro.bayes.posterior import LEVELS, SIMULATED, build_target, padded
from repro.bayes.regions import centre, credible_region, relabel, smoothed
from repro.errors import InputError
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.search.tempering import pooled


def test_weights_equal_students_t_density(ball):
    rng, positions = np.random.default_rng(2), ball.grid(12)
    smooth = smooth_model(SourceModel(ball(positions), np.eye(40), positions))
    data, errors = ball.noisy(ball.truth[:2], 20, rng), rng.uniform(0, 1e-3, 40)
    evidence = Evidence(np.eye(40), data[:, None], np.eye(40), 1.0, 1.0, np.eye(40))
    target = build_target(evidence, errors, SIMULATED, range(1, 4), 3)
    trace = Chains(smooth, smooth.transformed(padded(np.eye(40)).T), target, seed=1).pilot()
    constants = []
    for size, level, places, log_weight in list(zip(*trace, strict=True))[::10]:
        bases = np.hstack(list(np.linalg.qr(smooth.local(places[:size])[0].mT)[0]))
        power = (data @ data - 40) / (1 + LEVELS[level] * errors.sum())
        shape = np.diag(1 + LEVELS[level] * power * errors) + power / (3 * size) * bases @ bases.T
        density = multivariate_t(shape=shape, df=SIMULATED.dof).logpdf(data)
        constants.append(log_weight - density - target.log_priors[size, level])
    assert len(set(trace.levels[::10])) > 1
    assert np.ptp(constants) < 1e-3


def test_without_evidence_the_chains_sample_the_prior(ball):
    positions = ball.grid(12)
    smooth = smooth_model(SourceModel(ball(positions), np.eye(40), positions))
    evidence = Evidence(np.eye(40), np.ones((40, 1)), np.eye(40), 1.0, 1.0, np.eye(40))
    target = build_target(evidence, np.zeros(40), SIMULATED, range(4), 3)
    silent_sources = target.offsets - target.exponent * np.log(target.energies)
    np.testing.assert_allclose(silent_sources, target.noise_only[0])
    deaf = target._replace(ridges=1e12 * target.ridges)
    chains = Chains(smooth, smooth.transformed(padded(np.eye(40)).T), deaf, seed=1)
    trace = pooled([chains.pilot() for _ in range(20)])
    prior = softmax(target.log_priors)
    np.testing.assert_allclose(np.bincount(trace.sizes) / 4000, prior.sum(axis=1), atol=0.04)
    np.testing.assert_allclose(np.bincount(trace.levels) / 4000, prior.sum(axis=0), atol=0.08)


def test_a_cloud_with_two_lumps_is_placed_at_the_larger():
    cloud = np.random.default_rng(1).normal(0, 5, (2000, 3))
    cloud[::9, 1] += 60
    cloud[1::3, 0] += 70
    assert np.linalg.norm(centre(cloud, 40)) < 1


def test_cell_lookup_equals_a_tree(ball):
    positions = ball.grid(12)
    smooth = smooth_model(SourceModel(ball(positions), np.eye(40), positions))
    points = np.random.default_rng(3).uniform(-120, 120, (1000, 3))
    distances, expected = smooth.grid.query(points)
    expected[distances >= smooth.cells.radius] = -1
    assert [nearest_point.py_func(smooth.cells, x) for x in points] == expected.tolist()


def test_one_source_posterior_equals_quadrature_on_the_true_lead_field(ball):
    positions = ball.grid(9)
    data = ball.noisy(ball.truth[1:2], 25, np.random.default_rng(4))
    estimate = solve(SourceModel(ball(positions), np.eye(40), positions), data, "uge-bayes", 1)

    fine = ball.truth[1] + 0.3 * ball.grid(3.1)
    bases = np.linalg.qr(ball(fine).transpose(1, 0, 2))[0]
    gamma = (data @ data - 40) / 3
    left = data @ data - gamma / (1 + gamma) * np.sum((data @ bases) ** 2, axis=1)
    weights = softmax(-(SIMULATED.dof + 40) / 2 * np.log(SIMULATED.dof + left))
    cells = np.bincount(KDTree(positions).query(fine)[1], weights, len(positions))
    assert np.abs(estimate.probability - cells).max() < 0.06
    assert np.linalg.norm(estimate.sources[0].position - weights @ fine) < 0.6


@pytest.mark.parametrize("count", [1, 2, 3])
def test_auto_counts_the_sources_and_beats_the_grid(ball, count):
    positions = ball.grid(9)
    gain = ball(positions)
    gain[:, 3], gain[:, 700] = 0, 1e4 * gain[:, 700]
    gain, positions = np.hstack([gain, gain[:, :50]]), np.vstack([positions, positions[:50]])
    data = ball.noisy(ball.truth[:count], 1, np.random.default_rng(count))
    estimate = solve(SourceModel(gain, np.eye(40), positions), data, "uge-bayes", "auto")
    assert estimate.info["n_sources_posterior"][str(count)] > 0.8
    errors, _ = KDTree([source.position for source in estimate.sources]).query(ball.truth[:count])
    assert errors.mean() < 0.5 * KDTree(positions).query(ball.truth[:count])[0].mean()


def test_small_regions_hold_the_nearest_point_about_as_often_as_they_say(ball):
    rng, positions = np.random.default_rng(6), ball.grid(9)
    model, held, sizes = SourceModel(ball(positions), np.eye(40), positions), [], []
    for place in rng.uniform(-33, 33, (40, 1, 3)):
        (source,) = solve(model, ball.noisy(place, 30, rng), "uge-bayes", 1).sources
        held.append(KDTree(positions).query(place[0])[1] in source.region)
        sizes.append(len(source.region))
    assert np.mean(held) > 0.88
    assert 2 <= np.median(sizes) <= 15


def test_moment_between_grid_points(ball):
    positions, moment = ball.grid(9), np.array([2.0, -1, 3])
    data = ball(ball.truth[:1])[:, 0] @ moment
    model = SourceModel(ball(positions), np.eye(40) / (0.002 * data.std()), positions)
    np.testing.assert_allclose(
        solve(model, data, "uge-bayes", 1).sources[0].moment, moment, rtol=0.02
    )


def test_region_holds_its_share_of_a_gaussian_cloud(ball):
    rng, grid = np.random.default_rng(5), KDTree(ball.grid(4))
    clouds = relabel(
        rng.permuted(np.broadcast_to([[0], [1]], (4000, 2, 1)), axis=1) * [40.0, 0, 0]
        + rng.normal(0, 4, (4000, 2, 3)),
        np.array([[0.0, 0, 0], [40, 0, 0]]),
    )
    region = credible_region(smoothed(clouds[:, 0], rng), grid)
    assert 0.92 < np.isin(grid.query(rng.normal(0, 4, (20000, 3)))[1], region).mean() < 0.97


def test_bayes_needs_positions(ball):
    with pytest.raises(InputError, match="needs the positions"):
        solve(SourceModel(ball(ball.grid(20)), np.eye(40)), np.arange(40.0), "uge-bayes", 1)


def test_understated_noise_is_pointed_out(ball):
    positions = ball.grid(12)
    data = ball.noisy(ball.truth[:1], 20, np.random.default_rng(7))
    options = {"method": "uge-bayes", "positions": positions, "reference": "none"}
    assert repro.estimate(ball(positions), data, noise_std=1, **options).info["notes"] == []
    (note,) = repro.estimate(ball(positions), data, noise_std=0.3, **options).info["notes"]
    assert "times the noise's power" in note
