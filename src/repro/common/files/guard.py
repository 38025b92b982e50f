"""Checks that come before any parser sees a user's file."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from repro.errors import InputError

_LFS_POINTER = b"version https://git-lfs"


def check_file(path: Path) -> None:
    """Refuse a path that is missing, a folder, empty, unreadable or a Git LFS pointer."""
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    if not path.exists():
        cause = "is a link to a missing file" if path.is_symlink() else "does not exist"
        raise InputError(f"{path} {cause}")
    if not path.is_file():
        raise InputError(f"{path} is not a regular file: save its content to one")
    try:
        with path.open("rb") as handle:
            start = handle.read(64)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}") from None
    if not start:
        raise InputError(f"{path} is empty")
    if start.startswith(_LFS_POINTER):
        raise InputError(f"{path} is a Git LFS pointer, not the data: run 'git lfs pull'")


def suffix_of(path: Path) -> str:
    """Return the suffix that tells a file's format, in lower case."""
    return ".fif" if path.name.lower().endswith(".fif.gz") else path.suffix.lower()


@contextmanager
def parsing(path: Path, kind: str) -> Iterator[None]:
    """Turn whatever a third-party parser raises on a damaged file into one line."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        detail = " ".join(str(error).split())[:160] or type(error).__name__
        raise InputError(f"{path} is cut off, damaged or not {kind} ({detail})") from None
