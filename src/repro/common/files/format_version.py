"""The version of the files that we write."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from repro.errors import InputError
from repro.version import __version__

FORMAT_VERSION = 1


def check_version(path: Path, stamps: Mapping[str, Any]) -> None:
    """Raise if the `format_version` among a file's `stamps` is later than ours."""
    version = stamps.get("format_version", FORMAT_VERSION)
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, but repro {__version__} reads up to "
            f"{FORMAT_VERSION}: upgrade repro"
        )
