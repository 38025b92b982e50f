import contextlib
import os
import resource
import shutil
import signal
import subprocess
import time

import h5py

from repro_pipeline.runner import folder


def heed_ctrl_c():
    """A shell's background jobs ignore SIGINT, and so would what they start."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def recovers(repro, results, clean):
    repro("run", *repro.small, "--results", results)
    assert (results / "metrics.csv").read_bytes() == (clean / "metrics.csv").read_bytes()
    assert not list(results.rglob(".partial-*"))


def test_damaged_files_are_rebuilt(repro, built, clean):
    picture, estimate = built / "figures/exp2b_spread.png", built / "estimates/exp2b/mne.0.h5"
    os.truncate(estimate, estimate.stat().st_size // 2)
    os.truncate(picture, 100)
    (built / "observations/exp2b.h5").unlink()
    recovers(repro, built, clean)
    assert picture.read_bytes() == (clean / "figures/exp2b_spread.png").read_bytes()


def test_a_build_that_is_stopped_in_rule_after_rule_still_finishes(repro, clean, tmp_path):
    stops = {
        "disk_lead_field": signal.SIGKILL,
        "estimate_sources": signal.SIGINT,
        "draw_disk": signal.SIGKILL,
    }
    for rule, how in stops.items():
        command = repro.command("run", *repro.small, "--results", tmp_path)
        with subprocess.Popen(
            command,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=heed_ctrl_c,
        ) as run:
            while not list(tmp_path.glob(f"logs/{rule}/**/*.log")):
                assert run.poll() is None, run.stderr.read()
                time.sleep(0.02)
            os.killpg(run.pid, how)
            said = run.stderr.read()
        assert run.returncode != 0
        assert how == signal.SIGKILL or said.endswith("to go on from here\n")
    recovers(repro, tmp_path, clean)


def test_a_failed_write_names_its_cause_and_log(repro, built, clean):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    (model,) = built.glob("models/*.h5")
    model.unlink()
    said = repro("run", *repro.small, "--results", built, status=1, preexec_fn=limit).stderr
    assert "rule disk_lead_field failed: [Errno 27] File too large" in said
    assert str(built / "logs/disk_lead_field") in said
    assert not model.exists()
    assert not (built / "metrics.csv").exists()
    recovers(repro, built, clean)


def test_a_changed_config_is_noticed_without_snakemakes_records(repro, built, clean):
    shutil.rmtree(built / ".snakemake")
    repro("run", *repro.small, "--results", built, "--set", "prior_variance=0.01")
    assert (built / "metrics.csv").read_bytes() != (clean / "metrics.csv").read_bytes()


def test_a_system_without_file_locks_is_told_what_it_needs(repro, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import sys; sys.modules['fcntl'] = None")
    windows = os.environ | {"PYTHONPATH": str(tmp_path)}
    said = repro("run", *repro.small, cwd=tmp_path, env=windows, status=1).stderr
    assert "needs Linux or macOS" in said


def test_a_second_build_is_turned_away(repro, built):
    with contextlib.ExitStack() as stack:
        stack.callback(os.close, folder.lock(built))
        assert (
            "another build is running"
            in repro("run", *repro.small, "--results", built, status=1).stderr
        )


def test_a_newer_format_is_refused_and_kept(repro, built):
    with h5py.File(built / "observations/exp2b.h5", "r+") as file:
        file.attrs["format_version"] = 99
    assert "format version 99" in repro("run", *repro.small, "--results", built, status=1).stderr
    assert (built / "observations/exp2b.h5").exists()


def test_a_file_of_the_users_is_not_replaced(repro, built):
    (built / "report.html").write_text("mine")
    assert "not from a build" in repro("run", "all", "--results", built, status=1).stderr
    assert (built / "report.html").read_text() == "mine"
