"""MNE-Python's Evoked, Epochs and Raw, and the FIF files that hold them."""

from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from repro.io.conditions import condition_index
from repro.io.records import Electrodes, Recording, real_array
from repro.io.tools.mne_python.objects import channels_of, expect, read_fif

_LANDMARKS = {1: "lpa", 2: "nasion", 3: "rpa"}


def read_evokeds(path: Path) -> list[mne.Evoked]:
    """Read the averages of an -ave.fif file. Projectors are left to the whitener."""
    stored = read_fif(path, "an MNE evoked file", mne.read_evokeds, proj=False)
    return [evoked for evoked in stored if evoked.kind != "standard_error"]


def from_evokeds(evokeds: list[Any], condition: str | int | None) -> Recording:
    """Return the condition with this name or number, which may be left out if there is one."""
    for evoked in evokeds:
        expect(evoked, mne.Evoked, "the data")
    evoked = evokeds[condition_index([str(evoked.comment) for evoked in evokeds], condition)]
    info = evoked.info
    return Recording(
        real_array(evoked.data, "the data"),
        channels_of(evoked.ch_names, info, info["bads"], info["projs"]),
        evoked.times,
        evoked.nave,
        unit="V",
        from_mne=True,
        sensors=electrodes_of(info),
    )


def electrodes_of(info: Any) -> Electrodes | None:
    """Return the EEG channels that have a position, and the landmarks, in mm."""
    placed = {
        channel["ch_name"]: 1000 * np.array(channel["loc"][:3], dtype=float)
        for channel in info["chs"]
        if channel["kind"] == FIFF.FIFFV_EEG_CH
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
