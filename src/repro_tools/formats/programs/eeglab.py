"""EEGLAB's data sets and ERPLAB's averages, both in µV.

MNE-Python's reader of .set files loses which event of a trial is at time 0, loads every trial,
leaves the landmarks in EEGLAB's axes, and cannot open MATLAB 7.3 files by itself.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Points
from repro.errors import InputError
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.inputs import Channels, Recording, as_names, real_array
from repro_tools.formats.programs.eeglab_events import as_label, labelled_trials, read_events
from repro_tools.formats.programs.matlab import read_matlab
from repro_tools.formats.programs.variables import Variables, find_struct, first_of, scalar, structs
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.trials import Averages, Trials, blank, remarked
from repro_tools.formats.triggers import with_triggers

_KINDS = {
    "eog": "eog", "heog": "eog", "veog": "eog", "ecg": "ecg", "ekg": "ecg", "emg": "emg",
    "stim": "stim", "trig": "stim", "misc": "misc", "gsr": "misc", "resp": "misc", "fid": "misc",
    "meg": "meg", "megmag": "mag", "meggrad": "grad", "seeg": "seeg", "ecog": "ecog", "csd": "csd",
    "eye": "misc", "aux": "misc", "other": "misc", "bip": "misc",
}  # fmt: skip
_LATERALISED = re.compile(r"\b(?:contra|ipsi)(?:lateral)?\b", re.IGNORECASE)


def reader_for(variables: Variables) -> Callable[[Path], Continuous | Trials | Averages] | None:
    """Return the reader for a MATLAB file into which the struct EEG or ERP was saved."""
    for struct in structs([variables, *variables.values()]):
        if {"chanlocs", "nbchan", "data"} <= struct.keys():
            return read_set
        if {"chanlocs", "bindata"} <= struct.keys():
            return read_erp
    return None


def read_set(path: Path) -> Continuous | Trials:
    """Return a data set, continuous or cut into trials."""
    eeg = find_struct(path, read_matlab(path), "nbchan")
    rate, samples = _number(eeg, "srate"), _samples(path, eeg)
    n_trials, n_times, n_channels = samples.shape
    recording = _with_ica(_blank(eeg, n_channels), eeg)
    start = scalar(eeg, "xmin") or 0
    if n_trials == 1 and start >= 0:

        def stretch(first: int, stop: int) -> Array:
            return samples[0, first:stop].T.astype(float)

        events = [entry.event for entry in read_events(eeg, recording.channels)]
        data = Continuous(recording, stretch, n_times, rate, events)
        return with_triggers(data, lambda row: samples[0, :, row])

    def read(chosen: list[int]) -> tuple[Array, Iterator[Array]]:
        return start + np.arange(n_times) / rate, (samples[k].T.astype(float) for k in chosen)

    return labelled_trials(Trials(recording, read, n_trials), eeg, n_times, -start * rate)


def read_erp(path: Path) -> Averages:
    """Return the bins of an ERPLAB file."""
    erp = find_struct(path, read_matlab(path), "bindata")
    bins = np.atleast_3d(real_array(erp["bindata"], "bindata"))
    if "FFT" in str(erp.get("datatype")).upper():
        raise InputError(f"{path} holds spectra, not potentials over time")
    names = list(as_names(erp["bindescr"]) or ())
    counts = np.ravel(first_of(first_of(erp, "ntrials") or {}, "accepted"))
    times = real_array(erp["times"], "the times").ravel() / 1000
    if (len(times), len(names)) != bins.shape[1:]:
        raise ValueError("its times or bins do not match its data")

    def read(place: int) -> Recording:
        count = float(counts[place] or 1) if len(counts) == len(names) else 1
        one = replace(
            _blank(erp, len(bins)), values=bins[:, :, place], times=times, n_averages=count
        )
        doubt = (
            f"by its name, the bin '{names[place]}' holds contralateral or ipsilateral waves: if "
            "so, each channel mixes two electrodes, and no source explains them"
        )
        return remarked(one, warnings=[doubt] if _LATERALISED.search(names[place]) else [])

    return Averages(names, read, are_bins=True)


def _samples(path: Path, eeg: Variables) -> Array:
    """Return the values (n_trials, n_times, n_channels). Those of an .fdt file stay on disk."""
    shape = tuple(int(_number(eeg, name)) for name in ("trials", "pnts", "nbchan"))
    if not isinstance(stored := eeg["data"], str):
        return np.reshape(stored, shape[::-1], order="F").T
    named = path.with_name(PureWindowsPath(stored).name)
    # A copied pair of files still holds the old name, whose file may be another subject's by now.
    file = next((p for p in (path.with_suffix(".fdt"), named) if p.is_file()), None)
    if file is None:
        raise InputError(f"{path} keeps its samples in {named.name}, which is not beside it")
    if file.suffix.lower() != ".fdt":
        raise InputError(f"{file} is in an old format: save the data set again in EEGLAB")
    if (size := file.stat().st_size) != (needed := 4 * int(np.prod(shape))):
        raise InputError(
            f"{file} is cut off or is another data set's: it has {size:,} bytes, not {needed:,}"
        )
    return np.memmap(file, "<f4", "r", shape=shape)


def _blank(struct: Variables, n_channels: int) -> Recording:
    places = list(structs(struct.get("chanlocs")))
    if not places:
        return blank(Channels(n_channels), unit="uV")
    names = tuple(as_label(place.get("labels")) for place in places)
    kinds = tuple(_KINDS.get(as_label(place.get("type")).lower(), "eeg") for place in places)
    if str(struct.get("datatype")).upper() == "CSD":
        kinds = ("csd",) * len(kinds)
    places += structs((first_of(struct, "chaninfo") or {}).get("nodatchans"))
    labels = [as_label(place.get("labels")) for place in places]
    cap = recorded_cap(Points(labels, np.array([_position(place) for place in places])))
    return blank(Channels(n_channels, names, kinds), unit="uV", sensors=cap)


def _with_ica(recording: Recording, eeg: Variables) -> Recording:
    """Add the patterns of the removed components: all that the kept ones' filters are blind to."""
    weights, sphere, kept = (first_of(eeg, f"ica{name}") for name in ("weights", "sphere", "winv"))
    count, listed = recording.channels.count, first_of(eeg, "icachansind")
    rows = np.arange(count) if listed is None else np.ravel(listed).astype(int) - 1
    if any(part is None for part in (weights, sphere, kept)) or rows.max() >= count:
        return recording
    filters = np.real(weights @ sphere).astype(float)
    if filters.shape[1] != len(rows) or kept.shape != filters.shape[::-1]:
        return recording
    # PCA before ICA, or a new reference after it, leaves a symmetric map that records no removal.
    cleaning = np.real(kept) @ filters
    if not np.abs(cleaning - cleaning.T).max() > 1e-3:
        return recording
    patterns = np.zeros((len(rows) - len(filters), count))
    patterns[:, rows] = np.linalg.svd(filters)[2][len(filters) :]
    note = f"only {len(filters)} ICA components are kept, so the lead field loses the rest too"
    channels = replace(recording.channels, projectors=tuple(patterns), are_applied=True)
    return replace(recording, channels=channels, notes=(note,) if len(patterns) else ())


def _position(place: Variables) -> Array:
    return np.array([np.nan if (x := scalar(place, axis)) is None else x for axis in "XYZ"])


def _number(struct: Variables, name: str) -> float:
    if not (value := scalar(struct, name) or 0) > 0:
        raise ValueError(f"it has no positive {name}")
    return value
