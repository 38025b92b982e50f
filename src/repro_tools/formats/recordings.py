"""Measurements from an array, one of MNE-Python's objects or a file: which reader takes which."""

import importlib
import os
from pathlib import Path
from typing import Any

from repro.common.files.guard import check_file, parsing, suffix_of
from repro.errors import InputError
from repro_tools.formats import averages
from repro_tools.formats.channel_lists import with_sidecar
from repro_tools.formats.conditions import Condition
from repro_tools.formats.inputs import Recording, is_mne
from repro_tools.formats.programs.fieldtrip.trials import from_trials, trial_structs
from repro_tools.formats.programs.variables import (
    ARRAY_SUFFIXES,
    TEXT_SUFFIXES,
    file_kind,
    load_variables,
)
from repro_tools.formats.trials import Selection, Span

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
SUFFIXES = tuple(_READERS)
_HEADERS = {".fdt": ".set", ".eeg": ".vhdr", ".vmrk": ".vhdr", ".seg": ".vhdr"}


def load_recording(
    source: Any, condition: Condition = None, epoch: Span | None = None, covered: Span | None = None
) -> Recording:
    """Return the data: an average as it is, or that of the chosen trials."""
    selection = Selection(condition, epoch, covered)
    if isinstance(source, Recording):
        return source
    if isinstance(source, str | os.PathLike):
        return with_sidecar(_read(Path(source), selection), Path(source))
    if is_mne(source[0] if isinstance(source, list) and source else source):
        from repro_tools.formats.programs.mne_python.recordings import from_object

        return from_object(source, selection)
    _refuse_choices(selection)
    return averages.from_array(source)


def _read(path: Path, selection: Selection) -> Recording:
    check_file(path)
    suffix = suffix_of(path)
    if suffix in _READERS:
        module, function, kind = _READERS[suffix]
        reader = getattr(
            importlib.import_module(f"repro_tools.formats.programs.{module}"), function
        )
        with parsing(path, kind):
            try:
                return reader(path, selection)
            except FileNotFoundError as error:
                raise InputError(f"{path} needs a file that is missing: {error}") from None
    header = path.with_suffix(_HEADERS.get(suffix, ".vhdr"))
    if suffix in _HEADERS or (suffix == ".dat" and header.is_file()):
        raise InputError(f"{path} is only a part of a recording: give its header, {header.name}")
    if suffix not in (*ARRAY_SUFFIXES, *TEXT_SUFFIXES):
        known = ", ".join((*_READERS, *ARRAY_SUFFIXES, *TEXT_SUFFIXES))
        raise InputError(f"{path} has an unknown file type: expected {known}")
    if file_kind(path) == "text":
        _refuse_choices(selection)
        return averages.from_table(path)
    with parsing(path, "a data file"):
        variables = load_variables(path, averages.check_shapes)
        if path.suffix.lower() == ".mat" and selection.condition not in variables:
            from repro_tools.formats.programs import eeglab

            if reader := eeglab.reader_for(variables):
                return reader(path, selection)
        if structs := trial_structs(variables):
            return from_trials(structs, selection)
        selection.refuse_epoch("averages")
        return averages.from_variables(path, variables, selection.condition)


def _refuse_choices(selection: Selection) -> None:
    selection.refuse_epoch("without events")
    if selection.condition is not None:
        raise InputError(f"these data have no conditions to pick '{selection.condition}' from")
