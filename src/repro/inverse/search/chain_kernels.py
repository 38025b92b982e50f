"""Compiled parallel-tempering sweeps over sets of grid positions."""

from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.compiling import inner, kernel

_FAST = {"contract", "reassoc", "nsz", "arcp"}
_kernel, _inner = kernel(fastmath=_FAST), inner(fastmath=_FAST)
_RIDGE = 1e-12  # keeps a block that lacks rank from dividing by zero


class Target(NamedTuple):
    """What fixes h_I, and a symmetric graph (CSR) along which sources step."""

    ut: Array  # (n_positions, d, rank)
    data: Array  # (n_times, rank)
    starts: Array
    adjacent: Array


class Ladder(NamedTuple):
    """One chain per temperature. `order[rung]` is the chain now at `betas[rung]`; 0 is cold."""

    betas: Array
    order: Array
    members: Array  # (n_chains, size) grid positions
    log_weights: Array  # (n_chains,)


class Trace(NamedTuple):
    """The cold chain after each sweep."""

    members: Array
    log_weights: Array


@_inner
def _log_weight(basis: Array, data: Array, work: Array) -> float:
    """Return ½ bᵀG⁻¹b, for G = UᵀU and b = Uᵀŷ, with Uᵀ in `basis` and ŷ in the rows of `data`.

    The rows of b are reduced along with G's Cholesky factor, in `work` (n + n_times, n).
    """
    n, energy = len(basis), 0.0
    for a in range(n):
        pivot = 1.0
        for b in range(a, n + len(data)):
            value = 0.0
            if b < n:
                for m in range(basis.shape[1]):
                    value += basis[a, m] * basis[b, m]
            else:
                for m in range(basis.shape[1]):
                    value += basis[a, m] * data[b - n, m]
            for c in range(a):
                value -= work[a, c] * work[b, c]
            if b == a:
                value = max(value, 0.0) + _RIDGE
                pivot = 1 / np.sqrt(value)
            work[b, a] = value * pivot
            if b >= n:
                energy += work[b, a] ** 2
    return energy / 2


@_inner
def _copy_rows(source: Array, start: int, target: Array, to: int, count: int) -> None:
    for a in range(count):
        for m in range(source.shape[1]):
            target[to + a, m] = source[start + a, m]


@_inner
def _end_sweep(ladder: Ladder, sweep: int, trace: Trace, rng: np.random.Generator) -> None:
    """Offer swaps to even and odd neighbours in turn, and record the cold chain."""
    order, betas, log_weights = ladder.order, ladder.betas, ladder.log_weights
    for rung in range(sweep % 2, len(order) - 1, 2):
        colder, hotter = order[rung], order[rung + 1]
        gain = (betas[rung] - betas[rung + 1]) * (log_weights[hotter] - log_weights[colder])
        if np.log(rng.random()) < gain:
            order[rung], order[rung + 1] = hotter, colder
    cold = order[0]
    trace.log_weights[sweep] = log_weights[cold]
    for slot in range(ladder.members.shape[1]):
        trace.members[sweep, slot] = ladder.members[cold, slot]


@_kernel
def sweep_grid(ladder: Ladder, target: Target, trace: Trace, rng: np.random.Generator) -> None:
    """Sample h_I. A source jumps anywhere, or one or two step along the graph."""
    ut, data, starts, adjacent = target
    (n_positions, d, rank), size = ut.shape, ladder.members.shape[1]
    rows, n = ut.reshape(n_positions * d, rank), size * d
    trial, members, work = (
        np.empty((n, rank)),
        np.empty(size, np.int64),
        np.empty((n + len(data), n)),
    )
    for sweep in range(len(trace.members)):
        for rung in range(len(ladder.order)):
            chain = ladder.order[rung]
            for step in range(size):
                for slot in range(size):
                    members[slot] = ladder.members[chain, slot]
                kind, hastings, slot = rng.random(), 1.0, step
                if kind < 0.1:
                    members[slot] = int(rng.random() * n_positions)
                else:
                    for _ in range(1 if kind < 0.8 else 2):
                        old = members[slot]
                        degree = starts[old + 1] - starts[old]
                        members[slot] = new = adjacent[starts[old] + int(rng.random() * degree)]
                        hastings *= degree / (starts[new + 1] - starts[new])
                        slot = int(rng.random() * size)
                distinct = True
                for slot in range(size):
                    _copy_rows(rows, members[slot] * d, trial, slot * d, d)
                    for other in range(slot):
                        distinct &= members[slot] != members[other]
                if not distinct:
                    continue
                proposed = _log_weight(trial, data, work)
                gain = ladder.betas[rung] * (proposed - ladder.log_weights[chain])
                if np.log(rng.random() / hastings) < gain:
                    ladder.log_weights[chain] = proposed
                    for slot in range(size):
                        ladder.members[chain, slot] = members[slot]
        _end_sweep(ladder, sweep, trace, rng)
