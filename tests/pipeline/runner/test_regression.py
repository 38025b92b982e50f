"""The check must pass a sound build and catch each planted fault."""

import runpy
import shutil
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pytest

from repro.bayes import estimator
from repro.inverse import blocks, model
from repro_pipeline.config.nested import merged
from repro_pipeline.experiments.images import simulate as image_simulate
from repro_pipeline.experiments.metrics_table import read_metrics, write_metrics
from repro_pipeline.experiments.sources import estimate as source_estimate
from repro_pipeline.files import CONFIG, SCRIPTS
from repro_pipeline.runner import job, receipts, regression


@pytest.fixture
def moves(quick, tmp_path, monkeypatch):
    """Replay an experiment's jobs in this process, where faults can be planted, and check them."""

    def replay(name, changes):
        made = receipts.read(quick, name)
        for source in made.inputs:
            if not (tmp_path / source).exists():
                replay(source, changes)
        script, settings = next(iter(made.code)), made.settings
        files = ([tmp_path / file for file in names] for names in (made.inputs, made.outputs))
        if name.startswith("models/") and not changes:
            return shutil.copytree(quick / "models", tmp_path / "models", dirs_exist_ok=True)
        if script == "simulate_wrong_heads.py":  # slow, and no fault is planted there
            for file in made.outputs:
                (tmp_path / file).parent.mkdir(exist_ok=True)
                shutil.copy(quick / file, tmp_path / file)
            return None
        todo = job.Job(*files, merged(settings, changes.get(script, {})), seed=0)
        monkeypatch.setattr(job, "job_from_command_line", lambda: nullcontext(todo))
        runpy.run_path(str(SCRIPTS / script))

    def run(name, changes=None):
        replay(table := f"metrics/{name}.csv", changes or {})
        baselines = regression.only(read_metrics(CONFIG / "baselines/quick.csv"), [name])
        return regression.compare(
            read_metrics(tmp_path / table), baselines, regression.read_tolerances()
        )

    return run


@pytest.mark.parametrize("name", ["exp1a", "exp2c"])
def test_sound_code_passes(moves, name):
    assert moves(name) == []


@pytest.mark.parametrize("name", ["exp2a", "exp2b", "exp2c", "exp3-recording"])
def test_other_rounding_passes(moves, monkeypatch, name):
    solve, rng = source_estimate.solve, np.random.default_rng(0)

    def rounded(model, data, *arguments, **options):
        return solve(model, data * rng.normal(1, 1e-7, data.shape), *arguments, **options)

    monkeypatch.setattr(source_estimate, "solve", rounded)
    assert moves(name) == []


def test_fitted_places_a_hundredth_of_a_radius_off(moves, monkeypatch):
    fit = estimator.fit_dipoles

    def shifted(*arguments, off_grid, **options):
        return fit(*arguments, off_grid=(off_grid[0] + [0.01, 0], off_grid[1]), **options)

    monkeypatch.setattr(estimator, "fit_dipoles", shifted)
    assert any("/uge-bayes/dipole_error_median" in line for line in moves("exp2b"))


@pytest.mark.parametrize("ignored", [{"baseline": None}, {"head_error": "none"}], ids=str)
def test_a_doubt_ignored(moves, monkeypatch, ignored):
    doubts = source_estimate.Doubts
    monkeypatch.setattr(
        source_estimate, "Doubts", lambda *a, **k: replace(doubts(*a, **k), **ignored)
    )
    assert any("/uge-bayes/emd_median" in line for line in moves("exp3-recording"))


def test_whitening_dropped(moves, monkeypatch):
    solve = source_estimate.solve
    # The data reach the estimator in their own units, not in those of the noise.
    monkeypatch.setattr(
        source_estimate, "solve", lambda m, y, *a, **k: solve(m, y / np.abs(y).max(), *a, **k)
    )
    assert any("/uge/emd_median" in line for line in moves("exp2c"))


def test_block_svd_skipped(moves, monkeypatch):
    def only_normalised(columns):
        return blocks.block_svd(columns)._replace(
            ut=columns / np.linalg.norm(columns, axis=2, keepdims=True)
        )

    monkeypatch.setattr(model, "block_svd", only_normalised)
    assert any("/uge/dle_median" in line for line in moves("exp2c"))


def test_mask_shifted_by_one_sample(moves, monkeypatch):
    mask = image_simulate.radial_mask
    monkeypatch.setattr(
        image_simulate, "radial_mask", lambda n, lines: np.roll(mask(n, lines), 1, axis=0)
    )
    assert any("/relative_error_median" in line for line in moves("exp1a"))


def test_wrong_skull_conductivity(moves):
    wrong = {"head_lead_field.py": {"conductivities": {"skull": 0.02}}}
    assert any("/emd_median" in line for line in moves("exp3", wrong))


def test_the_command_fails_both_ways_and_on_gaps_then_updates(repro, quick, tmp_path):
    baselines = shutil.copytree(CONFIG / "baselines", tmp_path / "baselines")
    shutil.copy(quick / "resolved.yaml", tmp_path)
    metrics = read_metrics(quick / "metrics.csv")
    up, down, nan, gone = (
        f"exp2a/fixed/{m}/emd_median" for m in ("mne", "sloreta", "sloreta-block", "uge")
    )
    moved = metrics | {up: 1.1 * metrics[up], down: 0.9 * metrics[down]}
    write_metrics(
        tmp_path / "metrics.csv", {k: x for k, x in (moved | {nan: np.nan}).items() if k != gone}
    )
    check = ["check", "--results", tmp_path, "--baselines", baselines]
    lines = repro(*check, status=1).stdout.splitlines()
    assert [line.split(":")[0] for line in lines[:-1]] == [up, down, nan, gone]
    assert "cannot be a baseline" in repro(*check, "--update", status=1).stderr

    write_metrics(tmp_path / "metrics.csv", moved)
    assert up in repro(*check, "--update").stdout
    assert repro(*check).stdout.startswith("0 of")

    write_metrics(tmp_path / "metrics.csv", regression.only(moved, ["exp2a"]))
    assert "hold no" in repro(*check, "all", "--update", status=1).stderr
