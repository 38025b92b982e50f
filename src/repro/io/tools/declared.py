"""The shapes that an array file declares, read without its values, which may be compressed."""

import math
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from repro.io.limits import check_bytes

ShapeCheck = Callable[[dict[str, tuple[int, ...]]], None]


class Declared(NamedTuple):
    """An array's name without the structs around it, its shape, and the bytes of one value."""

    name: str
    shape: tuple[int, ...]
    item_size: int


def check_declared(path: Path, check: ShapeCheck | None) -> None:
    """Refuse a file whose content is too large, or whose shapes by name `check` refuses."""
    check_bytes(path, path.stat().st_size)
    try:
        arrays = _declared(path)
    except Exception:  # a damaged file is for its own reader to describe
        return
    if check is not None:
        check({array.name: array.shape for array in arrays})
    check_bytes(path, sum(math.prod(array.shape) * array.item_size for array in arrays))


def _declared(path: Path) -> list[Declared]:
    suffix = path.suffix.lower()
    if suffix in (".npy", ".npz") and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith(".npy")]
            return [_in_npy(name[:-4], archive.open(name)) for name in names]
    if suffix in (".npy", ".npz"):
        return [_in_npy(path.stem, path.open("rb"))]
    import h5py  # NumPy's files need neither of these
    import scipy.io

    if not h5py.is_hdf5(path):
        listed = scipy.io.whosmat(path, appendmat=False)
        sizes = {"double": 8, "single": 4, "sparse": 0}
        return [Declared(name, shape, sizes.get(kind, 1)) for name, shape, kind in listed]
    arrays = []

    def note(name: str, node: Any) -> None:
        if isinstance(node, h5py.Dataset) and node.shape is not None:
            shape = node.shape[::-1] if suffix == ".mat" else node.shape
            arrays.append(Declared(name.rpartition("/")[2], shape, node.dtype.itemsize))

    with h5py.File(path, "r", locking=False) as file:
        file.visititems(note)
    return arrays


def _in_npy(name: str, handle: IO[bytes]) -> Declared:
    formats = np.lib.format
    with handle:
        is_first = formats.read_magic(handle) == (1, 0)
        read = formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0
        shape, _, dtype = read(handle)
    return Declared(name, shape, dtype.itemsize)
