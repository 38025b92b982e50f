"""A noise covariance from an array, an MNE Covariance or a file."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.guard import parsing
from repro.common.files.limits import MAX_CHANNELS, check_limit
from repro.errors import InputError
from repro_tools.formats.inputs import Channels, Covariance, is_mne, real_array
from repro_tools.formats.programs import brainstorm
from repro_tools.formats.programs.fieldtrip import timelock
from repro_tools.formats.programs.variables import (
    channel_names,
    file_kind,
    find_array,
    find_struct,
    load_variables,
    scalar,
    wanted_shapes,
)
from repro_tools.formats.tables.channel_tables import read_channel_table

# Ours, then those of FieldTrip's timelock and Brainstorm.
_NAMES = ("noise_cov", "cov", "NoiseCov")


def load_covariance(source: Any) -> Covariance:
    """Return the covariance. A vector is taken for the variances of independent channels."""
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if is_mne(source) or (path and file_kind(path) == "fif"):
        from repro_tools.formats.programs.mne_python import objects

        return objects.from_covariance(objects.read_covariance(path) if path else source)
    if path is None:
        return _covariance(source)
    if file_kind(path) == "text":
        table = read_channel_table(path)
        if table.factors is not None and np.ptp(table.factors):
            raise InputError(f"{path} mixes units: use one for all channels")
        return _covariance(table.values, table.names)
    variables = find_struct(path, load_variables(path, _check_shapes), *_NAMES)
    with parsing(path, "a noise covariance"):
        matrix = find_array(path, variables, *_NAMES)
        if np.ndim(matrix) == 3 and "dimord" in variables:  # FieldTrip's, one for each trial
            matrix = np.mean(matrix, axis=0)
        n_samples = (
            scalar(variables, "n_samples", "nfree")
            or brainstorm.covariance_samples(variables)
            or timelock.covariance_samples(variables)
        )
        return _covariance(matrix, channel_names(variables), n_samples)


def _covariance(
    values: Any, names: tuple[str, ...] | None = None, n_samples: float | None = None
) -> Covariance:
    matrix = real_array(values, "the noise covariance")
    if matrix.ndim in (1, 2) and matrix.size == max(matrix.shape):
        check_limit(matrix.size, MAX_CHANNELS, "channels of the covariance")
        matrix = np.diag(matrix.ravel())
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the noise covariance has shape {matrix.shape}, which is not square")
    return Covariance(matrix, Channels(len(matrix), names), n_samples=n_samples)


def _check_shapes(shapes: dict[str, tuple[int, ...]]) -> None:
    for shape in wanted_shapes(shapes, *_NAMES):
        check_limit(shape[-1], MAX_CHANNELS, "channels of the covariance")
