"""The last step of `repro.estimate`: the estimate gets all that is known about how it was made."""

import os
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import RANK_TOLERANCE, block_svd
from repro.inverse.result import Estimate, Source
from repro_tools.eeg.checks.blinks import ocular
from repro_tools.eeg.checks.outlying_people import standing_out
from repro_tools.eeg.checks.peaks import find_peaks, peaks_note
from repro_tools.eeg.steps.common_channels import ROUTINE
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.solve import Solution
from repro_tools.formats.channel_names import abridged, shared_keys
from repro_tools.formats.inputs import Channels


@dataclass(frozen=True)
class Outcome:
    """The `estimate` that the user gets, with the records that it was made from."""

    estimate: Estimate
    problem: Problem
    solution: Solution


@dataclass(frozen=True)
class Origin:
    """What an estimate keeps for its files: the `problem` without its lead field and trials.

    `whitener` and `fields` are the solution's. In a group, `by_person` (n_people, n_sources,
    n_epoch) is each one's moment along each dipole's direction at its peak.
    """

    problem: Problem
    whitener: Array
    fields: Array
    settings: dict[str, Any]
    by_person: Array | None


def describe(problem: Problem, solution: Solution, settings: dict[str, Any]) -> Outcome:
    """Return the estimate with its grid, time courses, labels and `info` filled in."""
    measured = problem.measured
    dropped = _dropped(problem, solution)
    losses = {
        reason: f"dropped {len(n)} ({reason}): {abridged(n)}" for reason, n in dropped.items()
    }
    unused = {name for names in solution.dropped.values() for name in names}
    eyes = ocular(problem, unused)
    info: dict[str, Any] = {
        "head_error": "none",  # unless the method allows for one
        "noise_source": problem.noise.origin,
        **solution.estimate.info,
        "channels": [name for name in measured.match.names if name not in unused],
        "dropped": dropped,
        "reference": problem.reference.name,
        "n_removed": problem.reference.removed.shape[1],
        "rank": len(solution.whitener),
        "condition": problem.inputs.recording.condition,
        "n_averages": measured.n_averages,
        "times": None if measured.times is None else measured.times.tolist(),
        "baseline": None if measured.baseline is None else list(map(float, measured.baseline)),
        "notes": [
            *dict.fromkeys([*problem.notes, *solution.notes]),
            *(text for reason, text in losses.items() if reason in ROUTINE),
        ],
        "eyes": eyes is not None,
        "warnings": [
            *([] if eyes is None else [eyes.sentence]),
            *(text for reason, text in losses.items() if reason not in ROUTINE),
            *problem.warnings,
            *solution.warnings,
        ],
    }
    if (cap := problem.lead.cap) is not None:
        moved = dict(zip(cap.names, cap.moved.tolist(), strict=True))
        info["electrode_fit"] = {"source": cap.source, "method": cap.method, "moved": moved}
    grid = None if problem.lead.positions is None else problem.lead.positions.copy()
    courses = _time_courses(solution, measured.epoch)
    sources = [
        replace(source, time_course=course)
        for source, course in zip(solution.estimate.sources, courses, strict=True)
    ]
    if grid is not None and grid.shape[1] == 3 and problem.lead.frame == "mni":
        from repro_tools.eeg.template import anatomy  # NiBabel is slow to import

        for k, source in enumerate(sources):
            assert source.position is not None
            areas = None if source.region is None else anatomy.shares_by_area(grid[source.region])
            label = anatomy.label_at(source.position)
            sources[k] = replace(source, mni=source.position.copy(), label=label, areas=areas)
        for other in info.get("alternatives", ()):
            other["labels"] = [anatomy.label_at(np.array(place)) for place in other["positions"]]
    if (peaks := find_peaks(problem)) is not None:
        info["peaks"] = peaks
        info["notes"].append(peaks_note(peaks))
    by_person = None
    if problem.inputs.study.people:
        by_person = _by_person(problem, solution)
        info["people"] = _people(problem, by_person)
        info["warnings"] += [
            f"{person['name']} stands out: {person['stands_out']}"
            for person in info["people"]
            if person["stands_out"]
        ]
    settings = {name: _in_words(value) for name, value in settings.items()}
    origin = Origin(_light(problem, grid), solution.whitener, solution.fields, settings, by_person)
    estimate = replace(
        solution.estimate,
        sources=tuple(sources),
        info=info,
        positions=grid,
        frame=None if grid is None else problem.lead.frame,
        epoch_times=None if measured.epoch_times is None else measured.epoch_times.copy(),
        origin=origin,
    )
    return Outcome(estimate, problem, solution)


def _dropped(problem: Problem, solution: Solution) -> dict[str, list[str]]:
    """List each channel once. To the matching, those that some recordings lack were just bad."""
    study = problem.inputs.study.dropped
    lacking = [name for names in study.values() for name in names]
    dropped = dict(study)
    for reason, names in [*problem.measured.match.dropped.items(), *solution.dropped.items()]:
        keys, listed = shared_keys(names, lacking) if lacking else (names, [])
        if rest := [name for name, key in zip(names, keys, strict=True) if key not in listed]:
            dropped[reason] = [*dropped.get(reason, ()), *rest]
    return dropped


def _by_person(problem: Problem, solution: Solution) -> Array:
    trials, sources = problem.measured.trials, solution.estimate.sources
    assert trials is not None
    if not sources:
        return np.empty((len(trials), 0, trials.shape[2]))
    moments = _time_courses(solution, np.hstack(list(trials)))
    peaks = np.array([peak_moment(source) for source in sources])
    directions = peaks / np.maximum(np.linalg.norm(peaks, axis=1, keepdims=True), 1e-300)
    along = np.einsum("sd,sdt->st", directions, moments)
    return along.reshape(len(sources), len(trials), -1).swapaxes(0, 1)


def peak_moment(source: Source) -> Array:
    """Return the source's strongest moment (d,) in the window."""
    moments = source.moment.reshape(len(source.moment), -1)
    return moments[:, np.linalg.norm(moments, axis=0).argmax()]


def _people(problem: Problem, by_person: Array) -> list[dict[str, Any]]:
    amplitudes = by_person[:, :, problem.measured.chosen].mean(axis=2)
    reasons = standing_out(problem, amplitudes)
    return [
        {
            "name": person.name,
            "files": list(person.files),
            "n_trials": list(person.n_trials),
            "amplitudes": own.tolist(),
            "stands_out": reason,
            "notes": list(person.notes),
        }
        for person, own, reason in zip(
            problem.inputs.study.people, amplitudes, reasons, strict=True
        )
    ]


def _light(problem: Problem, grid: Array | None) -> Problem:
    """Return the problem without what is large, or is the caller's own and may change."""

    def unmixed(channels: Channels) -> Channels:
        return replace(channels, setup=channels.setup and replace(channels.setup, regrade=None))

    inputs, lead, recording = problem.inputs, problem.lead, problem.inputs.recording
    no_gain = lead.gain[:, :0].copy()  # which still tells d
    lead = replace(lead, gain=no_gain, positions=grid, channels=unmixed(lead.channels))
    channels = unmixed(recording.channels)
    recording = replace(recording, values=np.empty(0), trials=None, channels=channels)
    given = dict.fromkeys(("noise_std", "noise_cov", "positions", "electrodes", "channels"))
    return replace(
        problem,
        options=replace(problem.options, exclude=(), **given),  # type: ignore[arg-type]
        inputs=replace(inputs, lead=lead, recording=recording, covariance=None),
        measured=replace(problem.measured, gain=no_gain, trials=None),
    )


def _in_words(value: Any) -> Any:
    """Return a setting as JSON can hold it: an array or an object becomes the name of its kind."""
    if isinstance(value, np.ndarray | np.generic) and value.size <= 2:
        value = value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, list | tuple | set):
        is_numbers = len(value) > 2 and isinstance(next(iter(value)), float | int)
        return "<array>" if is_numbers else [_in_words(item) for item in value]
    return value if isinstance(value, str | int | float | None) else f"<{type(value).__name__}>"


def _time_courses(solution: Solution, epoch: Array) -> Array:
    """Fit the moments (n_sources, d, n_epoch) to every sample, as they are fitted in the window."""
    if not solution.estimate.sources:
        return np.empty(0)
    ut, s, v = block_svd((solution.whitener @ solution.fields).mT)
    unmixing = np.linalg.pinv(ut.reshape(-1, ut.shape[2]).T, RANK_TOLERANCE) @ solution.whitener
    with np.errstate(invalid="ignore"):  # outside the window, a sample may be missing
        w = (unmixing @ epoch).reshape(*s.shape, -1)
        moments: Array = v @ (w / np.where(s > 0, s, np.inf)[:, :, None])
    return moments
