"""Compiled parallel-tempering sweeps over the number of sources and their places."""

import math
from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.compiling import inner, kernel

# Nothing here allocates, and without reference counts the code compiles in a third of the time.
_OPTIONS = {"fastmath": {"contract", "reassoc", "nsz", "arcp"}, "_nrt": False}
_kernel, _inner = kernel(**_OPTIONS), inner(**_OPTIONS)
_BIRTH = 0.12  # the share of proposals, and as many for a death
_JUMP, _LEVEL = 0.05, 0.08


class Cells(NamedTuple):
    """Grid points, sorted by the cells of a lattice. A place is within `radius` of a point."""

    points: Array  # (n, 3)
    radius: float
    n_axes: int
    origin: Array  # (3,)
    size: float
    shape: Array  # (3,)
    starts: Array


class Continuum(NamedTuple):
    """A lead field between the grid points: see `bayes.continuum`."""

    stencils: Array  # (n, n_neighbours), the point itself first
    fits: Array  # (n, 9, n_neighbours): from neighbours' values to a quadratic's coefficients
    blocks: Array  # (n, d·rank)
    axes: Array  # (n, d, d): V_kᵀ, with zero rows where the block lacks rank


class Target(NamedTuple):
    """The posterior of `bayes.posterior`, for K components and some levels of model error."""

    data: Array  # (K, rank)
    precisions: Array  # (n_levels, K, rank): the diagonal of D
    energies: Array  # (n_levels, K): ν + ŷᵀDŷ
    offsets: Array  # (n_levels, K): ½ log det D
    ridges: Array  # (max_size + 1, n_levels, K): 1 / γ
    noise_only: Array  # (K,) the log likelihood without sources
    log_priors: Array  # (max_size + 1, n_levels)
    exponent: float  # (ν + rank) / 2
    least_size: int


class Ladder(NamedTuple):
    """One chain per temperature. `order[rung]` is the chain now at `betas[rung]`; 0 is cold."""

    betas: Array
    steps: Array  # (n_rungs, 2): the least step, and the log of the largest over it
    order: Array
    sizes: Array  # (n_chains,) sources in use
    levels: Array  # (n_chains,)
    places: Array  # (n_chains, max_size, 3)
    bases: Array  # (n_chains, max_size·d, rank) Uᵀ
    log_weights: Array  # (n_chains,)


class Scratch(NamedTuple):
    """Working memory, and the state of the random numbers."""

    state: Array  # (1,) uint64
    place: Array  # (3,)
    shares: Array  # (n_neighbours + 2,) float32
    block: Array  # (d·rank,) float32
    basis: Array  # (max_size·d, rank)
    factor: Array  # (max_size·d + 1, max_size·d)
    row: Array  # (rank,)


class Trace(NamedTuple):
    """The cold chain after each sweep."""

    sizes: Array
    levels: Array
    places: Array
    log_weights: Array


@_inner
def uniform(state: Array) -> float:
    """Draw from (0, 1) by SplitMix64. NumPy's generators would double the time to compile."""
    z = state[0] = state[0] + np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (float((z ^ (z >> np.uint64(31))) >> np.uint64(12)) + 0.5) / 2.0**52


@_inner
def nearest_point(cells: Cells, x: Array) -> int:
    """Return the grid point nearest to `x`, or −1 if none is within the radius."""
    shape, points = cells.shape, cells.points
    i = int((x[0] - cells.origin[0]) / cells.size)
    j = int((x[1] - cells.origin[1]) / cells.size)
    k = int((x[2] - cells.origin[2]) / cells.size)
    nearest, least = -1, cells.radius * cells.radius
    if 0 < i < shape[0] - 1 and 0 < j < shape[1] - 1 and 0 < k < shape[2] - 1:
        for column in range(9):
            cell = ((i + column // 3 - 1) * shape[1] + j + column % 3 - 1) * shape[2] + k
            for p in range(cells.starts[cell - 1], cells.starts[cell + 2]):
                u, v, w = points[p, 0] - x[0], points[p, 1] - x[1], points[p, 2] - x[2]
                if u * u + v * v + w * w < least:
                    nearest, least = p, u * u + v * v + w * w
    return nearest


@_inner
def _draw_place(cells: Cells, x: Array, state: Array) -> int:
    """Draw `x` uniformly from the union of the balls around the grid points."""
    while True:
        k = int(uniform(state) * len(cells.points))
        for axis in range(3):
            reach = cells.radius if axis < cells.n_axes else 0.0
            x[axis] = cells.points[k, axis] + reach * (2 * uniform(state) - 1)
        if nearest_point(cells, x) == k:
            return k


@_inner
def _dot(left: Array, right: Array) -> float:
    total = 0.0
    for m in range(len(left)):
        total += left[m] * right[m]
    return total


@_inner
def _copy_rows(source: Array, start: int, target: Array, to: int, count: int) -> None:
    for a in range(count):
        for m in range(source.shape[1]):
            target[to + a, m] = source[start + a, m]


@_inner
def _place_basis(cells: Cells, space: Continuum, k: int, scratch: Scratch, to: int) -> None:
    """Write U(x)ᵀ from row `to` on, for the place x in `scratch`, which is near grid point `k`."""
    x, block, basis = scratch.place, scratch.block, scratch.basis
    u = (x[0] - cells.points[k, 0]) / cells.radius
    v = (x[1] - cells.points[k, 1]) / cells.radius
    w = (x[2] - cells.points[k, 2]) / cells.radius
    terms = (u, v, w, u * u, u * v, u * w, v * v, v * w, w * w)
    stencil, blocks, shares = space.stencils[k], space.blocks, scratch.shares
    for n in range(len(stencil)):
        shares[n] = 1.0 if n == 0 else 0.0
    for term in range(9):
        weight, fit = np.float32(terms[term]), space.fits[k, term]
        for n in range(len(stencil)):
            shares[n] += weight * fit[n]
    for m in range(len(block)):
        block[m] = 0
    for n in range(0, len(stencil), 3):  # three at once, to store less; spare shares are zero
        last = len(stencil) - 1
        first, second = blocks[stencil[n]], blocks[stencil[n + 1 if n < last else n]]
        third = blocks[stencil[n + 2 if n + 1 < last else n]]
        u32, v32, w32 = shares[n], shares[n + 1], shares[n + 2]
        for m in range(len(block)):
            block[m] += u32 * first[m] + v32 * second[m] + w32 * third[m]
    d, rank = space.axes.shape[1], basis.shape[1]
    for a in range(d):
        row = basis[to + a]
        for m in range(rank):
            row[m] = 0
        for b in range(d):
            part, factor = block[b * rank :], space.axes[k, a, b]
            for m in range(rank):
                row[m] += factor * part[m]
        for b in range(a + 1):  # Gram-Schmidt; the last pass normalises
            earlier = basis[to + b]
            overlap = _dot(row, earlier)
            if b == a and overlap > 0:
                overlap = 1 - 1 / math.sqrt(overlap)
            for m in range(rank):
                row[m] -= overlap * earlier[m]


@_inner
def _log_weight(target: Target, size: int, d: int, level: int, scratch: Scratch) -> float:
    """Return the log posterior of the first `size` sources in `scratch`.

    For each component, b = UᵀDŷ is reduced along with the Cholesky factor of UᵀDU + I/γ.
    """
    basis, factor, row, n = scratch.basis, scratch.factor, scratch.row, size * d
    total = target.log_priors[size, level]
    for j in range(len(target.data)):
        if size == 0:
            total += target.noise_only[j]
            continue
        precision, ridge = target.precisions[level, j], target.ridges[size, level, j]
        left, log_likelihood = target.energies[level, j], target.offsets[level, j]
        determinant = 1.0
        for a in range(n):
            for m in range(len(row)):
                row[m] = precision[m] * basis[a, m]
            pivot = 1.0
            for b in range(a, n + 1):
                value = _dot(row, basis[b] if b < n else target.data[j])
                for c in range(a):
                    value -= factor[a, c] * factor[b, c]
                if b == a:
                    value = (value if value > 0 else 0.0) + ridge
                    pivot = 1 / math.sqrt(value)
                    determinant *= value / ridge
                factor[b, a] = value * pivot
            left -= factor[n, a] * factor[n, a]
            if determinant > 1e200 or a == n - 1:
                log_likelihood, determinant = log_likelihood - math.log(determinant) / 2, 1.0
        log_likelihood -= target.exponent * math.log(left if left > 1 else 1.0)
        if j > 0:  # a weaker component is as likely to be noise alone
            gap = target.noise_only[j] - log_likelihood
            log_likelihood += gap if gap > 30 else math.log(1 + math.exp(gap))
            log_likelihood -= math.log(2.0)
        total += log_likelihood
    return total


@_kernel
def sweep(
    ladder: Ladder, cells: Cells, space: Continuum, target: Target, scratch: Scratch, trace: Trace
) -> None:
    """Fill `trace`. A source steps, jumps, is born or dies; or the level of model error steps."""
    d, max_size = space.axes.shape[1], ladder.places.shape[1]
    zero = 0 * d  # a literal would have its callee compiled once more
    order, betas, log_weights = ladder.order, ladder.betas, ladder.log_weights
    x, state = scratch.place, scratch.state
    counting = _BIRTH if target.least_size < max_size else 0.0
    for chain in range(len(order)):  # the target may have changed since the last call
        for slot in range(ladder.sizes[chain]):
            for axis in range(3):
                x[axis] = ladder.places[chain, slot, axis]
            _place_basis(cells, space, nearest_point(cells, x), scratch, slot * d)
        _copy_rows(scratch.basis, zero, ladder.bases[chain], zero, ladder.sizes[chain] * d)
        log_weights[chain] = _log_weight(
            target, ladder.sizes[chain], d, ladder.levels[chain], scratch
        )

    for number in range(len(trace.sizes)):
        for rung in range(len(order)):
            chain = order[rung]
            basis, places = ladder.bases[chain], ladder.places[chain]
            for _ in range(max_size + 1):
                size = new_size = ladder.sizes[chain]
                level, kind = ladder.levels[chain], uniform(state)
                slot, k = int(uniform(state) * size), -1
                if kind < counting:  # the last source takes the slot
                    new_size = size - 1
                elif kind < 2 * counting:
                    new_size, slot = size + 1, size
                    if new_size <= max_size:
                        k = _draw_place(cells, x, state)
                elif kind > 1 - _LEVEL:
                    level += 1 if uniform(state) < 0.5 else -1
                elif size == 0:
                    continue
                elif kind < 2 * counting + _JUMP:
                    k = _draw_place(cells, x, state)
                else:
                    step = ladder.steps[rung, 0] * math.exp(ladder.steps[rung, 1] * uniform(state))
                    for axis in range(3):
                        reach = step if axis < cells.n_axes else 0.0
                        x[axis] = places[slot, axis] + reach * (2 * uniform(state) - 1)
                    k = nearest_point(cells, x)
                    if k < 0:
                        continue
                if not target.least_size <= new_size <= max_size:
                    continue
                if not 0 <= level < len(target.offsets):
                    continue
                _copy_rows(basis, zero, scratch.basis, zero, size * d)
                if new_size < size:
                    _copy_rows(basis, new_size * d, scratch.basis, slot * d, d)
                    for axis in range(3):
                        x[axis] = places[new_size, axis]
                elif k >= 0:
                    _place_basis(cells, space, k, scratch, slot * d)
                proposed = _log_weight(target, new_size, d, level, scratch)
                if math.log(uniform(state)) < betas[rung] * (proposed - log_weights[chain]):
                    ladder.sizes[chain], ladder.levels[chain] = new_size, level
                    log_weights[chain] = proposed
                    if k >= 0 or new_size < size:
                        _copy_rows(scratch.basis, slot * d, basis, slot * d, d)
                        for axis in range(3):
                            places[slot, axis] = x[axis]

        for rung in range(number % 2, len(order) - 1, 2):
            colder, hotter = order[rung], order[rung + 1]
            gain = (betas[rung] - betas[rung + 1]) * (log_weights[hotter] - log_weights[colder])
            if math.log(uniform(state)) < gain:
                order[rung], order[rung + 1] = hotter, colder
        cold = order[0]
        trace.sizes[number], trace.levels[number] = ladder.sizes[cold], ladder.levels[cold]
        trace.log_weights[number] = log_weights[cold]
        _copy_rows(ladder.places[cold], zero, trace.places[number], zero, max_size)
