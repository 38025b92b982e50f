"""A unit or a frame is reported only where it is known."""

import mne
import numpy as np
import pytest

from repro import estimate
from repro.common.files import hdf5
from repro_tools.eeg.estimate import run
from repro_tools.eeg.options import choose
from repro_tools.formats.gain_layout import Layout
from repro_tools.formats.lead_fields import load_lead_field
from repro_tools.formats.recordings import load_recording

NAMES = [f"EEG {k:03d}" for k in range(20)]


@pytest.mark.parametrize(
    ("title", "times", "scale"),
    [
        ("time", np.arange(-200, 800, 4), 1e-3), ("time", np.arange(-50, 50), 1e-3),
        ("time", np.arange(-0.2, 0.8, 0.004), 1), ("time", np.arange(100), 1),
        ("time (s)", np.arange(-200, 800, 4), 1), ("time (ms)", np.arange(100), 1e-3),
    ],
)  # fmt: skip
def test_times_are_ms_only_where_seconds_are_implausible(tmp_path, title, times, scale):
    table = np.c_[times, np.ones((len(times), 2))]
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header=f"{title},Cz,Pz", comments="")
    np.testing.assert_allclose(load_recording(tmp_path / "a.csv").times, scale * times)


@pytest.mark.parametrize("unit", [" (µV)", " [uv]", " (ΜV)", "（µV）"])
def test_a_unit_in_a_title_however_it_is_spelt(tmp_path, unit):
    (tmp_path / "a.csv").write_text(f"Cz{unit},Pz{unit}\n1.5,2.5\n", encoding="utf-8")
    recording = load_recording(tmp_path / "a.csv")
    assert (recording.channels.names, recording.unit) == (("Cz", "Pz"), "uV")


@pytest.mark.parametrize("time", [0.1, 100])
def test_an_export_in_ms_and_microvolts_that_says_neither(case, mat, time):
    times = np.arange(-100.0, 200, 20)
    data = mat(EEG={"data": np.outer(1e6 * case.data, times == 100) + 1, "times": times})
    result = estimate(case.gain, data, channels=NAMES, n_sources=2, noise_percent=0.1, time=time)
    case.check(result)
    assert result.info["times"] == [0.1]
    assert all(word in " ".join(result.info["notes"]) for word in ("as ms", "as µV"))


@pytest.mark.parametrize(("scale", "unit", "is_si"), [(1, None, 1), (1e6, None, 0), (1e6, "uV", 1)])
def test_data_too_large_for_volts_leave_the_moments_without_a_unit(case, scale, unit, is_si):
    options = choose(case.gain, None, 2, noise_percent=0.1, channels=NAMES, unit=unit)
    outcome = run(case.gain, scale * case.data, options)
    assert outcome.problem.lead.is_si == is_si
    case.check(outcome.estimate, 1 if is_si else scale)


@pytest.mark.parametrize(
    ("fields", "is_si", "frame"),
    [
        ({"coordsys": "ctf", "cfg": {"normalize": "no"}}, True, "ctf"),
        ({"coordsys": "mni", "cfg": {"normalize": "column"}}, False, "mni"),
        ({"cfg": {"weight": np.arange(40.0)}}, False, "unknown"),
        ({"unit": "mm", "cfg": "Created by SimNIBS 4.1"}, True, "mri"),
    ],
)
def test_fieldtrips_units_and_frames(case, mat, fields, is_si, frame):
    grid = {"leadfield": list(case.gain.transpose(1, 0, 2)), "pos": case.positions, "unit": "m"}
    lead = load_lead_field(mat(grid=grid | fields), Layout())
    assert (lead.is_si, lead.frame, lead.is_eeg_or_meg) == (is_si, frame, True)


@pytest.mark.parametrize("axes", [0, (0, 2)])
def test_a_normalised_array_has_no_unit(case, axes):
    gain = case.gain / np.linalg.norm(case.gain, axis=axes, keepdims=True)
    assert not load_lead_field(gain, Layout()).is_si


def test_what_our_files_say_of_their_head(case, tmp_path):
    def read(config=None, **fields):
        hdf5.save(tmp_path / "a.h5", {"gain": case.gain, **fields}, config=config or {})
        lead = load_lead_field(tmp_path / "a.h5", Layout())
        return lead.frame, lead.is_template, lead.is_eeg_or_meg, np.shape(lead.sensors)

    assert read() == ("unknown", False, False, ())
    assert read(channels=NAMES) == ("unknown", False, True, ())
    assert read({"tissues": {}}) == ("mri", False, True, ())
    template = {"frame": "mni", "is_template": True, "sensors": case.positions[:20]}
    assert read(**template) == ("mni", True, True, (20, 3))


def test_microvolts_in_an_mne_object_are_not_taken_for_volts(case):
    evoked = mne.EvokedArray(1e6 * case.data[:, None], mne.create_info(case.names, 100.0, "eeg"))
    cov = mne.Covariance((1e6 * case.std) ** 2 * np.eye(20), case.names, [], [], 1000)
    result = estimate(case.gain, evoked, n_sources=2, noise_cov=cov, unit="uV")
    case.check(result)
    assert 0.3 < result.info["residual_to_noise"] < 3
    names = mne.channels.make_standard_montage("biosemi32").ch_names[:20]
    evoked.rename_channels(dict(zip(case.names, names, strict=True)))
    result = estimate(case.gain, evoked, channels=names, **case.options)
    assert "moments are in arbitrary units" in result.info["notes"][0]
