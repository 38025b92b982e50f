"""Measurements from an array, an MNE Evoked or a file."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError, unknown
from repro.io.guard import parsing
from repro.io.records import Channels, Recording, is_mne, real_array
from repro.io.tables.channel_tables import read_channel_table
from repro.io.tools.variables import (
    Variables,
    channel_names,
    file_kind,
    find_array,
    find_struct,
    first_of,
    load_variables,
    scalar,
)

# Ours, then those of FieldTrip's timelock, Brainstorm and Zeffiro.
_DATA_NAMES = ("data", "avg", "F", "measurements")


def load_recording(
    source: Any, condition: str | int | None = None, epoch: tuple[float, float] | None = None
) -> Recording:
    """Return the data. `condition` picks an average of MNE's, or a variable of an array file."""
    if epoch is not None:
        raise InputError("--epoch (epoch=) cuts continuous data, and these have no events")
    if isinstance(source, Recording):
        return source
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    objects = source if isinstance(source, list) and source else [source]
    if is_mne(objects[0]) or (path and file_kind(path) == "fif"):
        from repro.io.tools.mne_python.recordings import (  # MNE is slow to import
            from_evokeds,
            read_evokeds,
        )

        return from_evokeds(read_evokeds(path) if path else objects, condition)
    if path and file_kind(path) == "arrays":
        with parsing(path, "a data file"):
            return _from_variables(path, load_variables(path), condition)
    if condition is not None:
        raise InputError(f"these data have no conditions to pick '{condition}' from")
    if path is None:
        return _recording(source)
    table = read_channel_table(path)
    return _recording(table.values, table.names, table.times, unit=table.unit)


def _from_variables(path: Path, variables: Variables, condition: str | int | None) -> Recording:
    if condition is not None:
        if str(condition) not in variables:
            raise unknown("condition", str(condition), variables)
        chosen = variables[str(condition)]
        variables = chosen if isinstance(chosen, dict) else {**variables, "data": chosen}
    elif sum(isinstance(value, dict) and "avg" in value for value in variables.values()) > 1:
        raise InputError(f"choose a condition with --condition: {', '.join(variables)}")
    variables = find_struct(path, variables, *_DATA_NAMES)
    flags = first_of(variables, "ChannelFlag")
    return _recording(
        find_array(path, variables, *_DATA_NAMES),
        channel_names(variables),
        first_of(variables, "times", "time"),
        bad=frozenset(() if flags is None else np.flatnonzero(np.ravel(flags) < 0).tolist()),
        n_averages=scalar(variables, "nave", "Leff", "nAvg") or 1,
    )


def _recording(
    matrix: Any,
    names: tuple[str, ...] | None = None,
    times: Array | None = None,
    bad: frozenset[int] = frozenset(),
    **details: Any,
) -> Recording:
    values = real_array(matrix, "the data")
    if values.ndim not in (1, 2):
        raise InputError(
            f"the data have shape {values.shape}: expected (channels,) or (channels, samples); "
            "average the trials first"
        )
    if times is not None:
        times = real_array(times, "the times").ravel()
    if values.ndim == 2:
        by_names = names is not None and len(values) != len(names) == values.shape[1]
        by_times = times is not None and values.shape[1] != len(times) == len(values)
        values = values.T if by_names or by_times else values
    n_samples = values.size // len(values)
    if times is not None and (len(times) != n_samples or not np.all(np.diff(times) > 0)):
        raise InputError(f"the times must be {n_samples} rising numbers, one for each sample")
    return Recording(values, Channels(len(values), names, bad=bad), times, **details)
