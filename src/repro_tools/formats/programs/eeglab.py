"""EEGLAB's data sets and ERPLAB's averages, both in µV.

MNE-Python's reader of .set files loses which event of a trial is at time 0, loads every trial,
leaves the landmarks in EEGLAB's axes, and cannot open MATLAB 7.3 files by itself.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Points
from repro.errors import InputError
from repro_tools.formats.conditions import chosen_kinds, condition_index
from repro_tools.formats.inputs import Channels, Recording, as_names, real_array
from repro_tools.formats.programs.matlab import read_matlab
from repro_tools.formats.programs.variables import Variables, find_struct, first_of, scalar, structs
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.trials import Continuous, Selection, average, blank, cut

_KINDS = {
    "eog": "eog", "heog": "eog", "veog": "eog", "ecg": "ecg", "ekg": "ecg", "emg": "emg",
    "stim": "stim", "trig": "stim", "misc": "misc", "gsr": "misc", "resp": "misc", "fid": "misc",
    "meg": "meg", "megmag": "mag", "meggrad": "grad", "seeg": "seeg", "ecog": "ecog", "csd": "csd",
}  # fmt: skip
_SEAMS = ("boundary", "-99")


def reader_for(variables: Variables) -> Callable[[Path, Selection], Recording] | None:
    """Return the reader for a MATLAB file into which the struct EEG or ERP was saved."""
    for struct in structs([variables, *variables.values()]):
        if {"chanlocs", "nbchan", "data"} <= struct.keys():
            return read_set
        if {"chanlocs", "bindata"} <= struct.keys():
            return read_erp
    return None


def read_set(path: Path, selection: Selection) -> Recording:
    """Return the average of the chosen trials, or around the chosen events."""
    eeg = find_struct(path, read_matlab(path), "nbchan")
    rate, samples = _number(eeg, "srate"), _samples(path, eeg)
    n_trials, n_times, n_channels = samples.shape
    recording = _with_ica(_blank(eeg, n_channels), eeg)
    # Latencies count samples from 1, through all trials.
    events = [
        (latency - 1, _label(event.get("type")))
        for event in structs(eeg.get("event"))
        if np.isfinite(latency := scalar(event, "latency") or np.nan)
    ]
    start = scalar(eeg, "xmin") or 0
    if n_trials == 1 and start >= 0:
        onsets = [(round(at), label) for at, label in events if label not in _SEAMS]
        seams = [(np.ceil(at) - 0.5,) * 2 for at, label in events if label in _SEAMS]

        def read(first: int, stop: int) -> Array:
            return samples[0, first:stop].T.astype(float)

        return cut(Continuous(recording, read, n_times, rate, onsets, seams), selection)

    selection.refuse_epoch("cut into trials already")
    locked = _at_time_zero(events, n_trials, n_times, -start * rate)
    is_unmarked = not locked and selection.condition is None
    kinds = [] if is_unmarked else chosen_kinds([name for _, name in locked], selection.condition)
    chosen = sorted({trial for trial, label in locked if label in kinds}) or range(n_trials)
    marks = np.ravel(first_of(first_of(eeg, "reject") or {}, "rejmanual"))
    if len(marks) == n_trials > 1 and (n_marked := np.count_nonzero(marks[list(chosen)])):
        warning = f"{n_marked} trials are marked for rejection, but still there: they were averaged"
        recording = replace(recording, warnings=(warning,))
    trials = (samples[trial].T.astype(float) for trial in chosen)
    return average(recording, start + np.arange(n_times) / rate, trials, len(chosen), kinds)


def read_erp(path: Path, selection: Selection) -> Recording:
    """Return one bin of an ERPLAB file."""
    selection.refuse_epoch("averages")
    erp = find_struct(path, read_matlab(path), "bindata")
    bins = np.atleast_3d(real_array(erp["bindata"], "bindata"))
    if "FFT" in str(erp.get("datatype")).upper():
        raise InputError(f"{path} holds spectra, not potentials over time")
    names = list(as_names(erp["bindescr"]) or ())
    chosen = condition_index(names, selection.condition)
    counts = np.ravel(first_of(first_of(erp, "ntrials") or {}, "accepted"))
    times = real_array(erp["times"], "the times").ravel() / 1000
    if (len(times), len(names)) != bins.shape[1:]:
        raise ValueError("its times or bins do not match its data")
    return replace(
        _blank(erp, len(bins)),
        values=bins[:, :, chosen],
        times=times,
        n_averages=float(counts[chosen] or 1) if len(counts) == len(names) else 1,
        notes=(f"took the bin '{names[chosen]}'",),
    )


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


def _at_time_zero(
    events: list[tuple[float, str]], n_trials: int, n_times: int, zero: float
) -> list[tuple[int, str]]:
    """Return the trial and the label of the events that are nearest to their trial's time 0."""
    placed = [
        (int((at + 0.5) // n_times), abs((at + 0.5) % n_times - 0.5 - zero), label)
        for at, label in events
        if 0 <= at + 0.5 < n_trials * n_times
    ]
    least: dict[int, float] = {}
    for trial, off, _ in placed:
        least[trial] = min(off, least.get(trial, off))
    return sorted({(trial, label) for trial, off, label in placed if off < least[trial] + 0.5})


def _blank(struct: Variables, n_channels: int) -> Recording:
    places = list(structs(struct.get("chanlocs")))
    if not places:
        return blank(Channels(n_channels), unit="uV")
    names = tuple(_label(place.get("labels")) for place in places)
    kinds = tuple(_KINDS.get(_label(place.get("type")).lower(), "eeg") for place in places)
    if str(struct.get("datatype")).upper() == "CSD":
        kinds = ("csd",) * len(kinds)
    places += structs((first_of(struct, "chaninfo") or {}).get("nodatchans"))
    labels = [_label(place.get("labels")) for place in places]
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
    return replace(recording, channels=channels, notes=(note,) * bool(len(patterns)))


def _position(place: Variables) -> Array:
    return np.array([np.nan if (x := scalar(place, axis)) is None else x for axis in "XYZ"])


def _label(value: Any) -> str:
    """Return a name that MATLAB may hold as text or as a number."""
    if isinstance(value, str):
        return value.strip()
    return f"{float(np.ravel(value)[0]):.15g}" if value is not None and np.size(value) else ""


def _number(struct: Variables, name: str) -> float:
    if not (value := scalar(struct, name) or 0) > 0:
        raise ValueError(f"it has no positive {name}")
    return value
