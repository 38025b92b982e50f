"""Signals of one EDF file that differ in rate or unit."""

import mne
import numpy as np
import pytest

from repro_tools.formats.recordings import load_recording

RATE, SECONDS, ONSETS = 100, 8, np.array([2.3, 5.7])


def response(rate):
    """Return a peak of 1,000 steps, 0.1 s after each onset."""
    delays = np.arange(rate * SECONDS)[:, None] / rate - ONSETS
    return np.round(1000 * np.exp(-(((delays - 0.1) / 0.06) ** 2)).sum(axis=1))


def write(path, signals, trigger_rate=RATE, top=32767):
    """Write (label, unit, rate) signals that hold the response, and a trigger of single samples."""
    trigger = np.zeros(trigger_rate * SECONDS)
    trigger[np.round(ONSETS * trigger_rate).astype(int) + (trigger_rate > RATE)] = 4
    rows = [*(response(rate) for _, _, rate in signals), trigger]
    labels, units, rates = zip(*signals, ("Trigger", "", trigger_rate), strict=True)
    n = len(rows)
    fields = [(["0"], 168), (["01.01.20", "00.00.00"], 8), ([256 * (n + 1)], 52), ([SECONDS, 1], 8)]
    fields += [([n], 4), (labels, 16), ([""] * n, 80), (units, 8), ([-32767] * n, 8)]
    fields += [([top, *[32767] * (n - 1)], 8), ([-32767] * n + [32767] * n, 8), ([""] * n, 80)]
    fields += [(rates, 8), ([""] * n, 32)]
    header = "".join(str(cell).ljust(width) for cells, width in fields for cell in cells)
    records = np.hstack([row.reshape(SECONDS, -1) for row in rows]).astype("<i2")
    path.write_bytes(header.encode("latin-1") + records.tobytes())
    return path


def peaks(source):
    """Return the recording, and each EEG channel's value in µV at 0.1 s."""
    found = load_recording(source, 4, (-0.5, 0.5))
    at_peak = 1e6 * found.values[:, np.abs(found.times - 0.1).argmin()]
    rows = zip(found.channels.names, found.channels.kinds, at_peak, strict=True)
    assert found.n_averages == 2
    return found, {name: round(value, -1) for name, kind, value in rows if kind == "eeg"}


EEG = [("Fz", "uV", RATE), ("Cz", "uV", RATE)]


@pytest.mark.parametrize("trigger_rate", [10, 100, 400])
@pytest.mark.parametrize("rate", [50, 400])
def test_other_rates_shift_nothing(tmp_path, rate, trigger_rate):
    path = write(tmp_path / "a.edf", [("Belt", "", rate), *EEG, ("Pz", "uV", rate)], trigger_rate)
    found, values = peaks(path)
    assert values == {"Fz": 1000, "Cz": 1000}
    assert found.warnings == ("left out Pz: not sampled at the EEG's 100 Hz",)


def test_a_raw_of_mixed_rates_that_is_not_loaded(tmp_path):
    path = write(tmp_path / "a.edf", [*EEG, ("Pz", "uV", 50)])
    raw = mne.io.read_raw_edf(path, verbose="error")
    assert peaks(raw)[1] == {"Fz": 1000, "Cz": 1000, "Pz": 1000}
    assert not raw.preload


@pytest.mark.parametrize(
    ("unit", "size"), [("uv", 1e3), ("UV", 1e3), ("ÂµV", 1e3), ("mv", 1e6), ("mV", 1e6), ("V", 1e9)]
)
def test_each_signal_has_its_unit(tmp_path, unit, size):
    found, values = peaks(write(tmp_path / "a.edf", [*EEG, ("Pz", unit, RATE), ("X1", "%", RATE)]))
    assert values == pytest.approx({"Fz": 1000, "Cz": 1000, "Pz": size}, rel=0.01)
    assert found.warnings == ()


def test_a_missing_unit_is_that_of_the_others(tmp_path):
    found, _ = peaks(write(tmp_path / "a.edf", [("Fz", "nV", RATE), ("Cz", "", RATE)]))
    np.testing.assert_allclose(found.values[:2].max(axis=1), 1e-6, rtol=0.01)
    assert "no unit of potential for Cz: taken as nV" in found.warnings[0]


def test_what_mne_warns_of_is_passed_on_even_if_its_log_is_off(tmp_path):
    with mne.use_log_level("error"):
        found, _ = peaks(write(tmp_path / "a.edf", EEG, top=-32767))
    assert "Physical range is not defined in following channels: Fz" in found.warnings[0]
