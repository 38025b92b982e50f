import json

import mne
import numpy as np
import pytest

from repro import InputError
from repro_tools.formats.bids import read_events
from repro_tools.formats.recordings import load_recording


@pytest.fixture
def path(tmp_path):
    """A recording whose every value is its own time in s, with the markers 1 and 2 at 2 and 4 s."""
    folder = tmp_path / "study" / "sub-01" / "ses-a" / "eeg"
    folder.mkdir(parents=True)
    info = mne.create_info(["Fz", "Cz", "T3", "X1"], 100, "eeg")
    values = np.tile(np.arange(1000) / 100, (4, 1))
    values[0, 600] = np.nan
    raw = mne.io.RawArray(values, info, verbose="error")
    raw.set_annotations(mne.Annotations([2, 4], 0, ["Stimulus/S  1", "Stimulus/S  2"]))
    raw.save(file := folder / "sub-01_ses-a_task-x_run-1_eeg.fif", verbose="error")
    return file


def write(file, *lines):
    file.write_text("".join(line.replace(" ", "\t") + "\n" for line in lines), encoding="utf-8")
    return file


def onsets(path, condition):
    found = load_recording(path, condition, (0, 0.1))
    return found.trials[:, 1, 0].round(2).tolist(), found.warnings


def events(path, *lines):
    write(path.with_name("sub-01_task-x_events.tsv"), "onset duration trial_type value", *lines)


def test_events_are_chosen_by_type_or_value(path):
    events(path, "2.02 n/a go 1", "3 0 go 5", "4.02 0 stop 2", "8 0 go 5", "7.5 1 BAD_x n/a")
    assert onsets(path, "go") == ([2.02, 3], ())
    assert onsets(path, 1) == ([2.02], ())
    assert onsets(path, "2,5") == ([3, 4.02], ())
    assert onsets(path, "S2") == ([4], ())  # only the file has it
    with pytest.raises(InputError, match=r"choose a condition.*'stop' \(1\)"):
        load_recording(path)


def test_a_number_that_the_table_gives_to_other_events_keeps_the_files_meaning(path):
    events(path, "2 0 go 2", "4 0 stop 1")
    times, (warning,) = onsets(path, 1)
    assert (times, "means other events" in warning) == ([2], True)


def test_onsets_in_another_unit_are_named(path):
    events(path, "2000 0 go 1", "4000 0 go 1")
    with pytest.raises(InputError, match="another unit of time"):
        onsets(path, "go")


def test_the_nearest_table_that_fits_is_inherited(path):
    events(path, "3 0 go 1", "6 0 go 1")
    root, title = path.parents[3], "name type status"
    write(root.parent / "channels.tsv", title, "Cz EEG bad")
    write(path.with_name("sub-01_task-y_channels.tsv"), title, "Cz EEG bad")
    assert load_recording(path).channels.bad == set()
    write(root / "task-x_channels.tsv", title, "Fz n/a bad", "X1 HEOG good")
    found = load_recording(path)
    assert (found.channels.bad, found.channels.kinds[3], found.n_averages) == ({0}, "eog", 2)
    write(root / "sub-01" / "sub-01_channels.tsv", title, "T7 EEG bad")
    found = load_recording(path)
    assert (found.channels.bad, found.n_averages) == ({2}, 1)  # Fz's NaN now counts


def test_electrodes_and_their_landmarks(path):
    table = path.with_name("sub-01_space-CapTrak_electrodes.tsv")
    write(table, "name x y z", "FZ 0 6 7", "Cz n/a n/a n/a", "T7 -8 0 1")
    frame = {"AnatomicalLandmarkCoordinates": {"NAS": [0, 9, 0]}}
    path.with_name("sub-01_space-CapTrak_coordsystem.json").write_text(json.dumps(frame))
    cap = load_recording(path, 1).sensors
    assert (cap.names, cap.positions.tolist()) == (["Fz", "T3"], [[0, 6, 7], [-8, 0, 1]])
    assert cap.landmarks["nasion"].tolist() == [0, 9, 0]
    write(table, "name x y z", "A 0 6 7", "B -8 0 1")
    assert "names none of the recording's channels" in load_recording(path, 1).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffonset\tduration\ttrial_type\r\n1.5\t0.25\ta, b\r\n",
        "Stimulus onset times\n\nTrial_Type;Onset;Duration\na, b;1,5;0,25\n;;\n",
        'onset (ms),duration (ms),value\n1500,250,"a, b"\n',
    ],
)
def test_events_as_spreadsheets_save_them(tmp_path, text):
    (tmp_path / "a.tsv").write_text(text, encoding="utf-8")
    assert [event[:3] for event in read_events(tmp_path / "a.tsv", 100)[0]] == [(150, "a, b", 25)]
