"""Measurements from an array, one of MNE-Python's objects or a file.

A reader says what its file holds: continuous data, trials or averages. The choice among them is
made here, in one way for all formats.
"""

import importlib
import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from repro.arrays import Array
from repro.common.files.guard import check_file, parsing, suffix_of
from repro.common.files.quiet import quietly
from repro.errors import InputError
from repro_tools.formats import averages, bids
from repro_tools.formats.conditions import Condition, NoSuchCondition
from repro_tools.formats.continuous import Continuous, cut
from repro_tools.formats.inputs import Recording, is_mne
from repro_tools.formats.programs.fieldtrip.trials import read_trials, trial_structs
from repro_tools.formats.programs.variables import ARRAY_SUFFIXES, TEXT_SUFFIXES, load_variables
from repro_tools.formats.trials import (
    Averages,
    Selection,
    Span,
    Trials,
    from_averages,
    from_trials,
    remarked,
)

Content = Continuous | Trials | Averages | Recording

# Each suffix's module under formats.programs, function, and name. They are imported when needed,
# since MNE-Python is slow to import.
_READERS = {
    ".set": ("eeglab", "read_set", "an EEGLAB data set"),
    ".erp": ("eeglab", "read_erp", "an ERPLAB file"),
    ".edf": ("edf", "read_edf", "an EDF file"),
    ".bdf": ("edf", "read_edf", "a BDF file"),
    ".vhdr": ("brainvision", "read_brainvision", "a BrainVision header"),
    ".avr": ("besa.averages", "read_average", "a BESA average"),
    ".mul": ("besa.averages", "read_average", "a BESA average"),
    ".fif": ("mne_python.recordings", "read_fif_data", "a FIF file"),
}
_OTHER = ("mne_python.other_formats", "read_other", "a recording that MNE-Python reads")
_FOLDERS = (".mff", ".ds", ".mefd")
SUFFIXES = (*_READERS, *_FOLDERS, ".gdf", ".cnt", ".cdt", ".lay", ".raw", ".con", ".sqd")
# The parts of a recording, and the headers that they may belong to.
_HEADERS = {
    ".fdt": (".set",),
    **dict.fromkeys((".eeg", ".vmrk", ".seg"), (".vhdr",)),
    ".dat": (".vhdr", ".lay", ".dap"),
    **dict.fromkeys((".21e", ".pnt", ".log"), (".eeg",)),
}
_SIGNATURE = re.compile(rb"EEG-\d|QI-\d|DAE-\d|BCI2000V|HeaderLen=")  # Nihon Kohden's, BCI2000's
# What MNE-Python warns of when the samples end early, and what cannot change the answer.
_CUT_OFF = ("Number of records from the header", "Omitted ")
_HARMLESS = re.compile(
    r"naming conventions|filter|cutoff frequency|date\b|birthday|patient information|PNT file"
    r"|coordinate information|DataPoints|^Limited \d|montage|Fiducial|head radius|Not setting"
    r"|epochs were dropped",
    re.IGNORECASE,
)


def load_recording(
    source: Any,
    condition: Condition = None,
    epoch: Span | None = None,
    covered: Span | None = None,
    in_use: Callable[[Recording], Array] = Selection.in_use,
) -> Recording:
    """Return the data: an average as it is, or that of the chosen trials."""
    selection = Selection(condition, epoch, covered, in_use)
    if isinstance(source, Recording):
        return source
    with quietly() as caught:
        if isinstance(source, str | os.PathLike):
            recording = _from_file(Path(source), selection)
        elif is_mne(source[0] if isinstance(source, list) and source else source):
            from repro_tools.formats.programs.mne_python.recordings import from_object

            recording = _choose(from_object(source), selection)
        else:
            recording = _choose(averages.from_array(source), selection)
    doubts = (
        "the file is not as long as its header or its events say: it may be cut off"
        if text.startswith(_CUT_OFF)
        else f"while the data were read: {' '.join(text.split())}"
        for text in caught
        if not _HARMLESS.search(text)
    )
    return remarked(recording, warnings=dict.fromkeys(doubts))


def _choose(content: Content, selection: Selection) -> Recording:
    if isinstance(content, Continuous):
        return cut(content, selection)
    if isinstance(content, Trials):
        return from_trials(content, selection)
    if isinstance(content, Averages):
        return from_averages(content, selection)
    selection.refuse_epoch("without events")
    if selection.condition is not None:
        raise NoSuchCondition(f"these data have no conditions to pick '{selection.condition}' from")
    return content


def _from_file(path: Path, selection: Selection) -> Recording:
    suffix = suffix_of(path)
    if suffix not in _FOLDERS or not path.is_dir():
        check_file(path)
    is_other = _is_signed(path) or suffix not in (*_READERS, *ARRAY_SUFFIXES, *TEXT_SUFFIXES)
    module, function, kind = _OTHER if is_other else _READERS.get(suffix, ("", "", "a data file"))
    with parsing(path, kind):
        try:
            if module:
                readers = importlib.import_module(f"repro_tools.formats.programs.{module}")
                content = getattr(readers, function)(path)
            elif suffix in TEXT_SUFFIXES:
                content = averages.from_table(path)
            else:
                content, selection = _from_variables(path, selection)
        except FileNotFoundError as error:
            raise InputError(f"{path} needs a file that is missing: {error}") from None
        if isinstance(content, Continuous):
            content = bids.with_events_table(content, path, selection.condition)
        if isinstance(content, Averages | Recording):
            return bids.with_channel_tables(_choose(content, selection), path)
        content = replace(content, blank=bids.with_channel_tables(content.blank, path))
        return _choose(content, selection)


def _is_signed(path: Path) -> bool:
    """Tell a whole recording under a suffix that is elsewhere a part of one. Refuse such a part."""
    if not (suffixes := _HEADERS.get(suffix_of(path))):
        return False
    with path.open("rb") as file:
        if suffix_of(path) in (".eeg", ".dat") and _SIGNATURE.match(file.read(16)):
            return True
    headers = [path.with_suffix(case) for s in suffixes for case in (s, s.upper())]
    if header := next((header for header in headers if header.is_file()), None):
        raise InputError(f"{path} is only a part of a recording: give its header, {header.name}")
    if suffix_of(path) in (".dat", ".log"):  # these may be anything
        return False
    raise InputError(
        f"{path} is only a part of a recording, and its header, {headers[0].name}, is missing; or "
        "it is in a format that cannot be read: export it as EDF"
    )


def _from_variables(path: Path, selection: Selection) -> tuple[Content, Selection]:
    """Return what an array file holds, and what is left to choose from that."""
    variables = load_variables(path, averages.check_shapes)
    if path.suffix.lower() == ".mat" and selection.condition not in variables:
        from repro_tools.formats.programs import eeglab

        if reader := eeglab.reader_for(variables):
            return reader(path), selection
    if structs := trial_structs(variables):
        content, condition = read_trials(structs, selection.condition)
        return content, replace(selection, condition=condition)
    return averages.from_variables(path, variables, selection.condition), selection
