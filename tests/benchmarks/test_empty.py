import mne
import numpy as np
import pytest
from click.testing import CliRunner

from repro.cli import main
from repro_bench import empty

pytestmark = pytest.mark.usefixtures("small_template")


def test_stretches_do_not_overlap_and_leave_out_artefacts():
    values = np.arange(4000.0)[None]
    values[:, 1000:2000:20] += 1e6
    trials = empty._stretches(values, 20, np.random.default_rng(0))
    assert trials.shape == (empty.N_TRIALS, 1, 20)
    assert trials.max() < 4000
    assert len(np.unique(trials)) == trials.size


@pytest.mark.parametrize(("seconds", "said"), [(60, "0 to 79"), (10, "too short")])
def test_the_command_on_white_noise(tmp_path, seconds, said):
    info = mne.create_info(mne.channels.make_standard_montage("biosemi32").ch_names, 100, "eeg")
    noise = 1e-5 * np.random.default_rng(1).normal(size=(32, 100 * seconds))
    mne.io.RawArray(noise, info, verbose="error").save(path := tmp_path / "noise_raw.fif")
    arguments = ["bench", "empty", str(path), "--quick", "--out", str(tmp_path)]
    assert said in CliRunner().invoke(main, arguments).output


def test_real_eeg_seldom_has_a_source_in_a_window_longer_than_its_baseline(
    public_data, monkeypatch
):
    monkeypatch.setattr(empty, "SPANS", empty.SPANS[2:3])
    monkeypatch.setattr(empty, "N_DRAWS", 8)
    rows = list(empty.run(False, 0, public_data / "recordings/eeglab/eeglab_data.set"))
    assert np.mean([row.error for row in rows]) <= 25
