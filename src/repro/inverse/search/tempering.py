"""Run independent tempered ladders until they agree, or until the budget is spent."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from scipy.special import ndtri

from repro.arrays import Array
from repro.progress import progress
from repro.threads import n_threads, parallel_map, serial_blas

CONVERGED_BELOW = 1.05
SWEEPS_PER_CALL = 1000

# A named tuple of arrays with a row per sweep. A sampler continues its ladder by so many sweeps.
T = TypeVar("T", bound=tuple[Array, ...])
Sampler = Callable[[int], T]


def advance(
    samplers: Sequence[Sampler[T]], n_sweeps: int, report: Callable[[float], None]
) -> list[T]:
    """Continue the ladders side by side, and return each one's trace."""

    def run(sampler: Sampler[T]) -> T:
        parts = []
        for start in range(0, n_sweeps, SWEEPS_PER_CALL):
            parts.append(sampler(count := min(SWEEPS_PER_CALL, n_sweeps - start)))
            report(count / len(samplers))
        return pooled(parts)

    with serial_blas():
        return parallel_map(run, samplers, min(n_threads(), len(samplers)))


def pooled(traces: Sequence[T]) -> T:
    """Join traces end to end."""
    return type(traces[0])(*(np.concatenate(parts) for parts in zip(*traces, strict=True)))


def run_until_agreed(
    samplers: Sequence[Sampler[T]],
    statistics: Callable[[T], Array],
    first_sweeps: int,
    max_doublings: int,
) -> tuple[T, dict[str, Any]]:
    """Double the length of the runs until their last halves agree; return those halves, pooled.

    `statistics` maps a trace to (n_sweeps, n_statistics) values that do not depend on the order
    of the sources.
    """
    with progress("Sampling", first_sweeps << (max_doublings + 1)) as report:
        advance(samplers, first_sweeps, report)
        for doubling in range(max_doublings + 1):
            traces = advance(samplers, first_sweeps << doubling, report)
            r_hat = split_r_hat(np.array([statistics(trace) for trace in traces]))
            if r_hat < CONVERGED_BELOW:
                break
    trace = pooled(traces)
    info = {"search": "sampled", "r_hat": r_hat, "converged": r_hat < CONVERGED_BELOW}
    return trace, info | {"n_samples": len(trace[0])}


def split_r_hat(draws: Array) -> float:
    """Return the worst rank-normalised split R̂ of `draws` (n_runs, n_draws, n_statistics)."""
    worst = 1.0
    for values in np.moveaxis(draws, 2, 0):
        _, where, counts = np.unique(values, return_inverse=True, return_counts=True)
        if len(counts) > 1:
            scores = ndtri((np.cumsum(counts) - counts / 2) / values.size)[where]
            halves = scores.reshape(2 * len(draws), -1)
            within = max(halves.var(axis=1, ddof=1).mean(), 1e-12)
            worst = max(worst, np.sqrt(1 + halves.mean(axis=1).var(ddof=1) / within))
    return float(worst)
