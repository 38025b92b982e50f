"""What the Snakefile does before and after its rules."""

import sys
from pathlib import Path
from typing import Any

from repro.errors import InputError
from repro_pipeline.config.nested import Nested, lower_keys
from repro_pipeline.runner import folder, receipts, workers
from repro_pipeline.runner.selection import Selection


def read_config(config: Nested) -> tuple[Path, Selection]:
    """Return the results folder and the selection behind Snakemake's `config`.

    `repro run` passes a finished `selection`. Otherwise `results` and `quick` are options, and the
    other keys are laid over the defaults.
    """
    given = dict(config)
    results = folder.results_folder(given.pop("results", None))
    if "selection" in given:
        return results, Selection.from_json(given["selection"])
    from repro_pipeline.config.resolve import read_claims, resolve
    from repro_pipeline.runner.choose import choose

    quick = str(given.pop("quick", "")).lower() in ("true", "1", "yes")
    try:
        return results, choose(resolve(lower_keys(given), quick=quick), read_claims())
    except InputError as error:
        sys.exit(f"Error: {error}")


def start(workflow: Any, results: Path, config: Nested) -> None:
    """Take the results folder, and clear what the planned jobs will replace."""
    planned = {str(file) for job in workflow.dag.jobs for file in job.output}
    replaced = {str(file) for job in workflow.dag.needrun_jobs() for file in job.output}
    try:
        if "selection" not in config:  # `repro run` has done both
            folder.lock(results)
            if workflow.local_exec:
                workers.start()
        folder.claim(results, planned)
        receipts.open_records(results)
        if not workflow.touch:
            folder.discard(results, replaced, spared=planned)
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")


def finish(results: Path, logger: Any) -> None:
    """Say where to read on."""
    if (results / "report.html").exists():
        logger.info(f"The report is {results / 'report.html'}")
