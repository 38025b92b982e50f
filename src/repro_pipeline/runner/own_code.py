"""The files of a user's own estimator, found and hashed without running them."""

import ast
import hashlib
import sys
from collections.abc import Iterator
from importlib.machinery import PathFinder, all_suffixes
from importlib.util import find_spec
from pathlib import Path

from repro.errors import InputError


def locate(method: str, folder: Path) -> Path:
    """Return the file of `module:function`, which is in the working `folder` or installed."""
    module = method.partition(":")[0]
    top, *parts = module.split(".")
    spec = PathFinder.find_spec(top, [str(folder)])
    if not (spec and spec.origin):  # a bare folder gives way to an installed package
        spec = (top != "__main__" and find_spec(top)) or spec
    if spec and spec.has_location and spec.origin and not parts:
        return Path(spec.origin)
    for package in (spec and spec.submodule_search_locations) or []:
        if parts and (file := _file_of(Path(package, *parts))):
            return file
    raise InputError(
        f"the method {method} needs {module.replace('.', '/')}.py in {folder}, "
        f"or {module} installed for {sys.executable}"
    )


def own_hash(method: str, file: Path) -> str:
    """Hash the method's `file` and the modules beside it that it imports, but no other library."""
    module = method.partition(":")[0]
    root = file.parents[module.count(".") + (file.stem == "__init__")]
    installed = root.name in ("site-packages", "dist-packages")
    digests, pending = {}, [file, *_files_along(root, module.split("."))]
    while pending:
        if (file := pending.pop()) not in digests:
            digests[file] = hashlib.sha256(file.read_bytes()).hexdigest()
            for parts in _imports(file, root):
                if not installed or parts[0] == module.partition(".")[0]:
                    pending += _files_along(root, parts)
    return hashlib.sha256("".join(sorted(digests.values())).encode()).hexdigest()[:16]


def _imports(file: Path, root: Path) -> Iterator[list[str]]:
    """Yield the parts of each dotted name that the file imports."""
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):  # compiled, or broken in a way that its job will report
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = file.relative_to(root).parts[: -node.level] if node.level else ()
            source = [*package, *(node.module.split(".") if node.module else [])]
            yield from ([*source, alias.name] for alias in node.names)


def _files_along(root: Path, parts: list[str]) -> list[Path]:
    """Importing a.b.c runs a, a.b and a.b.c."""
    files = (_file_of(root.joinpath(*parts[: k + 1])) for k in range(len(parts)))
    return [file for file in files if file]


def _file_of(stem: Path) -> Path | None:
    files = [stem / "__init__.py", *(stem.with_name(stem.name + end) for end in all_suffixes())]
    return next((file for file in files if file.is_file()), None)
