"""FieldTrip's trials: from ft_preprocessing, or from ft_timelockanalysis with keeptrials."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.formats.conditions import Condition, chosen_averages
from repro_tools.formats.continuous import Continuous
from repro_tools.formats.inputs import Channels, Recording, as_names, real_array
from repro_tools.formats.programs.fieldtrip.sensors import read_electrodes, with_sensors
from repro_tools.formats.programs.fieldtrip.timelock import is_csd
from repro_tools.formats.programs.variables import Variables, first_of
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.trials import Trials, blank, remarked
from repro_tools.formats.triggers import with_triggers
from repro_tools.formats.units import in_one_unit


def trial_structs(variables: Variables) -> dict[str, Variables]:
    """Return the structs of trials by name, unless the file also holds an average."""
    structs = {"": variables} | {k: v for k, v in variables.items() if isinstance(v, dict)}
    if any("avg" in struct for struct in structs.values()):
        return {}
    return {name: s for name, s in structs.items() if {"trial", "time", "label"} <= s.keys()}


def read_trials(
    structs: dict[str, Variables], condition: Condition
) -> tuple[Continuous | Trials, Condition]:
    """Return the trials of the struct that `condition` names, and what is left of the condition."""
    names = list(structs)
    if len(names) == 1 and condition not in names:
        return _from_struct(structs[names[0]]), condition
    (place, *others), doubts = chosen_averages(names, condition)
    if others:
        raise InputError("variables of trials cannot be pooled: join them with ft_appenddata")
    content = _from_struct(structs[names[place]])
    recording = replace(remarked(content.blank, warnings=doubts), condition=names[place])
    return replace(content, blank=recording), None


def _from_struct(data: Variables) -> Continuous | Trials:
    if "topolabel" in data:
        raise InputError("these are components, not channels: use ft_rejectcomponent's output")
    trials = list(data["trial"]) if np.ndim(data["trial"][0]) == 2 else [data["trial"]]
    times = data["time"] if isinstance(data["time"], list) else [data["time"]] * len(trials)
    times = [real_array(axis, "the times").ravel() for axis in times]
    recording, factors = _blank(data)
    for trial, axis in zip(trials, times, strict=True):
        if np.shape(trial) != (recording.channels.count, len(axis)) or len(axis) < 2:
            raise ValueError("a trial does not match its labels and times")
    step = float(np.ptp(times[0])) / (len(times[0]) - 1)

    def part(trial: int, start: int, stop: int) -> Array:
        return real_array(trials[trial][:, start:stop], "the data") * factors[:, None]

    if len(trials) == 1 and abs(times[0][0]) < step / 2:
        whole = Continuous(recording, lambda a, b: part(0, a, b), len(times[0]), 1 / step, ())
        return with_triggers(whole, lambda row: trials[0][row])

    def read(chosen: list[int]) -> tuple[Array, Iterator[Array]]:
        start, end = max(times[k][0] for k in chosen), min(times[k][-1] for k in chosen)
        if end <= start:
            raise InputError("the trials share no span of time: align them with ft_redefinetrial")
        firsts = {k: round((start - times[k][0]) / step) for k in chosen}
        length = min(len(times[k]) - first for k, first in firsts.items())
        return start + step * np.arange(length), (part(k, n, n + length) for k, n in firsts.items())

    codes = _codes(data, len(trials))
    # A first column that is nearly all different holds serial numbers or reaction times.
    is_mute = len(set(codes)) > max(len(codes) / 2, 2)
    return Trials(recording, read, len(trials), list(enumerate(codes)), are_alike=is_mute)


def _codes(data: Variables, n_trials: int) -> list[str]:
    table: Any = first_of(data, "trialinfo")
    if not isinstance(table, np.ndarray) or len(table) != n_trials:
        return []
    return [f"{code:.15g}" for code in table[:, 0].astype(float)]


def _blank(data: Variables) -> tuple[Recording, Array]:
    """Return the recording but for its values, and the factors that give those one unit."""
    names = as_names(data["label"]) or ()
    header = first_of(data, "hdr") or {}
    labels, units = (as_names(header.get(key)) or () for key in ("label", "chanunit"))
    stated = dict(zip(labels, units, strict=False))
    channels = with_sensors(Channels(len(names), names), data)
    if is_csd(data):
        channels = replace(channels, kinds=("csd",) * len(names))
    recording = blank(channels, sensors=recorded_cap(read_electrodes(data.get("elec"))))
    return in_one_unit(recording, [stated.get(name, "") for name in names])
