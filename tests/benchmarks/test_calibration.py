import csv

import numpy as np
import pytest
from click.testing import CliRunner

from repro.bayes.continuum import Continuum
from repro.bayes.misfit import Dipoles, HeadTerms
from repro.cli import main
from repro.inverse.model import SourceModel
from repro_bench import calibration, head_error, heads
from repro_bench.heads import HeadModel
from repro_bench.simulated_recordings import Kind, simulate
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
    assert list(csv.DictReader(lines))[1]["one_called_focal"].startswith("100 %")
    assert "--force" in CliRunner().invoke(main, arguments).output


def test_a_source_that_is_not_found_counts_as_uncovered():
    pairs = [(ball(GRID), ball(rng.uniform(-38, 38, (20, 3))))]
    drowned = calibration.Condition("Ball", lambda: pairs, "none", Kind(1e4))
    trial = calibration.trial(drowned, 2, 0, seed=1)
    assert (len(trial.places), trial.covered.tolist()) == (0, [False, False])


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
    sizes, _ = head_error.fit(terms(), fields, truth)
    assert sizes["shift_mm"] == pytest.approx(2, rel=0.2)
    assert sizes["stretch"] == pytest.approx(0.15, rel=0.25)
    assert sizes["shared_mm"] < 0.5


def terms():
    return HeadTerms(Continuum(SourceModel(ball(GRID).gain, np.eye(32), GRID)), np.eye(32))


@pytest.mark.parametrize(("shared_mm", "turn"), [(6, 0), (0, 0.15)])
def test_the_fit_recovers_the_size_of_an_error_drawn_from_the_model(shared_mm, turn):
    rng, head, fields = np.random.default_rng(2), terms(), []
    for place in (truth := rng.uniform(-25, 25, (100, 3))):
        dipole = Dipoles(head.space.local(place[None]), rng.normal(size=(1, 3)))
        field = dipole.changes()[0, 0]
        wrong = rng.multivariate_normal(field, head.covariance(dipole, shared_mm, turn))
        fields.append(wrong / np.linalg.norm(field) + rng.normal(0, head_error.FLOOR / 32**0.5, 32))
    sizes, _ = head_error.fit(head, np.array(fields), truth)
    name, size = ("shared_mm", shared_mm) if shared_mm else ("turn", turn)
    assert sizes[name] == pytest.approx(size, rel=0.25)


def test_a_pair_is_lateral_mirrored_and_synchronous():
    head = ball(np.mgrid[-48:49:8, -40:41:8, -40:41:8].reshape(3, -1).T + 0.01)
    for seed in range(10):
        kind = Kind(1e-9, background=True, shape="pair")
        (first, second), data, _, _ = simulate(head, kind, 1, np.random.default_rng(seed))
        assert first[0] * second[0] < 0 and min(abs(first[0]), abs(second[0])) >= 35
        assert np.linalg.norm(first * [-1, 1, 1] - second) < 20
        assert np.linalg.matrix_rank(data, rtol=1e-6) == 1


def test_sheets_are_wide_point_outwards_and_some_cross_the_midline():
    places = 70 / 90 * CAP
    places = np.vstack([places, -places, [[0.0, 0, 1]]])
    # Each channel of this head reads one position's outward moment.
    outward = places / np.linalg.norm(places, axis=1, keepdims=True)
    head = HeadModel(np.eye(65)[:, :, None] * outward, places, np.vstack([CAP, -CAP]), [])
    n_sides = set()
    for seed in range(20):
        truth, data, _, _ = simulate(head, Kind(0, shape="sheet"), 1, np.random.default_rng(seed))
        assert len(truth) == 0 and data.min() == 0 and data[-1] == 0 and (data > 0).sum() > 1
        n_sides.add(len(set(np.sign(places[data[:, 0] > 0, 0]))))
    assert n_sides == {1, 2}


def test_only_a_lone_deep_source_without_a_warning_counts_as_one():
    sheet = calibration.Condition(
        "Ball", lambda: [(ball(GRID[:2]),) * 2], "none", Kind(shape="sheet")
    )
    deep = calibration.Trial(1.0, np.empty(0), np.empty(0), np.zeros((1, 3)), outcome="focal")
    trials = [
        deep,
        deep._replace(places=0.8 * CAP[:1]),
        deep._replace(places=np.zeros((2, 3))),
        deep._replace(outcome="widespread", is_warned=True),
    ]
    extra = calibration.not_focal(sheet, trials).extra
    assert (extra["lone_deep_unwarned"][:4], extra["lone_unwarned"][:4]) == ("25 %", "50 %")
    assert [extra[outcome] for outcome in calibration.OUTCOMES] == [0, 0.75, 0, 0.25]
    assert "count_right" not in extra
