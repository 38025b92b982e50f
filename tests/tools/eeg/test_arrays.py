"""`repro.estimate` on bare arrays, with the faults that users of other tools report."""

import subprocess
import sys

import numpy as np
import pytest

import repro
from repro import InputError, estimate
from repro.common.files import limits


def test_two_dipoles_are_found_and_the_inputs_left_alone(case):
    gain, data = case.gain.copy(), case.data.copy()
    result = estimate(gain, data, positions=case.positions, **case.options)
    case.check(result)
    assert isinstance(result, repro.Estimate)
    assert isinstance(result.sources[0], repro.Source)
    np.testing.assert_array_equal(result.sources[1].position, case.positions[31])
    assert result.probability.sum() == pytest.approx(2)
    assert result.goodness_of_fit > 0.9999
    assert np.array_equal(gain, case.gain)
    assert np.array_equal(data, case.data)


def test_importing_needs_no_numpy_and_arrays_need_no_mne():
    script = """
import sys, repro
assert "numpy" not in sys.modules
import numpy as np
gain = np.random.default_rng(1).standard_normal((8, 5, 1))
assert repro.estimate(gain, gain[:, 2, 0], noise_std=1e-3).sources[0].index == 2
assert not {"mne", "h5py", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("d", [1, 2, 3, 4])
@pytest.mark.parametrize("method", ["uge", "sloreta-block"])
def test_any_number_of_components(case, method, d):
    gain = case.rng.standard_normal((20, 30, d))
    moment = np.arange(1.0, d + 1)
    (source,) = estimate(gain, gain[:, 11] @ moment, method=method, noise_percent=1).sources
    assert source.index == 11
    np.testing.assert_allclose(source.moment, moment)


@pytest.mark.parametrize("method", ["uge", "mne", "sloreta", "sloreta-block"])
@pytest.mark.parametrize("noise", ["noise_std", "noise_percent", "noise_cov"])
def test_the_reference_of_the_data_does_not_matter(case, method, noise):
    root = 300 * case.std * (np.eye(20) + 0.1 * case.rng.standard_normal((20, 20)))
    results = []
    for weights in (np.zeros(20), np.eye(20)[0], np.full(20, 1 / 20)):  # none, Cz, average
        montage = np.eye(20) - weights
        levels = {
            "noise_std": 300 * case.std,
            "noise_percent": 30,
            "noise_cov": montage @ root @ root.T @ montage.T,
        }
        options = {"method": method, "n_sources": 2, noise: levels[noise]}
        results.append(estimate(case.gain, montage @ case.data, **options))
    for result in results[1:]:
        np.testing.assert_allclose(result.score, results[0].score, atol=1e-8)
        np.testing.assert_allclose(result.sources[0].moment, results[0].sources[0].moment, 1e-8)


def test_without_a_reference_an_offset_is_signal(case):
    shifted = case.data + case.data.std()
    case.check(estimate(case.gain, shifted, **case.options))
    result = estimate(case.gain, shifted, reference="none", **case.options)
    assert result.info["rank"] == 20
    assert result.goodness_of_fit < 0.95


def test_meg_known_by_its_names_is_never_referenced(case):
    names = [f"MEG {k:04d}" for k in range(20)]
    result = estimate(case.gain, case.data, channels=names, **case.options)
    assert (result.info["rank"], result.info["reference"]) == (20, "none")


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("reference", ["average", "none"])
def test_a_singular_covariance_in_single_precision(case, sign, reference):
    basis = np.linalg.qr(np.column_stack([np.ones(20), case.rng.standard_normal((20, 19))]))[0]
    spectrum = np.r_[sign * 5e-10, sign * 5e-10, np.linspace(0.1, 1, 18)]
    cov = (case.std**2 * (basis * spectrum) @ basis.T).astype(np.float32)
    data = basis[:, 2:] @ basis[:, 2:].T @ case.data
    result = estimate(case.gain, data, n_sources=2, noise_cov=cov, reference=reference)
    assert result.info["rank"] == 18
    case.check(result)


def test_the_ways_to_state_the_noise_agree(case):
    std = 0.2 * np.std(case.data)  # the RMS of the referenced data
    expected = estimate(case.gain, case.data, noise_std=std, method="mne").score
    for options in (
        {"noise_percent": 20},
        {"noise_std": np.full(20, std)},
        {"noise_cov": np.full(20, std**2)},
        {"noise_std": 1e3 * std, "unit": "mV", "data": 1e3 * case.data},
        {"noise_cov": np.full(20, 1e12 * std**2), "unit": "uV", "data": 1e6 * case.data},
        {"noise_cov": 4 * std**2 * np.eye(20), "n_averages": 4},
    ):
        score = estimate(case.gain, method="mne", **{"data": case.data, **options}).score
        np.testing.assert_allclose(score, expected, rtol=1e-9)


@pytest.mark.parametrize("fault", ["zero", "huge", "duplicate"])
@pytest.mark.parametrize(("method", "count"), [("uge", 2), ("uge", 1), ("sloreta-block", 1)])
def test_a_broken_block_does_not_hide_the_source(case, fault, method, count):
    case.gain[:, 35] = {"zero": 0, "huge": 1e4 * case.gain[:, 35], "duplicate": case.gain[:, 2]}[
        fault
    ]
    case.positions[35] = case.positions[2]
    data = case.data if count == 2 else case.gain[:, 7] @ [1e-8, 2e-8, 0]
    options = {"method": method, "n_sources": count, "positions": case.positions}
    result = estimate(case.gain, data, noise_std=case.std, **options)
    assert [source.index for source in result.sources] == [7, 31][:count]
    assert np.isfinite(result.score).all()


def test_column_orders_and_transposed_matrices(case):
    interleaved = case.gain.reshape(20, -1)
    blocked = np.hstack([case.gain[:, :, axis] for axis in range(3)])
    case.check(estimate(interleaved, case.data, columns="interleaved", **case.options))
    case.check(estimate(blocked, case.data, columns="blocked", **case.options))
    result = estimate(blocked.T, case.data[None], columns="blocked", **case.options)
    case.check(result)
    assert ["transposed" in note for note in result.info["notes"]] == [True, True]


def test_a_window_shares_its_sources_and_can_be_cut(case):
    course = np.array([0.0, 0.0, 1.0, -2.0, 0.5])
    data = np.outer(case.data, course) + 1e-5 * case.rng.standard_normal((20, 1))
    options = {"baseline": (0, 1), **case.options}
    case.check(estimate(case.gain, data, time=2, **options))
    moment = estimate(case.gain, data, window=(2, 4), **options).sources[0].moment
    np.testing.assert_allclose(moment, np.outer([30e-9, -10e-9, 20e-9], course[2:]), atol=2e-10)


def test_an_excluded_channel_may_hold_nan(case):
    case.data[3] = case.gain[3, 0, 0] = np.nan
    result = estimate(case.gain, case.data, channels=case.names, exclude="e3", **case.options)
    assert result.info["dropped"] == {"marked bad": ["E3"]}
    case.check(result)


GAIN = np.random.default_rng(2).standard_normal((8, 10, 3))
DATA = GAIN[:, 0, 0]
FLAT = GAIN.reshape(8, 30)
HOLE = np.where(np.arange(8) == 2, np.nan, 1.0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"gain": FLAT}, "plain 8×30 matrix"),
        ({"gain": FLAT, "n_components": 3}, "order of the lead field's columns is ambiguous"),
        ({"gain": FLAT, "positions": np.ones((10, 3))}, "ambiguous"),
        ({"gain": FLAT[:, :29], "columns": "blocked"}, "29 columns are not divisible by d = 3"),
        ({"gain": FLAT, "positions": np.ones((7, 3))}, "30 columns do not divide among 7"),
        ({"positions": np.ones((9, 3))}, "9 positions"),
        ({"gain": GAIN.transpose(1, 0, 2)}, "looks transposed"),
        ({"gain": GAIN * HOLE[:, None, None]}, "NaN or infinity in the lead field, at channel #3"),
        ({"gain": 0 * GAIN}, "lead field is all zero"),
        ({"gain": 0 * GAIN, "method": "mne", "lambda2": 0.1}, "lead field is all zero"),
        ({"data": DATA * HOLE}, "NaN or infinity in the data, at channel #3"),
        ({"data": np.ma.masked_invalid(HOLE)}, "NaN or infinity in the data"),
        ({"data": 0 * DATA}, "all zero"),
        ({"data": np.full(8, 0.3)}, "all zero once the reference"),
        ({"data": DATA[:7]}, "7 channels and the lead field 8"),
        ({"data": DATA * 1j}, "complex"),
        ({"data": np.ones((8, 2, 2))}, "average the trials"),
        ({"n_sources": 3}, "9 parameters, more than the data's rank of 7"),
        ({"n_sources": 1.5}, "number of sources"),
        ({"n_sources": "auto"}, "only uge-bayes"),
        ({"method": "sLoreta3"}, "did you mean 'sloreta'"),
        ({"reference": "Cz"}, "unknown reference"),
        ({"noise_std": None}, "exactly one"),
        ({"noise_percent": 5}, "exactly one"),
        ({"noise_std": 0}, "positive"),
        ({"noise_std": None, "noise_percent": np.nan}, "positive"),
        ({"noise_std": None, "noise_cov": np.ones((8, 7))}, "not square"),
        ({"noise_std": None, "noise_cov": np.eye(7)}, "covariance has 7 channels"),
        ({"noise_std": None, "noise_cov": np.diag(HOLE)}, "NaN or infinity, at channel #3"),
        ({"time": 5}, "outside the data"),
        ({"time": 0, "window": (0, 0)}, "not both"),
        ({"lambda2": 0.1}, "apply only to mne"),
        ({"exclude": ["Oz"]}, "no such channel"),
        ({"fixed": True}, "no normals"),
        ({"channels": ["a"] * 8}, "twice"),
        ({"gain": np.broadcast_to(1.0, (8, limits.MAX_POSITIONS + 1, 3))}, "limit of 500,000"),
        ({"gain": np.broadcast_to(1.0, (limits.MAX_CHANNELS + 1, 5, 3))}, "limit of 2,048"),
        ({"gain": np.broadcast_to(1.0, (2000, 100_000, 3))}, "values in the lead field"),
    ],
)
def test_bad_input_is_refused_by_its_cause(change, message):
    with pytest.raises(InputError, match=message) as caught:
        estimate(**{"gain": GAIN, "data": DATA, "noise_std": 0.1, **change})
    assert "\n" not in str(caught.value)


def test_the_limits_admit_what_users_bring():
    with pytest.raises(InputError):
        limits.check_gain_shape((512, 1_000_000, 3))
    limits.check_gain_shape((512, 100_000, 3))
