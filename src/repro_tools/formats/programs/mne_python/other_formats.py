"""The recordings for which we have no reader of our own go to MNE-Python's."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import mne

from repro.common.files.guard import suffix_of
from repro.errors import InputError
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.programs.mne_python.recordings import from_object
from repro_tools.formats.trials import Averages, Trials

_GDF_MARKS = {"1023": "BAD_rejected", "32766": "boundary"}


def read_other(path: Path) -> Continuous | Trials | Averages:
    """Return what MNE-Python makes of a file."""
    try:
        data = _reader(path)(path, verbose="warning")
    except (ValueError, RuntimeError, ImportError) as error:
        if needed := re.search(r"pip install (\S+)|No module named '(\w+)", str(error)):
            package = needed[1] or needed[2]
            raise InputError(
                f"to read {path}, MNE-Python needs the package {package}: pip install {package}"
            ) from None
        if str(error).startswith("Unsupported file type"):
            raise InputError(
                f"{path} has an unknown file type: expected .set, .erp, .edf, .bdf, .vhdr, .avr, "
                ".mul, .fif, another recording that MNE-Python opens, an array (.npy, .npz, .mat, "
                ".h5) or a table (.csv, .tsv, .txt)"
            ) from None
        raise
    if suffix_of(path) == ".gdf":
        labels = set(data.annotations.description)
        data.annotations.rename({code: _GDF_MARKS[code] for code in labels & _GDF_MARKS.keys()})
    return from_object(data)


def _reader(path: Path) -> Callable[..., Any]:
    """Where `read_raw` tries several readers, it hides why the right one failed."""
    suffix = suffix_of(path)
    if suffix == ".cnt":
        with path.open("rb") as file:
            is_ant = file.read(4) in (b"RIFF", b"RF64")
        return mne.io.read_raw_ant if is_ant else mne.io.read_raw_cnt
    readers: dict[str, Callable[..., Any]] = {
        ".raw": mne.io.read_raw_egi,
        ".dat": partial(mne.io.read_raw_bci2k, preload=True),
        ".data": partial(mne.io.read_raw_nicolet, ch_type="eeg"),
    }
    return readers.get(suffix, mne.io.read_raw)
