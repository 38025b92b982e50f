import csv

import mne
import numpy as np
import pytest
import scipy.io
from click.testing import CliRunner

from repro.cli import main
from repro.metrics.localisation import match
from repro_bench import known, real, scan, sources
from repro_bench.heads import HeadModel
from repro_bench.output import error_against_time
from repro_bench.peers.dipole_fit import DipoleFit
from repro_bench.peers.sesame import Sesame
from repro_bench.scenes import Scene, draw
from repro_bench.table import Row

ELECTRODES = np.random.default_rng(1).normal(size=(40, 3))
ELECTRODES *= 95 / np.linalg.norm(ELECTRODES, axis=1, keepdims=True)


def ball(positions):
    """A ball in an unbounded conductor, in the head's place."""
    offset = ELECTRODES[:, None] - positions
    field = 1e6 * offset / np.linalg.norm(offset, axis=2, keepdims=True) ** 3
    return HeadModel(
        field - field.mean(axis=0), positions, ELECTRODES, [f"E{k}" for k in range(40)]
    )


GRID = ball(np.mgrid[-40:42:9, -40:42:9, -40:42:9].reshape(3, -1).T.astype(float))
TRUE = ball(np.random.default_rng(2).uniform(-38, 38, (200, 3)))


@pytest.fixture(autouse=True)
def quiet(monkeypatch):
    monkeypatch.setattr("repro_bench.peers.sesame.N_PARTICLES", 15)
    with mne.use_log_level("error"):
        yield


def test_windows_have_the_stated_correlation():
    for correlation, rank in ((1.0, 1), (0.0, 2)):
        _, data, _ = draw(TRUE, Scene(2, 1e-9, 20, correlation), np.random.default_rng(2))
        assert np.linalg.matrix_rank(data, rtol=1e-6) == rank


@pytest.mark.extra("invert", "sesameeg")
def test_every_method_is_wired_to_our_lead_field():
    scene = Scene(1, 30, 4)
    trial = sources.draws([TRUE], scene, seed=3)[0]
    for name, locate in (sources.ours(GRID, scene, 3) | sources.peers(GRID)).items():
        errors, _ = sources.attempt(name, locate, scene, trial)
        assert errors[0] < (30 if "sphere" in name else 15), name


def test_fit_dipole_finds_a_source_between_the_points_of_our_lead_field():
    truth, data, std = draw(TRUE, Scene(1, 0.1), np.random.default_rng(4))
    assert match(truth, GRID.positions)[1][0] > 3
    assert match(truth, DipoleFit(GRID, sphere=False)(data, std, 1))[1][0] < 1


@pytest.mark.extra("sesameeg")
def test_sesame_runs_on_a_grid_with_a_lone_point():
    np.random.seed(1)  # noqa: NPY002  (SESAME's generator)
    truth, data, std = draw(TRUE, Scene(1, 30, 4), np.random.default_rng(3))
    positions = GRID.positions.copy()
    positions[0] -= 15
    assert match(truth, Sesame(ball(positions))(data, std, 1))[1][0] < 15


def test_intervals_are_paired_by_draw():
    reference = np.random.default_rng(5).uniform(0, 50, (30, 2))
    row = sources.summarise(Scene(2, 5), "peer", reference + 0.5, np.ones(30), reference)
    assert row.extra["error_high"] - row.extra["error_low"] > 5
    assert [row.extra["over_low"], row.extra["over_high"]] == pytest.approx([0.5, 0.5])


def test_the_real_suite_reads_its_layout_and_writes_once(tmp_path):
    rng, good = np.random.default_rng(6), np.delete(np.arange(40), [3, 17])
    course = np.r_[np.zeros(12), np.hanning(13), np.zeros(8)]
    clean = np.outer(ball(known.SITE_MM[None]).gain[good, 0, 0], course) * 1e-8
    variables = {
        "LF": GRID.gain.reshape(40, -1),
        "evoked": clean + 0.1 * clean.std() * rng.normal(size=clean.shape),
        "src_coo": GRID.positions / 1000,
        "ch_coo": ELECTRODES / 1000,
        "good_chs": good + 1,
    }
    scipy.io.savemat(tmp_path / "run.mat", variables)
    arguments = ["bench", "real", str(tmp_path / "run.mat"), "--quick", "--out", str(tmp_path)]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    table = csv.DictReader((tmp_path / "real.csv").read_text().splitlines())
    rows = {row["method"]: row for row in table}
    assert (rows["uge-bayes"]["one_source"], rows["uge-bayes"]["in_region"]) == ("1", "1")
    assert max(float(rows[name]["error (mm)"]) for name in ("uge-bayes", "fit_dipole")) < 5
    assert (tmp_path / "real.png").read_bytes().startswith(b"\x89PNG")
    assert "--force" in CliRunner().invoke(main, arguments).output

    scipy.io.savemat(tmp_path / "run.mat", variables | {"good_chs": good[1:]})
    assert "Localize-MI" in CliRunner().invoke(main, [*arguments, "--force"]).output
    scipy.io.savemat(tmp_path / "run.mat", {"LF": variables["LF"]})
    assert "has no evoked" in CliRunner().invoke(main, [*arguments, "--force"]).output


def test_the_scoreboard_gives_a_plain_fit_its_best_setting_and_counts_a_lost_case():
    def case(near, far):
        fits = {
            "far": lambda: np.array(far).reshape(-1, 3),
            "near": lambda: np.array(near).reshape(-1, 3),
        }
        return known.Case(np.array([[0, 0, 0], [0, 0, 50]]), None, {}, fits)

    cases = [
        case([0, 3, 54], [9, 0, 0]),
        case([[1, 0, 0], [0, 0, 0]], [9, 0, 0]),
        case([], [9, 0, 0]),
    ]
    setting, scores = real._best("fit_dipole", cases)
    row = real._row("set", "fit_dipole", scores)
    assert (setting, row.error) == ("near", 5)
    assert [row.extra[key] for key in ("worst_mm", "found", "one_source")] == [np.inf, 2, 1]


def test_the_plain_fits_find_a_dipole_of_the_phantom(public_data, tmp_path):
    for file in (public_data / "known").glob("phantom*"):
        (tmp_path / file.name).symlink_to(file)
    case = known.in_folder(tmp_path)["MEG phantom"][4]
    assert real._peer(case.dipole_fits["sphere, covariance"], case.truth).error < 4
    assert real._ours(case, method="uge", **case.noises["covariance"]).error < 6


def test_a_folder_without_known_data_is_refused(tmp_path):
    result = CliRunner().invoke(main, ["bench", "real", str(tmp_path), "--out", str(tmp_path)])
    assert "has none of phantom-ave.fif" in result.output


@pytest.mark.parametrize(
    ("words", "said"),
    [(["real"], "path of a file"), (["real", "tv"], "path of a file"), (["scam"], "'scan'")],
)
def test_the_command_names_what_is_wrong(words, said):
    result = CliRunner().invoke(main, ["bench", *words])
    assert (result.exit_code, said in result.output) == (2, True)


def test_the_bare_product_does_half_of_the_gram_matrix(monkeypatch):
    sizes = []
    monkeypatch.setattr(scan, "PRODUCT_TILE", 10)
    monkeypatch.setattr(np, "matmul", lambda left, right, out: sizes.append(out.size))
    scan.half_gram(np.ones((100, 3)))
    assert sum(sizes) == 55 * 100


def test_the_scan_suite_counts_the_pairs_of_each_grid():
    coarse = ball(GRID.positions[::25])
    rows = list(scan.compare(coarse, ball(GRID.positions[::10]), TRUE, 1, seed=0))
    assert [row.extra.get("pairs_evaluated") for row in rows] == [None, *[780] * 6, 4950, None]


def test_the_plot_leaves_out_rows_that_have_no_error():
    errors = {"none": np.nan, "one": 2.0, "lost": np.inf}
    rows = [Row("task", name, True, 0.5, error, "error (mm)") for name, error in errors.items()]
    (ax,) = error_against_time(rows).axes
    assert [line.get_ydata()[0] for line in ax.lines] == [2.0]
    assert len(error_against_time(rows[:1]).axes) == 1
