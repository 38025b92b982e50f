"""The last step of `repro.estimate`: the estimate gets all that is known about how it was made."""

from dataclasses import dataclass, replace

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import RANK_TOLERANCE, block_svd
from repro.inverse.result import Estimate, Source
from repro_tools.eeg.checks.blinks import ocular
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.solve import Solution
from repro_tools.formats.channel_names import abridged


@dataclass(frozen=True)
class Outcome:
    """The `estimate` that the user gets, with the records that the output files need."""

    estimate: Estimate
    problem: Problem
    solution: Solution


def describe(problem: Problem, solution: Solution) -> Outcome:
    """Return the estimate with its grid, time courses, labels and `info` filled in."""
    measured = problem.measured
    dropped = dict(measured.match.dropped)
    for reason, names in solution.dropped.items():
        dropped[reason] = [*dropped.get(reason, ()), *names]
    unused = {name for names in solution.dropped.values() for name in names}
    eyes = ocular(problem, unused)
    info = {
        "head_error": "none",  # unless the method allows for one
        "noise_source": problem.noise.origin,
        **solution.estimate.info,
        "channels": [name for name in measured.match.names if name not in unused],
        "dropped": dropped,
        "reference": problem.reference.name,
        "n_removed": problem.reference.removed.shape[1],
        "rank": len(solution.whitener),
        "n_averages": measured.n_averages,
        "times": None if measured.times is None else measured.times.tolist(),
        "baseline": None if measured.baseline is None else list(map(float, measured.baseline)),
        "notes": [*problem.notes, *solution.notes],
        "eyes": eyes is not None,
        "warnings": [
            *([] if eyes is None else [eyes.sentence]),
            *(f"dropped {len(n)} ({reason}): {abridged(n)}" for reason, n in dropped.items()),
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
        sources = [_labelled(source, grid) for source in sources]
    estimate = replace(
        solution.estimate,
        sources=tuple(sources),
        info=info,
        positions=grid,
        frame=None if grid is None else problem.lead.frame,
        epoch_times=None if measured.epoch_times is None else measured.epoch_times.copy(),
    )
    return Outcome(estimate, problem, solution)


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


def _labelled(source: Source, grid: Array) -> Source:
    from repro_tools.eeg.template.anatomy import (  # NiBabel is slow to import
        label_at,
        shares_by_area,
    )

    assert source.position is not None
    areas = None if source.region is None else shares_by_area(grid[source.region])
    return replace(source, mni=source.position.copy(), label=label_at(source.position), areas=areas)
