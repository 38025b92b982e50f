"""Files that each release wrote still open, and ours keep their fields."""

import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from click.testing import CliRunner

from repro import estimate
from repro.cli import main
from repro_pipeline.config.nested import difference
from repro_pipeline.config.resolve import read_changes, read_claims, resolve
from repro_pipeline.experiments.metrics_table import read_metrics, write_metrics


@pytest.fixture(params=["3470330", "a9bfe92"])
def files(request):
    return Path(__file__).with_name(request.param)


@pytest.fixture
def answer(files):
    return json.loads((files / "estimate.json").read_text())


def run(*words):
    done = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output


def json_fields(value, path=""):
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return json_fields(value[0], path)
    if not isinstance(value, dict):
        return {path}
    return {path}.union(*(json_fields(item, f"{path}/{key}") for key, item in value.items()))


def leaves(values, path=""):
    if not isinstance(values, dict):
        return [path]
    return [leaf for key, value in values.items() for leaf in leaves(value, f"{path}/{key}")]


def hdf5_fields(path):
    with h5py.File(path) as file:
        fields = set(file.attrs) | json_fields(json.loads(file.attrs["config"]), "config")
        file.visititems(lambda name, node: fields.add((name, getattr(node, "shape", None))))
    return fields


@pytest.mark.parametrize("name", ["leadfield.h5", "leadfield.npz"])
def test_a_lead_field_opens_whole_and_the_defaults_mean_the_same(files, answer, name):
    result = estimate(files / name, files / "data.npy", noise_std=2e-8)
    (source,), (stored,) = result.sources, answer["sources"]
    assert (result.method, source.index) == ("uge", stored["index"])
    np.testing.assert_allclose(source.position, stored["position"])
    np.testing.assert_allclose(source.moment, stored["moment"], rtol=1e-6)
    np.testing.assert_allclose(result.probability, answer["probability"], atol=1e-9)
    for key in ("channels", "reference", "rank"):
        assert result.info[key] == answer["info"][key]


def test_an_estimate_keeps_its_fields(files, answer, tmp_path):
    given = ["--leadfield", files / "leadfield.h5", "--data", files / "data.npy"]
    run("estimate", *given, "--noise-std", 2e-8, "--out", tmp_path)
    written = json.loads((tmp_path / "estimate.json").read_text())
    assert json_fields(answer) - json_fields(written) == set()
    assert (written["method"], len(written["sources"])) == ("uge", 1)
    assert written["units"].items() >= answer["units"].items()
    assert hdf5_fields(files / "estimate.h5") - hdf5_fields(tmp_path / "estimate.h5") == set()


def test_a_reconstruction_keeps_its_fields(files, tmp_path):
    run("reconstruct", "--samples", files / "samples.npz", "--noise-percent", 2, "--out", tmp_path)
    released, written = (folder / "reconstruction.h5" for folder in (files, tmp_path))
    assert hdf5_fields(released) - hdf5_fields(written) == set()
    with h5py.File(released) as old, h5py.File(written) as new:
        np.testing.assert_array_equal(new["mask"], old["mask"])
        assert np.linalg.norm(new["image"][()] - old["image"]) < 0.1 * np.linalg.norm(old["image"])


@pytest.mark.parametrize("quick_preset", [False, True])
def test_an_edited_init_folder_still_applies(files, tmp_path, quick_preset):
    shutil.unpack_archive(files / "init.zip", tmp_path)
    file = tmp_path / "experiments/exp2b.yaml"
    file.write_text(file.read_text().replace("percent: 5", "percent: 9"))
    config = resolve(read_changes(tmp_path, quick=quick_preset), quick=quick_preset)
    assert config["experiments"]["exp2b"]["noise"]["percent"] == 9
    assert len(read_claims(tmp_path)) >= 64


def test_an_unedited_init_folder_changes_only_the_methods_of_the_quick_preset(files, tmp_path):
    shutil.unpack_archive(files / "init.zip", tmp_path)
    config = resolve(read_changes(tmp_path, quick=True), quick=True)
    changed = difference(config["experiments"], resolve(quick=True)["experiments"])
    assert [key for key in leaves(changed) if not key.endswith(("methods", "title"))] == []


def test_a_build_from_the_first_init_folder_passes_the_check(repro, built, tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("3470330") / "init.zip", tmp_path / "old")
    repro("run", "exp2b", "--quick", "--config", tmp_path / "old", "--results", built)
    assert "built without uge-bayes" in repro("check", "exp2b", "--results", built).stdout

    metrics = read_metrics(built / "metrics.csv")
    write_metrics(built / "metrics.csv", {k: x for k, x in metrics.items() if "/mne/" not in k})
    assert "mne/dle: missing" in repro("check", "exp2b", "--results", built, status=1).stdout


def test_a_results_folder_is_built_on_in_place(files, repro, clean, tmp_path):
    shutil.unpack_archive(files / "results.zip", tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    repro("check", "--results", tmp_path, "--baselines", tmp_path / "own", "--update")
    repro("run", *repro.small, "--results", tmp_path)
    assert (tmp_path / "metrics.csv").read_bytes() == (clean / "metrics.csv").read_bytes()
    assert (tmp_path / "notes.txt").read_text() == "mine"
