"""A hash of the package code that a job can reach. Snakemake itself sees no edit to it."""

import hashlib
import re
from functools import cache
from pathlib import Path

from repro.workflow.files import PACKAGE, SCRIPTS

_IMPORT = re.compile(
    r"^\s*(?:from (repro[\w.]*) import (\([^)]*\)|.*)|import (repro[\w.]*))", re.MULTILINE
)
_TEMPLATES = (".html", ".css", ".js")


@cache
def code_hash(name: str) -> str:
    """Hash a script (`x.py`) or a module (`repro.x`), and all of the package that it imports."""
    pending = [SCRIPTS / name] if name.endswith(".py") else _files(name)
    digests = {}
    while pending:
        if (file := pending.pop()) not in digests and file.is_file():
            digests[file], imports = _read(file)
            pending += imports
    return hashlib.sha256("".join(sorted(digests.values())).encode()).hexdigest()[:16]


def _files(module: str) -> list[Path]:
    # The package's own __init__ only names the public API, and leads to everything.
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return [] if path == PACKAGE else [path.with_suffix(".py"), path / "__init__.py"]


@cache
def _read(file: Path) -> tuple[str, list[Path]]:
    source, modules = file.read_text(encoding="utf-8"), []
    for package, names, plain in _IMPORT.findall(source):
        modules += [plain or package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    imports = [path for module in modules for path in _files(module)]
    if "jinja2" in source:  # the templates beside a module count as its code
        imports += [path for path in file.parent.rglob("*") if path.suffix in _TEMPLATES]
    return hashlib.sha256(source.encode()).hexdigest(), imports
