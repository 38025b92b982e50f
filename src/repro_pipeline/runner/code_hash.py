"""A hash of the code that a job can reach. Snakemake itself sees no edit to it."""

import hashlib
import importlib.util
import re
from functools import cache
from pathlib import Path

from repro_pipeline.files import SCRIPTS
from repro_pipeline.runner.own_code import own_hash

_OURS = r"repro(?:_pipeline|_tools)?\b[\w.]*"
_IMPORT = re.compile(rf"^\s*(?:from ({_OURS}) import (\([^)]*\)|.*)|import ({_OURS}))", re.M)
_TEMPLATES = (".html", ".css", ".js")


@cache
def code_hash(name: str) -> str:
    """Hash a script (`x.py`) or a module (`repro.x`), and all of our code that it imports.

    A user's method is named `module:function FILE`. A module that has no file raises
    ModuleNotFoundError or FileNotFoundError, lest an edit go unseen.
    """
    if ":" in name:
        method, _, path = name.partition(" ")
        return own_hash(method, Path(path))
    pending = [SCRIPTS / name] if name.endswith(".py") else _files(name)
    digests = {}
    while pending:
        if (file := pending.pop()) not in digests:
            digests[file], imports = _read(file)
            pending += imports
    return hashlib.sha256("".join(sorted(digests.values())).encode()).hexdigest()[:16]


def _files(module: str, *, required: bool = True) -> list[Path]:
    if module == "repro":  # it only names the public API, and leads to everything
        return []
    package, *parts = module.split(".")
    spec = importlib.util.find_spec(package)
    if spec and spec.origin:
        path = Path(spec.origin).parent.joinpath(*parts)
        for file in (path / "__init__.py", path.with_suffix(".py")):
            if file.is_file():
                return [file]
    if required:
        raise ModuleNotFoundError(f"no file holds the module {module}", name=module)
    return []


@cache
def _read(file: Path) -> tuple[str, list[Path]]:
    source, imports = file.read_text(encoding="utf-8"), []
    for package, names, plain in _IMPORT.findall(source):
        imports += _files(plain or package)
        for name in re.findall(r"\w+", names):  # each may be a module, or a name within one
            imports += _files(f"{package}.{name}", required=False)
    if "jinja2" in source:  # the templates beside a module count as its code
        imports += [path for path in file.parent.rglob("*") if path.suffix in _TEMPLATES]
    return hashlib.sha256(source.encode()).hexdigest(), imports
