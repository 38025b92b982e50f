"""MNE-Python's Evoked, Epochs and Raw, and the FIF files that hold them."""

import hashlib
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from repro.arrays import Array
from repro.common.files.electrodes import Electrodes
from repro.errors import InputError
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.events import Event
from repro_tools.formats.inputs import Channels, Recording, real_array
from repro_tools.formats.programs.mne_python.objects import channels_of, read_fif
from repro_tools.formats.trials import Averages, Trials, blank
from repro_tools.formats.triggers import trigger_events
from repro_tools.formats.units import VOLTS, in_one_unit

_LANDMARKS = {1: "lpa", 2: "nasion", 3: "rpa"}
_TRIALS_AT_ONCE = 50
_READERS: dict[str, tuple[str, Callable[..., Any]]] = {
    "ave": ("an MNE evoked file", partial(mne.read_evokeds, proj=False)),
    "epo": ("an MNE epochs file", partial(mne.read_epochs, proj=False, preload=False)),
    "raw": ("an MNE raw file", mne.io.read_raw_fif),
}


def read_fif_data(path: Path) -> Continuous | Trials | Averages:
    """Read a FIF file of averages, epochs or continuous data. Projectors are left unapplied."""
    errors = []
    # The name is only a convention, but it says whose complaint is the one to pass on.
    for mark in sorted(_READERS, key=lambda mark: -path.name.lower().rfind(mark)):
        try:
            if mark == "ave" and path.name.endswith("ave.fif"):
                with path.open("rb") as file:
                    content, caught = _averages(path, hashlib.file_digest(file, "sha256").digest())
            else:
                content, caught = read_fif(path, *_READERS[mark])
        except InputError as error:
            errors.append(error)
            continue
        if mark == "ave":
            content = [evoked for evoked in content if evoked.kind != "standard_error"]
            if not content:
                errors.append(InputError(f"{path} holds no averages, epochs or continuous data"))
                continue
        for text in caught:  # only those of the reader that succeeded
            warnings.warn(text, stacklevel=1)
        return from_object(content)
    raise errors[0]


@lru_cache(maxsize=1)
def _averages(path: Path, _digest: bytes) -> tuple[Any, list[str]]:
    """Keep the latest file of averages, which a contrast reads once for each condition."""
    return read_fif(path, *_READERS["ave"])


def from_object(data: Any) -> Continuous | Trials | Averages:
    """Return a view of a Raw, an Epochs, an Evoked or a list of Evoked, which is never changed."""
    if isinstance(data, mne.io.BaseRaw):
        return _from_raw(data)
    if isinstance(data, mne.BaseEpochs):
        return _from_epochs(data)
    evokeds = data if isinstance(data, list) else [data]
    for evoked in evokeds:
        if not isinstance(evoked, mne.Evoked):
            raise InputError(
                "the data must be an array or MNE's Evoked, Epochs or Raw, or a list of Evoked, "
                f"not {type(evoked).__name__}"
            )
    return Averages([str(e.comment or "") for e in evokeds], lambda k: _from_evoked(evokeds[k]))


def _from_evoked(evoked: Any) -> Recording:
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


def _from_raw(raw: Any) -> Continuous:
    # An EDF, BDF or GDF whose signals differ in rate is read right only as a whole.
    if not raw.preload and any(_mixes_rates(extras) for extras in raw._raw_extras):
        raw = raw.copy().load_data(verbose="warning")
    data = continuous(raw)
    events = annotated(raw, data.rate)
    # EGI's reader gives each kind of event both as annotations and as a channel.
    labels = {event.label for event in events}
    types = zip(raw.ch_names, raw.get_channel_types(), strict=True)
    names = [name for name, kind in types if kind == "stim" and name.strip() not in labels]

    def levels(name: str) -> tuple[Array, float]:
        return raw.get_data([raw.ch_names.index(name)], verbose="warning")[0], data.rate

    return replace(data, events=[*events, *trigger_events(names, levels, data.rate)])


def _mixes_rates(extras: Any) -> bool:
    if not (isinstance(extras, dict) and {"n_samps", "sel"} <= extras.keys()):
        return False
    return len(set(extras["n_samps"][extras["sel"]])) > 1


def continuous(raw: Any) -> Continuous:
    """Return a view of a Raw's samples, without its events."""

    def read(start: int, stop: int) -> Array:
        return real_array(raw.get_data(start=start, stop=stop, verbose="warning"), "the data")

    return Continuous(_blank(raw.info), read, raw.n_times, raw.info["sfreq"], ())


def annotated(raw: Any, rate: float) -> list[Event]:
    """Return a Raw's annotations, in samples at `rate` Hz from its first."""
    marks = raw.annotations
    # Attached to a Raw, onsets count from the start of the acquisition.
    onsets = np.round((marks.onset - raw.first_time) * rate).astype(int).tolist()
    lengths = np.round(np.nan_to_num(marks.duration) * rate).astype(int).tolist()
    labels = [str(text).strip().rstrip("/") for text in marks.description]
    return list(map(Event, onsets, labels, lengths, map(tuple, marks.ch_names)))


def with_units(data: Continuous, stated: Sequence[str], scales: Sequence[float]) -> Continuous:
    """Return the data in V by their `stated` units. MNE-Python has applied `scales` to them."""
    recording, factors = in_one_unit(data.blank, stated)
    if recording.unit is not None:
        factors = factors * VOLTS[recording.unit] / scales
    return replace(
        data,
        blank=replace(recording, unit="V"),
        read=lambda start, stop: data.read(start, stop) * factors[:, None],
    )


def _from_epochs(epochs: Any) -> Trials:
    name_of = {code: name for name, code in epochs.event_id.items()}
    labels = [name_of.get(code, str(code)) for code in epochs.events[:, 2].tolist()]
    if not labels:
        raise InputError("no trial is left to average: all were rejected")
    # What epochs["auditory"] leaves is one condition, though of several kinds.
    shared = set.intersection(*(set(label.split("/")) for label in labels)) - {"Stimulus"}

    def trials(chosen: list[int]) -> Iterator[Array]:
        for start in range(0, len(chosen), _TRIALS_AT_ONCE):
            # Indexing copies, so that rejections do not reach the user's object.
            some = epochs[chosen[start : start + _TRIALS_AT_ONCE]]
            values = some.get_data(copy=False, verbose="error")  # it warns if none is left
            yield from (real_array(trial, "the data") for trial in values)

    return Trials(
        _blank(epochs.info),
        lambda chosen: (epochs.times.copy(), trials(chosen)),
        len(labels),
        list(enumerate(labels)),
        epochs.event_id,
        are_alike=bool(shared),
    )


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
