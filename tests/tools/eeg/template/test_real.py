"""Other people's recordings: each reads as its own program has it, and makes anatomical sense."""

import warnings

import mne
import numpy as np
import pytest

import repro
from repro_tools.formats.recordings import load_recording

pytestmark = pytest.mark.usefixtures("small_template")


@pytest.fixture
def folder(public_data):
    return public_data / "recordings"


def estimate(path, **options):
    with warnings.catch_warnings(action="ignore"):
        return repro.estimate("template", path, **{"method": "uge"} | options)


def volts(recording):
    rows = np.array(recording.channels.kinds) == "eeg"
    return recording.values[rows] * {"V": 1, "uV": 1e-6}[recording.unit]


@pytest.mark.parametrize(
    ("first", "second", "conditions"),
    [
        ("eeglab/eeglab_data.set", "edf/visual_clinical.edf", ("square", "square")),
        ("brainvision/visual.vhdr", "fif/visual_raw.fif", ("S1", 1)),
        ("besa/simulation_oldstyle.avr", "besa/simulation.mul", (None, None)),
    ],
)
def test_one_recording_in_two_formats(folder, first, second, conditions):
    one, other = map(load_recording, (folder / first, folder / second), conditions)
    np.testing.assert_allclose(volts(one), volts(other), atol=0.1e-6)  # the step of the coarsest


def test_our_own_readers_agree_with_mne(folder):
    with warnings.catch_warnings(action="ignore"), mne.use_log_level("error"):
        raw = mne.io.read_raw_eeglab(folder / "eeglab/eeglab_data.set", eog="auto")
        theirs = {
            "eeglab/eeglab_data.set": mne.Epochs(
                raw, event_id="square", baseline=(None, -0.005)
            ).average(),
            "eeglab/eeglab_data_epochs_ica.set": mne.read_epochs_eeglab(
                folder / "eeglab/eeglab_data_epochs_ica.set"
            ).average(),
            "besa/simulation.avr": mne.read_evoked_besa(folder / "besa/simulation.avr"),
        }
    for name, evoked in theirs.items():
        epoch = (-0.2, 0.5) if name.endswith("data.set") else None
        ours = load_recording(folder / name, "square" if "eeglab" in name else None, epoch)
        np.testing.assert_allclose(volts(ours), evoked.data, atol=1e-11)
        np.testing.assert_allclose(ours.times, evoked.times, atol=1e-9)


@pytest.mark.parametrize(
    ("name", "condition", "n_trials", "n_electrodes"),
    [
        ("bdf/biosemi64.bdf", 128, 1, 66),
        ("edf/clinical25.edf", None, 12, 19),
        ("edf/annotated.edf", "s10", 4, 32),
        ("brainvision/test.vhdr", "S255", 5, 26),
        ("brainvision/bv_segexport_bin.vhdr", "s11", 4, 32),
        ("eeglab/one_file_epochs.set", "s11", 4, 32),
        ("fieldtrip/trials.mat", None, 4, 32),
        ("erplab/mmn.erp", "Deviants", 156, 28),
    ],
)
def test_the_other_files_run(folder, name, condition, n_trials, n_electrodes):
    info = estimate(folder / name, condition=condition, time=0.1, noise_percent=20).info
    assert (info["n_averages"], len(info["channels"])) == (n_trials, n_electrodes)


def test_the_median_nerve_p30_is_in_the_left_hand_area(folder):
    result = estimate(folder / "fif/median_nerve-ave.fif", window=(0.028, 0.03))
    assert np.linalg.norm(result.sources[0].position - [-38, -24, 55]) < 20
    assert not result.info["eyes"]


def test_blinks_are_the_eyes_and_responses_are_not(folder):
    path = folder / "eeglab/eeglab_data.set"
    for peak in (4.10, 24.94, 42.84, 73.16, 92.08, 135.52, 165.91):
        assert estimate(path, time=peak, baseline=(peak - 0.8, peak - 0.3)).info["eyes"]
    assert estimate(path, time=4.1, baseline=(3, 3.8), method="uge-bayes").info["eyes"]
    for time in (0.195, 0.29, 0.35):
        assert not estimate(path, condition="square", time=time).info["eyes"]
    assert not estimate(folder / "erplab/mmn.erp", condition=0, time=0.164).info["eyes"]


def test_the_mismatch_negativity_is_found_near_the_midline(folder):
    deviant, standard = (load_recording(folder / "erplab/mmn.erp", k) for k in (0, 1))
    info = mne.create_info(list(deviant.channels.names[:28]), 256, "eeg")
    wave = mne.EvokedArray(volts(deviant) - volts(standard), info, deviant.times[0])
    (source,) = estimate(wave, method="uge-bayes", window=(0.14, 0.19)).sources
    assert abs(source.position[0]) < 20
