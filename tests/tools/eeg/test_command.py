"""`repro estimate` from the command line."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.image import imread

from repro.cli import main
from repro.common.files import hdf5


@pytest.fixture
def run(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("lead.npz", gain=case.gain, positions=case.positions, channels=case.names)
    np.save("data.npy", case.data)

    def invoke(*words, noise=("--noise-percent", "0.1")):
        start = "estimate --leadfield lead.npz --data data.npy --sources 2 --out out"
        return CliRunner().invoke(main, [*start.split(), *noise, *words])

    return invoke


def stored(tmp_path):
    return json.loads((tmp_path / "out" / "estimate.json").read_text())


def test_the_summary_and_both_files_hold_the_estimate(run, case, tmp_path):
    output = run().output
    assert "moment (nA·m)" in output
    assert "goodness of fit: 100.00 %" in output
    assert "search: exact" in output
    document, tree = stored(tmp_path), hdf5.load(tmp_path / "out" / "estimate.h5")
    assert document["format_version"] == 1
    assert [source["index"] for source in document["sources"]] == [7, 31]
    assert document["sources"][1]["position"] == case.positions[31].tolist()
    np.testing.assert_allclose(document["sources"][0]["moment"], [30e-9, -10e-9, 20e-9], 0.01)
    assert tree["sources"]["0"]["moment"].tolist() == document["sources"][0]["moment"]
    assert tree["probability"].tolist() == document["probability"]
    assert tree["score"].tolist() == document["score"]
    assert imread(tmp_path / "out" / "estimate.png").std() > 0.05
    assert len(list((tmp_path / "out").iterdir())) == 5


def test_microvolts_give_the_same_moments(run, case, tmp_path):
    np.save("data.npy", 1e6 * case.data)
    assert "too large for a brain" in run().output
    run("--unit", "uV", "--force", noise=("--noise-std", str(1e6 * case.std)))
    np.testing.assert_allclose(stored(tmp_path)["sources"][1]["moment"], [5e-9, 15e-9, -1e-8], 0.01)


def test_a_window_without_positions(run, case, tmp_path):
    np.savez("lead.npz", gain=case.gain)
    np.save("data.npy", np.outer(case.data, [1, 2, 3]))
    assert run("--window", "1", "2").exit_code == 0
    source = stored(tmp_path)["sources"][0]
    assert source["position"] is None
    np.testing.assert_allclose(source["moment"][0], [60e-9, 90e-9], 0.01)


def test_an_earlier_result_is_kept_unless_forced(run, tmp_path):
    run()
    result = run("--method", "mne")
    assert (result.exit_code, stored(tmp_path)["method"]) == (1, "uge")
    assert "--force" in result.output
    run("--method", "MNE", "--force")
    assert stored(tmp_path)["method"] == "mne"


def test_a_failure_while_writing_leaves_nothing(run, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise OSError("No space left on device")

    monkeypatch.setattr("repro_tools.eeg.output.folder.render", fail)
    assert run().output == "Error: No space left on device\n"
    assert list((tmp_path / "out").iterdir()) == []


def test_a_sampler_that_has_not_converged_is_reported(run, tmp_path, monkeypatch):
    from repro.inverse.methods import solve

    def unconverged(*arguments, **options):
        result = solve(*arguments, **options)
        result.info.update(search="sampled", r_hat=np.inf, converged=np.False_)
        return result

    monkeypatch.setattr("repro_tools.eeg.steps.solve.solve", unconverged)
    result = run()
    assert "R-hat inf, not converged" in result.stdout
    assert "warning: the sampler has not converged" in result.stderr
    assert stored(tmp_path)["info"]["converged"] is False


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--noise-std", "1"], "exactly one of --noise-std"),
        (["--sources", "0"], "neither a whole number"),
        (["--sources", "7"], "more than the data's rank"),
        (["--method", "ueg"], "did you mean 'uge'"),
        (["--data", "absent.npy"], "does not exist"),
        (["--data", "lead.npz"], "name the array to use 'data'"),
        (["--out", "data.npy"], "is a file, not a folder"),
    ],
)
def test_errors_are_one_line_and_write_nothing(run, tmp_path, words, message):
    result = run(*words)
    assert result.exit_code != 0
    assert message in result.stderr
    assert len(result.stderr.splitlines()) == 1
    assert not (tmp_path / "out").exists()
