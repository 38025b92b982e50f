"""What MNE-Python reads from the .stc and .dip files."""

import json

import mne
import numpy as np
import pytest
from click.testing import CliRunner

from repro import estimate
from repro.cli import main

MOMENT = np.array([20e-9, -30e-9, 10e-9])


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    for name in ("draw_panels", "save_sheet", "render"):
        monkeypatch.setattr(f"repro_tools.eeg.output.folder.{name}", lambda *_: "")


@pytest.fixture
def export(tmp_path, monkeypatch):
    """Return a runner of the command on MNE-Python's objects, which writes to `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def run(forward, evoked, cov, options=""):
        mne.write_forward_solution("a-fwd.fif", forward, overwrite=True)
        evoked.save("a-ave.fif", overwrite=True)
        cov.save("a-cov.fif", overwrite=True)
        inputs = "--leadfield a-fwd.fif --data a-ave.fif --noise-cov a-cov.fif"
        result = CliRunner().invoke(main, f"estimate {inputs} --out . {options}")
        assert result.exit_code == 0, result.output
        return result.output

    return run


@pytest.mark.parametrize(("kind", "fixed"), [("volume", 0), ("surface", 0), ("surface", 1)])
def test_mne_opens_what_is_written(tmp_path, export, forwards, simulate, kind, fixed):
    forward, moment = forwards[kind], MOMENT
    if fixed:
        moment = -3e-8 * forward["src"][1]["nn"][50 - 42]
    export(forward, *simulate(forward, 50, moment), "--fixed" * fixed)

    dipoles = mne.read_dipole(tmp_path / "estimate.dip")
    np.testing.assert_allclose(dipoles.times, [0.1, 0.101, 0.102])
    np.testing.assert_allclose(dipoles.pos[1], forward["source_rr"][50], atol=1e-5)
    np.testing.assert_allclose(dipoles.amplitude[1] * dipoles.ori[1], moment, atol=3e-10)
    stc = mne.read_source_estimate(tmp_path / f"estimate-{'vl' if kind == 'volume' else 'lh'}.stc")
    assert stc.data[:, 1].argmax() == 50
    np.testing.assert_allclose(stc.times, [0.1, 0.101, 0.102], rtol=1e-6)
    for vertices, space in zip(stc.vertices, forward["src"], strict=True):
        np.testing.assert_array_equal(vertices, space["vertno"])


def test_a_mixed_source_space_in_mri_coordinates(tmp_path, export, sensors, forwards, simulate):
    spaces = forwards["surface"]["src"] + forwards["volume"]["src"]
    sphere = mne.make_sphere_model((0, 0, 0), 0.09, relative_radii=(0.9, 1), sigmas=(0.33, 0.1))
    forward = mne.make_forward_solution(sensors, None, spaces, sphere)
    evoked, cov = simulate(forward, 84 + 40, MOMENT)
    export(forward, evoked, cov)
    assert mne.read_source_estimate(tmp_path / "estimate-vl.stc").data[:, 1].argmax() == 40
    assert len(mne.read_source_estimate(tmp_path / "estimate-lh.stc").data) == 84

    forward["coord_frame"] = mne.io.constants.FIFF.FIFFV_COORD_MRI
    turn = mne.transforms.rotation(z=np.pi / 2)
    forward["mri_head_t"] = mne.transforms.Transform("mri", "head", turn)
    (source,) = estimate(forward, evoked, noise_cov=cov, time=0.101).sources
    np.testing.assert_allclose(source.moment, turn[:3, :3] @ MOMENT, rtol=0.01)
    expected = 1e3 * turn[:3, :3] @ forward["source_rr"][84 + 40]
    np.testing.assert_allclose(source.position, expected, atol=1e-6)


def test_force_leaves_no_part_of_the_earlier_estimate(tmp_path, export, forwards, simulate):
    for forward in (forwards["surface"], forwards["volume"]):
        export(forward, *simulate(forward, 50, MOMENT), "--force")
    assert [path.name for path in tmp_path.glob("*.stc")] == ["estimate-vl.stc"]


@pytest.mark.parametrize("method", ["uge", "uge-bayes", "sloreta-block"])
def test_the_norm_over_the_samples_is_the_score(tmp_path, export, forwards, simulate, method):
    export(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT), f"--method {method}")
    stored = json.loads((tmp_path / "estimate.json").read_text())
    frames = mne.read_source_estimate(tmp_path / "estimate-vl.stc").data
    norms = np.linalg.norm(frames, axis=1) / stored["scale"]
    np.testing.assert_allclose(norms, stored["score"], atol=1e-6)
    np.testing.assert_allclose(frames[50] / frames[50].max(), [0.5, 1, 0.8], atol=0.01)


@pytest.mark.parametrize("method", ["MNE", "sLORETA"])
def test_each_sample_is_mne_pythons(tmp_path, export, forwards, simulate, method):
    forward = forwards["surface"]
    evoked, cov = simulate(forward, 50, MOMENT, noise=0.3)
    export(forward, evoked, cov, f"--method {method} --lambda2 0.1 --fixed")
    operator = mne.minimum_norm.make_inverse_operator(
        evoked.info, forward, cov, loose=0, depth=None, fixed=True
    )
    theirs = np.abs(mne.minimum_norm.apply_inverse(evoked, operator, 0.1, method).data)
    ours = mne.read_source_estimate(tmp_path / "estimate-lh.stc").data
    np.testing.assert_allclose(ours, theirs, atol=1e-4 * theirs.max())


def test_too_long_a_window_becomes_one_frame(tmp_path, export, forwards, simulate, monkeypatch):
    monkeypatch.setattr("repro_tools.eeg.output.mne_objects._MAX_VALUES", 100)
    output = export(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT))
    assert "too long for .stc" in output
    stc = mne.read_source_estimate(tmp_path / "estimate-vl.stc")
    assert (stc.data.argmax(), *stc.times) == (50, pytest.approx(0.101))
