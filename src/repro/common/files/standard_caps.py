"""The caps that come with MNE-Python, and its montage objects."""

from typing import Any

import mne
import numpy as np

from repro.common.files.electrodes import Electrodes
from repro.common.files.quiet import quietly
from repro.errors import InputError


def standard_cap_names() -> dict[str, str]:
    """Return each montage by what users may type for it, in lower case."""
    names = {name.casefold(): name for name in mne.channels.get_builtin_montages()}
    return names | {key.replace("colin27", "standard"): name for key, name in names.items()}


def standard_cap(name: str) -> Electrodes:
    """Return the montage of this name, in mm."""
    with quietly():
        return from_montage(mne.channels.make_standard_montage(name))


def from_montage(montage: Any) -> Electrodes:
    """Return a DigMontage's electrodes and landmarks, in mm if it is in metres."""
    if not isinstance(montage, mne.channels.DigMontage):
        raise InputError(
            "the electrodes must be a file, the name of an MNE montage or a DigMontage, "
            f"not {type(montage).__name__}"
        )
    found = montage.get_positions()
    placed = {name: xyz for name, xyz in (found["ch_pos"] or {}).items() if np.isfinite(xyz).all()}
    return Electrodes(
        [str(name) for name in placed],
        1000 * np.array(list(placed.values()), dtype=float).reshape(-1, 3),
        landmarks={
            name: 1000 * np.array(found[name], dtype=float)
            for name in ("nasion", "lpa", "rpa")
            if found[name] is not None
        },
    )
