"""MNE-Python's Forward and Covariance, and the FIF files that hold them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import mne
import numpy as np
from mne.io.constants import FIFF

from repro.arrays import Array
from repro.common.files.guard import parsing
from repro.common.files.quiet import quietly
from repro.errors import InputError
from repro_tools.formats.gain_layout import Layout, arrange
from repro_tools.formats.inputs import (
    Channels,
    Covariance,
    LeadField,
    Setup,
    SourceSpace,
    real_array,
)
from repro_tools.formats.programs.mne_python.fif_tags import check_tags

_HEMISPHERES = {FIFF.FIFFV_MNE_SURF_LEFT_HEMI: "lh", FIFF.FIFFV_MNE_SURF_RIGHT_HEMI: "rh"}


def read_forward(path: Path) -> mne.Forward:
    """Read a -fwd.fif file."""
    return read_fif(path, "an MNE forward solution", mne.read_forward_solution)[0]


def read_covariance(path: Path) -> mne.Covariance:
    """Read a -cov.fif file."""
    return read_fif(path, "an MNE noise covariance", mne.read_cov)[0]


def read_fif(path: Path, kind: str, reader: Callable[..., Any]) -> tuple[Any, list[str]]:
    """Return what one of MNE's readers makes of a file that is not cut off, and its warnings."""
    with parsing(path, kind), quietly() as caught:
        check_tags(path)
        # MNE only warns of a cut, and would return the conditions that come before it.
        content = reader(path, verbose="warning")
        for text in caught:
            if text.startswith(("Invalid tag", "FIF tag directory missing")):
                raise ValueError(text)
        return content, caught


def from_forward(forward: Any, layout: Layout) -> LeadField:
    """Return a Forward's lead field in head coordinates; free moments are along x, y and z."""
    expect(forward, mne.Forward, "the lead field")
    if layout.fixed and forward["source_ori"] != FIFF.FIFFV_MNE_FIXED_ORI:
        if any(space["type"] == "vol" for space in forward["src"]):
            raise InputError("a volume source space has no normals to fix the orientations to")
        with quietly():
            forward = mne.convert_forward_solution(forward, force_fixed=True)
    names = forward["sol"]["row_names"]
    positions, n_positions = forward["source_rr"], forward["nsource"]
    gain = forward["sol"]["data"].reshape(len(names), n_positions, -1)
    directions = np.reshape(forward["source_nn"], (n_positions, -1, 3))
    in_mri = forward["coord_frame"] == FIFF.FIFFV_COORD_MRI
    if in_mri:
        positions = mne.transforms.apply_trans(forward["mri_head_t"], positions)
        directions = directions @ forward["mri_head_t"]["trans"][:3, :3].T
    is_free = gain.shape[2] == 3
    if is_free and (forward["surf_ori"] or in_mri):
        gain = np.einsum("mnd,ndx->mnx", gain, directions, optimize=True)
    return replace(
        arrange(gain, layout.with_defaults(positions=1000.0 * positions), tuple(names)),
        channels=channels_of(names, forward["info"], forward["info"]["bads"], []),
        directions=None if is_free else directions,
        spaces=_spaces(forward["src"]),
        mne_spaces=forward["src"] if layout.positions is None else None,
        frame="head" if layout.positions is None else "unknown",
        sensors=sensor_positions(forward["info"], names),
        of_a_head=True,
    )


def from_covariance(covariance: Any) -> Covariance:
    """Return a full or diagonal Covariance as a matrix."""
    expect(covariance, mne.Covariance, "the noise covariance")
    matrix = real_array(covariance.data, "the noise covariance")
    channels = channels_of(covariance.ch_names, None, covariance["bads"], covariance["projs"])
    matrix = np.diag(matrix) if matrix.ndim == 1 else matrix
    count = covariance["nfree"]  # 0 and 1 are what people write for a matrix of their own
    return Covariance(matrix, channels, is_si=True, n_samples=count if count > 1 else None)


def sensor_positions(info: Any, names: list[str]) -> Array | None:
    """Return these channels' positions in mm in head coordinates, NaN where there is none."""
    by_name = {channel["ch_name"]: channel for channel in info["chs"]}
    positions = np.array([by_name[name]["loc"][:3] for name in names], dtype=float)
    positions[~positions.any(axis=1)] = np.nan
    in_device = [by_name[name]["coord_frame"] == FIFF.FIFFV_COORD_DEVICE for name in names]
    if info["dev_head_t"] is None:
        positions[in_device] = np.nan
    else:
        positions[in_device] = mne.transforms.apply_trans(info["dev_head_t"], positions[in_device])
    return 1000 * positions if np.isfinite(positions).any() else None


def _spaces(source_spaces: Any) -> tuple[SourceSpace, ...]:
    kinds = [
        _HEMISPHERES.get(s["id"], "vl") if s["type"] == "surf" else "vl" for s in source_spaces
    ]
    if kinds.count("lh") != 1 or kinds.count("rh") != 1:  # MNE opens a cortex only as a pair
        kinds = ["vl"] * len(kinds)
    return tuple(SourceSpace(k, s["vertno"]) for k, s in zip(kinds, source_spaces, strict=True))


def expect(value: Any, kind: type, what: str) -> None:
    """Refuse one of MNE's objects where another is needed."""
    if not isinstance(value, kind):
        raise InputError(
            f"{what} must be an array or MNE's {kind.__name__}, not {type(value).__name__}"
        )


def channels_of(names: list[str], info: Any, bads: list[str], projectors: list[Any]) -> Channels:
    """Return what `info`, if there is one, and these lists say about the named channels."""
    kinds, setup = None, None
    if info is not None:
        kind_of = {name: mne.channel_type(info, row) for row, name in enumerate(info["ch_names"])}
        kinds = tuple(kind_of[name] for name in names)
        # The upper half of a sensor's coil type is its grade of CTF compensation.
        grades = (int(c["coil_type"]) >> 16 for c in info["chs"] if c["kind"] == FIFF.FIFFV_MEG_CH)
        regrade = partial(_compensator, info, names)
        setup = Setup("MNE", sensor_positions(info, names), next(grades, None), regrade=regrade)
    entries = (
        dict(zip(projector["data"]["col_names"], vector, strict=True))
        for projector in projectors
        for vector in np.atleast_2d(projector["data"]["data"])
    )
    vectors = tuple(np.array([entry.get(n, 0) for n in names], dtype=float) for entry in entries)
    bad = frozenset(row for row, name in enumerate(names) if name in bads)
    return Channels(len(names), tuple(names), kinds, bad, vectors, setup)


def _compensator(info: Any, names: list[str], grade: int) -> Array | None:
    """Return the matrix that takes these channels to `grade`, if they hold all that it needs."""
    rows = [info["ch_names"].index(name) for name in names]
    with quietly():
        try:
            identity = mne.io.RawArray(np.eye(info["nchan"]), info.copy())
            matrix = identity.apply_gradient_compensation(grade).get_data()[rows]
        except (ValueError, RuntimeError):
            return None
    return None if np.delete(matrix, rows, axis=1).any() else matrix[:, rows]
