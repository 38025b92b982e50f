"""Whose recordings `data` holds: one's, or those of a list, a pattern or a BIDS folder."""

import glob
import os
import re
from collections import defaultdict
from collections.abc import Generator, Hashable
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.guard import suffix_of
from repro.errors import InputError
from repro_tools.formats.inputs import is_mne
from repro_tools.formats.recordings import SUFFIXES

# Another entity must follow, since sub-old-01.set and sub-old-02.set are two people.
_SUBJECT = re.compile(r"(sub-[A-Za-z0-9+]+)_[a-z]+-[A-Za-z0-9]")
_TASK = re.compile(r"_task-([A-Za-z0-9+]+)")
_LATER_SPLIT = re.compile(r"_split-(?!0*1_)\d+_")  # MNE-Python reads these with the first part
_NOT_THE_STUDY = {"derivatives", "sourcedata", "code", "stimuli", "sub-emptyroom"}
_HEADERS = {".fdt": ".set", ".eeg": ".vhdr", ".vmrk": ".vhdr"}
_SIDECARS = (".json", "_events.tsv", "_channels.tsv", "_electrodes.tsv", "_scans.tsv")

Runs = dict[str, Any]  # one person's files or objects, by what messages call them


def find_people(data: Any, condition: str | int | None) -> tuple[dict[str, Runs], list[str]]:
    """Return each person's runs by name, and a warning for each recording that is given twice."""
    items = list(data) if _holds_several(data, condition) else [data]
    if not items:
        raise InputError("the data hold no recording")
    sources: dict[Hashable, Any] = {}
    warnings = []
    for number, item in enumerate(items, start=1):
        for source in _files(Path(item)) if isinstance(item, str | os.PathLike) else [item]:
            identity = _identity(source)
            if identity in sources:
                name = source if isinstance(source, Path) else f"recording {number}"
                warnings.append(f"{name} was given twice, and counts once")
            sources.setdefault(identity, source)

    people: dict[Path | str, Runs] = defaultdict(dict)
    for number, source in enumerate(sources.values(), start=1):
        if isinstance(source, Path):
            # Links are not followed: in a DataLad data set they lead to a checksum.
            people[_person(Path(os.path.normpath(source.absolute())))][str(source)] = source
        else:
            people[f"person {number}"][f"recording {number}"] = source
    return dict(zip(_names(list(people)), people.values(), strict=True)), warnings


def _holds_several(data: Any, condition: str | int | None) -> bool:
    """Tell a list of recordings from one recording's rows of numbers, or its conditions."""
    if isinstance(data, Generator | map):  # as from Path.glob
        return True
    if not isinstance(data, list | tuple) or not data:
        return False
    if all(is_mne(item) and hasattr(item, "comment") for item in data):
        names = {str(evoked.comment).casefold() for evoked in data}
        is_named = isinstance(condition, str) and condition.casefold() in names
        return len(names) == 1 and (condition is None or is_named)
    return any(_is_recording(item) for item in data)


def _is_recording(item: Any) -> bool:
    if isinstance(item, list | tuple):
        return bool(item) and is_mne(item[0])
    is_matrix = isinstance(item, np.ndarray) and item.ndim == 2
    return is_matrix or is_mne(item) or isinstance(item, str | os.PathLike)


def _files(path: Path) -> list[Path]:
    """Return the recordings in a folder or of a pattern. A name that exists is no pattern."""
    if path.is_dir():
        return _in_folder(path)
    if os.path.lexists(path) or not re.search(r"[*?\[]", str(path)):
        return [path]
    path = path.expanduser()  # in quotes, the shell leaves that to us too
    root = next(parent for parent in path.parents if parent.is_dir() or parent == parent.parent)
    pattern = str(path.relative_to(root))
    found = {root / name for name in _matches(pattern, root)}
    files = [
        file
        for match in sorted(found)
        if not _is_companion(match, found) and not (match.is_dir() and "**" in pattern)
        for file in _files(match)
    ]
    if not files:
        raise InputError(f"{path} does not exist, and as a pattern it matches no recording")
    return files


def _matches(pattern: str, folder: Path) -> list[Path]:
    """Match as a shell does: `Path.glob` would take hidden files, and not follow linked folders."""
    return list(map(Path, glob.glob(pattern, root_dir=folder, recursive=True)))  # noqa: PTH207


def _is_companion(path: Path, others: set[Path]) -> bool:
    if header := _HEADERS.get(path.suffix.lower()):
        return path.with_suffix(header) in others
    return path.name.endswith(_SIDECARS) or bool(_LATER_SPLIT.search(path.name))


def _in_folder(folder: Path) -> list[Path]:
    files = [
        folder / name
        for name in sorted(_matches("**/sub-*", folder))
        if suffix_of(name) in SUFFIXES
        and not _NOT_THE_STUDY.intersection(name.parts)
        and not _is_companion(name, set())
    ]
    if not files:
        raise InputError(
            f"{folder} is a folder, not a file, and holds no recordings named as in BIDS (sub-…): "
            f"give a pattern in quotes, such as '{folder / '*.set'}'"
        )
    tasks = sorted({task for file in files for task in _TASK.findall(file.name)})
    if len(tasks) > 1:
        pattern = folder / "sub-*" / "**" / f"*_task-{tasks[0]}_*{files[0].suffix}"
        raise InputError(
            f"{folder} holds the tasks {', '.join(tasks)}: choose one with a pattern in quotes, "
            f"such as '{pattern}'"
        )
    return files


def _identity(source: Any) -> Hashable:
    return os.path.realpath(source) if isinstance(source, Path) else id(source)


def _person(file: Path) -> Path:
    """Return a path that all runs and sessions of a BIDS subject share, or else the file's own."""
    if not (subject := _SUBJECT.match(file.name)):
        return file
    folders = (parent for parent in file.parents if parent.name == subject[1])
    return next(folders, file.parent / subject[1])


def _names(people: list[Path | str]) -> list[str]:
    """Return each path's last part, or as many parts as tell all of them apart."""
    parts = [Path(person).parts for person in people]
    depth = 1
    while len({each[-depth:] for each in parts}) < len(parts):
        depth += 1
    return [Path(*each[-depth:]).as_posix() for each in parts]
