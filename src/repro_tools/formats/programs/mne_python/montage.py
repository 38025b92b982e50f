"""The electrode formats that MNE-Python's readers know."""

import tempfile
from pathlib import Path

import defusedxml.ElementTree  # noqa: F401  (MNE's CapTrak reader uses it without importing it)
import mne
import numpy as np

from repro.common.files.electrodes import Points
from repro.common.files.guard import parsing, suffix_of
from repro.common.files.quiet import quietly
from repro.common.files.text import read_text
from repro.errors import InputError
from repro_tools.formats.programs.besa.electrodes import SPHERE_RADIUS
from repro_tools.formats.programs.mne_python.recordings import electrodes_of

_ANGLES = {".loc", ".locs", ".eloc", ".csd"}
_DIGITISED = {
    ".fif": "read_dig_fif",
    ".hpts": "read_dig_hpts",
    ".bvct": "read_dig_captrak",
    ".xml": "read_dig_egi",
    ".dat": "read_dig_dat",
}
SUFFIXES = {*_ANGLES, *_DIGITISED, ".elc", ".bvef"}


def read_montage(path: Path) -> Points:
    """Return the electrodes and landmarks. Measured positions keep their size."""
    suffix = suffix_of(path)
    if suffix == ".fif" and (points := _of_channels(path)):
        return points
    with (
        tempfile.TemporaryDirectory() as folder,
        parsing(path, f"a {suffix} electrode file"),
        quietly() as caught,
        mne.use_log_level("warning"),
    ):
        source = path
        if suffix not in {".fif", ".bvef", ".bvct", ".xml"}:
            # MNE's text readers know neither byte-order marks nor UTF-16.
            source = Path(folder) / f"montage{suffix}"
            source.write_text(read_text(path), encoding="utf-8")
        if suffix in _DIGITISED:
            montage = getattr(mne.channels, _DIGITISED[suffix])(source)
        else:
            head_size = SPHERE_RADIUS if suffix in _ANGLES else None
            montage = mne.channels.read_custom_montage(source, head_size=head_size)
        found = montage.get_positions()
    for text in caught:
        if "Duplicate channel" in text:
            repeated = text.rpartition("used for ")[2]
            raise InputError(f"{path} names more than one electrode {repeated}")
    landmarks = [name for name in ("nasion", "lpa", "rpa") if found[name] is not None]
    by_name = (found["ch_pos"] or {}) | {name: found[name] for name in landmarks}
    positions = np.array(list(by_name.values()), dtype=float).reshape(-1, 3)
    if suffix == ".bvef":
        # BrainVision marks an idealised position by radius 1, and an unknown one by radius 0.
        radius = np.linalg.norm(positions, axis=1)
        positions[radius == 0] = np.nan
        if np.allclose(radius[radius > 0], 1):
            positions *= SPHERE_RADIUS
    return Points([str(name) for name in by_name], positions)


def _of_channels(path: Path) -> Points | None:
    """Return a recording's own electrodes in m. Its digitised points have numbers, not names."""
    try:
        with quietly():
            cap = electrodes_of(mne.io.read_info(path))
    except Exception:  # a digitisation alone, or a fault that its reader names
        return None
    if cap is None:
        return None
    positions = np.vstack([cap.positions, *cap.landmarks.values()]) / 1000
    return Points([*(cap.names or ()), *cap.landmarks], positions)
