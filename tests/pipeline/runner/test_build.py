import json
import os
import re
import shutil
import subprocess
import sys

import h5py
import pytest

from repro_pipeline.experiments.metrics_table import metric_key, read_metrics
from repro_pipeline.files import PACKAGE, ROOT
from repro_pipeline.runner import receipts, regression
from repro_pipeline.runner.code_hash import code_hash


def stamps(folder):
    files = (file for file in folder.rglob("*") if file.suffix in (".h5", ".png", ".csv"))
    return {str(file.relative_to(folder)): file.stat().st_mtime_ns for file in files}


def test_quick_preset_runs_every_rule(quick):
    rules = {
        name
        for file in ROOT.glob("workflow/rules/*.smk")
        for name in re.findall(r"^rule (\w+):", file.read_text(), re.M)
    }
    assert {folder.name for folder in (quick / "benchmarks").iterdir()} == rules
    for number in range(1, 10):
        assert sorted(file.suffix for file in quick.glob(f"figures/fig{number}_*")) == [
            ".pdf",
            ".png",
        ]


def test_quick_preset_meets_its_baselines(repro, quick):
    assert "quick.csv" in repro("check", "--results", quick).stdout


def test_every_hdf5_file_says_where_it_came_from(quick):
    files = list(quick.rglob("*.h5"))
    assert len(files) > 50
    for path in files:
        with h5py.File(path) as file:
            assert set(file.attrs) == {"format_version", "package_version", "config", "seed"}
            assert file.attrs["seed"] >= 0


def test_report_stands_alone_and_holds_every_claim(repro, quick):
    page, claims = (
        (quick / "report.html").read_text(),
        json.loads((quick / "claims.json").read_text()),
    )
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    assert page.count("<img") >= 9
    assert all(claim["id"] in page for claim in claims)
    printed = repro("claims", "--results", quick).stdout
    assert all(re.search(rf"{claim['id']} .*{claim['verdict']}", printed) for claim in claims)


def test_snakemake_alone_agrees_and_writes_its_own_report(quick, tmp_path):
    folder = shutil.copytree(quick, tmp_path / "copy")
    command = [sys.executable, "-m", "snakemake", "--config", "quick=true", f"results={folder}"]
    dry = subprocess.run([*command, "-n"], cwd=ROOT, capture_output=True, text=True, check=True)
    assert "Nothing to be done" in dry.stdout + dry.stderr
    subprocess.run(
        [*command, "--report", tmp_path / "own.html"], cwd=ROOT, capture_output=True, check=True
    )
    assert "Arrows show direction only" in (tmp_path / "own.html").read_text()


def test_no_estimator_reads_the_truth(quick):
    estimates = [str(file.relative_to(quick)) for file in quick.glob("estimates/**/*.h5")]
    read = {name for file in estimates for name in receipts.read(quick, file).inputs}
    assert {name.split("/")[0] for name in read} == {"models", "observations"}
    for name in (name for name in read if name.startswith("observations")):
        with h5py.File(quick / name) as file:
            assert set(file) in (
                {"data", "noise_std", "n_baseline"},
                {"samples", "mask", "noise_spectrum"},
            )


def test_experiments_share_a_lead_field(quick):
    assert len(list(quick.glob("models/disk-*"))) == 1


def test_a_part_of_a_finished_build_leaves_the_rest_alone(repro, quick, tmp_path):
    folder = shutil.copytree(quick, tmp_path / "copy")
    repro("run", "exp2b", "--quick", "--results", folder)
    assert stamps(folder).items() >= stamps(quick).items()
    assert (folder / "report.html").exists()

    repro("run", *repro.small, "--results", folder)
    assert regression.only(read_metrics(folder / "metrics.csv"), ["exp1a", "exp2a"]) == (
        regression.only(read_metrics(quick / "metrics.csv"), ["exp1a", "exp2a"])
    )
    gone = {
        file.stem
        for file in quick.glob("figures/*")
        if not (folder / "figures" / file.name).exists()
    }
    assert gone == {"fig7_disk_dipoles", "fig8_disk_scores"}
    assert not (folder / "report.html").exists()

    repro("run", *repro.small, "--results", folder, "--set", "exp2a.tolerance=0.2")
    assert not regression.only(read_metrics(folder / "metrics.csv"), ["exp2a"])


def test_a_dry_run_changes_nothing(repro, tmp_path):
    listed = repro("run", *repro.small, "--dry-run", cwd=tmp_path).stdout
    assert re.search(r"^estimate_sources +estimates/exp2b/mne.0.h5$", listed, re.M)
    assert not list(tmp_path.iterdir())


def test_one_experiment_runs_without_its_siblings(clean):
    assert {key.split("/")[0] for key in read_metrics(clean / "metrics.csv")} == {"exp2b"}
    assert sorted(file.stem for file in clean.glob("figures/*.png")) == [
        "exp2b_score_maps",
        "exp2b_spread",
    ]


def test_a_value_changed_and_changed_back_reruns_only_what_depends_on_it(repro, built):
    first, table = stamps(built), (built / "metrics.csv").read_text()
    repro("run", *repro.small, "--results", built, "--set", "prior_variance=0.01")
    assert (built / "metrics.csv").read_text() != table
    repro("run", *repro.small, "--results", built)
    assert (built / "metrics.csv").read_text() == table
    kept = {name.split("/")[0] for name, stamp in stamps(built).items() if first[name] == stamp}
    assert kept == {"models", "observations", "truth"}
    assert "Nothing to do" in repro("run", *repro.small, "--results", built).stderr


@pytest.mark.parametrize(
    ("module", "computed"),
    [
        ("repro/common/style.py", set()),
        ("repro_pipeline/figures/disk.py", set()),
        ("repro/inverse/sloreta.py", {"sloreta"}),
        ("repro/inverse/search/pair_kernels.py", {"uge"}),
        ("repro/inverse/image/ec_completed.py", {"ec"}),
        ("repro_tools/formats/programs/besa/electrodes.py", set()),
    ],
)
def test_an_edit_reruns_only_what_uses_the_module(repro, quick, tmp_path, module, computed):
    for name in ("repro", "repro_pipeline", "repro_tools"):
        spared = shutil.ignore_patterns("__pycache__")
        shutil.copytree(PACKAGE.with_name(name), tmp_path / name, ignore=spared)
    (tmp_path / "repro_pipeline/_workflow").symlink_to(ROOT)
    with (tmp_path / module).open("a") as file:
        file.write("# edited\n")
    edited = os.environ | {"PYTHONPATH": str(tmp_path)}
    listed = repro("run", "all", "--quick", "--results", quick, "--dry-run", env=edited).stdout
    assert set(re.findall(r" estimates/.*/([\w-]+)\.\d+\.h5", listed)) == computed
    assert not re.search(r" (models|observations)/", listed)
    assert bool(re.search(r"^score_", listed, re.M)) == bool(computed)
    assert ("draw_" in listed) != module.startswith("repro_tools")


def test_a_sweep_does_not_depend_on_its_split_or_the_cores(repro, clean, built):
    sweep = ["--set", "sweep={noise.percent: [5, 20]}", "--set", "draws_per_job=8", "--cores", 2]
    repro("run", *repro.small, "--results", built, *sweep)
    swept = read_metrics(built / "metrics.csv")
    at_five = {key.replace(";noise.percent=5", ""): x for key, x in swept.items() if "=5/" in key}
    assert at_five == read_metrics(clean / "metrics.csv")
    assert len(list(built.glob("estimates/exp2b.*/mne.*.h5"))) == 8
    assert (built / "figures/exp2b_sweep.png").exists()
    repro("run", *repro.small, "--results", built)
    assert not (built / "figures/exp2b_sweep.png").exists()


def test_a_bad_key_stops_before_any_work(repro, tmp_path):
    done = repro("run", "exp2b", "--set", "repeat=3", cwd=tmp_path, status=1)
    assert done.stderr == "Error: unknown key 'repeat': did you mean 'repeats'?\n"
    assert not list(tmp_path.iterdir())


def test_names_stay_text_in_a_spreadsheet():
    assert metric_key("exp3", "=HYPERLINK(a/b)", "-1", "x") == "exp3/%3DHYPERLINK(a%2Fb)/%2D1/x"


def test_a_module_that_has_no_file_is_not_skipped():
    with pytest.raises(ModuleNotFoundError, match="nowhere"):
        code_hash("repro_pipeline.nowhere")
