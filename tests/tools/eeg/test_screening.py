"""The baseline's mean, and the warnings about drifts, offsets and outlying trials."""

import mne
import numpy as np
import pytest

from repro import InputError, estimate
from repro_tools.eeg.checks.data_quality import refuse_derived
from repro_tools.eeg.options import choose
from repro_tools.eeg.steps.read import load, prepare
from repro_tools.formats.inputs import Channels

NAMES = mne.channels.make_standard_montage("biosemi16").ch_names
TIMES = np.arange(-50, 126) / 250


def trials():
    rng = np.random.default_rng(0)
    response = np.outer(5 * rng.standard_normal(16), np.exp(-(((TIMES - 0.1) / 0.04) ** 2)))
    return response + 5 * rng.standard_normal((40, 16, len(TIMES)))


def epochs(values):
    info = mne.create_info(NAMES, 250, "eeg")
    return mne.EpochsArray(1e-6 * values, info, tmin=TIMES[0], verbose="error")


def prepared(data, on_template=True, **options):
    options = choose(None, None, None, **{"window": (0.08, 0.12)} | options)
    return prepare(load(data, options), 16, on_template, options)


def test_the_mean_before_zero_goes_unless_head_and_noise_are_both_given():
    evoked = epochs(trials() + 100 * np.arange(16)[:, None]).average()
    kept = prepared(evoked, False, noise_std=1e-6)
    np.testing.assert_array_equal(kept.values, evoked.data)
    assert kept.notes == kept.warnings == ()
    for found in (prepared(evoked, False), prepared(evoked, noise_std=1e-6)):
        np.testing.assert_allclose(
            found.values, evoked.data - evoked.data[:, :50].mean(axis=1)[:, None]
        )
        assert "mean from -0.2 to -0.004 s was subtracted" in found.notes[0]
    assert prepared(evoked, window=(-0.1, -0.05)).baseline == pytest.approx((-0.2, -0.104))
    assert "constant offsets" in prepared(evoked.crop(0)).warnings[0]


def test_clean_trials_and_a_sustained_response_raise_no_warning():
    assert prepared(epochs(trials())).warnings == ()
    sustained = np.outer(np.arange(16) - 8, np.clip(TIMES, 0, None)) * 10
    assert prepared(epochs(trials() + sustained), window=(0.3, 0.5)).warnings == ()


def test_drifting_channels_are_named_unless_excluded():
    values = trials()
    values[:, 3] += 150 * TIMES
    (warning,) = prepared(epochs(values)).warnings
    assert f"drifts in {NAMES[3]} " in warning
    assert prepared(epochs(values), exclude=[NAMES[3]]).warnings == ()


def test_an_outlying_trial_is_named_and_still_averaged():
    values = trials()
    values[6, :2, 65:85] += 300
    found = prepared(epochs(values))
    assert "1 of 40 trials are outlying (number 7)" in found.warnings[0]
    assert found.n_averages == 40


def test_bipolar_data_pass_only_with_a_lead_field_made_for_them():
    pairs = Channels(3, ("Fp1-F7", "F7-T7", "T7-P7"))
    refuse_derived(pairs, pairs)
    with pytest.raises(InputError, match="bipolar"):
        refuse_derived(pairs, Channels(16, tuple(NAMES)))
    renamed = mne.set_bipolar_reference(
        epochs(trials()), NAMES[:8], NAMES[8:], list("abcdefgh"), verbose="error"
    )
    for data in (renamed, renamed.average()):
        with pytest.raises(InputError, match=r"bipolar \(a, b, c"):
            refuse_derived(prepared(data).channels, None)


def test_flat_channels_are_named_unless_one_can_be_the_reference():
    values = trials()
    values -= values[:, [2]]
    assert prepared(epochs(values)).warnings == ()
    values[:, 5] = 40
    assert prepared(epochs(values)).warnings[0].startswith(f"{NAMES[2]}, {NAMES[5]} are flat")
    assert prepared(epochs(values), exclude=[NAMES[5]]).warnings == ()
    values = trials()
    values[:, 1:] -= values[:, 1:].mean(axis=1, keepdims=True)
    values[:, 0] = 0
    assert prepared(epochs(values)).warnings[0].startswith(f"{NAMES[0]} is flat")


@pytest.mark.parametrize("hertz", [50, 60.1])
def test_mains_noise_is_named_if_it_rivals_the_response(hertz):
    rng = np.random.default_rng(1)
    hum = rng.random((16, 1)) * np.sin(2 * np.pi * hertz * TIMES + rng.uniform(0, 6, (40, 1, 1)))
    assert prepared(epochs(trials() + 10 * hum)).warnings == ()
    for data in (epochs(trials() + 900 * hum), epochs(trials() + 900 * hum).average()):
        (warning,) = prepared(data).warnings
        assert warning.startswith(f"mains noise at {hertz:.0f} Hz")


def test_drifts_that_differ_from_trial_to_trial_are_named():
    phases = np.random.default_rng(1).uniform(0, 6, (40, 16, 1))
    waves = np.sin(2 * np.pi * 0.7 * TIMES + phases)
    waves -= waves.mean(axis=0)  # so that no channel of the average is a straight line
    assert "slow drifts rule the trials" in prepared(epochs(trials() + 80 * waves)).warnings[0]
    assert prepared(epochs(trials() + 3 * waves)).warnings == ()


@pytest.mark.parametrize("factor", [1e-3, 1e6])
def test_a_channel_in_another_unit_is_named(factor):
    values = trials()
    values[:, 4] *= factor
    assert f"values of {NAMES[4]} are" in prepared(epochs(values)).warnings[0]


def test_collapsed_sides_are_refused_but_not_beside_the_electrodes():
    pairs = ("F3/F4", "C3/C4", "PO7/8")
    with pytest.raises(InputError, match="contralateral"):
        refuse_derived(Channels(7, (*pairs, "Fz", "Cz", "Pz", "Oz")), None)
    refuse_derived(Channels(19, (*NAMES, *pairs)), None)


def test_nan_costs_trials_only_in_a_channel_that_the_estimate_uses():
    values = trials()
    values[:10, 15, 3] = np.nan
    gain = np.random.default_rng(1).standard_normal((16, 9, 3))

    def count(n_modelled, **options):
        options = choose(None, None, None, channels=NAMES[:n_modelled], **options)
        return load(epochs(values), options, gain[:n_modelled]).n_averages

    assert (count(16), count(15), count(16, exclude=[NAMES[15].upper()])) == (30, 40, 40)
    values[:, 15] = np.nan
    with pytest.raises(InputError, match=f"NaN or infinity, in {NAMES[15]}; --exclude"):
        count(16)


def test_rows_take_their_names_and_kinds_from_the_electrodes():
    places = dict(zip([*NAMES[:3], "VEOG"], np.eye(4, 3) + 1, strict=True))
    options = choose(None, None, None, electrodes=mne.channels.make_dig_montage(places))
    found = load(np.arange(36.0).reshape(9, 4), options)
    assert (found.channels.names, found.channels.kinds[3]) == (tuple(places), "eog")
    assert found.values[3, :2].tolist() == [3, 7]


def test_a_doubled_name_is_blamed_on_the_data(tmp_path, small_template):
    np.savez(tmp_path / "a.npz", data=trials()[0, :, 75], channels=[*NAMES[:15], "Cz"])
    with pytest.raises(InputError, match="'Cz' is in the data twice"):
        estimate("template", tmp_path / "a.npz", method="uge", noise_percent=5)
