"""`uge-bayes` on data that do not come from its own model."""

import warnings

import mne
import numpy as np
import pytest
from scipy import signal
from scipy.spatial import KDTree

import repro
from repro_bench import meg
from repro_bench.simulated_recordings import Kind, simulate
from repro_tools.eeg.output import sentences
from shells import shell_lead_field

GRID = np.mgrid[-70:71:10, -70:71:10, -30:71:10].reshape(3, -1).T.astype(float)
GRID = GRID[np.linalg.norm(GRID, axis=1) < 74] + 0.01
PLACES = np.array([[-42.0, 7, 41], [33, -38, 12], [4, 47, 33]])
MONTAGE = mne.channels.make_standard_montage("biosemi64", head_size=0.092)
CAP = 1e3 * np.array(list(MONTAGE.get_positions()["ch_pos"].values()))
SPANS = {"baseline": (0, 199), "window": (200, 219)}


def lead(places, skull=1.0, cap=CAP):
    return shell_lead_field(cap, places, (80, 86, 92), (0.33, 0.01 * skull, 0.4))


GAIN = lead(GRID)


def fields(places, rng, **errors):
    """One column of unit RMS for each source."""
    columns = np.einsum("mkd,kd->mk", lead(places, **errors), rng.normal(size=places.shape))
    return columns / columns.std(axis=0)


def background(rng, n_times=220):
    dipoles = GAIN[:, rng.choice(len(GRID), 150), rng.integers(3, size=150)]
    courses = signal.lfilter([1], [1, -0.9], rng.normal(size=(150, 100 + n_times)))[:, 100:]
    noise = dipoles @ courses
    return noise / noise.std() + 0.2 * rng.normal(size=noise.shape)


def estimate(data, **options):
    options = {"method": "uge-bayes", "n_sources": "auto", "positions": GRID} | options
    with warnings.catch_warnings(action="ignore"):
        return repro.estimate(GAIN, 1e-6 * data, **options)


def holds(result, places):
    nearest = KDTree(GRID).query(places)[1]
    return [any(k in source.region for source in result.sources) for k in nearest]


@pytest.mark.parametrize("true_std", [0.3, 1, 10])
def test_noise_of_any_level_is_no_source(true_std):
    result = estimate(true_std * np.random.default_rng(1).normal(size=64), noise_std=1e-6)
    assert result.sources == ()
    assert result.info["n_sources_posterior"]["0"] > 0.8
    assert not result.score.any()
    assert any("no few dipoles" in text for text in result.info["warnings"]) == (true_std > 1)


def test_background_activity_is_no_source_but_a_response_in_it_is():
    rng = np.random.default_rng(2)
    assert [len(estimate(background(rng), **SPANS).sources) for _ in range(3)] == [0, 0, 0]
    data = background(rng)
    data[:, 200:] += 3 * fields(PLACES[:1], rng) * np.hanning(20)
    result = estimate(data, **SPANS)
    assert (len(result.sources), holds(result, PLACES[:1])) == (1, [True])
    assert result.info["noise_source"] == "baseline"


def test_a_window_without_a_baseline_says_what_is_assumed():
    noise = np.cumsum(np.random.default_rng(3).normal(size=(64, 30)), axis=1)
    result = estimate(noise, noise_std=1e-6)
    assert result.sources == ()
    assert any("no baseline" in note for note in result.info["notes"])


@pytest.mark.parametrize("method", ["uge", "sloreta", "sloreta-block"])
def test_the_baseline_serves_every_method_better_than_white_noise(method):
    rng, errors = np.random.default_rng(4), []
    for place in PLACES[:, None]:
        data = background(rng)
        data[:, 200:] += 0.8 * fields(place, rng)
        runs = [
            estimate(data, method=method, n_sources=1, **SPANS, **noise)
            for noise in ({}, {"noise_std": 1e-6})
        ]
        errors.append([np.linalg.norm(run.sources[0].position - place) for run in runs])
    learnt, white = np.mean(errors, axis=0)
    assert learnt < white


@pytest.mark.parametrize("skull", [0.5, 2])
def test_a_wrong_head_is_covered_only_if_allowed_for(skull):
    rng = np.random.default_rng(5)
    moved = CAP + 3.5 * rng.normal(size=CAP.shape)
    data = fields(PLACES[:2], rng, skull=skull, cap=moved).sum(axis=1) + 0.02 * rng.normal(size=64)
    wary = estimate(data, noise_std=2e-8, head_error="individual")
    assert (len(wary.sources), holds(wary, PLACES[:2])) == (2, [True, True])
    trusting = estimate(data, noise_std=2e-8, n_sources=2)
    assert trusting.info["head_error"] == "none"
    assert (
        sum(len(s.region) for s in trusting.sources) < sum(len(s.region) for s in wary.sources) / 3
    )


def test_named_electrodes_get_an_individual_head_error():
    data = fields(PLACES[:1], np.random.default_rng(6))[:, 0]
    result = estimate(data, noise_percent=5, n_sources=1, channels=MONTAGE.ch_names)
    assert result.info["head_error"] == "individual"


def test_a_patch_is_one_source():
    rng = np.random.default_rng(7)
    offsets = np.c_[np.mgrid[-5:6:2.5, -5:6:2.5].reshape(2, -1).T, np.zeros(25)]
    normals = np.array([0, 0, 1]) + offsets / 5
    field = np.einsum("mkd,kd->m", lead(np.array([30, 20, 55]) + offsets), normals)
    result = estimate(field / field.std() + 0.005 * rng.normal(size=64), noise_std=5e-9)
    assert len(result.sources) == 1
    assert np.linalg.norm(result.sources[0].position - [30, 20, 55]) < 5


@pytest.mark.parametrize("with_baseline", [False, True])
def test_bad_channels_are_named_and_move_nothing(with_baseline):
    rng = np.random.default_rng(8)
    field = fields(PLACES[:1], rng)
    clean = 0.05 * background(rng) if with_baseline else 0.05 * rng.normal(size=(64, 220))
    clean[:, 200:] += field
    dead, reversed_, loose = np.argsort(-np.abs(field[:, 0]))[[6, 12, 40]]
    data = clean.copy()
    data[dead], data[reversed_] = 0, -data[reversed_]
    data[loose] += 3 * rng.normal(size=220)
    options = SPANS if with_baseline else {"window": SPANS["window"], "noise_std": 5e-8}
    good, bad = estimate(clean, **options), estimate(data, **options)
    assert good.info["dropped"] == {}
    assert bad.info["dropped"] == {
        "found bad": [f"#{k + 1}" for k in sorted([dead, reversed_, loose])]
    }
    assert len(bad.sources) == 1
    assert np.linalg.norm(bad.sources[0].position - good.sources[0].position) < 2


def test_a_flat_reference_channel_is_not_bad():
    rng = np.random.default_rng(9)
    data = 0.2 * background(rng)
    data[:, 200:] += fields(PLACES[:1], rng)
    assert estimate(data - data[47], **SPANS).info["dropped"] == {}


def test_weight_at_the_most_sources_allowed_is_a_warning():
    rng = np.random.default_rng(10)
    data = fields(PLACES[:2], rng) @ rng.normal(size=(2, 8)) + 0.05 * rng.normal(size=(64, 8))
    for most, warned in ((2, True), (3, False)):
        result = estimate(data, noise_std=5e-8, max_sources=most)
        assert list(result.info["n_sources_posterior"]) == [str(n) for n in range(most + 1)]
        assert len(result.sources) == 2
        assert any("--max-sources" in text for text in result.info["warnings"]) == warned


@pytest.mark.parametrize("condition", range(4))
def test_recorded_eeg_has_no_source_before_the_stimulus(public_data, condition):
    files = [public_data / "mne" / name for name in ("sample-eeg-vol15-fwd.fif", "test-ave.fif.gz")]
    options = {"method": "uge-bayes", "n_sources": "auto", "condition": condition}
    options["noise_cov"] = public_data / "mne/test-cov.fif"
    with warnings.catch_warnings(action="ignore"):
        before = repro.estimate(*files, baseline=(-0.2, -0.1), window=(-0.09, -0.01), **options)
        assert before.sources == ()
        if condition == 3:  # the right visual field, so the left occipital lobe
            after = repro.estimate(*files, baseline=(-0.2, 0), window=(0.08, 0.12), **options)
            x, y, _ = after.sources[0].position
            assert x < 0
            assert y < -40


@pytest.mark.parametrize(
    ("size", "error", "count"), [(0.06, "none", 2), (0.06, "template", 1), (0.3, "template", 2)]
)
def test_a_source_counts_only_if_it_exceeds_the_heads_error(size, error, count):
    rng = np.random.default_rng(11)
    data = fields(PLACES[:2], rng) @ [1, size] + 0.002 * rng.normal(size=64)
    assert len(estimate(data, noise_std=2e-9, head_error=error).sources) == count


def test_a_given_number_of_sources_keeps_a_faint_one():
    rng = np.random.default_rng(12)
    data = fields(PLACES[:2], rng) * [1, 0.05] + 1e-3 * rng.normal(size=(64, 2))
    result = estimate(data, noise_std=1e-9, n_sources=2, head_error="individual")
    assert holds(result, PLACES[:2]) == [True, True]


def test_two_dipoles_a_centimetre_apart_count_as_one_in_a_real_head():
    rng = np.random.default_rng(13)
    data = fields(PLACES[0] + [[0, -5, 0], [0, 5, 0]], rng) + 1e-3 * rng.normal(size=(64, 2))
    (source,) = estimate(data, noise_std=1e-9, head_error="individual").sources
    assert np.linalg.norm(source.position - PLACES[0]) < 5


def test_a_baseline_that_overlaps_the_window_does_not_learn_the_response():
    rng = np.random.default_rng(14)
    data = 0.1 * background(rng)
    data[:, 200:] += fields(PLACES[:1], rng)
    assert len(estimate(data, baseline=(0, 219), window=(200, 219)).sources) == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"positions": GRID / 1000, "head_error": "template"}, "needs positions in mm"),
        ({"method": "uge", "n_sources": 1, "head_error": "template"}, "only to uge-bayes"),
        ({"n_sources": 1, "max_sources": 3}, "only with n_sources='auto'"),
    ],
)
def test_options_that_cannot_apply_are_refused(options, message):
    with pytest.raises(repro.InputError, match=message):
        estimate(np.arange(64.0), noise_std=1e-6, **options)


def test_orientations_stored_as_positions_are_refused():
    gain, positions = GAIN.reshape(64, -1, 1), np.repeat(GRID, 3, axis=0)
    with pytest.raises(repro.InputError, match="positions repeat"):
        repro.estimate(
            gain, gain[:, 7, 0], method="uge-bayes", positions=positions, noise_percent=5
        )


def test_noisier_channels_are_no_source_and_are_not_called_bad():
    found, dropped = 0, 0
    for seed in range(6):
        rng = np.random.default_rng([12, seed])
        own = signal.lfilter([0.45], [1, -0.9], rng.normal(size=(64, 300)))[:, 100:]
        own[rng.choice(64, 10, replace=False)] *= 3.5
        result = estimate(own, baseline=(0, 149), window=(150, 199))
        found, dropped = found + len(result.sources), dropped + len(result.info["dropped"])
    assert (found, dropped) == (0, 0)


def from_trials(trials, n_before):
    info = mne.create_info(MONTAGE.ch_names, 100, "eeg")
    epochs = mne.EpochsArray(1e-6 * trials, info, tmin=-n_before / 100)
    options = {"method": "uge-bayes", "n_sources": "auto", "channels": MONTAGE.ch_names}
    spans = {"baseline": (epochs.tmin, -0.01), "window": (0, epochs.tmax)}
    with warnings.catch_warnings(action="ignore"):
        return repro.estimate(GAIN, epochs, positions=GRID, **options, **spans)


def test_trials_with_two_samples_of_baseline_each_serve():
    rng = np.random.default_rng(13)
    trials = rng.normal(size=(60, 64, 8))
    trials[:, :, 2:] += fields(PLACES[:1], rng)
    assert holds(from_trials(trials, 2), PLACES[:1]) == [True]


def test_trials_that_are_alike_in_the_window_fall_back_on_the_baseline():
    rng = np.random.default_rng(18)
    trials = rng.normal(size=(12, 64, 25))
    trials[:, :, :20] -= trials[:, :, :20].mean(axis=2, keepdims=True)
    trials[:, :, 20:] = fields(PLACES[:1], rng) + 0.3 * rng.normal(size=(64, 5))
    result = from_trials(trials, 20)
    assert holds(result, PLACES[:1]) == [True]
    assert not any("trials differ" in note for note in result.info["notes"])


@pytest.mark.parametrize(("mean", "count"), [(0, 0), (5, 1)])
def test_activity_that_the_baseline_lacks_is_a_source_only_if_the_trials_agree(mean, count):
    rng = np.random.default_rng(16)
    trials = rng.normal(size=(40, 64, 25))
    trials[:, :, 20:] += fields(PLACES[:1], rng) * rng.normal(mean, 3, (40, 1, 1))
    assert len(from_trials(trials, 20).sources) == count


@pytest.mark.parametrize(
    ("span", "size", "warned"),
    [
        ((185, 199), 0.6, True),
        ((185, 199), 8, False),
        ((0, 99), 0.6, True),
        ((99, 199), 0.6, False),
    ],
)
def test_a_weak_response_after_a_short_baseline_is_doubted(span, size, warned):
    rng = np.random.default_rng(17)
    data = rng.normal(size=(64, 220))
    data[:, 200:] += size * fields(PLACES[:1], rng)
    result = estimate(data, baseline=span, window=(200, 219))
    assert len(result.sources) == 1
    assert any("too short" in text for text in result.info["warnings"]) == warned


def test_a_source_with_two_likely_places_says_so():
    left = GRID[:, 0] < -25
    twins = {"positions": np.r_[GRID[left], GRID[left] * [-1, 1, 1]], "method": "uge-bayes"}
    rng = np.random.default_rng(14)
    data = 1e-6 * (fields(PLACES[:1], rng)[:, 0] + 0.3 * rng.normal(size=64))
    with warnings.catch_warnings(action="ignore"):
        result = repro.estimate(np.hstack([GAIN[:, left]] * 2), data, noise_std=3e-7, **twins)
    other = result.info["alternatives"][0]
    assert np.linalg.norm(other["positions"][0] - [-1, 1, 1] * result.sources[0].position) < 10
    assert 0.25 < other["probability"] < 0.6
    assert any("may lie around" in text for text in result.info["warnings"])
    assert estimate(1e6 * data, noise_std=3e-7).info["warnings"] == []


def test_a_strong_pair_is_found_though_either_alone_fits_worse_than_no_source():
    assumed, rng = meg.assumed(step=9), np.random.default_rng(15)
    actual = meg.actual(rng, 200)
    options = {"positions": assumed.positions, "channels": assumed.channels, "n_sources": "auto"}
    for _ in range(6):
        _, data, std, _ = simulate(actual, Kind(percent=0.3), 2, rng)
        with warnings.catch_warnings(action="ignore"):
            result = repro.estimate(
                assumed.gain, data, noise_std=std, method="uge-bayes", **options
            )
        assert len(result.sources) >= 2


def lateral_pair(rng):
    places = np.array([[48.0, -8, 12], [-48, -8, 12]])
    field = np.einsum("mkd,kd->m", lead(places, skull=0.7), [[0.3, 0.4, 1], [-0.3, 0.4, 1]])
    return places, field / field.std() + 0.05 * rng.normal(size=64)


@pytest.mark.parametrize("options", [{}, {"mirrored": True}, {"mirrored": True, "n_sources": 2}])
def test_a_mirrored_pair_is_found_and_called_bilateral(options):
    places, data = lateral_pair(np.random.default_rng(19))
    result = estimate(data, noise_std=5e-8, head_error="individual", **options)
    assert (result.info["outcome"], holds(result, places)) == ("bilateral", [True, True])
    assert sentences.answer(result).startswith("The response is bilateral. Two sources")


def test_a_pair_that_passes_for_one_deep_source_is_doubted():
    rng = np.random.default_rng(20)
    data = lateral_pair(rng)[1] + 0.5 * rng.normal(size=64)
    result = estimate(data, noise_std=5e-7, head_error="template", n_sources=1)
    assert result.info["outcome"] in ("bilateral", "widespread")
    assert any("bilateral" in text or "widespread" in text for text in result.info["warnings"])


def test_a_mirrored_pair_needs_a_midline():
    wedge = (GRID[:, 0] + GRID[:, 2] > 10) & (GRID[:, 1] + GRID[:, 2] > 10)
    with pytest.raises(repro.InputError, match="left and a right half"):
        repro.estimate(
            GAIN[:, wedge], GAIN[:, 7, 0], positions=GRID[wedge], noise_percent=5, mirrored=True
        )


def test_strong_activity_everywhere_is_a_widespread_response_and_not_none():
    rng = np.random.default_rng(21)
    data = 0.05 * background(rng)
    everywhere = np.einsum("mkd,kdt->mt", GAIN, rng.normal(size=(len(GRID), 3, 20)))
    data[:, 200:] += everywhere / everywhere.std()
    result = estimate(data, head_error="individual", **SPANS)
    assert result.sources
    assert result.info["outcome"] == "widespread"
    assert "is widespread" in sentences.answer(result)


def test_a_shallow_source_is_focal_and_gets_no_warning():
    rng = np.random.default_rng(22)
    data = fields(1.15 * PLACES[:1], rng, skull=0.7)[:, 0] + 0.05 * rng.normal(size=64)
    info = estimate(data, noise_std=5e-8, head_error="individual").info
    assert (info["outcome"], info["warnings"], info["alternatives"]) == ("focal", [], [])


def test_a_lone_deep_source_in_a_real_head_may_be_widespread():
    rng = np.random.default_rng(25)
    data = fields(0.4 * PLACES[:1], rng)[:, 0] + 0.02 * rng.normal(size=64)
    for error, is_doubted in (("individual", True), ("none", False)):
        said = estimate(data, noise_std=2e-8, head_error=error).info["warnings"]
        assert any("widespread" in text for text in said) == is_doubted


def test_a_given_source_in_noise_alone_is_doubted():
    result = estimate(np.random.default_rng(23).normal(size=64), noise_std=1e-6, n_sources=1)
    assert (len(result.sources), result.info["outcome"]) == (1, "none")
    assert any("only fit noise" in text for text in result.info["warnings"])


@pytest.mark.parametrize("n_baseline", [6, 15, 60])
@pytest.mark.parametrize("seed", range(3))
def test_a_short_baseline_does_not_overrule_a_stated_covariance(seed, n_baseline):
    rng = np.random.default_rng([24, seed])
    mixing = np.c_[np.eye(64), 100 * rng.normal(size=(64, 3))]  # interference that it cancels
    slow = signal.lfilter([0.6], [1, -0.8], rng.normal(size=(67, 300)))[:, 80:]
    data, place = mixing @ slow, PLACES[seed : seed + 1]
    data[:, 200:] += 8 * fields(place, rng)
    options = {"noise_cov": 1e-12 * mixing @ mixing.T, "window": SPANS["window"]}
    results = estimate(data, **options), estimate(data, baseline=(200 - n_baseline, 199), **options)
    without, given = (np.linalg.norm(result.sources[0].position - place) for result in results)
    assert (len(results[1].sources), results[1].info["dropped"]) == (1, {})
    assert given < without + 3


def test_the_phantoms_dipoles_are_found_once(public_data):
    averages = mne.read_evokeds(public_data / "known/phantom-ave.fif", verbose="error")
    truth = np.genfromtxt(public_data / "known/phantom.csv", delimiter=",", names=True)
    points = np.mgrid[-64:65:8, -64:65:8, 8:65:8].reshape(3, -1).T
    points = points[np.linalg.norm(points, axis=1) < 70] / 1e3
    with mne.use_log_level("error"):
        space = mne.setup_volume_source_space(pos={"rr": points, "nn": points})
        sphere = mne.make_sphere_model((0, 0, 0), None)
        forward = mne.make_forward_solution(averages[0].info, None, space, sphere)
    options = {"method": "uge-bayes", "n_sources": "auto", "window": (0.05, 0.07)}
    options |= {"noise_cov": public_data / "known/phantom-cov.fif", "baseline": (-0.07, -0.02)}
    for average, row in list(zip(averages, truth, strict=True))[::4]:
        with warnings.catch_warnings(action="ignore"):
            (source,) = repro.estimate(forward, average, **options).sources
        assert np.linalg.norm(source.position - [row[axis] for axis in "xyz"]) < 4
