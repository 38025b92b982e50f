"""Why a build failed, from Snakemake's output and the failed job's logs."""

import re
import shutil
from pathlib import Path

LOG = "logs/snakemake.log"
# With less than this free, a failure without a cause of its own is put down to the disk.
LOW_SPACE_BYTES = 5e6
SHOWN_LINES = 6
_FAILED_JOB = re.compile(
    r"Error in rule (?P<rule>\w+):\s+(?:message: (?P<message>.*?)\njobid:)?.*?"
    r"\nlog: (?P<log>logs/[^\s,]+)(?:, (?P<cluster_log>[^\n]+))? \(check log",
    re.DOTALL,
)
_COMPLAINT = re.compile(r"error|fatal|killed|not found|no such|no module", re.IGNORECASE)
# What Snakemake prints on a node after any failure.
_ROUTINE = re.compile(r"\s|Error in rule|Exiting because|WorkflowError:$|CalledProcess|Command ")


def explain(results: Path, lines: list[str], started: float) -> str:
    """Return the cause and the log that holds it. A log from before `started` is another run's."""
    text = "\n".join(lines)
    if "No space left" in text or shutil.disk_usage(results).free < LOW_SPACE_BYTES:
        return f"the disk that holds {results} is full: free some space and run again"
    if job := _FAILED_JOB.search(text):
        cause, log = _of_job(results, job, started)
        return f"rule {job['rule']} failed: {cause}\nIts log is {log}"
    errors = [k for k, line in enumerate(lines) if "Error" in line or "error:" in line]
    cause = " ".join(lines[errors[-1] :][:2]) if errors else "it was stopped; run again"
    return f"Snakemake failed: {cause}\nIts log is {results / LOG}"


def _of_job(results: Path, job: re.Match[str], started: float) -> tuple[str, Path]:
    message, log = job["message"] or "", results / job["log"]
    if refusal := re.search(
        r"sbatch failed. The error message was '(.*?)'\.\n", message, re.DOTALL
    ):
        return f"Slurm refused it: {refusal[1]}", results / LOG
    said = _lines(log, started)
    if not (ended := re.search(r"SLURM-job '(.+?)' failed.*? status is: '(.+?)'", message)):
        if said:
            return said[-1], log
        return f"the job {log.stem} was killed or never started; run again", results / LOG
    cluster_log = results / (job["cluster_log"] or LOG)
    shown = _lines(cluster_log, started)
    # The script's last line is the cause, unless it finished, or was ended from outside.
    if said and ended[2] == "FAILED" and not said[-1].startswith("wrote "):
        return said[-1], log
    complaints = [line for line in shown if _COMPLAINT.search(line) and not _ROUTINE.match(line)]
    quoted = "".join(f"\n  {line[:300]}" for line in (complaints or shown)[-SHOWN_LINES:])
    return f"Slurm job {ended[1]}, for {log.stem}, ended as {ended[2]}{quoted}", cluster_log


def _lines(log: Path, since: float) -> list[str]:
    if not log.exists() or log.stat().st_mtime < since:
        return []
    return log.read_text(errors="replace").strip().splitlines()
