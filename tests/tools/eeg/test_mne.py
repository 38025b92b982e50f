"""MNE-Python's objects and files as input, and its own estimates as the yardstick."""

import json

import mne
import numpy as np
import pytest
from click.testing import CliRunner

from repro import InputError, estimate
from repro.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:dropped")

MOMENT = np.array([20e-9, -30e-9, 10e-9])


@pytest.fixture(autouse=True)
def quiet():
    with mne.use_log_level("error"):
        yield


def run(**options):
    words = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    result = CliRunner().invoke(main, ["estimate", *(w.removesuffix("=True") for w in words)])
    assert result.exit_code == 0, result.output
    return result.output


def difference(forward, evoked, cov, method, time, fixed):
    """Return the largest difference from MNE-Python's map, relative to its peak."""
    operator = mne.minimum_norm.make_inverse_operator(
        evoked.info, forward, cov, loose=0.0 if fixed else 1.0, depth=None, fixed=fixed
    )
    theirs = mne.minimum_norm.apply_inverse(evoked, operator, 1 / 9, method)
    expected = np.abs(theirs.data[:, np.abs(evoked.times - time).argmin()])
    options = {"noise_cov": cov, "time": time, "lambda2": 1 / 9, "fixed": fixed}
    ours = estimate(forward, evoked, method=method.lower(), **options)
    return np.abs(ours.score * ours.scale - expected).max() / expected.max()


@pytest.mark.parametrize("picks", ["eeg", "meg", "all"])
@pytest.mark.parametrize(("method", "fixed"), [("MNE", True), ("sLORETA", True), ("MNE", False)])
def test_linear_maps_equal_mne_pythons(forwards, simulate, picks, method, fixed):
    evoked, cov = simulate(forwards["surface"], 50, MOMENT, noise=0.2)
    evoked.info["bads"] = ["S3", "S30"]
    evoked.pick(picks)
    assert difference(forwards["surface"], evoked, cov, method, 0.101, fixed) < 1e-6


def test_free_sloreta_differs_as_documented(forwards, simulate):
    evoked, cov = simulate(forwards["surface"], 50, MOMENT, noise=0.2)
    assert difference(forwards["surface"], evoked, cov, "sLORETA", 0.101, False) > 0.1


@pytest.mark.parametrize("noise", ["cov", "diagonal", "percent"])
def test_eeg_and_meg_together(forwards, simulate, noise):
    evoked, cov = simulate(forwards["volume"], 40, MOMENT)
    options = {
        "cov": {"noise_cov": cov},
        "diagonal": {"noise_cov": cov.copy().as_diag()},
        "percent": {"noise_percent": 1},
    }[noise]
    result = estimate(forwards["volume"], evoked, time=0.101, **options)
    assert (result.sources[0].index, result.info["rank"]) == (40, 47)
    np.testing.assert_allclose(result.sources[0].moment, MOMENT, rtol=0.01)
    np.testing.assert_allclose(
        result.sources[0].position, 1e3 * forwards["volume"]["source_rr"][40]
    )


def test_one_noise_level_serves_one_kind_of_channel(forwards, simulate):
    evoked, _ = simulate(forwards["volume"], 40, MOMENT)
    with pytest.raises(InputError, match="eeg and grad and mag"):
        estimate(forwards["volume"], evoked, noise_std=1e-6)
    assert estimate(forwards["volume"], evoked.pick("mag"), noise_std=1e-15).info["rank"] == 12


def test_the_covariance_is_divided_by_the_number_of_averages(forwards, simulate):
    evoked, cov = simulate(forwards["volume"], 40, MOMENT, noise=2.0)
    expected = estimate(forwards["volume"], evoked, noise_cov=cov).probability
    evoked.nave = 1
    unscaled = estimate(forwards["volume"], evoked, noise_cov=cov).probability
    scaled = estimate(forwards["volume"], evoked, noise_cov=cov.data / 9).probability
    np.testing.assert_allclose(scaled, expected, atol=1e-9)
    assert np.abs(unscaled - expected).max() > 0.05


def test_channels_match_by_name_and_all_bad_lists_count(forwards, simulate):
    forward = forwards["volume"].copy()
    evoked, cov = simulate(forward, 40, MOMENT)
    forward["info"]["bads"], evoked.info["bads"], cov["bads"] = ["S1"], ["S25"], ["S26"]
    evoked.data[[1, 25, 26]] = np.nan
    evoked.del_proj().reorder_channels(evoked.ch_names[:0:-1]).rename_channels(str.lower)
    cov = mne.pick_channels_cov(cov, cov.ch_names[5:-1] + cov.ch_names[:5], [], ordered=True)
    result = estimate(forward, evoked, noise_cov=cov, time=0.101)
    assert result.info["dropped"] == {
        "not in the data": ["S0"],
        "marked bad": ["S1", "S25", "S26"],
        "not in the covariance": ["S47"],
    }
    np.testing.assert_allclose(result.sources[0].moment, MOMENT, rtol=0.01)


@pytest.mark.parametrize("applied", [False, True])
def test_projectors_act_on_the_lead_field_too(forwards, simulate, applied):
    evoked, cov = simulate(forwards["volume"], 40, MOMENT)
    for rows in (slice(0, 12), slice(24, 48)):
        artefact = np.random.default_rng(3).standard_normal(rows.stop - rows.start)
        artefact /= np.linalg.norm(artefact)
        evoked.data[rows] += 30 * np.abs(evoked.data[rows]).max() * artefact[:, None]
        entries = {"nrow": 1, "ncol": len(artefact), "row_names": None, "data": artefact[None]}
        entries["col_names"] = evoked.ch_names[rows]
        evoked.add_proj(mne.Projection(data=entries, desc=str(rows)))
    if applied:
        evoked.apply_proj()
    evoked.info["bads"] = ["S2", "S40"]
    result = estimate(forwards["volume"], evoked, noise_cov=cov, time=0.101)
    assert result.info["rank"] == 48 - 2 - 3
    np.testing.assert_allclose(result.sources[0].moment, MOMENT, rtol=0.01)


def test_moments_are_cartesian_in_a_surface_oriented_forward(forwards, simulate):
    evoked, cov = simulate(forwards["surface"], 50, MOMENT)
    rotated = mne.convert_forward_solution(forwards["surface"], surf_ori=True)
    moment = estimate(rotated, evoked, noise_cov=cov, time=0.101).sources[0].moment
    np.testing.assert_allclose(moment, MOMENT, rtol=0.01)


def test_conditions_are_chosen_never_guessed(forwards, simulate):
    left, cov = simulate(forwards["volume"], 40, MOMENT)
    right, _ = simulate(forwards["volume"], 12, MOMENT)
    right.comment = "Right"
    for condition, index in (("right", 12), (0, 40), ("1", 12)):
        result = estimate(forwards["volume"], [left, right], noise_cov=cov, condition=condition)
        assert result.sources[0].index == index
    for condition, message in ((None, "0 'Left', 1 'Right'"), ("rihgt", "did you mean 'Right'")):
        with pytest.raises(InputError, match=message):
            estimate(forwards["volume"], [left, right], noise_cov=cov, condition=condition)


@pytest.fixture
def files(tmp_path):
    def save(forward, evoked, cov):
        paths = {
            "leadfield": tmp_path / "a-fwd.fif",
            "data": tmp_path / "a-ave.fif",
            "noise_cov": tmp_path / "a-cov.fif",
        }
        mne.write_forward_solution(paths["leadfield"], forward, overwrite=True)
        mne.write_evokeds(paths["data"], [evoked, evoked], overwrite=True)
        cov.save(paths["noise_cov"], overwrite=True)
        return paths

    return save


@pytest.mark.parametrize("part", ["leadfield", "data", "noise_cov"])
@pytest.mark.parametrize("share", [0.01, 0.5, 0.9])
def test_a_cut_off_fif_file_is_refused(files, forwards, simulate, part, share):
    paths = files(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT))
    whole = paths[part].read_bytes()
    paths[part].write_bytes(whole[: int(share * len(whole))])
    with pytest.raises(InputError, match=f"{paths[part].name} is cut off"):
        estimate(paths["leadfield"], paths["data"], noise_cov=paths["noise_cov"], condition=0)


@pytest.fixture
def recorded(public_data):
    return {
        "leadfield": public_data / "mne" / "sample-eeg-vol15-fwd.fif",
        "data": public_data / "mne" / "test-ave.fif.gz",
        "noise_cov": public_data / "mne" / "test-cov.fif",
    }


@pytest.mark.parametrize("method", ["MNE", "sLORETA"])
def test_a_real_recording_gives_mne_pythons_map(recorded, method):
    forward = mne.read_forward_solution(recorded["leadfield"])
    evoked = mne.read_evokeds(recorded["data"], "Right Auditory")
    assert (
        difference(forward, evoked, mne.read_cov(recorded["noise_cov"]), method, 0.1, True) < 1e-6
    )


def test_a_real_recording_gives_the_best_fitting_dipole(tmp_path, recorded):
    output = run(**recorded, condition="Left Auditory", time=0.1, out=tmp_path)
    assert "dropped 306 (not in the lead field): MEG 0113" in output

    evoked = mne.read_evokeds(recorded["data"], "Left Auditory").pick("eeg")
    white, _ = mne.cov.compute_whitener(mne.read_cov(recorded["noise_cov"]), evoked.info, pca=True)
    gain = white @ mne.read_forward_solution(recorded["leadfield"])["sol"]["data"]
    data = white @ evoked.data[:, np.abs(evoked.times - 0.1).argmin()]
    fits = [np.linalg.lstsq(block, data)[:2] for block in np.split(gain, 449, axis=1)]
    best = np.argmin([residual for _, residual in fits])
    (source,) = json.loads((tmp_path / "estimate.json").read_text())["sources"]
    assert source["index"] == best
    np.testing.assert_allclose(source["moment"], fits[best][0], rtol=1e-5)
