import numpy as np
import pytest
from scipy import stats

from repro.bayes.response import _chance_positive, power_stands_out, trials_agree
from repro.inverse.request import Baseline


def chance(trials, n_before):
    n, window = len(trials), trials[:, :, n_before:]
    scatter = (window - window.mean(axis=0)) / np.sqrt(n - 1)
    baseline = Baseline(trials[:, :, :n_before] / np.sqrt(n), 0, scatter)
    return trials_agree(window.mean(axis=0), baseline, np.eye(trials.shape[1]))


@pytest.mark.parametrize("ratio", [0.3, 2, 15])
def test_imhofs_integral_equals_the_f_distribution(ratio):
    weights = np.r_[np.full(3, 1 / 3), np.full(11, -ratio / 11)]
    assert _chance_positive(weights) == pytest.approx(stats.f.sf(ratio, 3, 11), rel=1e-4)


@pytest.mark.parametrize("n_trials", [3, 12, 90])
def test_for_one_channel_and_sample_the_test_is_students(n_trials):
    trials = np.zeros((n_trials, 1, 2))
    trials[:, 0, 1] = np.random.default_rng(1).normal(3 / np.sqrt(n_trials), size=n_trials)
    expected = 2 * stats.ttest_1samp(trials[:, 0, 1], 0).pvalue  # the mean has half of the rate
    assert chance(trials, 1) == pytest.approx(expected, rel=1e-3)


def test_noise_that_the_baseline_lacks_is_no_response():
    rng, chances = np.random.default_rng(2), []
    for _ in range(200):
        trials = rng.normal(size=(8, 6, 12))
        trials[:, :, 6:] += rng.normal(size=(6, 1)) * rng.normal(0, 10, (8, 1, 1))
        chances.append(chance(trials, 6))
    assert 0.02 < np.mean(np.array(chances) < 0.2) < 0.2


def test_power_counts_only_if_sources_could_give_it():
    rng, brain = np.random.default_rng(3), np.diag(np.r_[np.zeros(35), np.full(5, 8.0)])
    noise = rng.normal(size=(40, 50))
    assert power_stands_out(np.sqrt(brain) @ noise, brain) > 0.2
    assert power_stands_out(3 * np.sqrt(brain) @ noise, brain) < 1e-4
    assert power_stands_out(3 * noise, brain) > 0.2
