"""One step of the workflow: as the rules see it, and as its script carries it out."""

import atexit
import gc
import hashlib
import json
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from repro.errors import InputError
from repro.io.stored import hdf5
from repro.workflow import receipts

JOB_FOLDER = f"{receipts.FOLDER}/jobs"


@dataclass
class Job:
    """Call `function(**inputs, **arguments)`. Paths are relative to the results folder.

    An input is a file, `file#group` for one group of it, or a list of those. Nothing but these
    fields decides the outputs, so a job reruns exactly when one of them or an input changes.
    """

    stage: str
    name: str
    script: str
    outputs: list[str]
    inputs: dict[str, str | list[str]] = field(default_factory=dict)
    function: str = ""
    arguments: dict[str, Any] = field(default_factory=dict)
    seed: int | None = None
    code: str = ""  # a hash of the modules and outside files that the job uses

    @property
    def log(self) -> str:
        """The file that takes the script's messages."""
        return f"logs/{self.stage}/{self.name}.log"

    def input_files(self) -> list[str]:
        """Return the files that the job reads."""
        named = (
            entry
            for value in self.inputs.values()
            for entry in ([value] if isinstance(value, str) else value)
        )
        return list(dict.fromkeys(entry.partition("#")[0] for entry in named))

    def to_json(self) -> str:
        """Return the whole job as text."""
        return json.dumps(asdict(self))

    def digest(self) -> str:
        """Return a short hash of the whole job."""
        return hashlib.sha256(self.to_json().encode()).hexdigest()[:16]

    def file(self) -> str:
        """Return where the script finds the job. The name changes whenever the job does."""
        return f"{JOB_FOLDER}/{self.digest()}.json"

    def load_inputs(self) -> dict[str, Any]:
        """Load the HDF5 inputs; those of a list one by one, as they are asked for."""
        return {
            key: _load(value) if isinstance(value, str) else map(_load, value)
            for key, value in self.inputs.items()
        }

    def call(self) -> Any:
        """Run the function on the inputs."""
        return pkgutil.resolve_name(self.function)(**self.load_inputs(), **self.arguments)


def _load(entry: str) -> hdf5.Tree:
    file, _, group = entry.partition("#")
    tree: hdf5.Tree = hdf5.load(Path(file), group)[group] if group else hdf5.load(Path(file))
    return tree


@contextmanager
def job_from_command_line() -> Iterator[Job]:
    """Yield the job that a rule passed to this script, and vouch for its outputs afterwards."""
    job = Job(**json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    # Jobs are short and mostly imports, which the collector would walk again and again.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        sources = receipts.content_hashes(Path(), job.input_files())
        yield job
        receipts.write(Path(), job.outputs, job.digest(), sources)
    except (InputError, OSError) as error:
        sys.exit(str(error))
    print("wrote", *job.outputs)
