"""A user's own estimator in the experiments and in the other commands."""

import json
import re
import shlex
import shutil

import numpy as np
import pytest

from repro.errors import InputError
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.files import ROOT
from repro_pipeline.runner.own_code import locate, own_hash

STORED = ROOT / "tests/released/a9bfe92"
ZERO_FILLED = """
import numpy as np
def Fill(samples, mask, noise_variance):
    return np.loadtxt("factor.txt") * np.fft.ifft2(samples, norm="ortho").real
"""


def from_tutorial(language):
    text = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    return re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_tutorials_method_is_scored_and_an_edit_reruns_it_alone(repro, clean, tmp_path):
    (tmp_path / "mine.py").write_text(from_tutorial("py"))
    results = shutil.copytree(clean, tmp_path / "results")
    words = shlex.split(from_tutorial("shell").splitlines()[0])[1:]
    assert "mine:scan (user's)" in repro(*words, cwd=tmp_path).stdout
    before = read_metrics(results / "metrics.csv")
    assert before["exp2b/fixed/mine:scan/dle_median"] < 0.2
    assert "exp2b/fixed/mine:scan/dle_minus_uge_median" in before
    assert not list(results.rglob("*:*"))
    assert "\n0 of" in repro("check", cwd=tmp_path).stdout

    (tmp_path / "mine.py").write_text(from_tutorial("py").replace("0.1 *", "9.9 *"))
    swapped = [*words[:-1], "methods=[mine:scan,uge]"]
    rerun = re.findall(r"\] (\S+\.h5)", repro(*swapped, cwd=tmp_path).stderr)
    assert [re.sub(r"-\w{8}\b", "", name) for name in rerun] == [
        "estimates/exp2b/mine-scan.0.h5",
        "scores/exp2b.h5",
    ]
    after = read_metrics(results / "metrics.csv")
    assert after.keys() == before.keys()
    assert {key.split("/")[2] for key in before if after[key] != before[key]} == {"mine:scan"}


def test_the_last_line_of_a_failure_is_its_cause(repro, built, tmp_path):
    (tmp_path / "mine.py").write_text("def f(*given):\n    print('busy')\n    1 / 0")
    words = ["run", *repro.small, "--set", "methods=[mine:f]", "--results", built]
    said = repro(*words, cwd=tmp_path, status=1).stderr
    assert re.search(r"failed: the method mine:f failed in .*line 3: ZeroDivisionError", said)


def test_a_missing_module_stops_before_any_work(repro, tmp_path):
    said = repro("run", "exp2b", "--set", "methods=[mine:f]", cwd=tmp_path, status=1).stderr
    assert "the method mine:f needs mine.py in" in said
    assert not list(tmp_path.iterdir())


def test_an_image_method_runs_beside_its_own_files(repro, tmp_path):
    (tmp_path / "echo.py").write_text(ZERO_FILLED)
    (tmp_path / "factor.txt").write_text("0.0")
    repro("run", "exp1a", "--quick", "--set", "methods=[echo:Fill]", cwd=tmp_path)
    metrics = read_metrics(tmp_path / "results/metrics.csv")
    assert metrics["exp1a/iid30/echo:Fill/relative_error"] == 1

    (tmp_path / "factor.txt").write_text("2.0")
    given = ["--samples", STORED / "samples.npz", "--noise-percent", 2, "--out", "out"]
    repro("reconstruct", *given, "--method", "echo:Fill", cwd=tmp_path)
    with np.load(STORED / "samples.npz") as file:
        expected = 2 * np.fft.ifft2(file["samples"] * file["mask"], norm="ortho").real
    np.testing.assert_allclose(np.load(tmp_path / "out/reconstruction.npy"), expected, atol=1e-5)


def test_the_tutorials_method_on_a_recording(repro, tmp_path):
    (tmp_path / "Mine.py").write_text(from_tutorial("py"))
    given = ["--leadfield", STORED / "leadfield.h5", "--data", STORED / "data.npy"]
    given += ["--noise-std", 2e-8, "--method", "Mine:scan", "--out", "out"]
    assert "Mine:scan (user's)" in repro("estimate", *given, cwd=tmp_path).stdout
    written = json.loads((tmp_path / "out/estimate.json").read_text())
    assert (written["method"], written["sources"][0]["index"]) == ("Mine:scan", 7)


FILES = {
    "lab/__init__.py": "",
    "lab/solver.py": "import numpy, helper\nfrom . import priors\nraise RuntimeError",
    "lab/priors.py": "def f():\n    from .deep.tables import x",
    "lab/deep/tables.py": "not Python at all",
    "lab/unused.py": "",
    "helper.py": "import lab.solver",
    "other.py": "",
}


@pytest.mark.parametrize(
    ("folder", "unseen"),
    [
        ("work", {"lab/unused.py", "other.py"}),
        ("site-packages", {"lab/unused.py", "other.py", "helper.py"}),
    ],
)
def test_the_hash_follows_the_users_imports_and_runs_nothing(tmp_path, monkeypatch, folder, unseen):
    for name, text in FILES.items():
        (tmp_path / folder / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / folder / name).write_text(text)
    if folder == "site-packages":
        monkeypatch.syspath_prepend(tmp_path / folder)
    file = locate("lab.solver:f", tmp_path / "work")
    assert file == tmp_path / folder / "lab/solver.py"
    for name, text in FILES.items():
        before = own_hash("lab.solver:f", file)
        (tmp_path / folder / name).write_text(f"{text}\n# {name}")
        assert (own_hash("lab.solver:f", file) == before) == (name in unseen), name
    with pytest.raises(InputError, match=r"lab/absent\.py"):
        locate("lab.absent:f", tmp_path / "work")
