"""One job, as its script sees it."""

import ast
import resource
import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from repro.collector import collect_seldom
from repro.common.files.atomic import write_text
from repro.errors import InputError
from repro.inverse.own import is_own
from repro_pipeline.runner import receipts, stored


@dataclass(frozen=True)
class Job:
    """A rule's files, in the rule's order, and its slice of the config."""

    inputs: list[Path]
    outputs: list[Path]
    settings: dict[str, Any]
    seed: int

    def save(self, *records: Any) -> None:
        """Write one record to each output."""
        for path, record in zip(self.outputs, records, strict=True):
            stored.save(path, record, self.settings, self.seed)


@contextmanager
def job_from_command_line() -> Iterator[Job]:
    """Yield the job that `run` of common.smk passed, and vouch for its outputs afterwards."""
    started, (log, seed, working_folder, *files) = time.perf_counter(), sys.argv[1:]
    outputs, inputs = files[: files.index("--")], files[files.index("--") + 1 :]
    settings, code = map(ast.literal_eval, sys.stdin.buffer.read().decode().splitlines())
    collect_seldom()
    # A user's method runs where `repro run` was called, beside its module and its own files.
    own = is_own(settings.get("method"))
    base = Path.cwd() if own else Path()
    try:
        with chdir(working_folder if own else "."):
            yield Job([base / x for x in inputs], [base / x for x in outputs], settings, int(seed))
        _write_benchmark(Path(log), time.perf_counter() - started)
        receipts.write(Path(), receipts.Receipt(inputs, outputs, settings, code))
    except (InputError, OSError) as error:
        sys.stdout.flush()  # the cause must be the last line of the log
        if error.__cause__:
            traceback.print_exception(error.__cause__)
        sys.exit(str(error))
    print("wrote", *outputs)


def _write_benchmark(log: Path, seconds: float) -> None:
    """Snakemake's benchmark directive would measure the launcher, and miss a forked job."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    row = f"{seconds:.2f}\t{megabytes:.0f}\t{time.process_time():.2f}"
    path = Path("benchmarks", *log.parts[1:]).with_suffix(".tsv")
    write_text(path, f"s\tmax_rss\tcpu_time\n{row}\n")
