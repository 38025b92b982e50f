"""Tempered ladders of chains that sample a `Target`."""

from functools import partial
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.bayes.continuum import SmoothModel
from repro.bayes.kernels import Continuum, Ladder, Scratch, Target, Trace, sweep
from repro.inverse.search.tempering import Sampler, advance, pooled, run_until_agreed
from repro.seeds import stream

N_LADDERS = 2
PILOT_SWEEPS, FIRST_SWEEPS, MAX_DOUBLINGS = 400, 400, 5
RUNG_RATIO = 1.6


class Chains:
    """Independent tempered ladders that start at random, and go on as the target is refined."""

    def __init__(self, smooth: SmoothModel, space: Continuum, target: Target, seed: int) -> None:
        self._cells, self._space, self._target = smooth.cells, space, target
        (n_components, rank), d = target.data.shape, space.axes.shape[1]
        max_size = len(target.log_priors) - 1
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
                levels=np.full(n, target.log_priors[0].argmax()),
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
        energy = target.energies[target.log_priors[0].argmax()].sum()
        for ladder, _ in self._states:
            least = np.minimum(self._extent / np.sqrt(ladder.betas * energy), self._extent / 15)
            most = np.maximum(20 * least, self._extent * (1 - ladder.betas))
            ladder.steps[:] = np.c_[least, np.log(np.minimum(most, self._extent) / least)]

    def pilot(self) -> Trace:
        """Return a first look at the posterior.

        The chains must keep a source at first. "No source" can fit better than any part of a strong
        pair does, and chains that fall into it would never find the pair.
        """
        target = self._target
        self._target = target._replace(least_size=max(target.least_size, 1))
        advance(self._samplers(), PILOT_SWEEPS)
        self._target = target
        advance(self._samplers(), PILOT_SWEEPS // 4)
        return pooled(advance(self._samplers(), PILOT_SWEEPS // 4))

    def sample(self, stop_below: float) -> tuple[Trace, dict[str, Any]]:
        """Return samples and their diagnostics."""
        return run_until_agreed(
            self._samplers(), _statistics, FIRST_SWEEPS, MAX_DOUBLINGS, stop_below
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
