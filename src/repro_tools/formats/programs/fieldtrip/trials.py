"""FieldTrip's trials: from ft_preprocessing, or from ft_timelockanalysis with keeptrials."""

from dataclasses import replace
from typing import Any

import numpy as np

from repro.errors import InputError
from repro_tools.formats.conditions import chosen_kinds, condition_index
from repro_tools.formats.inputs import Channels, Recording, as_names, real_array
from repro_tools.formats.programs.fieldtrip.sensors import read_electrodes, with_sensors
from repro_tools.formats.programs.fieldtrip.timelock import is_csd
from repro_tools.formats.programs.variables import Variables, first_of
from repro_tools.formats.recorded_cap import recorded_cap
from repro_tools.formats.trials import Continuous, Selection, average, blank, cut


def trial_structs(variables: Variables) -> dict[str, Variables]:
    """Return the structs of trials by name, unless the file also holds an average."""
    structs = {"": variables} | {k: v for k, v in variables.items() if isinstance(v, dict)}
    if any("avg" in struct for struct in structs.values()):
        return {}
    return {name: s for name, s in structs.items() if {"trial", "time", "label"} <= s.keys()}


def from_trials(structs: dict[str, Variables], selection: Selection) -> Recording:
    """Return the average of one struct, or of the trials with a code in `trialinfo`."""
    names, condition = list(structs), selection.condition
    if len(names) > 1 or condition in names:
        names, condition = [names[condition_index(names, condition)]], None
    data = structs[names[0]]
    if "topolabel" in data:
        raise InputError("these are components, not channels: use ft_rejectcomponent's output")
    trials = list(data["trial"]) if np.ndim(data["trial"][0]) == 2 else [data["trial"]]
    times = data["time"] if isinstance(data["time"], list) else [data["time"]] * len(trials)
    times = [real_array(axis, "the times").ravel() for axis in times]
    recording = _blank(data)
    for trial, axis in zip(trials, times, strict=True):
        if np.shape(trial) != (recording.channels.count, len(axis)) or len(axis) < 2:
            raise ValueError("a trial does not match its labels and times")
    step = float(np.ptp(times[0])) / (len(times[0]) - 1)
    if len(trials) == 1 and abs(times[0][0]) < step / 2:
        whole = real_array(trials[0], "the data")
        uncut = Continuous(recording, lambda a, b: whole[:, a:b], len(times[0]), 1 / step, ())
        return cut(uncut, replace(selection, condition=condition))

    selection.refuse_epoch("cut into trials already")
    codes = _codes(data, len(trials))
    # A first column that is nearly all different holds serial numbers or reaction times.
    is_mute = len(set(codes)) > max(len(codes) / 2, 2) or not codes
    kinds = [] if is_mute and condition is None else chosen_kinds(codes, condition)
    chosen = [k for k, code in enumerate(codes) if code in kinds] or range(len(trials))
    start, end = max(times[k][0] for k in chosen), min(times[k][-1] for k in chosen)
    if end <= start:
        raise InputError("the trials share no span of time: align them with ft_redefinetrial")
    firsts = {k: round((start - times[k][0]) / step) for k in chosen}
    length = min(len(times[k]) - first for k, first in firsts.items())
    parts = (real_array(trials[k][:, n : n + length], "the data") for k, n in firsts.items())
    return average(recording, start + step * np.arange(length), parts, len(chosen), kinds)


def _codes(data: Variables, n_trials: int) -> list[str]:
    table: Any = first_of(data, "trialinfo")
    if not isinstance(table, np.ndarray) or len(table) != n_trials:
        return []
    return [f"{code:.15g}" for code in table[:, 0].astype(float)]


def _blank(data: Variables) -> Recording:
    names = as_names(data["label"]) or ()
    header = first_of(data, "hdr") or {}
    labels, units = (as_names(header.get(key)) or () for key in ("label", "chanunit"))
    stated = {unit for name, unit in zip(labels, units, strict=False) if name in names}
    stated &= {"V", "mV", "uV"}
    channels = with_sensors(Channels(len(names), names), data)
    if is_csd(data):
        channels = replace(channels, kinds=("csd",) * len(names))
    cap = recorded_cap(read_electrodes(data.get("elec")))
    return blank(channels, unit=stated.pop() if len(stated) == 1 else None, sensors=cap)
