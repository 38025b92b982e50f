import numpy as np
import pytest
from scipy import fft, linalg, signal

from repro.bayes.constants import SHRINKAGES
from repro.bayes.covariance import (
    _best_shrinkage,
    brain_covariance,
    colouring,
    cosine_terms,
    learn_covariance,
)
from repro.bayes.patterns import _selection
from repro.bayes.spectrum import _band_shares, noise_terms, window_shares
from repro.inverse.request import Baseline
from repro.inverse.whitening import whitener


def divergence(estimate, truth):
    ratios = linalg.eigvalsh(truth, estimate)
    return np.mean(ratios - np.log(ratios) - 1)


@pytest.mark.parametrize("rank", [6, 40])
def test_leaving_one_out_in_closed_form_equals_refitting(rank):
    rng = np.random.default_rng(1)
    samples = rng.normal(size=(rank, 1, 30)) * np.geomspace(1, 8, rank)[:, None, None]
    weights, flat = rng.dirichlet(np.full(30, 5)), samples[:, 0]
    _, alpha, level = _best_shrinkage(samples, np.ones(rank), weights, weights)
    assert alpha in SHRINKAGES[1:]
    whole, held_out = (flat * weights) @ flat.T, []
    for z, weight in zip(flat.T, weights, strict=True):
        rest = alpha * np.trace(whole) / rank * np.eye(rank) + (1 - alpha) * (
            whole - weight * np.outer(z, z)
        )
        held_out.append(z @ np.linalg.solve(rest, z))
    assert level == pytest.approx(weights @ held_out / rank)


@pytest.mark.parametrize("n_samples", [30, 3000])
def test_learnt_covariance_beats_the_sample_and_the_first_guess(ball, n_samples):
    rng = np.random.default_rng(2)
    blocks = ball(ball.grid(12)).transpose(1, 2, 0)
    fields = blocks[rng.choice(len(blocks), 200), 0].T
    fields *= np.sqrt(40 / np.sum(fields**2))
    mixing = np.c_[fields, 0.2 * np.eye(40)]
    courses = signal.lfilter([0.6], [1, -0.8], rng.normal(size=(240, 100 + n_samples)))[:, 100:]
    truth, baseline = mixing @ mixing.T, (mixing @ courses)[None]
    learnt = learn_covariance(cosine_terms(baseline), brain_covariance(blocks)).covariance
    assert divergence(learnt, truth) < divergence(np.eye(40), truth) / 3
    assert divergence(learnt, truth) < divergence(np.cov(baseline[0]) + 1e-9 * np.eye(40), truth)


def test_band_shares_predict_the_variance_of_a_window_after_its_baseline():
    rng = np.random.default_rng(3)
    noise = signal.lfilter([1], [1, -0.7], rng.normal(size=(4000, 160)))[:, 50:]
    noise -= noise[:, :100].mean(axis=1, keepdims=True)
    spectrum = np.mean(cosine_terms(noise[None, :, :100]) ** 2, axis=(0, 1))
    measured = np.mean(fft.dct(noise[:, 100:], norm="ortho") ** 2, axis=0)
    assert measured[0] > 15 * measured[-1]
    ratios = _band_shares(10, 99) @ spectrum / measured
    assert 0.9 < ratios.min() < ratios.max() < 1.5  # the slowest terms err towards caution


@pytest.mark.parametrize("energy", [0, 150, 3000])
def test_noise_in_the_strongest_pattern_follows_random_matrix_theory(energy):
    data = np.random.default_rng(4).normal(size=(200, 120, 30))
    data[:, 0, 0] += np.sqrt(energy)
    left, strengths, _ = np.linalg.svd(data, full_matrices=False)
    patterns = left[:, :, 0] * strengths[:, :1]
    expected = _selection(np.mean(strengths[:, 0] ** 2), 120, 30)
    assert np.mean(patterns[:, 1:] ** 2) == pytest.approx(expected, rel=0.06)


def test_colouring_inverts_a_whitener_of_volts_and_teslas():
    std = np.r_[np.full(5, 1e-6), np.full(4, 1e-14)]
    white = whitener(np.diag(std**2), np.r_[np.ones(5), np.zeros(4)][:, None])
    np.testing.assert_allclose(white @ colouring(white), np.eye(8), atol=1e-9)


@pytest.mark.parametrize("pole", [0, 1])
@pytest.mark.parametrize("n_times", [20, 60])
def test_a_long_window_gets_the_drift_that_it_has(pole, n_times):
    steps = np.random.default_rng(5).normal(size=(4000, 20 + n_times))
    noise = signal.lfilter([1], [1, -pole], steps)
    noise -= noise[:, :20].mean(axis=1, keepdims=True)
    baseline = Baseline(noise[None, :, :20])
    spectrum = np.mean(noise_terms(baseline) ** 2, axis=(0, 1))
    measured = np.mean(fft.dct(noise[:, -n_times:], norm="ortho") ** 2, axis=0)
    ratios = (window_shares(baseline, spectrum, n_times) @ spectrum / measured)[:3]
    assert 0.85 < ratios.min() < ratios.max() < 1.3
