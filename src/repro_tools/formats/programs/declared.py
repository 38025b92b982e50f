"""The shapes that an array file declares, read without its values, which may be compressed."""

import math
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from repro.common.files.limits import check_bytes
from repro_tools.formats.programs import matlab_headers

ShapeCheck = Callable[[dict[str, tuple[int, ...]]], None]


class Declared(NamedTuple):
    """An array's name without the structs around it, its shape, and its unpacked size."""

    name: str
    shape: tuple[int, ...]
    n_bytes: int


def check_declared(path: Path, check: ShapeCheck | None) -> None:
    """Refuse a file whose content is too large, or whose shapes by name `check` refuses."""
    check_bytes(path, path.stat().st_size)
    try:
        arrays = _declared(path)
    except Exception:  # a damaged file is for its own reader to describe
        return
    if check is not None:
        check({array.name: array.shape for array in arrays})
    check_bytes(path, sum(array.n_bytes for array in arrays))


def _declared(path: Path) -> list[Declared]:
    suffix = path.suffix.lower()
    if suffix in (".npy", ".npz") and zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.endswith(".npy")]
            return [_in_npy(name[:-4], archive.open(name)) for name in names]
    if suffix in (".npy", ".npz"):
        return [_in_npy(path.stem, path.open("rb"))]
    import h5py  # NumPy's files do without it

    arrays = []
    if not h5py.is_hdf5(path):
        for n_bytes, shapes in matlab_headers.variables(path):
            arrays += [Declared("", (), n_bytes), *(Declared(*entry, 0) for entry in shapes)]
        return arrays

    def note(name: str, node: Any) -> None:
        if not isinstance(node, h5py.Dataset) or node.shape is None:
            return
        shape = node.shape[::-1] if suffix == ".mat" else node.shape
        if h5py.check_ref_dtype(node.dtype) and not name.startswith("#"):  # a cell
            items = (file[reference] for reference in np.ravel(node[()]))
            first = next((item for item in items if getattr(item, "size", 0) > 2), None)
            shape = () if first is None else (first.shape[-1], 1, first.shape[0])
        arrays.append(Declared(name.rpartition("/")[2], shape, node.nbytes))

    with h5py.File(path, "r", locking=False) as file:
        file.visititems(note)
    return arrays


def _in_npy(name: str, handle: IO[bytes]) -> Declared:
    formats = np.lib.format
    with handle:
        is_first = formats.read_magic(handle) == (1, 0)
        read = formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0
        shape, _, dtype = read(handle)
    return Declared(name, shape, math.prod(shape) * dtype.itemsize)
