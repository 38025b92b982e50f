"""Counts of samples and of trials, and kinds of sensor."""

import mne
import numpy as np
import pytest

from repro import estimate
from repro_tools.eeg.steps.noise_from_few_samples import regularised


@pytest.mark.parametrize("n_samples", [8, 22])
@pytest.mark.parametrize("tool", ["mne", "brainstorm", "fieldtrip"])
def test_a_covariance_of_few_samples_is_shrunk(case, mat, tool, n_samples):
    cov = case.std**2 * np.cov(case.rng.standard_normal((20, n_samples)))
    timelock = {"cov": cov, "dof": np.full((20, 2), n_samples / 2), "time": np.array([0, 0.01])}
    given = {
        "mne": mne.Covariance(cov, case.names, [], [], n_samples - 1),
        "brainstorm": mat("b", NoiseCov=cov, nSamples=np.full((20, 20), n_samples)),
        "fieldtrip": mat("f", timelock=timelock),
    }[tool]
    with pytest.warns(UserWarning, match=r"only \d+ samples, so it was shrunk"):
        result = estimate(case.gain, case.data, n_sources=2, noise_cov=given)
    case.check(result)
    assert result.info["rank"] == 19
    assert 0.2 < result.info["residual_to_noise"] < 3


def test_a_low_rank_with_no_count_of_samples_is_a_warning(case):
    cov = case.std**2 * np.cov(case.rng.standard_normal((20, 8)))
    with pytest.warns(UserWarning, match="too few samples"):
        estimate(case.gain, case.data, noise_cov=cov)


def test_shrinking_nears_the_truth_and_keeps_a_rank_that_is_the_datas_own():
    rng = np.random.default_rng(0)
    root = np.linalg.qr(rng.standard_normal((60, 30)))[0] * np.linspace(1, 2, 30)
    sample = np.cov(root @ rng.standard_normal((30, 40)))
    shrunk = regularised(sample, 39, np.full(60, "mag"), np.empty((60, 0))).covariance
    assert np.linalg.matrix_rank(shrunk, tol=1e-8) == 30
    assert np.linalg.norm(shrunk - root @ root.T) < 0.6 * np.linalg.norm(sample - root @ root.T)


def test_fieldtrips_dof_counts_the_trials(case, mat):
    data = mat(erp={"avg": case.data[:, None], "dof": np.full((20, 1), 50.0)})
    ours = estimate(case.gain, data, n_sources=2, noise_cov=50 * case.std**2 * np.eye(20)).info
    theirs = estimate(case.gain, case.data, **case.options).info
    assert ours["residual_to_noise"] == pytest.approx(theirs["residual_to_noise"])


def test_magnetometers_and_gradiometers_are_told_by_their_names(case):
    names = [f"MEG {k // 3 + 11:03d}{k % 3 + 1}" for k in range(20)]
    is_mag = np.arange(20) % 3 == 0
    scale = np.where(is_mag, 1e-7, 3e-6)
    gain, data = scale[:, None, None] * case.gain, scale * case.data
    std = [0.1 * np.sqrt(np.mean(data[is_mag == kind] ** 2)) for kind in is_mag]
    ours, theirs = (
        estimate(gain, data, channels=names, method="mne", **noise).score
        for noise in ({"noise_percent": 10}, {"noise_std": std})
    )
    np.testing.assert_allclose(ours, theirs)
    with pytest.warns(UserWarning, match="grad and mag"):
        estimate(gain, data, channels=names, noise_std=1e-13)
