"""The weight of every pair of positions, for d ≤ 3.

Pairs whose energy is provably a margin below the best one's are left out. The margin is such that
all of them together weigh less than OMITTED_WEIGHT.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.model import SourceModel
from repro.inverse.search.conditional import energies_beside
from repro.inverse.search.every_set import add_sets
from repro.inverse.search.mixture import Mixture
from repro.inverse.search.pair_kernels import LANES, SCRATCH_SIZE, Sums, weigh_listed, weigh_tile
from repro.inverse.search.screen import Screen, build_screen, subspace
from repro.inverse.search.tree import SMALLEST_CLUSTER, tree_order
from repro.progress import progress
from repro.threads import n_threads, parallel_map, serial_blas

OMITTED_WEIGHT = 5e-10
SUBSPACE_SIZES = (8, 12, 16, 20, 24, 32, 40)
CLUSTER_SIZES = (LANES, 32, SMALLEST_CLUSTER)
FEWEST_CLUSTERS = 256  # a level of fewer is too coarse to dismiss much
PILOT_POSITIONS = 2 * LANES
PROPOSED_CLUSTERS = 7  # two proposals and their pair fill one tile
PRUNE_FROM = 1200  # positions; on fewer, the full product is quick, and small enough to keep
MAX_SUMS_BYTES = 400e6

# U_iᵀ U_j for the positions of two tiles, as (d·LANES, d·LANES).
Products = Callable[[int, int], Array]


def weigh_pairs(
    model: SourceModel, data: Array, *, prune: bool = True
) -> tuple[Mixture, dict[str, Any]]:
    """Sum over all pairs, given whitened `data` (rank, n_times) with the strongest column first."""
    ut, n_pairs = model.svd.ut, math.comb(model.n_positions, 2)
    margin = 2 * math.log(n_pairs / OMITTED_WEIGHT)
    affordable = int(MAX_SUMS_BYTES // (24 * model.n_positions * data.shape[1]))
    workers = max(1, min(n_threads(), len(ut) // (4 * LANES), affordable))
    with serial_blas(), progress("Weighing pairs", n_pairs) as advance:
        source: Screen | Products
        if model.n_positions < PRUNE_FROM:
            source = model.derived(_kept_products)
        else:
            screen = _best_screen(model, data, margin) if prune else None
            source = screen or _products(ut)
        mixture, n_evaluated = _scan(ut, data, margin, source, workers, advance)
    omitted = OMITTED_WEIGHT / mixture.total()
    return mixture, {"search": "exact", "sets_evaluated": n_evaluated, "omitted_weight": omitted}


def _scan(
    ut: Array,
    data: Array,
    margin: float,
    source: Screen | Products,
    workers: int = 1,
    advance: Callable[[float], None] = lambda amount: None,
) -> tuple[Mixture, int]:
    (n_positions, d, rank), n_times = ut.shape, data.shape[1]
    projections = np.zeros((n_times, 3, n_positions))
    projections[:, :d] = (data.T @ ut.reshape(-1, rank).T).reshape(n_times, n_positions, d).mT

    def weigh_share(worker: int) -> tuple[Mixture, int]:
        mixture = Mixture(n_positions, d, n_times)
        sums = Sums(
            mass=np.zeros(n_positions),
            moment=np.zeros_like(projections),
            best_energy=np.array([-1.0]),
            best_pair=np.zeros(2, dtype=np.int64),
            counts=np.zeros(2, dtype=np.int64),
            collinear=np.empty((LANES * n_positions, 2), dtype=np.int32),
            work=np.zeros(SCRATCH_SIZE),
        )
        lists, lengths = np.empty((LANES, n_positions), np.uint32), np.empty(LANES, np.int64)
        everyone, n_tiles = np.arange(n_positions, dtype=np.uint32), math.ceil(n_positions / LANES)
        for strip in range(worker, n_tiles, workers):
            if isinstance(source, Screen):
                source.list_doubtful(strip, lists, lengths)
                members = source.order[strip * LANES : (strip + 1) * LANES]
                weigh_listed(ut, members, lists, lengths, projections, margin, sums)
            else:
                for tile in range(strip, n_tiles):
                    partners = everyone[tile * LANES : (tile + 1) * LANES]
                    weigh_tile(source(strip, tile), strip, partners, projections, margin, sums)
            add_sets(mixture, ut, data, sums.collinear[: sums.counts[1]])
            sums.counts[1] = 0
            advance(LANES * max(n_positions - (strip + 0.5) * LANES, 0))
        if sums.mass.any():
            moment = sums.moment[:, :d].T
            mixture.absorb(sums.mass, moment, sums.best_energy[0], sums.best_pair)
        return mixture, int(sums.counts[0])

    shares = parallel_map(weigh_share, range(workers), workers)
    whole = shares[0][0]
    for share, _ in shares[1:]:
        if share.mass.any():
            whole.absorb(share.mass, share.moment, share.best_energy, share.best_set)
    return whole, sum(count for _, count in shares)


def _products(ut: Array) -> Products:
    _, d, rank = ut.shape
    padded = np.pad(ut, ((0, -len(ut) % LANES), (0, 0), (0, 0))).reshape(-1, LANES, d, rank)
    tiles = np.ascontiguousarray(padded.transpose(0, 2, 1, 3)).reshape(-1, d * LANES, rank)
    return lambda first, second: tiles[first] @ tiles[second].T


def _kept_products(model: SourceModel) -> Products:
    return cache(_products(model.svd.ut))


def _spread(n_positions: int) -> Array:
    """Pick pilot positions. They steer the speed, never the result."""
    return np.random.default_rng(0).choice(n_positions, PILOT_POSITIONS, replace=False)


def _good_energy(model: SourceModel, data: Array, margin: float) -> float:
    """Find a pair that is nearly the best: the closer, the more can be ruled out.

    Each member of the best pair so far proposes the clusters that would suit it best.
    """
    ut, order = model.svd.ut, model.derived(tree_order)
    clusters = np.pad(order, (0, -len(ut) % SMALLEST_CLUSTER), "edge").reshape(-1, SMALLEST_CLUSTER)
    delegates = ut[clusters[:, SMALLEST_CLUSTER // 2]]
    candidates, energy = _spread(len(ut)), -np.inf
    for _ in range(12):
        mixture, _ = _scan(ut[candidates], data, 0.0, _products(ut[candidates]))
        gained, energy = mixture.best_energy - energy, max(energy, mixture.best_energy)
        if gained < margin / 4:
            break
        pair = candidates[mixture.best_set]
        gains = [energies_beside(ut[member], delegates, data) for member in pair]
        good = [clusters[np.argsort(values)[-PROPOSED_CLUSTERS:]].ravel() for values in gains]
        candidates = np.unique(np.concatenate([pair, *good]))
    return energy


def _best_screen(model: SourceModel, data: Array, margin: float) -> Screen | None:
    """Return the screen that a pilot finds cheapest, or None if the full product is cheaper."""
    ut, powers = model.svd.ut, np.sum(data**2, axis=0)
    # No pair explains more of the other columns than the 2d strongest of them hold.
    least_of_first = _good_energy(model, data, margin) - margin - powers[1 : 1 + 2 * model.d].sum()
    share = 1 - least_of_first / powers[0] + 1e-8  # 1e-8 covers the rounding of an energy
    if share > 0.99:
        return None
    rows, pilot = subspace(model.leading_directions, data[:, 0]), ut[_spread(len(ut))]
    lists, lengths = np.empty((LANES, len(pilot)), np.uint32), np.empty(LANES, np.int64)
    cluster_sizes = [size for size in CLUSTER_SIZES if size * FEWEST_CLUSTERS <= len(ut)]
    # Costs per pair, in float32 dot products of length one for d = 3, as measured with AVX2.
    full_cost = 2.5 * model.rank * model.d**2 / 9 + 50 + 10 * len(powers)
    listed_cost = 7 * model.rank * model.d / 3 + 80 + 10 * len(powers)
    fewest_tests = 15 / math.sqrt(len(ut)) if cluster_sizes else 1
    best_cost, best_size, in_turn = full_cost, 0, np.arange(len(pilot), dtype=np.uint32)
    for size in (size for size in SUBSPACE_SIZES if size <= model.rank):
        if (size + 8) * fewest_tests >= best_cost:
            break
        build_screen(pilot, rows[:size], share, in_turn).list_doubtful(0, lists, lengths)
        doubtful = lengths.sum() / (1.5 * LANES**2)
        cost = (size + 8) * min(fewest_tests + 2 * math.sqrt(doubtful), 1) + listed_cost * doubtful
        if cost < best_cost:
            best_cost, best_size = cost, size
    if not best_size:
        return None
    return build_screen(ut, rows[:best_size], share, model.derived(tree_order), cluster_sizes)
