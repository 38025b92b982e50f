"""Run Snakemake on a selection, and turn its output into progress and one clear failure."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from repro.errors import InputError
from repro_pipeline.files import ROOT
from repro_pipeline.runner import folder
from repro_pipeline.runner.selection import Selection

LOG = "logs/snakemake.log"
# With less than this free, a failure without a cause of its own is put down to the disk.
LOW_SPACE_BYTES = 5e6
_SNAKEMAKE = (
    "from repro.collector import collect_seldom; collect_seldom(); "
    "from snakemake.cli import main; main()"
)
# Snakemake imports pandas if it can, and so does its Slurm plugin. A local build needs neither.
_LOCAL = (
    "import pkgutil, sys; sys.modules['pandas'] = None; every = pkgutil.iter_modules; "
    "pkgutil.iter_modules = lambda *a, **k: "
    "(m for m in every(*a, **k) if not m.name.startswith('snakemake_executor_plugin_')); "
)
# Told the number of jobs done, their total and the last one's output.
Progress = Callable[[int, int, str], None]


def build(
    results: Path, selection: Selection, *, cores: int, profile: str | None, progress: Progress
) -> None:
    """Bring the selection's targets up to date."""
    options = ["--cores", str(cores), *_profile(profile)]
    lock = folder.lock(results)
    try:
        folder.claim(results, selection.targets())
        folder.remove_leftovers(results)
        folder.discard(results, folder.doubtful(results, selection), spared=selection.targets())
        # In the results folder, where the nodes of a cluster can read it.
        with _command(results, selection, scratch_in=results, local=not profile) as command:
            _follow([*command, *options], results, lock, progress)
    finally:
        os.close(lock)


def planned(results: Path, selection: Selection) -> list[tuple[str, str]]:
    """Return the rule and first output of each job that Snakemake would run. Change nothing."""
    with tempfile.TemporaryDirectory() as empty:
        place = results if (results / ".snakemake").is_dir() else Path(empty)
        with _command(place, selection, scratch_in=Path(empty), local=True) as command:
            done = subprocess.run(
                [*command, "--cores", "1", "--dry-run"],
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                cwd=place,
            )
    if done.returncode:
        raise InputError(f"Snakemake failed: {done.stdout.strip()[-500:]}")
    return re.findall(r"rule (\w+):\n(?: +input: .*\n)? +output: ([^,\n]+)", done.stdout)


@contextmanager
def _command(
    results: Path, selection: Selection, *, scratch_in: Path, local: bool
) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory(prefix=folder.PARTIAL_PREFIX, dir=scratch_in) as scratch:
        config = Path(scratch) / "config.json"
        values = {"results": str(results), "selection": selection.to_json()}
        config.write_text(json.dumps(values), encoding="utf-8")
        files = ["--snakefile", str(ROOT / "Snakefile"), "--configfile", str(config)]
        start = _LOCAL * (local and "SNAKEMAKE_PROFILE" not in os.environ) + _SNAKEMAKE
        # The default profile hides each job's reason, which the log should have.
        yield [sys.executable, "-P", "-c", start, *files, "--nocolor", "--quiet", "host"]


def _profile(profile: str | None) -> list[str]:
    if not profile:
        return []
    own = (Path(profile) / "config.yaml").exists()
    if not (found := Path(profile) if own else ROOT / "profiles" / profile).is_dir():
        raise InputError(
            f"--profile must be 'slurm' or a folder with a config.yaml, not '{profile}'"
        )
    return ["--profile", str(found.resolve())]


def _follow(command: Sequence[str], results: Path, lock: int, progress: Progress) -> None:
    """Report each finished job, and raise the cause if the build fails."""
    lines: list[str] = []
    names, name, done, total = {}, "", 0, 0
    (results / LOG).parent.mkdir(exist_ok=True)
    # Snakemake inherits the lock, so that the folder stays held if only this process is killed.
    with (
        (results / LOG).open("wb", buffering=0) as log,
        subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, pass_fds=[lock], cwd=results
        ) as process,
    ):
        try:
            for raw in process.stdout or []:
                log.write(raw)
                lines.append(line := raw.decode(errors="replace").strip())
                if found := re.match(r"output: ([^,]+)", line):
                    name = found[1]
                elif found := re.match(r"jobid: (\d+)", line):
                    names[found[1]] = name
                elif found := re.match(r"Finished jobid: ([1-9]\d*)", line):
                    progress(done := done + 1, max(total, done), names.get(found[1], ""))
                elif not total and (found := re.fullmatch(r"total +(\d+)", line)):
                    progress(0, total := int(found[1]) - 1, "")  # `all` is no work
        except BaseException:
            process.send_signal(signal.SIGINT)
            process.communicate()
            raise
    if process.returncode:
        raise InputError(_cause(results, lines))
    if not total:
        progress(0, 0, "")


def _cause(results: Path, lines: list[str]) -> str:
    text = "\n".join(lines)
    if "No space left" in text or shutil.disk_usage(results).free < LOW_SPACE_BYTES:
        return f"the disk that holds {results} is full: free some space and run again"
    if failed := re.search(r"Error in rule (\w+):.*?log: (logs/[^\s,]+\.log)", text, re.DOTALL):
        log = results / failed[2]
        said = log.read_text(errors="replace").strip().splitlines() if log.exists() else []
        cause = said[-1] if said else "it was killed or never started; run again"
        log = log if said else results / LOG
        return f"rule {failed[1]} failed: {cause}\nIts log is {log}"
    errors = [k for k, line in enumerate(lines) if "Error" in line or "error:" in line]
    cause = " ".join(lines[errors[-1] :][:2]) if errors else "it was stopped; run again"
    return f"Snakemake failed: {cause}\nIts log is {results / LOG}"
