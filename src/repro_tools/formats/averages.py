"""An average, or any one epoch, from an array, an array file or a table."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_CHANNELS, check_limit
from repro.errors import InputError
from repro_tools.formats.channel_names import abridged
from repro_tools.formats.conditions import Condition
from repro_tools.formats.inputs import Channels, Recording, real_array
from repro_tools.formats.programs import brainstorm
from repro_tools.formats.programs.fieldtrip import timelock
from repro_tools.formats.programs.fieldtrip.sensors import read_electrodes, with_sensors
from repro_tools.formats.programs.variables import (
    Variables,
    channel_names,
    find_array,
    find_struct,
    first_of,
    scalar,
    wanted_shapes,
)
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.tables.channel_tables import read_channel_table
from repro_tools.formats.time_axis import in_seconds
from repro_tools.formats.trials import Averages, remarked

# Ours, then those of FieldTrip's timelock, Brainstorm and Zeffiro.
_DATA_NAMES = ("data", "avg", "F", "measurements")
_NOT_DATA = ("channels", "ch_names", "label", "labels", "time", "times", "nave")


def from_table(path: Path) -> Recording:
    """Return the data in a text table."""
    table = read_channel_table(path)
    values = table.values if table.factors is None else table.values * table.factors[:, None]
    recording = from_array(values, table.names, table.times, unit=table.unit)
    if table.empty:
        doubt = f"left out {abridged(table.empty)}: no numbers under that title in {path.name}"
        recording = remarked(recording, warnings=[doubt])
    return recording if table.has_time_unit else in_seconds(recording)


def from_variables(path: Path, variables: Variables, condition: Condition) -> Averages | Recording:
    """Return FieldTrip's averages, or the variables that a condition may name, or the one array."""
    names = [
        name for name, value in variables.items() if isinstance(value, dict) and "avg" in value
    ]
    if condition is not None and (not names or condition in variables.keys() - set(names)):
        names = [name for name in variables if name.casefold() not in _NOT_DATA]
    elif not names:
        return _from_struct(path, variables)

    def read(place: int) -> Recording:
        chosen = variables[names[place]]
        is_struct = isinstance(chosen, dict)
        return _from_struct(path, chosen if is_struct else {**variables, "data": chosen})

    return Averages(names, read)


def _from_struct(path: Path, variables: Variables) -> Recording:
    variables = find_struct(path, variables, *_DATA_NAMES)
    recording = from_array(
        find_array(path, variables, *_DATA_NAMES),
        channel_names(variables),
        first_of(variables, "times", "time"),
        brainstorm.bad_rows(variables),
        n_averages=scalar(variables, "nave", "Leff", "nAvg") or timelock.n_trials(variables) or 1,
        sensors=recorded_cap(read_electrodes(variables.get("elec"))),
    )
    channels = recording.channels
    if timelock.is_csd(variables):
        channels = replace(channels, kinds=("csd",) * channels.count)
    else:
        channels = with_sensors(channels, variables)
    return in_seconds(replace(recording, channels=channels))


def check_shapes(shapes: dict[str, tuple[int, ...]]) -> None:
    """Refuse data with too many channels, by the shapes that their file declares."""
    for shape in wanted_shapes(shapes, *_DATA_NAMES):
        if len(shape) == 2:
            check_limit(min(shape), MAX_CHANNELS, "channels of the data")


def from_array(
    matrix: Any,
    names: tuple[str, ...] | None = None,
    times: Array | None = None,
    bad: frozenset[int] = frozenset(),
    **details: Any,
) -> Recording:
    """Return a vector or matrix as a recording, with `details` as its further fields."""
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
