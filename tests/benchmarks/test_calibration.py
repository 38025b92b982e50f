import numpy as np
import pytest
from click.testing import CliRunner

from repro.bayes.continuum import smooth_model
from repro.bayes.head_error import HEAD_ERRORS, SensorErrors
from repro.cli import main
from repro.inverse.model import SourceModel
from repro_bench import calibration, head_error, heads
from repro_bench.heads import HeadModel
from repro_bench.simulated_recordings import Kind
from shells import shell_lead_field

rng = np.random.default_rng(1)
CAP = rng.normal(size=(32, 3))
CAP *= 90 / np.linalg.norm(CAP, axis=1, keepdims=True)
GRID = np.mgrid[-40:41:10, -40:41:10, -40:41:10].reshape(3, -1).T + 0.01


def ball(places):
    gain = shell_lead_field(CAP, places, [90], [0.33])
    return HeadModel(gain, places, CAP, [f"E{k}" for k in range(len(CAP))])


def test_the_command_scores_each_count(monkeypatch, tmp_path):
    pairs = [(ball(GRID), ball(rng.uniform(-38, 38, (200, 3))))]
    row = calibration.Condition("Ball", lambda: pairs, "none", Kind(1))
    monkeypatch.setattr(calibration, "conditions", lambda *_: [row])
    arguments = ["bench", "calibration", "--quick", "--out", str(tmp_path)]
    assert CliRunner().invoke(main, arguments).exit_code == 0
    lines = (tmp_path / "calibration.csv").read_text().splitlines()
    assert [line.split(",")[1] for line in lines[1:]] == ["N = 0", "N = 1", "N = 2", "N = 3", "all"]
    assert "100 % (51 to 100)" in lines[-1]
    assert "--force" in CliRunner().invoke(main, arguments).output


def test_a_source_that_is_not_found_counts_as_uncovered():
    pairs = [(ball(GRID), ball(rng.uniform(-38, 38, (20, 3))))]
    drowned = calibration.Condition("Ball", lambda: pairs, "none", Kind(1e4))
    trial = calibration.trial(drowned, 2, 0, seed=1)
    assert (trial.n_found, trial.covered.tolist()) == (0, [False, False])


def test_a_head_is_restated_in_the_frame_of_another_cap():
    head = ball(GRID[:5])
    moved = HeadModel(
        head.gain[::-1], 1.1 * head.positions + 7, 1.1 * CAP[::-1] + 7, head.channels[::-1]
    )
    back = moved.seen_from(head)
    np.testing.assert_allclose(back.positions, head.positions, atol=1e-9)
    np.testing.assert_array_equal(back.gain, head.gain)


def test_smooth_fields_have_unit_variance():
    draws = [heads._smooth_field(CAP, 30, rng) for _ in range(100)]
    assert np.var(draws) == pytest.approx(1, rel=0.1)


def test_the_fit_recovers_a_known_shift_and_stretch():
    truth = rng.uniform(-25, 25, (150, 3))
    seen = truth * (1 + 0.15 * rng.normal(size=(150, 1))) + 2 * rng.normal(size=truth.shape)
    fields = np.einsum("mkd,kd->km", ball(seen).gain, rng.normal(size=truth.shape))
    fields = fields / np.linalg.norm(fields, axis=1, keepdims=True) + rng.normal(0, 1e-3, (150, 32))
    smooth = smooth_model(SourceModel(ball(GRID).gain, np.eye(32), GRID))
    errors = SensorErrors(smooth, np.eye(32), HEAD_ERRORS["none"])
    sizes, _ = head_error.fit(smooth, errors, fields, truth)
    assert sizes.shift_mm == pytest.approx(2, rel=0.2)
    assert sizes.stretch == pytest.approx(0.15, rel=0.25)
    assert sizes.own_mm < 0.3
