"""An average, or any one epoch, from an array, an array file or a table."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_CHANNELS, check_limit
from repro.errors import InputError, unknown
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

# Ours, then those of FieldTrip's timelock, Brainstorm and Zeffiro.
_DATA_NAMES = ("data", "avg", "F", "measurements")


def from_table(path: Path) -> Recording:
    """Return the data in a text table."""
    table = read_channel_table(path)
    recording = from_array(table.values, table.names, table.times, unit=table.unit)
    return recording if table.has_time_unit else in_seconds(recording)


def from_variables(path: Path, variables: Variables, condition: str | int | None) -> Recording:
    """Return the average in an array file. `condition` names one of its variables."""
    if condition is not None:
        if str(condition) not in variables:
            raise unknown("condition", str(condition), variables)
        chosen = variables[str(condition)]
        variables = chosen if isinstance(chosen, dict) else {**variables, "data": chosen}
    elif sum(isinstance(value, dict) and "avg" in value for value in variables.values()) > 1:
        raise InputError(f"choose a condition with --condition: {', '.join(variables)}")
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
