"""UGE's weights h_I by sampling, for three and more sources on a large grid."""

from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.inverse.model import SourceModel
from repro.inverse.search.chain_kernels import Ladder, Target, Trace, sweep_grid
from repro.inverse.search.conditional import conditional_energies
from repro.inverse.search.every_set import add_sets
from repro.inverse.search.mixture import Mixture
from repro.inverse.search.tempering import run_until_agreed
from repro.seeds import stream

N_LADDERS = 4
N_NEIGHBOURS = 20
MAX_RUNGS = 32
# Multiply-adds in one ladder's first run. Up to 16 times as many follow.
FIRST_WORK = 1.2e9


def sample_sets(
    model: SourceModel, data: Array, size: int, seed: int
) -> tuple[Mixture, dict[str, Any]]:
    """Estimate the sums of `Mixture` from tempered chains that start at random sets."""
    betas = _inverse_temperatures(np.sum(data**2), 3 * size)
    graph, samplers = model.derived(_similarity_graph), []
    target = Target(model.svd.ut, data.T.copy(), graph.indptr, graph.indices)
    for run in range(N_LADDERS):
        rng = stream(seed, "uge", run)
        members = np.array([rng.choice(model.n_positions, size, replace=False) for _ in betas])
        # With no weight yet, a chain accepts its first proposal.
        ladder = Ladder(betas, np.arange(len(betas)), members, np.full(len(betas), -np.inf))
        samplers.append(partial(_advance, target, ladder, rng))

    def statistics(trace: Trace) -> Array:
        members = np.sort(trace.members, axis=1)
        where = model.signatures[:, -3:][members].sum(axis=1)
        return np.c_[np.round(trace.log_weights, 3), where]

    n_columns = size * model.d
    per_sweep = len(betas) * size * n_columns * (n_columns / 2 + data.shape[1]) * (model.rank + 40)
    first_sweeps = 2 * int(np.clip(FIRST_WORK / per_sweep / 2, 100, 5000))
    trace, info = run_until_agreed(samplers, statistics, first_sweeps, max_doublings=3)
    sets, counts = np.unique(np.sort(trace.members, axis=1), axis=0, return_counts=True)
    mixture = Mixture(model.n_positions, model.d, data.shape[1])
    add_sets(mixture, model.svd.ut, data, sets, counts.astype(float))
    return mixture, info


def _inverse_temperatures(energy: float, n_coordinates: int) -> Array:
    """Go geometrically from 1 to where the data hardly matter, in steps that still swap often."""
    hottest = min(60 / energy, 0.3)
    ratio = 1 + 2.4 / np.sqrt(n_coordinates)
    return np.geomspace(1, hottest, min(2 + int(-np.log(hottest) / np.log(ratio)), MAX_RUNGS))


def _advance(target: Target, ladder: Ladder, rng: np.random.Generator, n_sweeps: int) -> Trace:
    """Make a Gibbs draw of one source from its exact scan, and then Metropolis sweeps."""
    size = ladder.members.shape[1]
    for rung in (0, len(ladder.betas) // 3):
        chain, slot = ladder.order[rung], rng.integers(size)
        others = np.delete(ladder.members[chain], slot)
        log_h = conditional_energies(target.ut, target.data.T, others) / 2
        drawn = np.argmax(ladder.betas[rung] * log_h + rng.gumbel(size=len(log_h)))
        ladder.members[chain, slot], ladder.log_weights[chain] = drawn, log_h[drawn]
    trace = Trace(np.empty((n_sweeps, size), np.int64), np.empty(n_sweeps))
    sweep_grid(ladder, target, trace, rng)
    return trace


def _similarity_graph(model: SourceModel) -> sparse.csr_array:
    """Link positions with like lead fields, both ways; this needs no coordinates."""
    n, count = model.n_positions, min(N_NEIGHBOURS, model.n_positions - 1)
    nearest = KDTree(model.signatures).query(model.signatures, count + 1)[1][:, 1:]
    links = sparse.csr_array(
        (np.ones(n * count), nearest.ravel(), np.arange(n + 1) * count), (n, n)
    )
    return sparse.csr_array(links + links.T)
