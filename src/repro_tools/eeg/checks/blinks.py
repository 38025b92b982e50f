"""Whether the eyes explain a field better than the brain does."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from scipy import linalg, spatial

from repro.arrays import Array
from repro_tools.eeg.steps.problem import LEAD, Problem

_LEAST_CHANNELS = 12  # with fewer, the eyes' six components fit anything
_MIRROR = np.array([-1, 1, 1])
_MOST_OF_IT = 0.8
_ABOVE_NOISE = 3.0  # times the noise's power


@dataclass(frozen=True)
class EyeVerdict:
    """The shares of the field's power that the `eyes` and the best source in the `brain` explain.

    That is a dipole or a mirrored pair, so either has six parameters. `plain` is the share of the
    best that eyes really do: both the same, or one alone. Two free dipoles so close together can
    also cancel, and mimic a distant source.
    """

    eyes: float
    plain: float
    brain: float

    @property
    def is_ocular(self) -> bool:
        """Whether the field is to be put down to the eyes."""
        return self.eyes > self.brain and self.plain > _MOST_OF_IT

    @property
    def sentence(self) -> str:
        """The warning for an ocular field."""
        return (
            f"the eyes explain this field better than the brain ({self.eyes:.1%} of its power, "
            f"against {self.brain:.1%} for the best source): it is likely a blink or an eye "
            "movement, and no source in the brain should be read into it"
        )


def ocular(problem: Problem, unused: Collection[str] = ()) -> EyeVerdict | None:
    """Return the verdict if it is for the eyes, with or without the channels found bad, `unused`.

    On a sparse cap, a blink makes the one electrode above the eyes look bad.
    """
    return _ocular(problem, ()) or (_ocular(problem, unused) if unused else None)


def _ocular(problem: Problem, unused: Collection[str]) -> EyeVerdict | None:
    measured, eyes, grid = problem.measured, problem.lead.eyes, problem.lead.positions
    rows = np.flatnonzero([name not in unused for name in measured.match.names])
    if eyes is None or grid is None or measured.gain.shape[2] != 3 or len(rows) < _LEAST_CHANNELS:
        return None
    # Not whitened: a baseline that holds blinks would whiten away the very field in question.
    keep = linalg.null_space(problem.reference.removed[rows].T).T
    field = keep @ measured.samples[rows].reshape(len(rows), -1)
    noise = np.trace(keep @ problem.noise.covariance[np.ix_(rows, rows)] @ keep.T)
    if np.sum(field**2) <= _ABOVE_NOISE * noise * field.shape[1]:
        return None
    eyes = keep @ eyes[measured.match.rows[LEAD][rows]]
    if _plain_share(field, eyes) <= _MOST_OF_IT:  # spares the scan of the brain
        return None
    verdict = compare(field, eyes, np.tensordot(keep, measured.gain[rows], 1), grid)
    return verdict if verdict.is_ocular else None


def compare(field: Array, eyes: Array, gain: Array, grid: Array) -> EyeVerdict:
    """Fit `field` (n, n_times) with the `eyes` (n, 6), and with `gain` (n, p, 3) at `grid`."""
    singles = gain.transpose(1, 0, 2)
    opposite = spatial.KDTree(grid).query(grid * _MIRROR)[1]
    pairs = (singles + singles[opposite] * _MIRROR)[grid[:, 0] > grid[opposite, 0]]
    brain = _best_share(field, np.concatenate([singles, pairs]))
    return EyeVerdict(_best_share(field, eyes[None]), _plain_share(field, eyes), brain)


def _plain_share(field: Array, eyes: Array) -> float:
    left, right = eyes[:, :3], eyes[:, 3:]
    return _best_share(field, np.array([left + right, left, right]))


def _best_share(field: Array, blocks: Array) -> float:
    """Return the largest share of the field's power that lies in the span of one of `blocks`."""
    field = np.linalg.qr(field.T).R.T  # the same power in every direction, in fewer columns
    explained = np.sum((np.linalg.qr(blocks)[0].mT @ field) ** 2, axis=(1, 2))
    return float(explained.max() / np.sum(field**2))
