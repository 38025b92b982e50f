"""MATLAB files, v4 to v7.3, as the same plain values.

A struct is a dict, text is a str, and a cell or struct array is a flat list in MATLAB's own
(column-major) order. A numeric array keeps MATLAB's shape, so it has at least two axes.
"""

import math
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io
import scipy.sparse

from repro.common.files.guard import parsing
from repro.common.files.limits import MAX_GAIN_VALUES
from repro_tools.formats.programs.declared import ShapeCheck, check_declared


def read_matlab(path: Path, check: ShapeCheck | None = None) -> dict[str, Any]:
    """Return the variables of a .mat file. Objects and huge sparse matrices come back as None."""
    check_declared(path, check)
    with parsing(path, "a MATLAB file"):
        if h5py.is_hdf5(path):
            with h5py.File(path, "r", locking=False) as file:
                return {name: _from_v73(file[name]) for name in file if not name.startswith("#")}
        variables = scipy.io.loadmat(path, appendmat=False)
        return {name: _from_v5(value) for name, value in variables.items() if name[:2] != "__"}


def _one_or_all(items: list[Any]) -> Any:
    return items[0] if len(items) == 1 else items


def _from_v5(value: Any) -> Any:
    if scipy.sparse.issparse(value):
        return value.toarray() if math.prod(value.shape) <= MAX_GAIN_VALUES else None
    if type(value) is not np.ndarray:
        return None
    if value.dtype.names:
        records = value.ravel(order="F")
        return _one_or_all([{n: _from_v5(r[n]) for n in value.dtype.names} for r in records])
    if value.dtype.kind == "O":
        return [_from_v5(item) for item in value.ravel(order="F")]
    if value.dtype.kind == "U":
        return _one_or_all([row.rstrip() for row in value.ravel().tolist()] or [""])
    return value


def _from_v73(node: h5py.Group | h5py.Dataset) -> Any:
    kind = node.attrs.get("MATLAB_class", b"")
    kind = kind.decode() if isinstance(kind, bytes) else kind
    if "MATLAB_object_decode" in node.attrs:
        return None
    if isinstance(node, h5py.Group):
        return _sparse(node) if "MATLAB_sparse" in node.attrs else _struct(node)
    if node.attrs.get("MATLAB_empty", 0):  # the data set then holds the shape
        return {"char": "", "cell": [], "struct": []}.get(kind, np.empty((0, 0)))
    # HDF5 is row-major, so MATLAB stores its arrays with the axes reversed.
    stored = np.asarray(node[()])
    if h5py.check_ref_dtype(node.dtype):
        file = node.file
        return [_from_v73(file[reference]) for reference in stored.ravel()]
    if kind == "char":
        rows = np.atleast_2d(stored.T).astype("<u2")
        return _one_or_all([row.tobytes().decode("utf-16-le").rstrip() for row in rows])
    return _numeric(stored).T


def _numeric(stored: Any) -> Any:
    return stored["real"] + 1j * stored["imag"] if stored.dtype.names else stored


def _struct(group: h5py.Group) -> Any:
    fields = {name: _from_v73(child) for name, child in group.items()}
    # The fields of a struct array are bare references, with no class of their own.
    is_array = fields and all(
        isinstance(fields[name], list) and "MATLAB_class" not in child.attrs
        for name, child in group.items()
    )
    if not is_array:
        return fields
    return [dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=True)]


def _sparse(group: h5py.Group) -> Any:
    shape = (int(group.attrs["MATLAB_sparse"]), len(group["jc"]) - 1)
    if math.prod(shape) > MAX_GAIN_VALUES:  # such as a project's stiffness matrix
        return None
    if "data" not in group:
        return np.zeros(shape)
    parts = (_numeric(group["data"][()]), group["ir"][()], group["jc"][()])
    matrix = scipy.sparse.csc_array(parts, shape=shape)
    matrix.check_format()
    return matrix.toarray()
