"""The electrode formats that are not plain tables, through MNE-Python's readers."""

import tempfile
import warnings
from pathlib import Path

import mne
import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.io.guard import check_file, parsing
from repro.io.tables.text import read_text

_SPHERE_RADIUS = 0.095  # m: MNE's head size, for files that hold directions only
_ANGLES = {".loc", ".locs", ".eloc", ".txt", ".csd", ".elp"}
_DIGITISED = {
    ".fif": "read_dig_fif",
    ".hpts": "read_dig_hpts",
    ".bvct": "read_dig_captrak",
    ".xml": "read_dig_egi",
    ".dat": "read_dig_dat",
}


def is_montage(path: Path) -> bool:
    """Tell whether the file is one for `read_montage`."""
    suffix = path.suffix.lower()
    if suffix == ".txt":
        return "theta" in read_text(path).lstrip().partition("\n")[0].casefold()
    return suffix in {*_ANGLES, *_DIGITISED, ".elc", ".bvef"}


def read_montage(path: Path) -> tuple[list[str], Array]:
    """Return names and positions (n, 3). Measured positions are not rescaled to a standard head."""
    check_file(path)
    suffix = path.suffix.lower()
    with (
        tempfile.TemporaryDirectory() as folder,
        parsing(path, f"a {suffix} electrode file"),
        warnings.catch_warnings(record=True) as caught,
        mne.use_log_level("warning"),
    ):
        warnings.simplefilter("always")
        source = path
        if suffix not in {".fif", ".bvef", ".bvct", ".xml"}:
            # MNE's text readers know neither byte-order marks nor UTF-16.
            source = Path(folder) / f"montage{suffix}"
            source.write_text(read_text(path), encoding="utf-8")
        if suffix in _DIGITISED:
            montage = getattr(mne.channels, _DIGITISED[suffix])(source)
        else:
            head_size = _SPHERE_RADIUS if suffix in _ANGLES else None
            montage = mne.channels.read_custom_montage(source, head_size=head_size)
        by_name = montage.get_positions()["ch_pos"] or {}
    for warning in caught:
        if "Duplicate channel" in str(warning.message):
            repeated = str(warning.message).rpartition("used for ")[2]
            raise InputError(f"{path} names more than one electrode {repeated}")
    positions = np.array(list(by_name.values()), dtype=float).reshape(-1, 3)
    if suffix == ".bvef":
        # BrainVision marks an idealised position by radius 1, and an unknown one by radius 0.
        radius = np.linalg.norm(positions, axis=1)
        positions[radius == 0] = np.nan
        if np.allclose(radius[radius > 0], 1):
            positions *= _SPHERE_RADIUS
    return [str(name) for name in by_name], positions
