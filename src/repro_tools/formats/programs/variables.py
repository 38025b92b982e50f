"""Finding the wanted array among the variables of a file."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.guard import check_file, suffix_of
from repro.errors import InputError
from repro_tools.formats.inputs import as_names
from repro_tools.formats.programs.array_files import SUFFIXES, read_variables
from repro_tools.formats.programs.declared import ShapeCheck, check_declared

HDF5_SUFFIXES = (".h5", ".hdf5")
ARRAY_SUFFIXES = (*HDF5_SUFFIXES, *SUFFIXES)
TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".asc")

Variables = Mapping[str, Any]


def file_kind(path: Path) -> str:
    """Return "fif", "arrays" or "text" for a file that can be read."""
    check_file(path)
    if suffix_of(path) == ".fif":
        return "fif"
    if path.suffix.lower() in ARRAY_SUFFIXES:
        return "arrays"
    if path.suffix.lower() in TEXT_SUFFIXES:
        return "text"
    known = ", ".join((".fif", *ARRAY_SUFFIXES, *TEXT_SUFFIXES))
    raise InputError(f"{path} has an unknown file type: expected {known}")


def load_variables(path: Path, check: ShapeCheck | None = None) -> Variables:
    """Return the variables of an HDF5, NumPy or MATLAB file. `check` sees their shapes first."""
    if path.suffix.lower() not in HDF5_SUFFIXES:
        return read_variables(path, check)
    from repro.common.files import hdf5

    check_declared(path, check)
    return hdf5.load(path)


def wanted_shapes(shapes: dict[str, tuple[int, ...]], *names: str) -> list[tuple[int, ...]]:
    """Return the shape of the array that `find_array` will pick, if that is clear."""
    arrays = {name: shape for name, shape in shapes.items() if math.prod(shape) > 1}
    named = first_of(arrays, *names)
    return [named] if named else list(arrays.values()) if len(arrays) == 1 else []


def structs(value: Any) -> list[Variables]:
    """Return the entries of a struct or a struct array, and none for anything else."""
    items = value if isinstance(value, list) else [value]
    return [item for item in items if isinstance(item, dict)]


def first_of(variables: Variables, *names: str) -> Any:
    """Return the first of these variables that is there and not empty, in any letter case."""
    folded = {name.casefold(): value for name, value in variables.items()}
    for name in names:
        value = variables.get(name, folded.get(name.casefold()))
        if value is not None and (len(value) if isinstance(value, list | str) else np.size(value)):
            return value
    return None


def scalar(variables: Variables, *names: str) -> float | None:
    """Return the first of these variables as a number, which MATLAB keeps as a 1×1 matrix."""
    value = first_of(variables, *names)
    return None if value is None else float(np.ravel(value)[0])


def channel_names(variables: Variables) -> tuple[str, ...] | None:
    """Return the channel names stored beside an array."""
    return as_names(first_of(variables, "channels", "ch_names", "label", "labels"))


def find_struct(path: Path, variables: Variables, *names: str) -> Variables:
    """Return the one struct that has one of these fields, or else the file's top level."""
    if any(name in variables and not isinstance(variables[name], dict) for name in names):
        return variables
    structs = {key: value for key, value in variables.items() if isinstance(value, dict)}
    found = [key for key, struct in structs.items() if first_of(struct, *names) is not None]
    if len(found) > 1:
        raise InputError(f"{path} holds several candidates ({', '.join(found)}): save one alone")
    return structs[found[0]] if found else variables


def find_array(path: Path, variables: Variables, *names: str) -> Any:
    """Return the array with one of these names, or else the only array of numbers."""
    named = first_of(variables, *names)
    if named is not None:
        return named
    arrays = [
        value
        for value in variables.values()
        if isinstance(value, np.ndarray) and value.dtype.kind in "fiuc"
    ]
    arrays = [array for array in arrays if array.size > 1] or arrays
    if len(arrays) != 1:
        held = ", ".join(list(variables)[:12]) or "nothing"
        raise InputError(f"{path} holds {held}: name the array to use '{names[0]}'")
    return arrays[0]
