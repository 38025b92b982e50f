"""The care of a results folder: one build at a time, and nothing trusted without a receipt."""

import errno
import fcntl
import os
import shutil
from pathlib import Path

from repro.errors import InputError
from repro.io.atomic import PARTIAL_PREFIX, write_text
from repro.io.stored import hdf5
from repro.workflow import receipts
from repro.workflow.job import JOB_FOLDER, Job
from repro.workflow.plan import Plan


def lock(results: Path) -> int:
    """Hold the folder until the returned descriptor closes. Unlike Snakemake's, a kill frees it."""
    (results / receipts.FOLDER).mkdir(parents=True, exist_ok=True)
    descriptor = os.open(results / receipts.FOLDER / "lock", os.O_RDWR | os.O_CREAT)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some cluster file systems have no locks; builds there must not overlap.
        if error.errno not in (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP):
            os.close(descriptor)
            raise InputError(
                f"another build is running in {results}: wait for it, or use --results"
            ) from None
    return descriptor


def claim(results: Path, plan: Plan) -> None:
    """Record the plan's outputs as ours, unless one would replace a file that no build wrote."""
    record = results / receipts.FOLDER / "outputs.txt"
    ours = set(record.read_text(encoding="utf-8").splitlines()) if record.exists() else set()
    if new := [target for target in plan.targets() if target not in ours]:
        if foreign := next((target for target in new if (results / target).exists()), None):
            raise InputError(f"{results / foreign} is not from a build: move it, or use --results")
        write_text(record, "\n".join(sorted({*ours, *new})))


def write_jobs(results: Path, plan: Plan) -> None:
    """Put each job where its script reads it. A command line would be too short for some."""
    shutil.rmtree(results / JOB_FOLDER, ignore_errors=True)
    (results / JOB_FOLDER).mkdir(parents=True, exist_ok=True)
    for job in plan.jobs.values():
        (results / job.file()).write_text(job.to_json(), encoding="utf-8")


def remove_leftovers(results: Path, plan: Plan) -> None:
    """Delete the scratch folders of writers that were killed. Call it under the lock."""
    # Not the whole tree, which may hold another build's folder.
    for parent in {Path(target).parent for target in plan.targets()}:
        for base in (results, results / receipts.FOLDER):
            for scratch in list((base / parent).glob(f"{PARTIAL_PREFIX}*")):
                shutil.rmtree(scratch, ignore_errors=True)


def remove_outputs(results: Path, jobs: list[Job], plan: Plan) -> None:
    """Delete what `jobs` will replace and what was drawn from it, lest it pass for current."""
    doomed = {name for job in jobs for name in (*job.outputs, job.log)}
    # A sweep's scores have other names, so look also at those behind the tables being replaced.
    superseded = {
        file
        for job in jobs
        if job.stage == "metrics"
        for file in receipts.files(results, job.outputs)
    }
    doomed |= set(receipts.drawn_from(results, doomed | superseded)) - set(plan.targets())
    for name in doomed:
        if not Path(name).is_absolute() and ".." not in Path(name).parts:
            (results / name).unlink(missing_ok=True)


def outdated(results: Path, jobs: dict[str, Job]) -> list[Job]:
    """Return the jobs without a valid receipt, and all that follow from them."""
    files = {file for job in jobs.values() for file in (*job.outputs, *job.input_files())}
    hashes, stale, doubtful = receipts.content_hashes(results, files), [], set[str]()
    for job in jobs.values():
        fresh = receipts.vouches(results, job.outputs, job.digest(), hashes)
        if not fresh or not doubtful.isdisjoint(job.input_files()):
            stale.append(job)
            doubtful.update(job.outputs)
            if (file := results / job.outputs[0]).suffix == ".h5":
                hdf5.refuse_newer(file)
    return stale


def built_experiments(results: Path, plan: Plan) -> list[str]:
    """Return the experiments outside the plan whose metrics are there and still current."""
    built = []
    for name in plan.config["experiments"]:
        table = f"metrics/{name}.csv"
        if name not in plan.chosen and (results / table).exists():
            stale = outdated(results, Plan(plan.config, [], [name]).jobs)
            if all(table not in job.outputs for job in stale):
                built.append(name)
    return built
