"""Draw the number of sources and their places from the posterior of `uge_bayes`.

Component j is ŷ_j = U w_j + e_j, with e_j ~ N(0, σ_j² (I + τ p_j E)) and w_j ~ N(0, σ_j² γ_j I).
p_j is its power and E the model's error per unit of power. w_j and σ_j² are integrated out, which
leaves Student's t; the level τ is sampled. So only a pattern's shape is evidence, not its size.
"""

from functools import partial
from typing import Any

import numpy as np
from scipy.special import logsumexp

from repro.arrays import Array
from repro.inverse.bayes.continuum import SmoothModel
from repro.inverse.bayes.kernels import Continuum, Ladder, Scratch, Target, Trace, sweep
from repro.inverse.search.tempering import Sampler, advance, pooled, run_until_agreed
from repro.seeds import stream

SCALE_DOF = 4.0  # ν: σ² is inverse-gamma(ν/2, ν/2)
LEVELS = 3.0 ** np.arange(-5, 4)  # τ
LOG_LEVEL_PRIOR = np.where(LEVELS < 1, 0.5, -1.0) * np.log(LEVELS)
LOG_SOURCE_PRIOR = np.log(0.2)  # the odds of one more source
LEAST_GAMMA = 12.0  # a source is something that stands out of the noise
# Without sources, real data may hold this much more background activity than the noise model says.
EXTRA_BACKGROUND = np.array([0.0, 1, 4, 16])

N_LADDERS = 2
PILOT_SWEEPS, FIRST_SWEEPS, MAX_DOUBLINGS = 400, 400, 5
RUNG_RATIO = 1.6
# A 95 % region needs the tails: runs that stop at R̂ = 1.05 give regions that are too small.
STOP_BELOW = 1.02


def build_target(
    components: Array, errors: Array, background: Array | None, sizes: range, d: int
) -> Target:
    """Lay out the posterior for `components` (rank, K), in a basis where E is diag(`errors`).

    `background` is the covariance of sources everywhere, if "no source" is to allow for it.
    """
    rank, data = len(components), np.ascontiguousarray(components.T)
    powers = np.maximum(np.sum(data**2, axis=1) - rank, 1)
    precisions = 1 / (1 + LEVELS[:, None, None] * powers[:, None] * errors)
    counts = np.arange(sizes[-1] + 1)[:, None]
    return Target(
        data=padded(data),
        precisions=padded(precisions),
        energies=SCALE_DOF + np.sum(precisions * data**2, axis=2),
        offsets=np.log(precisions).sum(axis=2) / 2,
        ridges=1 / np.maximum(powers / (d * np.maximum(counts, 1)), LEAST_GAMMA),
        noise_only=_noise_only(data, background),
        log_priors=LOG_SOURCE_PRIOR * counts + LOG_LEVEL_PRIOR,
        exponent=(SCALE_DOF + rank) / 2,
        least_size=sizes[0],
    )


def padded(values: Array) -> Array:
    """Append zeros to the last axis, up to a length that vector instructions divide."""
    return np.pad(values, [(0, 0)] * (values.ndim - 1) + [(0, -values.shape[-1] % 16)])


def _noise_only(data: Array, background: Array | None) -> Array:
    rank = data.shape[1]
    extras = np.zeros(1) if background is None else EXTRA_BACKGROUND
    strengths, vectors = np.linalg.eigh(np.eye(rank) if background is None else background)
    variances = 1 + extras[:, None] * np.maximum(strengths, 0)
    energies = SCALE_DOF + (data @ vectors) ** 2 @ (1 / variances.T)
    logs = -(np.log(variances).sum(axis=1) + (SCALE_DOF + rank) * np.log(energies)) / 2
    prior = 1 / (1 + extras) ** 2
    return np.asarray(logsumexp(logs, axis=1, b=prior / prior.sum()))


class Chains:
    """Independent tempered ladders that start at random, and go on as the target is refined."""

    def __init__(self, smooth: SmoothModel, space: Continuum, target: Target, seed: int) -> None:
        self._cells, self._space, self._target = smooth.cells, space, target
        (n_components, rank), d = target.data.shape, space.axes.shape[1]
        max_size = len(target.ridges) - 1
        # Student's t lets go of the data where β·rank falls to the number of coordinates.
        hottest = min(2 / (target.exponent * n_components), 0.3)
        betas = np.geomspace(1, hottest, 2 + int(-np.log(hottest) / np.log(RUNG_RATIO)))
        n, width = len(betas), max_size * d
        self._extent, self._states = smooth.extent, []
        for run in range(N_LADDERS):
            rng = stream(seed, "uge-bayes", run)
            ladder = Ladder(
                betas=betas,
                steps=np.empty((n, 2)),
                order=np.arange(n),
                sizes=np.full(n, max(target.least_size, 1)),
                levels=np.full(n, LOG_LEVEL_PRIOR.argmax()),
                places=rng.choice(smooth.cells.points, (n, max_size)),
                bases=np.zeros((n, width, rank)),
                log_weights=np.empty(n),
            )
            scratch = Scratch(
                state=rng.integers(2**63, size=1, dtype=np.uint64),
                place=np.zeros(3),
                shares=np.zeros(space.stencils.shape[1] + 2, np.float32),
                block=np.empty(d * rank, np.float32),
                basis=np.zeros((width, rank)),
                factor=np.empty((width + 1, width)),
                row=np.empty(rank),
            )
            self._states.append((ladder, scratch))
        self.retarget(space, target)

    def retarget(self, space: Continuum, target: Target) -> None:
        """Go on with another model of the errors."""
        self._space, self._target = space, target
        energy = target.energies[LOG_LEVEL_PRIOR.argmax()].sum()
        for ladder, _ in self._states:
            least = np.minimum(self._extent / np.sqrt(ladder.betas * energy), self._extent / 15)
            most = np.maximum(20 * least, self._extent * (1 - ladder.betas))
            ladder.steps[:] = np.c_[least, np.log(np.minimum(most, self._extent) / least)]

    def pilot(self) -> Trace:
        """Return a first look at the posterior."""
        advance(self._samplers(), PILOT_SWEEPS)
        return pooled(advance(self._samplers(), PILOT_SWEEPS // 4))

    def sample(self) -> tuple[Trace, dict[str, Any]]:
        """Return samples and their diagnostics."""
        return run_until_agreed(
            self._samplers(), _statistics, FIRST_SWEEPS, MAX_DOUBLINGS, STOP_BELOW
        )

    def _samplers(self) -> list[Sampler[Trace]]:
        return [partial(self._advance, *state) for state in self._states]

    def _advance(self, ladder: Ladder, scratch: Scratch, n: int) -> Trace:
        places = np.empty((n, *ladder.places.shape[1:]))
        trace = Trace(np.empty(n, np.int64), np.empty(n, np.int64), places, np.empty(n))
        sweep(ladder, self._cells, self._space, self._target, scratch, trace)
        return trace


def _statistics(trace: Trace) -> Array:
    in_use = np.arange(trace.places.shape[1]) < trace.sizes[:, None]
    return np.c_[trace.log_weights, trace.sizes, np.sum(trace.places * in_use[:, :, None], axis=1)]
