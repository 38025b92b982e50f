"""Care for earlier results."""

from collections.abc import Iterable
from pathlib import Path

from repro.errors import InputError


def refuse_overwrite(paths: Iterable[Path], force: bool) -> None:
    """Refuse, before any work, output files that exist (unless forced) or cannot be made."""
    for path in paths:
        if path.is_dir():
            raise InputError(f"{path} is a folder, but a file of that name is to be written")
        parent = next(folder for folder in path.absolute().parents if folder.exists())
        if not parent.is_dir():
            raise InputError(f"cannot write {path}: {parent} is a file, not a folder")
        if (path.exists() or path.is_symlink()) and not force:
            raise InputError(f"{path} exists: choose another --out, or add --force to replace it")
