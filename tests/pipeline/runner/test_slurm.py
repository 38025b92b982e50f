"""The Slurm profile, on stand-ins for the cluster's commands that run each job at once."""

import os

import pytest
import yaml

from repro_pipeline.files import ROOT
from repro_pipeline.runner.failure import explain

COMMANDS = {
    "sbatch": """
        n=$(($(wc -l < "$JOBS") + 1))
        echo "$*" | tr -d '\\n' >> "$JOBS.asked"
        for word; do
            [[ $word == --wrap=* ]] && job=${word#--wrap=}
            [[ $last == --output ]] && log=${word/\\%j/$n}
            last=$word
        done
        if SLURM_JOB_ID=$n bash -c "$job" &> "$log"; then state=COMPLETED; else state=FAILED; fi
        echo "$n|$state" >> "$JOBS"
        echo $n""",
    "srun": 'while [[ $1 == -* ]]; do shift; done; exec "$@"',
    "squeue": 'cat "$JOBS"',
    "sinfo": "echo 'main*'",
    "scontrol": "echo 'MinJobAge = 3600 sec'",
    "sacct": "exit 1",
    "sacctmgr": "exit 1",
}


@pytest.fixture
def on_cluster(repro, built, tmp_path):
    """Run the small build, in tmp_path/results, with some stand-ins replaced."""
    built.rename(tmp_path / "results")
    (tmp_path / "jobs").touch()
    path = os.pathsep.join([str(tmp_path), os.environ["PATH"]])
    cluster = os.environ | {"PATH": path, "JOBS": str(tmp_path / "jobs")}

    (tmp_path / "eager").mkdir()
    profile = yaml.safe_load((ROOT / "profiles/slurm/config.yaml").read_text())
    profile |= {"slurm-init-seconds-before-status-checks": 1, "seconds-between-status-checks": 1}
    (tmp_path / "eager/config.yaml").write_text(yaml.safe_dump(profile))

    def run(*words, profile="eager", status=0, **replaced):
        for name, body in (COMMANDS | replaced).items():
            (tmp_path / name).write_text(f"#!/usr/bin/env bash\n{body}\n")
            (tmp_path / name).chmod(0o755)
        words = ("run", *repro.small, "--profile", profile, *words)
        return repro(*words, status=status, cwd=tmp_path, env=cluster, timeout=300)

    return run


@pytest.mark.extra("snakemake_executor_plugin_slurm")
def test_a_job_on_the_cluster_gives_the_same_result(on_cluster, clean, tmp_path):
    (table := tmp_path / "results/metrics.csv").unlink()
    on_cluster(profile="slurm")
    assert (tmp_path / "jobs").read_text() == "1|COMPLETED\n"
    assert "--mem 2000" in (tmp_path / "jobs.asked").read_text()
    assert table.read_bytes() == (clean / "metrics.csv").read_bytes()


@pytest.mark.extra("snakemake_executor_plugin_slurm")
def test_a_job_that_cannot_start_shows_its_log_and_not_the_last_runs(on_cluster, tmp_path):
    (tmp_path / "results/metrics.csv").unlink()
    said = on_cluster(status=1, srun="echo 'srun: error: no such node' >&2; exit 1").stderr
    assert "ended as FAILED\n  srun: error: no such node\n" in said
    assert said.endswith("/1.log\n")


@pytest.mark.extra("snakemake_executor_plugin_slurm")
def test_a_node_runs_the_users_method_from_the_working_folder(on_cluster, tmp_path):
    (tmp_path / "mine.py").write_text("def scan(gain, data, n_sources): return data")
    said = on_cluster("--set", "methods=[mine:scan]", status=1).stderr
    assert "the method mine:scan returned the shape (31,), not (300, 2) or (300,)" in said


TIME_LIMIT = "slurmstepd: error: *** JOB 6 CANCELLED DUE TO TIME LIMIT ***"


@pytest.mark.parametrize(
    ("message", "cause", "log"),
    [
        ("SLURM-job '6' failed, SLURM status is: 'TIMEOUT'.", f"TIMEOUT\n  {TIME_LIMIT}", "6.log"),
        ("SLURM-job '6' failed, SLURM status is: 'FAILED'.", "failed: last words", "logs/x.log"),
        (
            "SLURM sbatch failed. The error message was 'no partition\nnamed so'.\nsbatch call:",
            "Slurm refused it: no partition\nnamed so",
            "logs/snakemake.log",
        ),
    ],
)
def test_the_cause_is_taken_from_the_log_that_has_it(tmp_path, message, cause, log):
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs/x.log").write_text("first words\nlast words\n")
    (tmp_path / "6.log").write_text(f"{TIME_LIMIT}\nError in rule x:\nWorkflowError:\n")
    output = f"""Error in rule x:\nmessage: {message}\njobid: 5
log: logs/x.log, {tmp_path}/6.log (check log file(s) for error details)"""
    said = explain(tmp_path, output.splitlines(), started=0)
    assert said.endswith(f"{cause}\nIts log is {tmp_path / log}")
