"""Files that the release wrote still open, and ours keep their fields."""

import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from click.testing import CliRunner

from repro import estimate
from repro.cli import main
from repro_pipeline.config.resolve import read_changes, read_claims, resolve

FILES = Path(__file__).with_name("files")
ESTIMATE = json.loads((FILES / "estimate.json").read_text())


def run(*words):
    done = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert done.exit_code == 0, done.output


def json_fields(value, path=""):
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return json_fields(value[0], path)
    if not isinstance(value, dict):
        return {path}
    return {path}.union(*(json_fields(item, f"{path}/{key}") for key, item in value.items()))


def hdf5_fields(path):
    with h5py.File(path) as file:
        fields = set(file.attrs) | json_fields(json.loads(file.attrs["config"]), "config")
        file.visititems(lambda name, node: fields.add((name, getattr(node, "shape", None))))
    return fields


@pytest.mark.parametrize("name", ["leadfield.h5", "leadfield.npz"])
def test_a_lead_field_opens_whole_and_the_defaults_mean_the_same(name):
    result = estimate(FILES / name, FILES / "data.npy", noise_std=2e-8)
    (source,), (stored,) = result.sources, ESTIMATE["sources"]
    assert (result.method, source.index) == ("uge", stored["index"])
    np.testing.assert_allclose(source.position, stored["position"])
    np.testing.assert_allclose(source.moment, stored["moment"], rtol=1e-6)
    np.testing.assert_allclose(result.probability, ESTIMATE["probability"], atol=1e-9)
    for key in ("channels", "reference", "rank"):
        assert result.info[key] == ESTIMATE["info"][key]


def test_an_estimate_keeps_its_fields(tmp_path):
    given = ["--leadfield", FILES / "leadfield.h5", "--data", FILES / "data.npy"]
    run("estimate", *given, "--noise-std", 2e-8, "--out", tmp_path)
    written = json.loads((tmp_path / "estimate.json").read_text())
    assert json_fields(ESTIMATE) - json_fields(written) == set()
    assert (written["method"], len(written["sources"])) == ("uge", 1)
    assert written["units"].items() >= ESTIMATE["units"].items()
    assert hdf5_fields(FILES / "estimate.h5") - hdf5_fields(tmp_path / "estimate.h5") == set()


def test_a_reconstruction_keeps_its_fields(tmp_path):
    run("reconstruct", "--samples", FILES / "samples.npz", "--noise-percent", 2, "--out", tmp_path)
    released, written = (folder / "reconstruction.h5" for folder in (FILES, tmp_path))
    assert hdf5_fields(released) - hdf5_fields(written) == set()
    with h5py.File(released) as old, h5py.File(written) as new:
        np.testing.assert_array_equal(new["mask"], old["mask"])
        assert np.linalg.norm(new["image"][()] - old["image"]) < 0.1 * np.linalg.norm(old["image"])


@pytest.mark.parametrize("quick_preset", [False, True])
def test_an_edited_init_folder_still_applies(tmp_path, quick_preset):
    shutil.unpack_archive(FILES / "init.zip", tmp_path)
    file = tmp_path / "experiments/exp2b.yaml"
    file.write_text(file.read_text().replace("percent: 5", "percent: 9"))
    config = resolve(read_changes(tmp_path), quick=quick_preset)
    assert config["experiments"]["exp2b"]["noise"]["percent"] == 9
    assert len(read_claims(tmp_path)) >= 64


def test_a_results_folder_is_built_on_in_place(repro, clean, tmp_path):
    shutil.unpack_archive(FILES / "results.zip", tmp_path)
    (tmp_path / "notes.txt").write_text("mine")
    repro("check", "--results", tmp_path, "--baselines", tmp_path / "own", "--update")
    repro("run", *repro.small, "--results", tmp_path)
    assert (tmp_path / "metrics.csv").read_bytes() == (clean / "metrics.csv").read_bytes()
    assert (tmp_path / "notes.txt").read_text() == "mine"
