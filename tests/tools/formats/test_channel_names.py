import mne
import pytest

from repro_tools.formats.channel_names import (
    bipolar,
    collapsed,
    electrode_keys,
    is_lettered,
    kinds_by_name,
    shared_keys,
)


@pytest.mark.parametrize(
    "names",
    [
        ["EEG Fp1-Ref", "EEG T5-REF"], ["Fp1.", "P7.."], ["FP1-LE", "T5-LE"], ["Fp1-M1", "P7-M1"],
        ["EEG_Fp1", "EEG_T5"], ["POL Fp1", "T5 (µV)"], ["Fp1_avg", "p7 - avg"],
        ["Fp1:A1A2", "'T5'"],
    ],
)  # fmt: skip
def test_decorations_and_old_names(names):
    assert (electrode_keys(names), bipolar(names)) == (["fp1", "p7"], [])


@pytest.mark.parametrize("names", [["Fp1-F7", "F7-T3"], ["EEG Fp1-A1", "EEG Fp2-A2"]])
def test_channels_with_references_of_their_own_are_bipolar(names):
    assert bipolar(names) == names


def test_spellings_that_one_list_tells_apart_stay_apart():
    lead, data = shared_keys(["T3", "T7", "T8"], ["EEG T3-Ref", "T4"])
    assert [lead.index(key) for key in data] == [0, 2]


def test_no_name_of_a_standard_cap_is_taken_for_another_kind():
    for cap in mne.channels.get_builtin_montages():
        if not any(word in cap for word in ("artinis", "standard")):  # optodes, and aliases
            names = mne.channels.make_standard_montage(cap).ch_names
            assert set(kinds_by_name(names)) <= {"eeg", None}, cap
            assert len(set(*shared_keys(names))) == len(names), cap


@pytest.mark.parametrize(("cap", "expected"), [("biosemi64", False), ("biosemi128", True)])
def test_lettered_caps(cap, expected):
    assert is_lettered(mne.channels.make_standard_montage(cap).ch_names) is expected


@pytest.mark.parametrize(
    ("names", "kinds"),
    [
        (["MEG 0111", "MEG0112", "MEG 2643", "STI 014"], ["mag", "grad", "grad", "stim"]),
        (["MLC11-4408", "BG1-4408", "P11"], ["meg", "ref_meg", "ref_meg"]),
        (["Cz", "P11", "(corr) VEOG", "EKG", "Status"], ["eeg", None, "eog", "ecg", "stim"]),
        ([*(f"A{k}" for k in range(1, 249)), "MxaA"], ["meg"] * 248 + ["ref_meg"]),
    ],
)
def test_kinds(names, kinds):
    assert kinds_by_name(names) == kinds


@pytest.mark.parametrize("form", ["{}-G19", "EEG {}-Gnd", "{}_nose", "{}-AA", "{} (EEG)"])
def test_a_word_that_most_names_share_is_their_reference(form):
    names = [*map(form.format, ["Fp1", "T5", "Cz"]), "ECG-2"]
    assert electrode_keys(names) == ["fp1", "p7", "cz", "ecg-2"]


@pytest.mark.parametrize("word", ["CSD", "SD", "Lap"])
def test_a_laplacian_is_not_its_electrode(word):
    names = [f"{site}-{word}" for site in ("Fp1", "T5", "Cz")]
    assert electrode_keys(names) == [name.lower() for name in names]


def test_the_two_ears_are_not_one_reference():
    assert electrode_keys(["C3-LE", "C4-RE"]) == ["c3", "c4-re"]
    assert electrode_keys(["C3-RE", "C4-RE", "Cz-RE"]) == ["c3", "c4", "cz"]


def test_two_names_of_one_electrode():
    names = ["T7/T3", "T4/T8", "EEG P7/T5-Ref", "P8 (T6)", "TP9/M1", "Cz"]
    assert electrode_keys(names) == ["t7", "t8", "p7", "p8", "tp9", "cz"]
    assert collapsed([*names, "PO7/PO8", "C4/C3", "P9/10", "P3/P7"]) == [
        "PO7/PO8",
        "C4/C3",
        "P9/10",
    ]


@pytest.mark.parametrize(("size", "vertex"), [(64, "E65"), (128, "E129"), (256, "VREF")])
def test_the_vertex_of_an_egi_net(size, vertex):
    net = [f"E{number}" for number in range(1, size + 1)]
    data, cap, excluded = shared_keys([*net, vertex], [*net, "Cz"], ["E33"])
    assert data == cap
    assert data.index(excluded[0]) == 32


def test_eye_channels_and_derived_ones_are_no_eeg():
    eyes = ["VEO", "HEO", "HEOL", "VEO-U", "LHE", "IO", "Left eye"]
    names = ["Fz", "Cz", "F3", "F4", *eyes, "F3-F4", "F3/F4", "R-GAZE-Y"]
    assert kinds_by_name(names) == ["eeg"] * 4 + ["eog"] * len(eyes) + ["misc"] * 3
