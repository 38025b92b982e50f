import itertools

import mne
import numpy as np
import pytest
from click.testing import CliRunner
from scipy import stats

from repro.bayes.constants import FALSE_RATE
from repro.cli import main
from repro_bench import empty
from repro_bench.heads import HeadModel

pytestmark = pytest.mark.usefixtures("small_template")


def test_stretches_do_not_overlap_and_leave_out_artefacts():
    values = np.arange(4000.0)[None]
    values[:, 1000:2000:20] += 1e6
    trials = empty._stretches(values, 20, np.random.default_rng(0))
    assert trials.shape == (empty.N_TRIALS, 1, 20)
    assert trials.max() < 4000
    assert len(np.unique(trials)) == trials.size


@pytest.mark.parametrize(("seconds", "said"), [(60, "sign flips"), (10, "too short")])
def test_the_command_on_white_noise(tmp_path, seconds, said):
    info = mne.create_info(mne.channels.make_standard_montage("biosemi32").ch_names, 100, "eeg")
    noise = 1e-5 * np.random.default_rng(1).normal(size=(32, 100 * seconds))
    mne.io.RawArray(noise, info, verbose="error").save(path := tmp_path / "noise_raw.fif")
    arguments = ["bench", "empty", str(path), "--quick", "--out", str(tmp_path)]
    assert said in CliRunner().invoke(main, arguments).output


def spans(raw, *chosen):
    return [empty.Span(raw.get_data(), raw.info, *empty.SPANS[k]) for k in chosen]


def test_real_eeg_seldom_has_a_source_in_a_window_longer_than_its_baseline(public_data):
    raw = mne.io.read_raw(public_data / "recordings/eeglab/eeglab_data.set", verbose="error")
    rows = empty.false_sources(*spans(raw.pick("eeg"), 2), 8, seed=0)
    assert np.mean([row.error for row in rows]) <= 25


def test_the_sign_flip_test_agrees_with_scipys():
    means = np.random.default_rng(2).normal(0.5, [1, 2, 5], (8, 3))
    signs = np.array(list(itertools.product([1, -1], repeat=8)))[1:]
    statistics = (
        lambda rows: np.abs(stats.ttest_1samp(rows, 0).statistic).max(),
        lambda rows: np.linalg.norm(rows.mean(axis=0)),
    )
    for statistic, chance in zip(statistics, empty.sign_flip(means, signs), strict=True):
        values = np.array([statistic(flip[:, None] * means) for flip in signs])
        assert chance == pytest.approx((1 + np.sum(values >= statistic(means))) / 256)


def test_the_sizes_give_the_sign_flip_test_its_powers_on_other_draws():
    rng, info = np.random.default_rng(3), mne.create_info(8, 100, "eeg")
    (span,) = spans(mne.io.RawArray(1e-5 * rng.normal(size=(8, 6000)), info, verbose="error"), 1)
    head = HeadModel(rng.normal(size=(7, 20, 3)), np.zeros((20, 3)), None, info.ch_names[1:])
    sizes = span.sizes(head, [span.draw(head, rng) for _ in range(200)])
    draws = [span.draw(head, rng) for _ in range(200)]
    assert not draws[0].response[0].any() and not draws[0].response[:, span.times < 0.3].any()
    for size, power in zip([0, *sizes], [FALSE_RATE, *empty.POWERS], strict=True):
        chances = [
            empty.sign_flip(span.means(head, x.noise + size * x.response), x.signs) for x in draws
        ]
        found = np.mean(np.array(chances) <= FALSE_RATE, axis=0).max()
        assert found == pytest.approx(power, abs=0.12 if size else 0.03)
