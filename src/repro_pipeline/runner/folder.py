"""The care of a results folder: one build at a time, and nothing trusted without a receipt."""

import errno
import os
import shutil
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

from repro.common.files.atomic import PARTIAL_PREFIX, write_text
from repro.errors import InputError
from repro_pipeline.runner import receipts
from repro_pipeline.runner.code_hash import code_hash
from repro_pipeline.runner.selection import Selection

_OUTPUTS = f"{receipts.FOLDER}/outputs.txt"


def results_folder(given: str | None) -> Path:
    """Return the folder that a build works in."""
    return Path(given or "results").expanduser().resolve()


def lock(results: Path) -> int:
    """Hold the folder until the returned descriptor closes. Unlike Snakemake's, a kill frees it."""
    try:
        import fcntl
    except ImportError:
        raise InputError(
            "the workflow needs Linux or macOS: on Windows, run it under WSL. "
            "`repro estimate`, `leadfield` and `reconstruct` do not need it"
        ) from None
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


def claim(results: Path, outputs: Iterable[str]) -> None:
    """Record the outputs as ours, unless one would replace a file that no build wrote."""
    ours = _claimed(results)
    if new := [name for name in outputs if name not in ours]:
        if foreign := next((name for name in new if (results / name).exists()), None):
            raise InputError(f"{results / foreign} is not from a build: move it, or use --results")
        write_text(results / _OUTPUTS, "\n".join(sorted({*ours, *new})))


def remove_leftovers(results: Path) -> None:
    """Delete the scratch folders of writers that were killed. Call it under the lock."""
    # Not the whole tree, which may hold another build's folder.
    parents = {Path(name).parent for name in _claimed(results)}
    folders = [base / parent for base in (results, results / receipts.FOLDER) for parent in parents]
    folders += [results / ".snakemake", *(results / "benchmarks").glob("**")]
    for scratch in [path for folder in folders for path in folder.glob(f"{PARTIAL_PREFIX}*")]:
        shutil.rmtree(scratch, ignore_errors=True)


def doubtful(results: Path, selection: Selection) -> list[str]:
    """Return the selection's files that are damaged, or were made from a damaged or lost one."""

    @cache
    def sound(name: str) -> bool:
        inputs = receipts.read(results, name).inputs
        return receipts.is_whole(results, name) and all(map(sound, inputs))

    present = (name for name in selection.own(_claimed(results)) if (results / name).exists())
    return sorted(name for name in present if not sound(name))


def is_current(results: Path, table: str, digest: str) -> bool:
    """Say whether an experiment's table is from today's config and code, with nothing to rerun."""
    if receipts.read(results, table).settings.get("digest") != digest:
        return False
    lineage = receipts.lineage(results, table)
    if not all(receipts.is_whole(results, name) for name in lineage):
        return False
    written = {name: (results / name).stat().st_mtime for name in lineage}
    return all(
        all(_is_unchanged(source, was) for source, was in receipt.code.items())
        and all(written[source] <= written[name] for source in receipt.inputs)
        for name, receipt in lineage.items()
    )


def _is_unchanged(source: str, digest: str) -> bool:
    try:
        return code_hash(source) == digest
    except (ModuleNotFoundError, FileNotFoundError):  # an earlier release had it elsewhere
        return False


def discard(results: Path, names: Collection[str], *, spared: Collection[str]) -> None:
    """Delete files, and what was drawn from them, lest it pass for current."""
    # A sweep's scores have other names, so look also at those behind the tables being replaced.
    tables = (name for name in names if name.startswith("metrics/"))
    replaced = {*names, *(name for t in tables for name in receipts.read(results, t).inputs)}
    products, doomed = list(receipts.of_final_products(results)), set(names)
    for _ in ("metrics.csv and figures", "verdicts and report"):
        drawn = {name for r in products if replaced.intersection(r.inputs) for name in r.outputs}
        doomed |= drawn.difference(spared)
        replaced |= doomed
    paths = [results / name for name in sorted(doomed & _claimed(results))]
    for path in paths:
        if path.suffix == ".h5" and path.exists():
            from repro.common.files import hdf5

            hdf5.refuse_newer(path)
    for path in paths:
        path.unlink(missing_ok=True)


def _claimed(results: Path) -> set[str]:
    record = results / _OUTPUTS
    names = record.read_text(encoding="utf-8").splitlines() if record.exists() else []
    return {name for name in names if not Path(name).is_absolute() and ".." not in name.split("/")}
