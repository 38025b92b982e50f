"""What passes between the rules of Sets 2 and 3.

Gains are (n_sensors, n_positions, n_axes). Dipoles are (n_draws, n_sources, n_axes), or without
the first axis for one draw. `Grid`, `Forward`, `Domain` and `Anatomy` are the parts of a stored
model that each rule may read.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from repro.arrays import Array
from repro_pipeline.experiments.scores import Scores


@dataclass(frozen=True, kw_only=True)
class Grid:
    """The lead field that methods invert."""

    gain: Array
    positions: Array


@dataclass(frozen=True, kw_only=True)
class Forward:
    """The lead field that makes data, at positions off the grid."""

    forward_gain: Array
    forward_positions: Array
    electrodes: Array


@dataclass(frozen=True, kw_only=True)
class Domain:
    """The geometry, and for a head the counts of its mesh."""

    name: str
    positions: Array
    electrodes: Array
    n_nodes: int | None = None
    n_elements: int | None = None
    n_leaks: int | None = None


@dataclass(frozen=True, kw_only=True)
class Anatomy:
    """A head's MRI."""

    t1: Array
    t1_affine: Array


@dataclass(frozen=True, kw_only=True)
class Model(Grid, Forward, Domain):
    """The disk, or any conductor."""


@dataclass(frozen=True, kw_only=True)
class Head(Model, Anatomy):
    """A head, with its electrodes' names."""

    channels: list[str]


@dataclass(frozen=True)
class Potentials:
    """All that a method may see of the draws: `data` (n_draws, n_sensors) and each one's noise.

    Recordings have a last axis of time, whose first `n_baseline` samples are noise alone.
    """

    data: Array
    noise_std: Array
    n_baseline: int = 0


@dataclass(frozen=True)
class Dipoles:
    """Where sources are, and their moments."""

    positions: Array
    moments: Array


@dataclass(frozen=True)
class TrueSources(Dipoles):
    """Each draw's `case` is fixed or random, with `;HEAD` after it if several heads made data.

    `signal_overlap` is that of the fixed sources.
    """

    case: list[str]
    signal_overlap: float | None = None


@dataclass(frozen=True)
class Found(Dipoles):
    """A method's dipoles, and its `score` (..., n_positions) on the grid."""

    score: Array

    def take(self, draws: int | slice) -> "Found":
        """Return a copy of one draw, or of a range."""
        return Found(*(x[draws].copy() for x in (self.positions, self.moments, self.score)))


@dataclass(frozen=True)
class Estimates(Found):
    """What one `method` found in the draws with the numbers `draw`.

    `counted` is the number of sources that it saw in each, where it was left to count them.
    """

    method: str
    draw: Array
    counted: Array | None = None

    def by_case(self, cases: list[str]) -> Iterator["Estimates"]:
        """Yield each run of draws that share a case, given the case of every draw."""
        for _, run in groupby(range(len(self.draw)), lambda row: cases[self.draw[row]]):
            rows = list(run)
            found = self.take(slice(rows[0], rows[-1] + 1))
            counted = None if self.counted is None else self.counted[rows]
            yield Estimates(
                **vars(found), method=self.method, draw=self.draw[rows], counted=counted
            )


@dataclass(frozen=True, kw_only=True)
class SourceScores(Scores):
    """The scores, and the first draw as its figures show it."""

    grid: Array
    sensors: Array
    truth: Dipoles
    shown: dict[str, Found]
