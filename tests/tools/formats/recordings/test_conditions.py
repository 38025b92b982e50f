import mne
import numpy as np
import pytest

from repro import InputError
from repro_tools.formats.conditions import NoSuchCondition, chosen_averages, chosen_kinds
from repro_tools.formats.recordings import load_recording

BINNED = ["B1,3(11)", "B1(12)", "B2,3(21)", "B12(1)"]


@pytest.mark.parametrize(
    ("names", "condition", "places"),
    [
        (["Stimulus/S 11", "Stimulus/S 12"], "s12", [1]),
        (["Stimulus/S 11", "Stimulus/S 12"], 11, [0]),
        (["tone/left", "flash/left", "tone/right"], "Left", [0, 1]),
        (["tone/left", "flash/left", "tone/right"], "flash, right/tone", [1, 2]),
        (["rare, loud", "rare", "loud"], "rare, loud", [0]),
        (BINNED, "B1", [0, 1]),
        (BINNED, "bin 3", [0, 2]),
        (BINNED, "B1,3(11),B12", [0, 3]),
        (BINNED, "21", [2]),
    ],
)
def test_events_and_averages_answer_alike(names, condition, places):
    assert chosen_averages(names, condition) == (places, [])
    kinds, warnings = chosen_kinds(names, condition)
    assert (set(kinds), warnings) == ({names[place] for place in places}, [])


@pytest.mark.parametrize(
    ("names", "are_bins"),
    [
        (["S  1", "S  2"], False),
        (["cond1", "cond2"], False),
        (["1", "2"], False),
        (["a", "b"], True),
    ],
)
def test_a_number_counts_averages_from_zero_and_its_rival_is_named(names, are_bins):
    places, (warning,) = chosen_averages(names, 1, are_bins)
    assert places == [1]
    assert f"also mean '{names[0]}'" in warning
    assert chosen_averages(names, 0, are_bins) == ([0], [])


def test_rivals_among_events():
    kinds, (warning,) = chosen_kinds(["10", "2"], "2", {"10": 2, "2": 1})
    assert (kinds, "'10' (by event code)" in warning) == (["2"], True)
    kinds, (warning,) = chosen_kinds(BINNED, 1)
    assert (kinds, "bin B1" in warning) == (["B12(1)"], True)
    with pytest.raises(InputError, match="may be 'Response/R  1'"):
        chosen_kinds(["Stimulus/S  1", "Response/R  1"], 1)


def test_another_spelling_of_the_name_is_a_rival():
    kinds, (warning,) = chosen_kinds(["left", "Left", "right"], "left")
    assert (kinds, "'Left' (spelt otherwise)" in warning) == (["left"], True)


def test_erplabs_bins_count_from_one():
    assert chosen_averages(["rare", "frequent"], "B1", are_bins=True) == ([0], [])
    with pytest.raises(NoSuchCondition):
        chosen_averages(["rare", "frequent"], "B1")


def test_pooled_averages_are_weighted_by_their_trials():
    info = mne.create_info(["Cz", "Pz"], 100, "eeg")
    parts = [("a/x", 1, 10), ("b/x", 5, 30), ("a/y", 9, 7)]
    averages = [mne.EvokedArray(np.full((2, 4), v), info, 0, name, n) for name, v, n in parts]
    found = load_recording(averages, "x")
    assert (found.values[0, 0], found.n_averages, found.condition) == (4, 40, "a/x, b/x")
    averages[1].shift_time(0.1)
    with pytest.raises(InputError, match="cannot be pooled"):
        load_recording(averages, "x")
