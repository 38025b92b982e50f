"""Run Snakemake on a selection, and turn its output into progress and one clear failure."""

import json
import os
import re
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
from repro_pipeline.runner.failure import LOG, explain
from repro_pipeline.runner.selection import Selection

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
        start = _SNAKEMAKE
        if local and "SNAKEMAKE_PROFILE" not in os.environ:
            start = _LOCAL + start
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
        started = os.fstat(log.fileno()).st_mtime  # by the clock of the file system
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
        raise InputError(explain(results, lines, started))
    if not total:
        progress(0, 0, "")
