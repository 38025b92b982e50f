"""The typed records that pass between rules, as HDF5 groups with the same field names."""

import dataclasses
import typing
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar

import h5py
import numpy as np

from repro.common.files import hdf5

Record = TypeVar("Record")
_NUMBERS = (int, float, np.number, np.ndarray)
_MAX_COLUMNS = 400  # HDF5 limits the size of a table's header
_hints: Callable[[Any], dict[str, Any]] = cache(typing.get_type_hints)


def save(path: Path, record: Any, settings: Mapping[str, Any], seed: int) -> None:
    """Write a dataclass, whose fields may hold others, alone or in dictionaries."""
    hdf5.save(path, _plain(record), config=settings, seed=seed)


def load(kind: type[Record], path: Path) -> Record:
    """Read the fields of `kind`, and nothing else that the file holds."""
    with h5py.File(path, "r", locking=False) as file:
        fields = [name for name in _hints(kind) if name in file]
    return _typed(kind, hdf5.load(path, *fields))


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        return {key: _plain(x) for key, x in vars(value).items()}
    if not isinstance(value, dict):
        return value
    # Hundreds of tiny datasets are slow, so numbers and columns of one length go in one table.
    if len(value) <= _MAX_COLUMNS and all(isinstance(x, _NUMBERS) for x in value.values()):
        shapes = {np.shape(x) for x in value.values()}
        if len(shapes) == 1 and len(shape := shapes.pop()) <= 1:
            table = np.empty(shape, [(key, np.asarray(x).dtype) for key, x in value.items()])
            for key, column in value.items():
                table[key] = column
            return table
    return {key: _plain(x) for key, x in value.items()}


def _typed(kind: Any, value: Any) -> Any:
    if isinstance(value, np.ndarray | np.void) and value.dtype.names:
        return {key: value[key].copy() for key in value.dtype.names}
    if not isinstance(value, dict):
        return value
    if isinstance(kind, UnionType):  # X | None; None is stored by leaving the field out
        kind = typing.get_args(kind)[0]
    if typing.get_origin(kind) is dict:
        return {key: _typed(typing.get_args(kind)[1], x) for key, x in value.items()}
    return kind(**{key: _typed(_hints(kind)[key], x) for key, x in value.items()})
