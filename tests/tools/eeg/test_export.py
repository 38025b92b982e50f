"""What MNE-Python makes of an estimate, and of its .stc and .dip files."""

import json
import pickle
from dataclasses import replace

import matplotlib.pyplot as plt
import mne
import nibabel
import numpy as np
import pytest
from click.testing import CliRunner

from repro import InputError, estimate
from repro.cli import main
from repro_tools.eeg.template.lead_field import template_lead_field
from repro_tools.formats.recordings import load_recording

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


@pytest.fixture
def on_template(small_template):
    """Return an average of one dipole in the left hand area, and the dipole's place."""
    info = mne.create_info(mne.channels.make_standard_montage("biosemi32").ch_names, 100, "eeg")
    lead = template_lead_field(load_recording(mne.EvokedArray(np.eye(32), info)), None)
    index = np.linalg.norm(lead.positions - [-40, -26, 54], axis=1).argmin()
    values = np.outer(lead.gain[:, index] @ MOMENT, [0.5, 1, 0.8])
    return mne.EvokedArray(values, info, tmin=0.1), lead.positions[index]


def peak_of(image):
    *voxel, frame = np.unravel_index(image.get_fdata().argmax(), image.shape)
    return nibabel.affines.apply_affine(image.affine, voxel), frame


@pytest.mark.parametrize(
    ("method", "mode"), [("sloreta-block", "stat_map"), ("uge", "glass_brain")]
)
def test_the_template_comes_back_in_mni_space(tmp_path, on_template, method, mode):
    evoked, place = on_template
    result = pickle.loads(
        pickle.dumps(estimate("template", evoked, method=method, noise_percent=2))
    )
    stc, src = result.to_stc()
    result.save(tmp_path)
    stored = mne.read_source_estimate(tmp_path / "estimate-volume-vl.stc")
    stored_src = mne.read_source_spaces(tmp_path / "estimate-volume-src.fif")
    for image in (
        stc.as_volume(src),
        stored.as_volume(stored_src),
        stc.as_volume(src, dest="surf"),
    ):
        found, frame = peak_of(image)
        np.testing.assert_allclose(found, place, atol=2.6)
        assert frame == 1
    np.testing.assert_allclose(stc.times, evoked.times)
    assert np.linalg.norm(stc.data, axis=1).max() == pytest.approx(result.scale)
    plt.close(stc.plot(src, mode=mode, show=False))

    to_mri = mne.read_trans(f"{mne.__path__[0]}/data/fsaverage/fsaverage-trans.fif")
    for dipoles in (result.to_dipole(), mne.read_dipole(tmp_path / "estimate.dip")):
        found = 1e3 * mne.transforms.apply_trans(to_mri, dipoles.pos[1])
        np.testing.assert_allclose(found, place, atol=0.02)
        moment = to_mri["trans"][:3, :3] @ dipoles.ori[1] * dipoles.amplitude[1]
        np.testing.assert_allclose(moment, MOMENT, rtol=0.01)


def test_an_ica_components_map_gives_its_dipole(on_template):
    evoked, place = on_template
    rng = np.random.default_rng(0)
    maps = np.column_stack([evoked.data[:, 1], evoked.data.std() * rng.standard_normal((32, 2))])
    raw = mne.io.RawArray(maps @ rng.laplace(size=(3, 5000)), evoked.info)
    with pytest.warns(RuntimeWarning, match="high-pass"):
        ica = mne.preprocessing.ICA(3, method="infomax", rng=0).fit(raw)
    components = ica.get_components()
    number = np.abs(np.corrcoef(maps[:, 0], components.T)[0, 1:]).argmax()
    component = mne.EvokedArray(1e-6 * components[:, [number]], ica.info)
    result = estimate("template", component, n_sources=1, noise_percent=10)
    assert np.linalg.norm(result.sources[0].mni - place) < 10


def test_a_cortex_keeps_its_own_source_space(tmp_path, forwards, simulate):
    evoked, cov = simulate(forwards["surface"], 50, MOMENT)
    result = estimate(forwards["surface"], evoked, noise_cov=cov)
    stc, src = result.to_stc()
    assert isinstance(stc, mne.SourceEstimate)
    result.save(tmp_path)
    for spaces in (src, mne.read_source_spaces(tmp_path / "estimate-src.fif")):
        places = np.vstack([s["rr"][v] for s, v in zip(spaces, stc.vertices, strict=True)])
        found = places[stc.data[:, 1].argmax()]
        np.testing.assert_allclose(found, result.to_dipole().pos[0], atol=1e-7)


def test_a_forwards_volume_can_be_drawn_with_or_without_an_mri(
    tmp_path, sensors, forwards, simulate
):
    image = nibabel.MGHImage(np.ones((16, 16, 16), "f4"), np.diag([10, 10, 10, 1.0]))
    image.to_filename(tmp_path / "T1.mgz")
    options = {"pos": 25.0, "sphere": (0, 0, 0, 0.07), "exclude": 10, "add_interpolator": False}
    space = mne.setup_volume_source_space(mri=tmp_path / "T1.mgz", **options)
    sphere = mne.make_sphere_model((0, 0, 0), 0.09, relative_radii=(0.9, 1), sigmas=(0.33, 0.1))
    for forward in (mne.make_forward_solution(sensors, None, space, sphere), forwards["volume"]):
        evoked, cov = simulate(forward, 50, MOMENT)
        stc, src = estimate(forward, evoked, noise_cov=cov).to_stc()
        values = stc.as_volume(src, dest="surf").get_fdata()[..., 1]
        peak = src[0]["rr"][values.ravel(order="F") == values.max()]
        np.testing.assert_allclose(peak.mean(axis=0), forward["source_rr"][50], atol=2e-3)


@pytest.mark.parametrize("frame", ["mri", "ctf", "acpc", "unknown"])
def test_dipoles_reach_head_coordinates_by_the_sensors(tmp_path, forwards, simulate, frame):
    forward = mne.pick_types_forward(forwards["volume"], meg=False, eeg=True)
    evoked = simulate(forwards["volume"], 50, MOMENT)[0].pick("eeg")
    turn, shift = mne.transforms.rotation(0.3, 0, -np.pi / 2)[:3, :3], [3, -20, 40]
    lead = {
        "gain": forward["sol"]["data"].reshape(24, -1, 3) @ turn.T,
        "positions": 1e3 * forward["source_rr"] @ turn.T + shift,
        "channels": evoked.ch_names,
        "frame": frame,
    }
    sensors = np.array([channel["loc"][:3] for channel in evoked.info["chs"]])
    np.savez(tmp_path / "lead.npz", **lead, sensors=1e3 * sensors @ turn.T + shift)
    result = estimate(tmp_path / "lead.npz", evoked, noise_percent=0.1)
    with pytest.warns(UserWarning, match="laying the lead field's sensors"):
        dipoles = result.to_dipole()
    np.testing.assert_allclose(dipoles.pos[1], forward["source_rr"][50], atol=1e-6)
    np.testing.assert_allclose(dipoles.amplitude[1] * dipoles.ori[1], MOMENT, atol=3e-10)
    if frame != "mri":
        return
    stc, src = result.to_stc()
    np.testing.assert_allclose(peak_of(stc.as_volume(src))[0], lead["positions"][50], atol=13)
    plt.close(stc.plot(src, show=False))
    np.savez(tmp_path / "lead.npz", **lead)
    with pytest.raises(InputError, match="head coordinates"):
        estimate(tmp_path / "lead.npz", evoked, noise_percent=0.1).to_dipole()


def test_ctf_axes_are_turned_and_no_source_is_an_empty_dipole(tmp_path, case):
    np.savez(tmp_path / "lead.npz", gain=case.gain, positions=case.positions, frame="ctf")
    result = estimate(tmp_path / "lead.npz", case.data, **case.options)
    front, left, up = case.positions[7] / 1e3
    with pytest.warns(UserWarning, match="turning CTF's axes"):
        np.testing.assert_allclose(result.to_dipole().pos[0], [-left, front, up])
    with pytest.warns(UserWarning, match="turning CTF's axes"):
        assert len(replace(result, sources=()).to_dipole()) == 0


def test_save_writes_what_the_command_writes(tmp_path, export, forwards, simulate):
    export(forwards["volume"], *simulate(forwards["volume"], 50, MOMENT))
    result = estimate("a-fwd.fif", "a-ave.fif", noise_cov="a-cov.fif")
    written = result.save("saved")
    assert [path.name for path in written] == sorted(p.name for p in tmp_path.glob("estimate*"))
    assert written[0].parent.name == "saved"
    ours, theirs = (
        json.loads((tmp_path / d / "estimate.json").read_text()) for d in ("saved", ".")
    )
    assert ours | {"settings": None} == theirs | {"settings": None}
    with pytest.raises(InputError, match="exists"):
        result.save("saved")
    assert result.save("saved", force=True) == written


def test_arrays_without_positions_are_saved_but_not_placed(tmp_path, case):
    result = estimate(case.gain, case.data, n_sources=2, noise_std=np.full(20, case.std))
    result.save(tmp_path)
    assert json.loads((tmp_path / "estimate.json").read_text())["settings"]["data"] == "<ndarray>"
    for convert in (result.to_stc, result.to_dipole):
        with pytest.raises(InputError, match="position"):
            convert()
