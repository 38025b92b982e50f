"""One recording from several: runs are pooled, conditions subtracted, and people averaged.

The result has trials whose scatter, divided by the root of `n_averages`, is its noise. So the later
steps take it for any other recording.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.options import Options, wants_template
from repro_tools.eeg.steps.align import Dropped, align, finished
from repro_tools.eeg.steps.group import mean_of_people
from repro_tools.eeg.steps.people import Runs, find_people
from repro_tools.eeg.steps.problem import Person, Study
from repro_tools.eeg.steps.read import load, prepare
from repro_tools.eeg.steps.units import doubt_volts, times_in_seconds
from repro_tools.eeg.steps.window import chosen_samples
from repro_tools.formats.channel_names import shared_keys
from repro_tools.formats.conditions import NoSuchCondition
from repro_tools.formats.inputs import Recording


def combine(gain: Any, data: Any, options: Options) -> tuple[Any, Options, Study]:
    """Return what to read in place of `data`, the options that remain, and who is in it."""
    people, repeats = find_people(data, options.condition)
    sources = [source for runs in people.values() for source in runs.values()]
    if len(sources) == 1 and options.minus is None and not repeats:
        return sources[0], options, Study()

    averages, persons, lost = {}, [], []
    for name, runs in people.items():
        parts, counts, skipped = _parts(gain, runs, options, keep_trials=len(people) == 1)
        averages[name], dropped = _contrast(parts, counts, options.unit, skipped)
        n_trials = tuple(sum(each.values()) for each in counts)
        persons.append(Person(name, tuple(runs), n_trials, averages[name].notes))
        lost.append(dropped)
    if len(people) == 1:
        (recording,), study = averages.values(), Study(dropped=lost[0])
    else:
        recording, dropped = mean_of_people(averages, options.unit)
        n_trials_worth = len(people) ** 2 / sum(1 / each.n_averages for each in averages.values())
        study = Study(tuple(persons), n_trials_worth, dropped)
    recording = replace(recording, warnings=(*repeats, *recording.warnings), is_screened=True)
    return recording, _remaining(options, study), study


def _remaining(options: Options, study: Study) -> Options:
    """Take out what was applied to each file, and exclusions of channels that are gone."""
    exclude = [options.exclude] if isinstance(options.exclude, str) else list(options.exclude)
    names = [name for names in study.dropped.values() for name in names]
    asked, gone = shared_keys(exclude, names)
    exclude = [name for name, key in zip(exclude, asked, strict=True) if key not in gone]
    return replace(options, n_averages=None, exclude=exclude)


def _parts(
    gain: Any, runs: Runs, options: Options, keep_trials: bool
) -> tuple[dict[str, Recording], list[dict[str, float]], list[str]]:
    """Return each run's average of each condition, each condition's trials by run, and notes."""
    conditions = [options.condition] + ([] if options.minus is None else [options.minus])
    parts, counts, skipped = {}, [], []
    for number, condition in enumerate(conditions):
        count, absent = {}, []
        for label, source in runs.items():
            try:
                part = _part(gain, source, replace(options, condition=condition, minus=None))
            except InputError as error:
                named = InputError(error if label in str(error) else f"{label}: {error}")
                if not isinstance(error, NoSuchCondition):
                    raise named from None
                absent.append(named)
                skipped.append(f"{label} has no condition '{condition}'")
                continue
            if part.condition is None and condition is not None:
                part = replace(part, condition=str(condition))
            key = f"{label} (subtracted)" if number else label
            parts[key] = part if keep_trials else replace(part, trials=None)
            count[key] = part.n_averages
        if not count:
            raise absent[0]
        counts.append(count)
    return parts, counts, skipped


def _part(gain: Any, source: Any, options: Options) -> Recording:
    """Return one run's average with its own warnings. Channels that hold NaN count as bad."""
    recording = doubt_volts(load(source, options, gain))
    recording = replace(recording, n_averages=options.n_averages or recording.n_averages)
    if recording.times is None and not recording.channels.names:
        return recording  # only the lead field tells which axis of a bare matrix is which
    options, _ = times_in_seconds(options, recording)
    checked = prepare(recording, recording.channels.count, wants_template(gain), options)
    window = chosen_samples(checked, options.time, options.window)
    is_whole = np.isfinite(checked.values.reshape(len(checked.values), -1)[:, window]).all(axis=1)
    if not is_whole.any():
        raise InputError("every channel holds NaN or infinity in the window or the baseline")
    bad = recording.channels.bad | set(np.flatnonzero(~is_whole).tolist())
    channels = replace(recording.channels, bad=bad)
    return replace(recording, channels=channels, warnings=checked.warnings)


def _contrast(
    parts: dict[str, Recording], counts: list[dict[str, float]], unit: str | None, notes: list[str]
) -> tuple[Recording, Dropped]:
    """Return one person's condition, pooled over the runs by their trials, less the other one."""
    if len(parts) == 1:
        (only,) = parts.values()
        return replace(only, notes=(*only.notes, *notes)), {}
    aligned = align(parts, unit)
    by_name = dict(zip(parts, aligned.recordings, strict=True))
    pooled = [_pooled([by_name[name] for name in count]) for count in counts]
    if (n_runs := max(map(len, counts))) > 1:
        notes = [*notes, f"{n_runs} runs were pooled, each by its number of trials"]
    result = pooled[0] if len(pooled) == 1 else _difference(*pooled)
    if len(pooled) == 2 and not result.values.any():
        raise InputError(f"{next(iter(parts))}: --minus (minus=) leaves nothing of the condition")
    projectors = [vector for each in aligned.recordings for vector in each.channels.projectors]
    return finished(result, aligned, aligned.common, projectors, notes)


def _pooled(runs: list[Recording]) -> Recording:
    counts = [run.n_averages for run in runs]
    trials = [run.trials for run in runs if run.trials is not None]
    return replace(
        runs[0],
        values=np.average([run.values for run in runs], axis=0, weights=counts),
        n_averages=sum(counts),
        trials=np.concatenate(trials) if len(trials) == len(runs) else None,
    )


def _difference(first: Recording, second: Recording) -> Recording:
    """Return first - second, which is as noisy as an average of n = 1 / (1/n₁ + 1/n₂) trials.

    Its trials are independent, and have the covariance n (C₁/n₁ + C₂/n₂), where C is that of a
    condition's own trials. There are as many as the rarer condition has.
    """
    values = first.values - second.values
    n = 1 / (1 / first.n_averages + 1 / second.n_averages)
    trials = None
    if first.trials is not None and second.trials is not None:
        count = min(len(first.trials), len(second.trials))
        trials = np.sqrt(n / first.n_averages) * _deviations(first.trials, count)
        trials -= np.sqrt(n / second.n_averages) * _deviations(second.trials, count)
        trials += values - trials.mean(axis=0)
    condition = f"{first.condition} minus {second.condition}"
    return replace(first, values=values, n_averages=n, trials=trials, condition=condition)


def _deviations(trials: Array, count: int) -> Array:
    """Return `count` sums of deviations from the mean, each scaled to one trial's covariance."""
    mean = trials.mean(axis=0)
    groups = np.array_split(trials, count)
    return np.array([np.sqrt(len(group)) * (group.mean(axis=0) - mean) for group in groups])
