"""What MNE-Python reads from the .stc and .dip files."""

import json

import mne
import numpy as np
import pytest
from click.testing import CliRunner

from repro import estimate
from repro.cli.main import main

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


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    for name in ("draw_panels", "save_sheet", "render"):
        monkeypatch.setattr(f"repro.report.estimate_folder.{name}", lambda *_: "")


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


@pytest.mark.parametrize(("kind", "fixed"), [("volume", 0), ("surface", 0), ("surface", 1)])
def test_mne_opens_what_is_written(tmp_path, files, forwards, simulate, kind, fixed):
    forward, moment = forwards[kind], MOMENT
    if fixed:
        moment = -3e-8 * forward["src"][1]["nn"][50 - 42]
    paths = files(forward, *simulate(forward, 50, moment))
    run(**paths, condition=0, out=tmp_path, **({"fixed": True} if fixed else {}))

    dipoles = mne.read_dipole(tmp_path / "estimate.dip")
    np.testing.assert_allclose(dipoles.times, [0.1, 0.101, 0.102])
    np.testing.assert_allclose(dipoles.pos[1], forward["source_rr"][50], atol=1e-5)
    np.testing.assert_allclose(dipoles.amplitude[1] * dipoles.ori[1], moment, atol=3e-10)
    stc = mne.read_source_estimate(tmp_path / f"estimate-{'vl' if kind == 'volume' else 'lh'}.stc")
    assert stc.data[:, 1].argmax() == 50
    np.testing.assert_allclose(stc.times, [0.1, 0.101, 0.102], rtol=1e-6)
    for vertices, space in zip(stc.vertices, forward["src"], strict=True):
        np.testing.assert_array_equal(vertices, space["vertno"])


def test_a_mixed_source_space_in_mri_coordinates(tmp_path, files, sensors, forwards, simulate):
    spaces = forwards["surface"]["src"] + forwards["volume"]["src"]
    sphere = mne.make_sphere_model((0, 0, 0), 0.09, relative_radii=(0.9, 1), sigmas=(0.33, 0.1))
    forward = mne.make_forward_solution(sensors, None, spaces, sphere)
    evoked, cov = simulate(forward, 84 + 40, MOMENT)
    run(**files(forward, evoked, cov), condition=0, out=tmp_path)
    assert mne.read_source_estimate(tmp_path / "estimate-vl.stc").data[:, 1].argmax() == 40
    assert len(mne.read_source_estimate(tmp_path / "estimate-lh.stc").data) == 84

    forward["coord_frame"] = mne.io.constants.FIFF.FIFFV_COORD_MRI
    turn = mne.transforms.rotation(z=np.pi / 2)
    forward["mri_head_t"] = mne.transforms.Transform("mri", "head", turn)
    (source,) = estimate(forward, evoked, noise_cov=cov, time=0.101).sources
    np.testing.assert_allclose(source.moment, turn[:3, :3] @ MOMENT, rtol=0.01)
    expected = 1e3 * turn[:3, :3] @ forward["source_rr"][84 + 40]
    np.testing.assert_allclose(source.position, expected, atol=1e-6)


def test_force_leaves_no_part_of_the_earlier_estimate(tmp_path, files, forwards, simulate):
    for forward in (forwards["surface"], forwards["volume"]):
        paths = files(forward, *simulate(forward, 50, MOMENT))
        run(**paths, condition=0, out=tmp_path, force=True)
    assert [path.name for path in tmp_path.glob("*.stc")] == ["estimate-vl.stc"]


@pytest.mark.parametrize("method", ["uge", "uge-bayes", "sloreta-block"])
def test_the_norm_over_the_samples_is_the_score(tmp_path, files, forwards, simulate, method):
    paths = files(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT))
    run(**paths, condition=0, out=tmp_path, method=method)
    stored = json.loads((tmp_path / "estimate.json").read_text())
    frames = mne.read_source_estimate(tmp_path / "estimate-vl.stc").data
    norms = np.linalg.norm(frames, axis=1) / stored["scale"]
    np.testing.assert_allclose(norms, stored["score"], atol=1e-6)
    np.testing.assert_allclose(frames[50] / frames[50].max(), [0.5, 1, 0.8], atol=0.01)


@pytest.mark.parametrize("method", ["MNE", "sLORETA"])
def test_each_sample_is_mne_pythons(tmp_path, files, forwards, simulate, method):
    forward = forwards["surface"]
    evoked, cov = simulate(forward, 50, MOMENT, noise=0.3)
    options = {"method": method, "lambda2": 0.1, "fixed": True}
    run(**files(forward, evoked, cov), condition=0, out=tmp_path, **options)
    operator = mne.minimum_norm.make_inverse_operator(
        evoked.info, forward, cov, loose=0, depth=None, fixed=True
    )
    theirs = np.abs(mne.minimum_norm.apply_inverse(evoked, operator, 0.1, method).data)
    ours = mne.read_source_estimate(tmp_path / "estimate-lh.stc").data
    np.testing.assert_allclose(ours, theirs, atol=1e-4 * theirs.max())


def test_too_long_a_window_becomes_one_frame(tmp_path, files, forwards, simulate, monkeypatch):
    monkeypatch.setattr("repro.io.tools.mne_python.export._MAX_VALUES", 100)
    paths = files(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT))
    assert "too long for .stc" in run(**paths, condition=0, out=tmp_path)
    stc = mne.read_source_estimate(tmp_path / "estimate-vl.stc")
    assert (stc.data.argmax(), *stc.times) == (50, pytest.approx(0.101))
