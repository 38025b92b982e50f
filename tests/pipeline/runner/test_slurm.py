"""The Slurm profile, on stand-ins for the cluster's commands that run each job at once."""

import os

import pytest

pytestmark = pytest.mark.extra("snakemake_executor_plugin_slurm")

COMMANDS = {
    "sbatch": """
        n=$(($(wc -l < "$JOBS") + 1))
        echo "$*" | tr -d '\\n' >> "$JOBS.asked"
        for word; do [[ $word == --wrap=* ]] && job=${word#--wrap=}; done
        if SLURM_JOB_ID=$n bash -c "$job" >&2; then state=COMPLETED; else state=FAILED; fi
        echo "$n|$state" >> "$JOBS"
        echo $n""",
    "srun": 'while [[ $1 == -* ]]; do shift; done; exec "$@"',
    "squeue": 'cat "$JOBS"',
    "sinfo": "echo 'main*'",
    "scontrol": "echo 'MinJobAge = 3600 sec'",
    "sacct": "exit 1",
    "sacctmgr": "exit 1",
}


def test_a_job_on_the_cluster_gives_the_same_result(repro, built, clean, tmp_path):
    for name, body in COMMANDS.items():
        (tmp_path / name).write_text(f"#!/usr/bin/env bash\n{body}\n")
        (tmp_path / name).chmod(0o755)
    (jobs := tmp_path / "jobs").touch()
    results = built.rename(tmp_path / "results")
    (results / "metrics.csv").unlink()
    path = os.pathsep.join([str(tmp_path), os.environ["PATH"]])
    cluster = os.environ | {"PATH": path, "JOBS": str(jobs)}
    repro("run", *repro.small, "--results", results, "--profile", "slurm", env=cluster, timeout=300)
    assert jobs.read_text() == "1|COMPLETED\n"
    assert "--mem 2000" in (tmp_path / "jobs.asked").read_text()
    assert (results / "metrics.csv").read_bytes() == (clean / "metrics.csv").read_bytes()
