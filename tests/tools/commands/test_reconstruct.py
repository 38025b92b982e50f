import numpy as np
import pytest
from click.testing import CliRunner
from scipy.io import savemat

from repro.cli import main
from repro.common.files import hdf5
from repro_tools.image.fourier_data import FourierData, read_fourier_data
from repro_tools.image.reconstruct import build_problem, std_from_percent

shift = np.fft.fftshift


def scene(shape=(33, 46)):
    """An image, its whole transform, and a mask that has no symmetry."""
    image = np.zeros(shape)
    image[5:24, 8:30] = 2
    image[10:16, 12:20] = 6
    radius = np.hypot(np.fft.fftfreq(shape[0])[:, None], np.fft.fftfreq(shape[1]))
    mask = np.random.default_rng(1).random(shape) < np.exp(-4 * radius)
    return image, np.fft.fft2(image, norm="ortho"), mask


IMAGE, FULL, MASK = scene()


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(options, **arrays):
        np.savez("k.npz", **(arrays or {"samples": FULL * MASK, "mask": MASK}))
        arguments = f"reconstruct --samples k.npz --out out {options}".split()
        return CliRunner().invoke(main, arguments, catch_exceptions=False)

    return invoke


def error_of_result(image=IMAGE):
    return np.linalg.norm(np.load("out/reconstruction.npy") - image) / np.linalg.norm(image)


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        ("--method stvsb", 0.05),
        ("--noise-std 0.05", 0.03),
        ("--method uge --noise-percent 3 --set windows=50", 0.25),
        ("--method ec --noise-std 0.05 --palette 0,1,3 --set windows=50", 0.01),
        ("--method uge-printed --noise-std 0.05 --set windows=100", 0.25),
        ("--method ec-printed --noise-std 0.05 --palette 0,1,3 --set windows=100", 0.15),
        ("--method UGE-Mean --noise-std 0.05 --set data_weight=1", 0.15),
        ("--method ec-mean-shrink --noise-std 0.05 --palette 0,1,3", 0.05),
        ("--method ec-shrink --noise-std 0.05 --palette 0,1,3", 0.15),
    ],
)
def test_each_method_on_samples_with_noise_of_their_own(run, options, limit):
    noise = np.random.default_rng(2).normal(size=(*MASK.shape, 2)) @ [1, 1j] * 0.05 / 2**0.5
    result = run(options, samples=FULL + noise, mask=MASK)
    assert result.exit_code == 0
    assert "warning" not in result.output
    assert error_of_result() < limit


@pytest.mark.parametrize("shape", [(33, 46), (32, 32), (31, 35)])
def test_every_way_of_saving_reads_the_same(tmp_path, shape):
    _, full, mask = scene(shape)
    plain = full * mask.size**0.5
    ways = {
        "grid.npz": ({"k": full * mask, "m": mask}, {}),
        "no_mask.npz": ({"k": shift(full * mask)}, {}),
        "nan.npz": ({"k": np.where(mask, full, np.nan), "m": 255 * mask.astype("u1")}, {}),
        "centred.npz": ({"k": shift(full), "m": shift(mask)}, {}),
        "centred_mask.npz": ({"k": full * mask, "m": shift(mask)}, {}),
        "centred_samples.npz": ({"k": shift(full * mask), "m": mask}, {}),
        "told.npz": ({"k": full, "m": shift(mask)}, {"mask_layout": "centred"}),
        "vector.npz": ({"k": shift(plain)[shift(mask)], "m": shift(mask)}, {"norm": "backward"}),
        "named.npz": ({"a": full, "b": 2 * full, "mask": mask}, {"samples_name": "a"}),
        "vector.mat": ({"k": full.T[mask.T], "m": mask.astype(float)}, {}),
        "grid.mat": ({"k": plain / mask.size, "m": mask}, {"norm": "forward"}),
    }
    for name, (arrays, options) in ways.items():
        path = tmp_path / name
        savemat(path, arrays) if path.suffix == ".mat" else np.savez(path, **arrays)
        data = read_fourier_data(path, **options)
        np.testing.assert_allclose(data.samples, full * mask, atol=1e-12, err_msg=name)
        assert name == "no_mask.npz" or (data.mask == mask).all()


def test_mri_convention_with_a_separate_mask(run):
    np.save("m.npy", shift(MASK))
    kspace = shift(np.fft.fft2(np.fft.ifftshift(IMAGE)))
    run("--mask m.npy --noise-std 0 --norm backward --origin center --set iterations=300", k=kspace)
    assert error_of_result() < 1e-3


def test_without_zero_frequency_the_mean_is_zero_and_the_user_is_told(run):
    mask = MASK.copy()
    mask[0, 0] = False
    assert "zero frequency" in run("--noise-percent 1", samples=FULL, mask=mask).output
    assert error_of_result(IMAGE - IMAGE.mean()) < 0.02


def test_a_negative_image_under_uge_draws_a_warning(run):
    result = run("--method uge --noise-percent 1 --set windows=10", samples=-FULL, mask=MASK)
    assert "non_negative=false" in result.output


def test_noise_levels():
    rng = np.random.default_rng(3)
    everywhere = np.ones(MASK.shape, bool)
    real = np.fft.fft2(rng.normal(size=MASK.shape), norm="ortho")
    independent = rng.normal(size=(*MASK.shape, 2)) @ [1, 1j] / 2**0.5
    for noise, variance in ((real, 1), (independent, 0.5)):
        data = FourierData(FULL + noise, everywhere, 1, [])
        assert build_problem(data, 1, 0, []).noise_spectrum[1, 1] == pytest.approx(variance, 0.1)
        assert std_from_percent(data, 100 / np.sqrt(np.mean(IMAGE**2))) == pytest.approx(1, 0.03)


def test_results_are_replaced_only_by_force(run, tmp_path):
    run("--noise-std 5")
    assert "--force" in run("--noise-std 0.01").output
    assert error_of_result() > 0.2
    run("--noise-std 0.01 --force")
    assert error_of_result() < 0.02
    stored = hdf5.load(tmp_path / "out/reconstruction.h5")["image"]
    assert (stored == np.load("out/reconstruction.npy")).all()


NOISE = "--noise-std 0.01"
WHITE = np.fft.fft2(np.random.default_rng(4).normal(size=MASK.shape))


@pytest.mark.parametrize(
    ("options", "arrays", "message"),
    [
        ("", {}, "needs --noise-std"),
        ("--noise-std nan", {}, "out of range"),
        (f"{NOISE} --noise-percent 3", {}, "not both"),
        (f"{NOISE} --method ec", {}, "--palette"),
        (f"{NOISE} --method ec-printed", {}, "--palette"),
        (f"{NOISE} --method ec-mean-shrink", {}, "--palette"),
        (f"{NOISE} --method uge-men", {}, "uge-mean"),
        (f"{NOISE} --method uge-printed --palette 0,1", {}, "no other method"),
        (f"{NOISE} --method ec --palette 1,1", {}, "must all differ"),
        (f"{NOISE} --method ec --palette 0,-1", {}, "check its signs"),
        (f"{NOISE} --set iteration=3", {}, "did you mean 'iterations'"),
        (f"{NOISE} --set iterations=0", {}, "greater than or equal to 1"),
        (f"{NOISE} --mask absent.npy", {}, "absent.npy"),
        (f"{NOISE} --layout centred", {}, "not a real image"),
        (NOISE, {"k": FULL, "m": shift(MASK)}, "--mask-layout centred"),
        (NOISE, {"k": WHITE, "m": MASK}, "give --layout"),
        (NOISE, {"k": FULL * MASK, "m": ~MASK}, "inverted"),
        (NOISE, {"k": FULL * np.exp(1j), "m": MASK}, "not a real image"),
        (NOISE, {"k": FULL, "m": MASK.T}, "the mask asks for"),
        (NOISE, {"k": FULL[MASK][1:], "m": MASK}, "the mask asks for"),
        (NOISE, {"k": FULL[MASK]}, "give --mask"),
        (NOISE, {"samples": IMAGE, "m": MASK}, "is real"),
        (NOISE, {"k": FULL, "mask": IMAGE}, "zeros and ones"),
        (NOISE, {"a": FULL, "b": FULL, "m": MASK}, "--samples-name"),
        (NOISE, {"k": 0 * FULL, "m": MASK}, "all zero"),
        (NOISE, {"k": np.where(abs(FULL) > 20, np.nan, FULL), "m": MASK}, "NaN"),
    ],
)
def test_faults_end_in_one_line_and_no_output(run, tmp_path, options, arrays, message):
    result = run(options, **arrays)
    assert result.exit_code != 0
    assert message in result.output.splitlines()[-1]
    assert not (tmp_path / "out").exists()
