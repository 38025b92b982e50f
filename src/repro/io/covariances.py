"""A noise covariance from an array, an MNE Covariance or a file."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from repro.errors import InputError
from repro.io.records import Channels, Covariance, is_mne, real_array
from repro.io.tables.channel_tables import read_channel_table
from repro.io.tools.variables import (
    channel_names,
    file_kind,
    find_array,
    find_struct,
    load_variables,
)

# Ours, then those of FieldTrip's timelock and Brainstorm.
_NAMES = ("noise_cov", "cov", "NoiseCov")


def load_covariance(source: Any) -> Covariance:
    """Return the covariance. A vector is taken for the variances of independent channels."""
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if is_mne(source) or (path and file_kind(path) == "fif"):
        from repro.io.tools.mne_python.objects import (  # MNE is slow to import
            from_covariance,
            read_covariance,
        )

        return from_covariance(read_covariance(path) if path else source)
    names = None
    if path and file_kind(path) == "text":
        table = read_channel_table(path)
        source, names = table.values, table.names
    elif path:
        variables = find_struct(path, load_variables(path), *_NAMES)
        source, names = find_array(path, variables, *_NAMES), channel_names(variables)
    matrix = real_array(source, "the noise covariance")
    if matrix.ndim in (1, 2) and matrix.size == max(matrix.shape):
        matrix = np.diag(matrix.ravel())
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the noise covariance has shape {matrix.shape}, which is not square")
    return Covariance(matrix, Channels(len(matrix), names))
