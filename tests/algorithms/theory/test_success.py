import numpy as np
import pytest
from scipy.stats import norm

from repro.inverse.blocks import block_svd
from repro.theory import success

DRAWS = 100_000


def scores(ut, signal, rng):
    data = signal + rng.normal(size=(DRAWS, len(signal)))
    return np.sum(np.tensordot(data, ut, (1, 2)) ** 2, axis=2)


@pytest.mark.parametrize(("n", "d"), [(2, 1), (16, 1), (5, 3), (10_000, 3), (10**6, 1), (3, 100)])
def test_without_a_signal_success_is_a_blind_guess(n, d):
    assert success.orthogonal_success(np.zeros(1), n, d) == pytest.approx(1 / n, rel=1e-5)


def test_two_orthogonal_columns_have_a_closed_form():
    norms = np.array([0.5, 2, 5, 1e6])
    p = norm.cdf(norms / np.sqrt(2))
    found = success.orthogonal_success(norms[:, None] ** 2, 2, 1)
    np.testing.assert_allclose(found, p**2 + (1 - p) ** 2, atol=1e-6)


@pytest.mark.parametrize(("strengths", "d"), [([6], 1), ([9], 3), ([16, 5], 2), ([9] * 6, 1)])
def test_the_integral_is_the_rate_of_the_right_set(strengths, d):
    n = len(strengths)
    data = np.random.default_rng(1).normal(size=(DRAWS, 6, d))
    data[:, :n, 0] += np.sqrt(strengths)
    highest = np.argsort(-np.sum(data**2, axis=2), axis=1)[:, :n]
    rate = np.mean(highest.max(axis=1) < n)
    assert success.orthogonal_success(np.array(strengths), 6, d) == pytest.approx(rate, abs=0.005)


@pytest.mark.parametrize("size", [0, 1, 6, 40, 3000])
def test_the_error_between_two_columns_has_a_closed_form(size):
    angles = np.array([0, 1e-4, 1e-3, 0.05, 0.3, np.pi / 2, 3])
    ut = np.c_[np.cos(angles), np.sin(angles)][:, None]
    a, b = norm.cdf(size * np.sin(angles / 2)), norm.cdf(size * np.cos(angles / 2))
    found = success.pairwise_errors(ut, 0, size * ut[0, 0])
    np.testing.assert_allclose(found, a * (1 - b) + (1 - a) * b, atol=1e-6)


@pytest.mark.parametrize("n_sensors", [4, 9])
def test_pairwise_errors_and_bounds_agree_with_draws(n_sensors):
    rng = np.random.default_rng(2)
    blocks = rng.normal(size=(3, n_sensors)) + 0.4 * rng.normal(size=(7, 3, n_sensors))
    blocks[1, 2], blocks[2] = blocks[1, 0], 0  # one lacks a direction, and one is silent
    ut = block_svd(blocks).ut
    signal = np.array([3, 2, 2]) @ ut[0] + 0.3 * rng.normal(size=n_sensors)  # off the grid
    drawn = scores(ut, signal, rng)
    rates = np.mean(drawn > drawn[:, :1], axis=0)
    np.testing.assert_allclose(success.pairwise_errors(ut, 0, signal)[1:], rates[1:], atol=0.005)
    low, high = success.success_bounds(ut, 0, signal)
    assert (low, high) == pytest.approx((max(1 - rates.sum(), 0), 1 - rates.max()), abs=0.01)
    assert low < np.mean(drawn.argmax(axis=1) == 0) < high


def test_the_prediction_is_the_gaussian_of_least_squares_on_a_fine_grid():
    angles = np.linspace(-0.5, 0.5, 2001)
    ut = np.c_[np.cos(angles), np.sin(angles)][:, None]
    residuals = success.residuals(ut, np.array([[20.0, 0]]))
    near = np.abs(angles) <= np.array([[0.02525], [0.10025]])
    predicted = success.landing_probability(residuals, near)
    np.testing.assert_allclose(predicted, 2 * norm.cdf([0.505, 2.005]) - 1, atol=0.002)
