"""Our HDF5 files: nested dictionaries of arrays, stamped with where they came from."""

import contextlib
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from repro.common.files.atomic import atomic
from repro.common.files.format_version import FORMAT_VERSION, check_version
from repro.errors import InputError
from repro.version import __version__

NO_SEED = -1

Tree = dict[str, Any]


def save(
    path: Path, tree: Mapping[str, Any], *, config: Mapping[str, Any], seed: int | None = None
) -> None:
    """Write `tree` atomically. Dictionaries become groups; None is left out."""
    # Built in memory, because libhdf5 can crash the process when the disk fills under it.
    image = io.BytesIO()
    with h5py.File(image, "w", track_order=True) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["package_version"] = __version__
        file.attrs["config"] = json.dumps(config, sort_keys=True, default=str)
        file.attrs["seed"] = NO_SEED if seed is None else seed
        _write_group(file, tree)
    with atomic(path) as scratch:
        scratch.write_bytes(image.getbuffer())


def load(path: Path, *keys: str) -> Tree:
    """Read the whole file, or only the top-level `keys`. Text comes back as str or list of str."""
    try:
        with h5py.File(path, "r", locking=False) as file:
            check_version(path, file.attrs)
            return {key: _read(file[key]) for key in keys or file}
    except (OSError, KeyError) as error:
        raise InputError(f"{path} is not a whole HDF5 file of the expected kind: {error}") from None


def load_config(path: Path) -> dict[str, Any]:
    """Return the settings that a file was written with, or none if it is not ours."""
    with h5py.File(path, "r", locking=False) as file:
        is_ours = "package_version" in file.attrs
        return dict(json.loads(file.attrs.get("config", "{}"))) if is_ours else {}


def refuse_newer(path: Path) -> None:
    """Raise if the file is of a later format, which rebuilding it would destroy."""
    with contextlib.suppress(OSError), h5py.File(path, "r", locking=False) as file:
        check_version(path, file.attrs)


def _write_group(group: h5py.Group, tree: Mapping[str, Any]) -> None:
    for key, value in tree.items():
        if isinstance(value, Mapping):
            _write_group(group.create_group(key, track_order=True), value)
        elif value is not None:
            array = np.asarray(value)
            if array.dtype.kind == "U":
                array = array.astype(h5py.string_dtype())
            group.create_dataset(key, data=array)


def _read(node: h5py.Group | h5py.Dataset) -> Any:
    if isinstance(node, h5py.Group):
        return {key: _read(child) for key, child in node.items()}
    if h5py.check_string_dtype(node.dtype):
        return np.asarray(node.asstr("utf-8")[()]).tolist()
    return node[()]
