"""The last step of `repro.estimate`: the estimate gets all that is known about how it was made."""

from dataclasses import dataclass, replace

from repro.api.matching import abridged
from repro.api.records import Problem
from repro.api.solving import Solution
from repro.inverse.result import Estimate


@dataclass(frozen=True)
class Outcome:
    """The `estimate` that the user gets, with the records that the output files need."""

    estimate: Estimate
    problem: Problem
    solution: Solution


def describe(problem: Problem, solution: Solution) -> Outcome:
    """Return the estimate with its `info` filled in."""
    measured = problem.measured
    dropped = dict(measured.match.dropped)
    for reason, names in solution.dropped.items():
        dropped[reason] = [*dropped.get(reason, ()), *names]
    unused = {name for names in solution.dropped.values() for name in names}
    info = {
        **solution.estimate.info,
        "channels": [name for name in measured.match.names if name not in unused],
        "dropped": dropped,
        "reference": problem.reference.name,
        "n_removed": problem.reference.removed.shape[1],
        "rank": len(solution.whitener),
        "n_averages": measured.n_averages,
        "times": None if measured.times is None else measured.times.tolist(),
        "notes": [*problem.notes, *solution.notes],
        "warnings": [
            *(f"dropped {len(n)} ({reason}): {abridged(n)}" for reason, n in dropped.items()),
            *problem.warnings,
            *solution.warnings,
        ],
    }
    return Outcome(replace(solution.estimate, info=info), problem, solution)
