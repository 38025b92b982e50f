"""What an estimator is told besides the model. The truth is no part of it."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from repro.arrays import Array


@dataclass(frozen=True)
class Baseline:
    """Noise alone, at the data's level.

    `segments` is (n_segments, n_sensors, n_samples), and `gap` samples lie between it and the
    window. Where the segments are many trials, `scatter` (n_segments, n_sensors, n_times) is how
    they differ from their mean in the window itself.
    """

    segments: Array
    gap: int = 0
    scatter: Array | None = None
    are_people: bool = False

    def seen_through(self, matrix: Array) -> "Baseline":
        """Return the noise of `matrix` times the data."""
        scatter = None if self.scatter is None else matrix @ self.scatter
        return Baseline(matrix @ self.segments, self.gap, scatter, self.are_people)


@dataclass(frozen=True)
class Doubts:
    """What `uge-bayes` is told about how far the model can be trusted.

    `head_error` is a key of `bayes.constants.HEAD_ERRORS`, and `has_eeg` is false for MEG alone.
    `n_stated` is the number of samples behind a stated covariance between channels. `cap_error_mm`
    is how far, along each axis, the guessed placement of a cap may move a source.
    """

    baseline: Baseline | None = None
    head_error: str = "none"
    has_eeg: bool = True
    max_sources: int | None = None
    mirrored: bool = False
    n_stated: float = 0
    cap_error_mm: float = 0


@dataclass(frozen=True)
class Request:
    """Whitened data ŷ = C^(-1/2) y of shape (rank, n_times), and the caller's choices."""

    AUTO: ClassVar[int] = 0

    method: str
    data: Array
    one_sample: bool
    n_sources: int
    prior_variance: float | None
    seed: int
    doubts: Doubts = Doubts()

    def components(self) -> Array:
        """Return at most `rank` columns, strongest first, with the same Ŷ Ŷᵀ as the data.

        Norms over time depend on nothing else, so a long window costs no more than a short one.
        """
        if self.data.shape[1] == 1:
            return self.data
        left, strengths, _ = np.linalg.svd(self.data, full_matrices=False)
        kept = strengths > 1e-12 * strengths[0]
        return left[:, kept] * strengths[kept]

    def signal_power(self) -> float:
        """Return ‖ŷ‖² per sample less the noise's share, but at least that share's spread."""
        rank, n_times = self.data.shape
        return float(max(np.sum(self.data**2) / n_times - rank, np.sqrt(2 * rank / n_times)))
