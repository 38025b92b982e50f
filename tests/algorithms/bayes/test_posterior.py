import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.special import logsumexp, softmax
from scipy.stats import multivariate_normal

import repro
from repro.bayes import regions
from repro.bayes.constants import HEAD_ERRORS
from repro.bayes.continuum import Continuum, mirrored
from repro.bayes.misfit import HeadTerms, Misfit, _likeliest_levels
from repro.bayes.patterns import Patterns
from repro.bayes.posterior import Cloud, _log_peak, explain
from repro.errors import InputError
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel


def space_of(ball, spacing):
    positions = ball.grid(spacing)
    return Continuum(SourceModel(ball(positions), np.eye(40), positions))


def misfit_of(space, fields):
    patterns = Patterns(np.atleast_2d(fields), np.ones(2), np.eye(40), np.eye(40))
    patterns = patterns._replace(noise=patterns.noise[: len(patterns.fields)])
    return Misfit(HeadTerms(space, np.eye(40)), HEAD_ERRORS["none"], patterns, 0, False)


def true_bases(ball, places):
    return np.linalg.qr(ball(places).transpose(1, 0, 2))[0].mT


def log_densities(likelihood, field, bases):
    """log N(y; 0, Σ + γ U Uᵀ) for each Uᵀ, less the constant in π."""
    white = likelihood.errors.white[0]
    covariances = np.linalg.inv(white.T @ white) + likelihood.gammas[0] * bases.mT @ bases
    squares = np.linalg.solve(covariances, field) @ field
    return -(squares + np.linalg.slogdet(covariances)[1]) / 2


def test_the_peak_equals_the_gaussian_density_of_each_pattern(ball):
    rng, space = np.random.default_rng(2), space_of(ball, 12)
    fields = np.array([ball.noisy(ball.truth[:2], percent, rng) for percent in (10, 20)])
    misfit = misfit_of(space, fields)
    found = explain(space, misfit, explain(space, misfit))
    rows, errors = found.fit.local[:, 0].reshape(-1, 40), found.likelihood.errors
    expected = 0
    for field, white, gamma in zip(fields, errors.white, found.likelihood.gammas, strict=True):
        covariance = np.linalg.inv(white.T @ white) + gamma * rows.T @ rows
        expected += multivariate_normal(cov=covariance).logpdf(field) + 20 * np.log(2 * np.pi)
    levels_prior = errors.log_scale - np.linalg.slogdet(errors.white)[1].sum()
    assert _log_peak(found.likelihood, found.fit) == pytest.approx(expected + levels_prior)


@pytest.mark.parametrize(("percent", "step"), [(3, 0.12), (25, 1), (70, 3)])
def test_one_sources_evidence_equals_quadrature_for_any_width(ball, percent, step):
    space = space_of(ball, 9)
    field = ball.noisy(ball.truth[1:2], percent, np.random.default_rng(4))
    found = explain(space, misfit_of(space, field))
    fine = found.places[0] + np.mgrid[-15:16:1.5, -15:16:1.5, -15:16:1.5].reshape(3, -1).T * step
    logs = log_densities(found.likelihood, field, true_bases(ball, fine))
    volume = 4 / 3 * np.pi * 67**3  # the grid, and half a step around it
    errors = found.likelihood.errors
    levels_prior = errors.log_scale - np.linalg.slogdet(errors.white)[1].sum()
    expected = logsumexp(logs) + np.log((1.5 * step) ** 3 / volume) + levels_prior
    assert found.log_evidence == pytest.approx(expected, abs=0.5)


def test_two_sources_evidence_equals_importance_sampling(ball):
    rng, space = np.random.default_rng(5), space_of(ball, 9)
    field = ball.noisy(ball.truth[1:], 8, rng)
    misfit = misfit_of(space, field)
    found = explain(space, misfit, explain(space, misfit))
    proposal = multivariate_normal(found.places.ravel(), 2 * np.linalg.inv(found.fit.curvature))
    draws = proposal.rvs(4000, rng)
    bases = true_bases(ball, draws.reshape(-1, 3)).reshape(4000, 6, 40)
    logs = log_densities(found.likelihood, field, bases) - proposal.logpdf(draws)
    errors = found.likelihood.errors
    levels_prior = errors.log_scale - np.linalg.slogdet(errors.white)[1].sum()
    orders_and_prior = np.log(2) - 2 * np.log(4 / 3 * np.pi * 67**3)
    expected = logsumexp(logs) - np.log(4000) + orders_and_prior + levels_prior
    assert found.log_evidence == pytest.approx(expected, abs=0.8)


def test_one_source_posterior_equals_quadrature_on_the_true_lead_field(ball):
    positions = ball.grid(9)
    data = ball.noisy(ball.truth[1:2], 25, np.random.default_rng(4))
    estimate = solve(SourceModel(ball(positions), np.eye(40), positions), data, "uge-bayes", 1)

    fine = ball.truth[1] + 0.3 * ball.grid(3.1)
    weights = softmax(np.sum((true_bases(ball, fine) @ data) ** 2, axis=1) / 2)
    cells = np.bincount(KDTree(positions).query(fine)[1], weights, len(positions))
    assert np.abs(estimate.probability - cells).max() < 0.08
    assert np.linalg.norm(estimate.sources[0].position - weights @ fine) < 0.6


def test_the_levels_of_known_terms_are_recovered():
    terms = np.array([np.diag(np.arange(900) // 300 == k) for k in range(3)], dtype=float)
    data = np.repeat([2, 0.1, 30], 300) * np.random.default_rng(6).normal(size=900)
    logs = _likeliest_levels(data, terms, np.zeros(1), np.zeros(3), np.full(3, 100.0))
    np.testing.assert_allclose(np.exp(logs), np.mean(data.reshape(3, -1) ** 2, axis=1), rtol=0.02)


def test_the_slopes_are_those_of_the_true_lead_field(ball):
    space, place = space_of(ball, 9), ball.truth[:1]
    (local,) = space.local(place)
    unmix = local[0] @ np.linalg.pinv(ball(place)[:, 0].T)
    for axis, step in enumerate(0.01 * np.eye(3)):
        slope = unmix @ (ball(place + step) - ball(place - step))[:, 0].T / 0.02
        outside = np.eye(40) - np.linalg.pinv(local[0]) @ local[0]  # the moment takes the rest
        miss = (local[1 + axis] - slope) @ outside
        assert np.linalg.norm(miss) < 0.1 * np.linalg.norm(slope @ outside)


@pytest.mark.parametrize("axis", [0, 1])
def test_the_midline_is_found_along_either_axis(ball, axis):
    positions = ball.grid(9)
    positions = positions[positions[:, 1 - axis] + 0.8 * positions[:, 2] < 20]
    gain = ball(positions)
    positions[:, axis] += 7
    pairs = mirrored(Continuum(SourceModel(gain, np.eye(40), positions)))
    place = np.array([30.0, 30, 10])
    assert pairs.dipoles(place)[1] == pytest.approx(np.where(np.arange(3) == axis, -16, place))


def test_a_position_is_not_between_two_lumps():
    points = np.random.default_rng(1).normal(0, 3, (2000, 3))
    points[::2, 0] += 60
    cloud = Cloud(points, np.zeros(2000), np.zeros(2000))
    assert np.linalg.norm(regions.centre(cloud, np.ones(3), 60)) < 0.5


def test_a_region_holds_its_share_of_the_heads_shift(ball):
    space, error = space_of(ball, 5), HEAD_ERRORS["none"]._replace(shift_mm=7)
    counts = regions.cell_counts(np.zeros((8192, 3)), error, space)
    region = regions.credible_region(counts, space.grid)
    truths = np.random.default_rng(5).normal(0, 7, (20000, 3))
    assert 0.935 < np.isin(space.grid.query(truths)[1], region).mean() < 0.965


def test_neither_the_seed_nor_rounding_changes_the_answer(ball):
    rng, positions = np.random.default_rng(8), ball.grid(12)
    model, data = (
        SourceModel(ball(positions), np.eye(40), positions),
        ball.noisy(ball.truth, 20, rng),
    )
    first, second = (
        solve(model, data + size * rng.normal(size=40), "uge-bayes", "auto", seed=seed)
        for seed, size in ((0, 0), (1, 1e-5))
    )
    shares = first.info["n_sources_posterior"]
    assert second.info["n_sources_posterior"] == pytest.approx(shares, abs=0.01)
    for one, other in zip(first.sources, second.sources, strict=True):
        assert np.linalg.norm(one.position - other.position) < 0.1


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
