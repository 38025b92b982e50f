import inspect
import json
from dataclasses import replace

import numpy as np
import pytest

from repro.common.image_options import OPTIONS
from repro.errors import InputError
from repro.forward.phantom import GREY_LEVELS
from repro.inverse.image.methods import METHODS, load
from repro.inverse.image.problem import ImageProblem, mirror

WINDOWS = {"windows": 40, "window_size": 56}
SHORT = {method: {} if method in ("stvsb", "tv") else WINDOWS for method in METHODS}


def error(image, truth):
    return np.linalg.norm(image - truth) / np.linalg.norm(truth)


def test_noiseless_stvsb_recovers_the_phantom_from_22_lines(noisy_phantom, reconstruct):
    truth, problem = noisy_phantom(256, 22, 0)
    image = reconstruct("stvsb", problem, iterations=400, data_weight=100.0, split_weight=10.0)
    assert error(image, truth) < 1e-5


def test_the_papers_errors_with_22_lines(noisy_phantom, reconstruct):
    truth, problem = noisy_phantom(256, 22, 30)
    stvsb = error(reconstruct("stvsb", problem), truth)
    assert 0.22 < stvsb < 0.33
    assert 0.33 < error(reconstruct("uge", problem, windows=30), truth) < 0.4
    tv = error(reconstruct("tv", problem), truth)
    assert error(reconstruct("ec", problem, windows=100), truth) < tv < stvsb


@pytest.mark.parametrize(("percent", "limit"), [(10, 0.03), (30, 0.1)])
def test_the_papers_errors_with_320_lines(noisy_phantom, reconstruct, percent, limit):
    truth, problem = noisy_phantom(256, 320, percent)
    image = reconstruct("ec", problem, windows=60)
    assert error(image, truth) < limit
    assert np.mean(np.abs(image[..., None] - GREY_LEVELS).min(-1) < 0.01) > 0.95


def test_tv_ends_below_the_best_error_of_pylops_and_sigpy(noisy_phantom, reconstruct):
    truth, problem = noisy_phantom(256, 320, 30)
    assert error(reconstruct("tv", problem), truth) < 0.059


def test_the_palette_helps_the_printed_method(noisy_phantom, reconstruct):
    truth, problem = noisy_phantom(128, 22, 10)
    options = {"windows": 100, "window_size": 125}
    grey, coloured = (reconstruct(m, problem, **options) for m in ("uge-printed", "ec-printed"))
    assert grey.min() < -0.05 < 0 <= coloured.min()
    assert error(coloured, truth) < 0.8 * error(grey, truth)


@pytest.mark.parametrize("method", [name for name in METHODS if "-" in name])
def test_only_zero_outside_leaves_a_black_band(noisy_phantom, reconstruct, method):
    truth, problem = noisy_phantom(64, 160, 10)
    image = reconstruct(method, problem, windows=100, window_size=48)
    head = truth.any(axis=1)
    kept = image[head].sum(axis=1) / truth[head].sum(axis=1)
    assert (kept.min() < 0.1) == method.endswith("-printed")


@pytest.mark.parametrize(("lines", "length"), [(320, 8), (320, 20), (22, 20)])
def test_small_windows_reach_what_one_full_window_does_under_long_correlation(
    noisy_phantom, reconstruct, lines, length
):
    """The curvature spans five decades here, and the mean grey is hardly measured."""
    truth, problem = noisy_phantom(128, lines, 30, length)
    whole = reconstruct("uge", problem, windows=1, window_size=128, iterations=2000)
    assert error(reconstruct("uge", problem, window_size=96), whole) < 0.005
    coloured = reconstruct("ec", problem, window_size=96, iterations=1)
    assert error(coloured, truth) < 1.2 * error(reconstruct("tv", problem), truth)


@pytest.mark.parametrize(("lines", "length", "size"), [(22, 0, 125), (22, 2, 96), (320, 2, 96)])
def test_uge_settles_within_ten_windows(noisy_phantom, reconstruct, lines, length, size):
    truth, problem = noisy_phantom(128, lines, 30, length)
    early, late = (reconstruct("uge", problem, windows=n, window_size=size) for n in (10, 500))
    assert error(early, truth) == pytest.approx(error(late, truth), rel=0.05)


def test_uge_finds_a_flat_image_although_its_prior_is_then_all_but_rigid(reconstruct):
    flat = np.ones((48, 48))
    problem = ImageProblem(np.fft.fft2(flat, norm="ortho"), flat > 0, 0.01 * flat)
    assert error(reconstruct("uge", problem, window_size=47), flat) < 0.01


@pytest.mark.parametrize("method", METHODS)
def test_config_defaults_are_the_functions_defaults(method):
    parameters = list(inspect.signature(load(method)).parameters.values())[2:]
    defaults = {p.name: p.default for p in parameters if p.default is not None}
    defaults.pop("shrinkage", None)  # the method's name decides that
    if "-" in method:
        defaults["window_size"] = None  # taken from our completion
    assert OPTIONS[method]().model_dump(mode="json") == json.loads(json.dumps(defaults))


@pytest.mark.parametrize("method", METHODS)
def test_results_repeat_and_ignore_units_and_rounding(noisy_phantom, reconstruct, method):
    truth, problem = noisy_phantom(64, 22, 30, length=2)
    image = reconstruct(method, problem, **SHORT[method])
    assert (image == reconstruct(method, problem, **SHORT[method])).all()
    jitter = 1 + 1e-6 * np.random.default_rng(7).normal(size=truth.shape)
    other = ImageProblem(
        1e-30 * jitter * problem.samples, problem.mask, 1e-60 * problem.noise_spectrum
    )
    assert error(1e30 * reconstruct(method, other, **SHORT[method]), image) < 1e-3


@pytest.mark.parametrize("method", METHODS)
def test_half_the_plane_tells_as_much_as_both_halves(noisy_phantom, reconstruct, method):
    _, problem = noisy_phantom(64, 22, 10)
    index = np.arange(64 * 64).reshape(64, 64)
    half = problem.mask & (index >= mirror(index))
    halved = replace(problem, mask=half, samples=np.where(half, problem.samples, np.nan))
    images = [reconstruct(method, given, **SHORT[method]) for given in (problem, halved)]
    assert error(*images) < 1e-3


@pytest.mark.parametrize("method", ["uge", *(name for name in METHODS if "-" in name)])
def test_a_window_changes_only_its_own_pixels(noisy_phantom, reconstruct, method):
    _, problem = noisy_phantom(64, 22, 10)
    image = reconstruct(method, problem, windows=1, window_size=40)
    assert image.any()
    assert image.any(axis=0).sum() <= 40
    assert image.any(axis=1).sum() <= 40


def test_ec_needs_only_the_ratios_and_not_the_mean(noisy_phantom, reconstruct):
    truth, problem = noisy_phantom(64, 60, 10)
    with_mean = reconstruct("ec", problem, windows=100, window_size=62)
    problem.mask[0, 0] = False
    palette = [70, 0, 7, 28, 14, 21]
    image = reconstruct("ec", problem, windows=100, window_size=62, palette=palette)
    assert error(image, truth) < 1.1 * error(with_mean, truth)


def test_ec_keeps_descending_at_full_attraction(noisy_phantom):
    """If the steps oscillate, the weights drop every late window and the palette never acts."""
    _, problem = noisy_phantom(64, 100, 30, length=2)
    images = list(load("ec")(problem, np.random.default_rng(1), windows=200, window_size=56))
    assert np.abs(images[-1] - images[160]).max() > 0.01


@pytest.mark.parametrize("method", ["tv", "uge", "ec", "uge-printed", "ec-printed"])
def test_samples_known_to_be_noisy_are_discounted(noisy_phantom, reconstruct, method):
    _, problem = noisy_phantom(64, 100, 10)
    clean = reconstruct(method, problem, **SHORT[method])
    stripes = np.zeros((64, 64))
    stripes[9, 3] = stripes[-9, -3] = 10
    ignorant = replace(problem, samples=problem.samples + stripes)
    informed = replace(ignorant, noise_spectrum=problem.noise_spectrum + stripes**2)
    assert error(reconstruct(method, informed, **SHORT[method]), clean) < 0.05
    assert error(reconstruct(method, ignorant, **SHORT[method]), clean) > 0.3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mask": np.ones((8, 9), bool)}, "one shape"),
        ({"mask": np.ones((8, 8))}, "boolean"),
        ({"samples": np.full((8, 8), np.nan)}, "NaN"),
        ({"samples": np.zeros((8, 8))}, "nothing to reconstruct"),
        ({"noise_spectrum": -np.ones((8, 8))}, "negative"),
    ],
)
def test_bad_problems_are_refused(noisy_phantom, change, message):
    with pytest.raises(InputError, match=message):
        replace(noisy_phantom(8, 4, 10)[1], **change)
