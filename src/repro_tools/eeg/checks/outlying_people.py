"""Who in a group is unlike the others. Nobody is left out for it."""

import numpy as np
from scipy import special

from repro.arrays import Array
from repro_tools.eeg.steps.group import FEW_PEOPLE
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.reference import remove

_FAR = 3.0  # times the median person's distance from the median field
_FALSE_ALARMS = 0.01  # per dipole and study, if the amplitudes are normal


def standing_out(problem: Problem, amplitudes: Array) -> list[str | None]:
    """Return, for each person, why they stand out, given `amplitudes` (n_people, n_sources)."""
    measured = problem.measured
    assert measured.trials is not None
    reasons: list[str | None] = [None] * len(amplitudes)
    if len(reasons) < FEW_PEOPLE:
        return reasons
    for number, values in enumerate(amplitudes.T, start=1):
        for person in _extreme(values):
            side = "above" if values[person] > np.median(values) else "below"
            reasons[person] = f"the amplitude of source {number} is far {side} the others'"
    fields = remove(problem.reference.removed, measured.trials[:, :, measured.chosen])
    for kind in np.unique(measured.match.kinds):
        own = fields[:, measured.match.kinds == kind]
        distances = np.linalg.norm(own - np.median(own, axis=0), axis=(1, 2))
        ratios = distances / (np.median(distances) or np.inf)
        for person in np.flatnonzero(ratios > _FAR).tolist():
            reasons[person] = (
                f"the field lies {ratios[person]:.3g} times as far as usual from the rest"
            )
    return reasons


def _extreme(values: Array) -> list[int]:
    """Return the outliers by Rosner's generalised extreme Studentised deviate test."""
    left, taken, count = list(range(len(values))), [], 0
    for _ in range(len(values) // FEW_PEOPLE):
        rest, n = values[left], len(left)
        deviations = np.abs(rest - rest.mean())
        t = special.stdtrit(n - 2, 1 - _FALSE_ALARMS / (2 * n))
        taken.append(left.pop(deviations.argmax()))
        if deviations.max() > rest.std(ddof=1) * (n - 1) * t / np.sqrt(n * (n - 2 + t**2)):
            count = len(taken)
    return taken[:count]
