"""MNE-Python's Evoked, Epochs and Raw, and the FIF files that hold them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from repro.arrays import Array
from repro.common.files.electrodes import Electrodes
from repro.common.files.guard import parsing
from repro.common.files.quiet import quietly
from repro.errors import InputError
from repro_tools.formats.conditions import chosen_kinds, condition_index
from repro_tools.formats.inputs import Channels, Recording, real_array
from repro_tools.formats.programs.mne_python.events import events_and_breaks
from repro_tools.formats.programs.mne_python.objects import channels_of, read_fif
from repro_tools.formats.trials import Continuous, Selection, average, blank, cut

_LANDMARKS = {1: "lpa", 2: "nasion", 3: "rpa"}
_TRIALS_AT_ONCE = 50
# What MNE-Python only warns of when the samples end early.
_CUT_OFF = ("Number of records from the header", "Omitted ")


def read_fif_data(path: Path, selection: Selection) -> Recording:
    """Read a FIF file of averages, epochs or continuous data. Projectors are left unapplied."""
    readers: dict[str, tuple[str, Callable[..., Any]]] = {
        "ave": ("an MNE evoked file", partial(mne.read_evokeds, proj=False)),
        "epo": ("an MNE epochs file", partial(mne.read_epochs, proj=False, preload=False)),
        "raw": ("an MNE raw file", mne.io.read_raw_fif),
    }
    errors = []
    # The name is only a convention, but it says whose complaint is the one to pass on.
    for mark in sorted(readers, key=lambda mark: -path.name.lower().rfind(mark)):
        try:
            content = read_fif(path, *readers[mark])
        except InputError as error:
            errors.append(error)
            continue
        if mark == "ave":
            content = [evoked for evoked in content if evoked.kind != "standard_error"]
            if not content:
                errors.append(InputError(f"{path} holds no averages, epochs or continuous data"))
                continue
        with parsing(path, readers[mark][0]):
            return from_object(content, selection)
    raise errors[0]


def from_object(data: Any, selection: Selection) -> Recording:
    """Return the chosen condition of a Raw, an Epochs, an Evoked or a list of Evoked."""
    if isinstance(data, mne.io.BaseRaw):
        return cut(continuous(data), selection)
    if isinstance(data, mne.BaseEpochs):
        return _from_epochs(data, selection)
    evokeds = data if isinstance(data, list) else [data]
    for evoked in evokeds:
        if not isinstance(evoked, mne.Evoked):
            raise InputError(
                "the data must be an array or MNE's Evoked, Epochs or Raw, or a list of Evoked, "
                f"not {type(evoked).__name__}"
            )
    selection.refuse_epoch("averages")
    evoked = evokeds[condition_index([str(e.comment) for e in evokeds], selection.condition)]
    if evoked.kind == "standard_error":
        raise InputError("the data are the standard error of an average: give the average")
    return Recording(
        real_array(evoked.data, "the data"),
        _channels(evoked.info),
        evoked.times,
        evoked.nave,
        unit="V",
        from_mne=True,
        sensors=electrodes_of(evoked.info),
    )


def open_raw(reader: Callable[..., Any], path: Path, **options: Any) -> tuple[Any, tuple[str, ...]]:
    """Return a Raw whose samples stay in the file, and a warning if that ends early."""
    with quietly() as caught:
        raw = reader(path, preload=False, verbose="warning", **options)
    is_short = any(text.startswith(_CUT_OFF) for text in caught)
    warning = f"{path.name} is not as long as its header or its events say: it may be cut off"
    return raw, (warning,) if is_short else ()


def continuous(raw: Any, warnings: tuple[str, ...] = ()) -> Continuous:
    """Return a view of a Raw, which is neither changed nor loaded."""

    def read(start: int, stop: int) -> Array:
        with quietly():
            return real_array(raw.get_data(start=start, stop=stop), "the data")

    recording = replace(_blank(raw.info), warnings=warnings)
    return Continuous(recording, read, raw.n_times, raw.info["sfreq"], *events_and_breaks(raw))


def _from_epochs(epochs: Any, selection: Selection) -> Recording:
    selection.refuse_epoch("cut into trials already")
    name_of = {code: name for name, code in epochs.event_id.items()}
    labels = [name_of.get(code, str(code)) for code in epochs.events[:, 2].tolist()]
    if not labels:
        raise InputError("no trial is left to average: all were rejected")
    condition = selection.condition
    # What epochs["auditory"] leaves is one condition, though of several kinds.
    shared = set.intersection(*(set(label.split("/")) for label in labels)) - {"Stimulus"}
    if condition is None and shared:
        kinds = sorted(set(labels))
    else:
        kinds = chosen_kinds(labels, condition, epochs.event_id)
    chosen = np.flatnonzero(np.isin(labels, kinds))

    def trials() -> Iterator[Array]:
        for start in range(0, len(chosen), _TRIALS_AT_ONCE):
            with quietly():  # indexing copies, so that rejections do not reach the user's object
                some = epochs[chosen[start : start + _TRIALS_AT_ONCE]].get_data(copy=False)
            yield from (real_array(trial, "the data") for trial in some)

    return average(_blank(epochs.info), epochs.times.copy(), trials(), len(chosen), kinds)


def _blank(info: Any) -> Recording:
    return blank(_channels(info), unit="V", from_mne=True, sensors=electrodes_of(info))


def _channels(info: Any) -> Channels:
    channels = channels_of(info["ch_names"], info, info["bads"], info["projs"])
    kinds = tuple(
        "bipolar" if kind == "eeg" and channel["coil_type"] == FIFF.FIFFV_COIL_EEG_BIPOLAR else kind
        for kind, channel in zip(channels.kinds or (), info["chs"], strict=True)
    )
    return replace(channels, kinds=kinds)


def electrodes_of(info: Any) -> Electrodes | None:
    """Return the EEG channels that have a position, and the landmarks, in mm."""
    placed = {
        channel["ch_name"]: 1000 * np.array(channel["loc"][:3], dtype=float)
        for channel in info["chs"]
        if channel["kind"] == FIFF.FIFFV_EEG_CH
        and channel["coil_type"] != FIFF.FIFFV_COIL_EEG_BIPOLAR
        and np.isfinite(channel["loc"][:3]).all()
        and channel["loc"][:3].any()
    }
    landmarks = {
        _LANDMARKS[point["ident"]]: 1000 * np.array(point["r"], dtype=float)
        for point in info["dig"] or ()
        if point["kind"] == FIFF.FIFFV_POINT_CARDINAL and point["ident"] in _LANDMARKS
    }
    positions = np.array(list(placed.values()))
    return Electrodes(list(placed), positions, landmarks=landmarks) if placed else None
