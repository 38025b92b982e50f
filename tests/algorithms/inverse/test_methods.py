import numpy as np
import pytest
import scipy.linalg

from repro.errors import InputError
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel, cached_model
from repro.inverse.whitening import whitener

PAPER_METHODS = ["mne", "sloreta", "sloreta-block", "uge"]


def average_model(gain, cov, positions=None):
    return SourceModel(gain, whitener(cov, np.ones((len(cov), 1))), positions)


def test_linear_methods_equal_their_formulas():
    rng = np.random.default_rng(1)
    gain, data, theta = rng.normal(size=(8, 11, 2)), rng.normal(size=8), 0.3
    cov = np.cov(rng.normal(size=(8, 30)))
    flat = gain.reshape(8, -1)
    inverse = np.linalg.inv(theta * flat @ flat.T + cov)
    back = (flat.T @ inverse @ data).reshape(11, 2)
    grams = np.einsum("mka,mn,nkb->kab", gain, inverse, gain)
    expected = {
        "mne": theta * back,
        "sloreta": back / np.sqrt(np.einsum("kaa->ka", grams)),
        "sloreta-block": [
            np.linalg.solve(scipy.linalg.sqrtm(gram), b)
            for gram, b in zip(grams, back, strict=True)
        ],
    }
    for method, z in expected.items():
        estimate = solve(SourceModel(gain, whitener(cov)), data, method, 1, prior_variance=theta)
        np.testing.assert_allclose(estimate.score * estimate.scale, np.linalg.norm(z, axis=1))


@pytest.mark.parametrize(
    ("method", "low", "high"), [("sloreta-block", 1, 1), ("uge", 1, 1), ("mne", 0.02, 0.5)]
)
def test_share_of_noiseless_single_sources_found(ball, method, low, high):
    rng, gain = np.random.default_rng(2), ball(ball.grid(18))
    model = average_model(gain, np.eye(40) * (1e-4 * gain.std()) ** 2)
    found = [
        solve(model, gain[:, k] @ rng.normal(size=3), method, 1).sources[0].index == k
        for k in range(model.n_positions)
    ]
    assert low <= np.mean(found) <= high


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_units_channel_order_and_reference_do_not_matter(ball, method):
    rng, positions = np.random.default_rng(3), ball.grid(18)
    gain = ball(positions)
    clean = gain[:, 20] @ [1, 2, 3] + gain[:, 120] @ [3, -1, 0]
    root = 0.01 * clean.std() * rng.normal(size=(40, 90))
    data, cov = clean + root @ rng.normal(size=90), root @ root.T
    plain = solve(average_model(gain, cov, positions), data, method, 2)

    order, to_first = rng.permutation(40), np.eye(40) - np.eye(40)[0]
    change = 1e-6 * to_first[order]
    model = average_model(1e3 * gain[order], change @ cov @ change.T, positions)
    changed = solve(model, change @ data, method, 2)
    np.testing.assert_allclose(changed.score, plain.score, atol=1e-7)
    for ours, theirs in zip(changed.sources, plain.sources, strict=True):
        assert ours.index == theirs.index
        np.testing.assert_allclose(ours.moment * 1e9, theirs.moment, rtol=1e-6)


def test_whitener_finds_a_projector_in_a_float32_covariance_of_mixed_units():
    rng = np.random.default_rng(4)
    units = np.r_[np.full(10, 1e-5), np.full(12, 1e-14)]
    removed = np.r_[rng.normal(size=10), np.zeros(12)]
    projector = np.eye(22) - np.outer(removed, removed) / (removed @ removed)
    cov = projector @ (np.cov(rng.normal(size=(22, 200))) * np.outer(units, units)) @ projector
    white = whitener(cov.astype(np.float32))
    np.testing.assert_allclose(white @ cov @ white.T, np.eye(21), atol=1e-5)
    assert np.abs(white @ removed * 1e-5).max() < 1e-5


@pytest.mark.parametrize(
    ("cov", "message"),
    [
        ([[1, 2], [2, 1]], "negative eigenvalue"),
        ([[1, 0.5], [0, 1]], "symmetric"),
        ([[0, 0], [0, 0]], "positive"),
    ],
)
def test_whitener_refuses_what_is_no_covariance(cov, message):
    with pytest.raises(InputError, match=message):
        whitener(np.array(cov))


@pytest.mark.parametrize(
    ("data", "method", "size", "message"),
    [
        (np.ones(6), "uge", 1, "all zero"),
        (np.full(6, np.nan), "uge", 1, "NaN"),
        (np.arange(6), "uge", 2, "rank of 5"),
        (np.arange(6), "uge", "auto", "only uge-bayes"),
        (np.arange(6), "uge", 0, "1 or more"),
        (np.arange(6), "loreta", 1, "did you mean 'sloreta'"),
    ],
)
def test_impossible_requests_are_refused(data, method, size, message):
    model = average_model(np.random.default_rng(5).normal(size=(6, 4, 3)), np.eye(6))
    with pytest.raises(InputError, match=message):
        solve(model, data, method, size)


def test_a_model_is_reused_until_its_gain_is_edited():
    gain = np.ones((4, 3, 1))
    first = cached_model(gain, np.eye(4))
    assert cached_model(gain.copy(), np.eye(4)) is first
    gain[0] = 2
    assert cached_model(gain, np.eye(4)) is not first


@pytest.mark.parametrize("flat", [0, 1e-9, 1e-7, 1e-4])
def test_whitener_keeps_every_projector_beside_a_flat_channel(flat):
    removed = np.c_[np.ones(32), np.random.default_rng(6).normal(size=32), np.ones(32)]
    white = whitener(np.diag(np.r_[np.ones(31), flat**2]), removed)
    assert len(white) == 30
    assert np.abs(white @ removed).max() < 1e-5
