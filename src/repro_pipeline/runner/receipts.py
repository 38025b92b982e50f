"""A note for each output of what made it and what it held.

Snakemake trusts any file that exists, unless its own records say otherwise. Receipts also catch one
that was cut short or edited, and one whose record in .snakemake/ is gone.
"""

import contextlib
import hashlib
import json
import uuid
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from repro.common.files.atomic import write_text

FOLDER = ".receipts"
_TOKEN = ".snakemake/repro-token"


@dataclass(frozen=True)
class Receipt:
    """A job, the hash of one of its outputs, and the token of Snakemake's records at the time."""

    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    code: dict[str, str] = field(default_factory=dict)
    content: str | None = None
    token: str | None = None


def open_records(results: Path) -> None:
    """Mark Snakemake's records, so that receipts lapse if those are deleted."""
    if not _token(results):
        write_text(results / _TOKEN, uuid.uuid4().hex)


def write(results: Path, job: Receipt) -> None:
    """Vouch for each output of the job."""
    for name in job.outputs:
        receipt = replace(job, content=_content(results / name), token=_token(results))
        write_text(_path(results, name), json.dumps(asdict(receipt)))


def read(results: Path, name: str) -> Receipt:
    """Return a file's receipt. A missing or damaged one vouches for nothing."""
    with contextlib.suppress(OSError, ValueError, TypeError):
        values = json.loads(_path(results, name).read_text(encoding="utf-8"))
        if "files" in values:  # from release 0.1.0
            return Receipt(list(values["files"]), values["outputs"])
        return Receipt(**values)
    return Receipt()


def is_whole(results: Path, name: str) -> bool:
    """Say whether the file is as its job left it."""
    receipt = read(results, name)
    return receipt.token == _token(results) and receipt.content == _content(results / name)


def lineage(results: Path, name: str) -> dict[str, Receipt]:
    """Return the receipts of a file and of all that it was made from."""
    found, pending = {}, [name]
    while pending:
        if (name := pending.pop()) not in found:
            found[name] = read(results, name)
            pending += found[name].inputs
    return found


def of_final_products(results: Path) -> Iterator[Receipt]:
    """Yield the receipts of the figures, metrics.csv, the verdicts and the report."""
    for path in [*(results / FOLDER).glob("figures/*.json"), *(results / FOLDER).glob("*.json")]:
        yield read(results, str(path.relative_to(results / FOLDER).with_suffix("")))


def _content(path: Path) -> str:
    with contextlib.suppress(OSError), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def _token(results: Path) -> str:
    return _content(results / _TOKEN)[:16]


def _path(results: Path, name: str) -> Path:
    return results / FOLDER / f"{name}.json"
