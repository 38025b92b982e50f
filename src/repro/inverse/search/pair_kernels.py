"""Compiled loops of the pair scan, for d ≤ 3.

Positions come in tiles of LANES. Each quantity of the pairs (i, j) of one tile's row is a run of
LANES numbers at a fixed offset in one scratch array, which lets the compiler use vector
instructions.
"""

import math
from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.compiling import inner, kernel
from repro.inverse.search.every_set import NEAR_COLLINEAR

LANES = 128
# Offsets in the scratch array: G = U_iᵀ U_j, (I − GᵀG)⁻¹, U_jᵀ ŷ or w_j, and the energy or weight.
_G, _INVERSE, _VECTOR, _ENERGY, _TRACE, SCRATCH_SIZE = (n * LANES for n in (0, 9, 15, 18, 19, 20))
_NO_WEIGHT = -1e300
_FAST = {"contract", "reassoc", "nsz", "arcp", "nnan", "ninf"}
# Nothing here allocates, so views need no reference counts, which cost more than short loops.
_kernel, _inner = kernel(fastmath=_FAST, _nrt=False), inner(fastmath=_FAST, _nrt=False)


class Sums(NamedTuple):
    """One thread's share of a `Mixture`, padded to d = 3."""

    mass: Array  # (n_positions,)
    moment: Array  # (n_times, 3, n_positions)
    best_energy: Array  # (1,)
    best_pair: Array  # (2,)
    counts: Array  # pairs evaluated, and pairs in `collinear`
    collinear: Array  # (capacity, 2): pairs left to the pseudoinverse
    work: Array  # (SCRATCH_SIZE,), zero at first


@_inner
def _invert_schur(work: Array) -> None:
    """Store (I − GᵀG)⁻¹ and its trace, through L D Lᵀ."""
    for j in range(LANES):
        a0, a1, a2 = work[j], work[3 * LANES + j], work[6 * LANES + j]
        b0, b1, b2 = work[LANES + j], work[4 * LANES + j], work[7 * LANES + j]
        c0, c1, c2 = work[2 * LANES + j], work[5 * LANES + j], work[8 * LANES + j]
        ab, ac = a0 * b0 + a1 * b1 + a2 * b2, a0 * c0 + a1 * c1 + a2 * c2
        p = 1 / max(1 - a0 * a0 - a1 * a1 - a2 * a2, 1e-16)
        u, v = ab * p, ac * p
        q = 1 / max(1 - b0 * b0 - b1 * b1 - b2 * b2 - u * ab, 1e-16)
        bc = b0 * c0 + b1 * c1 + b2 * c2 + u * ac
        w = bc * q
        r = 1 / max(1 - c0 * c0 - c1 * c1 - c2 * c2 - v * ac - w * bc, 1e-16)
        v += u * w
        first, second = p + u * u * q + v * v * r, q + w * w * r
        work[_INVERSE + j] = first
        work[_INVERSE + LANES + j] = u * q + v * w * r
        work[_INVERSE + 2 * LANES + j] = v * r
        work[_INVERSE + 3 * LANES + j] = second
        work[_INVERSE + 4 * LANES + j] = w * r
        work[_INVERSE + 5 * LANES + j] = r
        work[_TRACE + j] = first + second + r


@_inner
def _solve(
    work: Array, projections: Array, i: int, partners: Array, is_run: bool, gain: float
) -> None:
    """Store w_j = (I − GᵀG)⁻¹ z with z = U_jᵀŷ − Gᵀ U_iᵀŷ, and add `gain` times the energy."""
    first, count = partners[0], len(partners)
    for a in range(3):
        source, target = projections[a], work[_VECTOR + a * LANES :]
        if is_run:
            source = source[first:]
            for j in range(count):
                target[j] = source[j]
        else:
            for j in range(count):
                target[j] = source[partners[j]]
    y0, y1, y2 = projections[0, i], projections[1, i], projections[2, i]
    alone = y0 * y0 + y1 * y1 + y2 * y2
    for j in range(LANES):
        z0, z1, z2 = work[_VECTOR + j], work[_VECTOR + LANES + j], work[_VECTOR + 2 * LANES + j]
        z0 -= y0 * work[j] + y1 * work[3 * LANES + j] + y2 * work[6 * LANES + j]
        z1 -= y0 * work[LANES + j] + y1 * work[4 * LANES + j] + y2 * work[7 * LANES + j]
        z2 -= y0 * work[2 * LANES + j] + y1 * work[5 * LANES + j] + y2 * work[8 * LANES + j]
        s01, s02 = work[_INVERSE + LANES + j], work[_INVERSE + 2 * LANES + j]
        s12 = work[_INVERSE + 4 * LANES + j]
        w0 = work[_INVERSE + j] * z0 + s01 * z1 + s02 * z2
        w1 = s01 * z0 + work[_INVERSE + 3 * LANES + j] * z1 + s12 * z2
        w2 = s02 * z0 + s12 * z1 + work[_INVERSE + 5 * LANES + j] * z2
        work[_VECTOR + j], work[_VECTOR + LANES + j], work[_VECTOR + 2 * LANES + j] = w0, w1, w2
        work[_ENERGY + j] += gain * (alone + z0 * w0 + z1 * w1 + z2 * w2)


@_inner
def _scatter(values: Array, partners: Array, is_run: bool, sums: Array) -> None:
    first, count = partners[0], len(partners)
    if is_run:
        run = sums[first:]
        for j in range(count):
            run[j] += values[j]
    else:
        for j in range(count):
            sums[partners[j]] += values[j]


@_inner
def _weight(below: float) -> float:
    """Return exp(−below / 2) to 1e-13 for 0 ≤ below ≤ 120. Unlike libm's, this vectorises."""
    x, h = below * (-1 / 512), 1.0
    for order in range(11, 0, -1):
        h = 1 + h * (x * (1 / order))
    for _ in range(8):
        h *= h
    return h


@_inner
def _weigh_row(
    work: Array, i: int, partners: Array, projections: Array, margin: float, sums: Sums
) -> None:
    """Add the pairs (i, j) whose G is in `work`, but for those `margin` below the best energy."""
    count, n_times = len(partners), len(projections)
    is_run = True  # consecutive partners copy much faster
    for j in range(count):
        is_run &= partners[j] == partners[0] + j
    for j in range(count, LANES):  # idle lanes must stay finite
        for row in range(_ENERGY // LANES):
            work[row * LANES + j] = 0
    for j in range(LANES):
        work[_ENERGY + j] = 0.0 if j < count else _NO_WEIGHT
    _invert_schur(work)
    for t in range(n_times):
        _solve(work, projections[t], i, partners, is_run, 1.0)
    sums.counts[0] += count
    best, mass, moment = sums.best_energy[0], sums.mass, sums.moment
    least, notable = best - margin, False
    for j in range(LANES):
        notable |= (work[_ENERGY + j] >= least) | (work[_TRACE + j] > NEAR_COLLINEAR)
    if not notable:
        return
    top, top_lane = -1.0, 0
    for j in range(count):
        if work[_TRACE + j] > NEAR_COLLINEAR:
            # Rounding can hide at most this share of the energy; at 1 it can hide anything.
            doubt = 1e-12 * work[_TRACE + j]
            if doubt >= 1 or work[_ENERGY + j] >= (1 - doubt) * least:
                sums.collinear[sums.counts[1], 0] = i
                sums.collinear[sums.counts[1], 1] = partners[j]
                sums.counts[1] += 1
            work[_ENERGY + j] = _NO_WEIGHT
        elif work[_ENERGY + j] > top:
            top, top_lane = work[_ENERGY + j], j
    if top < max(least, -0.5):
        return
    if top > best:
        factor = math.exp((best - top) / 2)
        for k in range(len(mass)):
            mass[k] *= factor
            for t in range(n_times):
                for a in range(3):
                    moment[t, a, k] *= factor
        sums.best_energy[0] = best = top
        sums.best_pair[0], sums.best_pair[1] = i, partners[top_lane]
    total = 0.0
    for j in range(LANES):
        below = best - work[_ENERGY + j]
        work[_ENERGY + j] = h = _weight(min(below, margin)) * (below <= margin)
        total += h
    _scatter(work[_ENERGY:], partners, is_run, mass)
    mass[i] += total
    for t in range(n_times):
        if n_times > 1:
            _solve(work, projections[t], i, partners, is_run, 0.0)
        for row in range(_VECTOR, _ENERGY, LANES):
            for j in range(LANES):
                work[row + j] *= work[_ENERGY + j]
        for a in range(3):
            _scatter(work[_VECTOR + a * LANES :], partners, is_run, moment[t, a])
        for a in range(3):  # w_i = U_iᵀŷ − G w_j
            shared = 0.0
            for j in range(3 * LANES):
                shared += work[3 * a * LANES + j] * work[_VECTOR + j]
            moment[t, a, i] += total * projections[t, a, i] - shared


@_inner
def _is_idle(top: Array, bottom: Array, p: Array, i: int, partners: Array, least: float) -> bool:
    """Whether `_weigh_row` would add nothing, for d = 2 and one sample; this is much quicker.

    `top` and `bottom` start at the rows of G for the first partner, and `p` is U_kᵀŷ (3, n).
    """
    right, lower_right, idle = top[LANES:], bottom[LANES:], True
    y0, y1, p0, p1 = p[0, i], p[1, i], p[0][partners[0] :], p[1][partners[0] :]
    needed = least - y0 * y0 - y1 * y1
    for j in range(len(partners)):
        a0, a1, b0, b1 = top[j], bottom[j], right[j], lower_right[j]
        aa, ab, bb = 1 - a0 * a0 - a1 * a1, a0 * b0 + a1 * b1, 1 - b0 * b0 - b1 * b1
        z0, z1 = p0[j] - y0 * a0 - y1 * a1, p1[j] - y0 * b0 - y1 * b1
        determinant = aa * bb - ab * ab
        gained = bb * z0 * z0 + 2 * ab * z0 * z1 + aa * z1 * z1
        idle &= (determinant > 2 / NEAR_COLLINEAR) & (gained < needed * determinant)
    return idle


@_kernel
def weigh_tile(
    gram: Array, strip: int, partners: Array, projections: Array, margin: float, sums: Sums
) -> None:
    """Weigh the pairs i < j of two tiles: i from tile `strip`, j from `partners`.

    `gram` (d·LANES, d·LANES) is the product of the two.
    """
    d, work = len(gram) // LANES, sums.work
    for row in range(LANES):
        first = row + 1 if partners[0] == strip * LANES else 0
        if first >= len(partners):
            break
        i, later, least = strip * LANES + row, partners[first:], sums.best_energy[0] - margin
        if d == 2 and len(projections) == 1:
            top, bottom = gram[row][first:], gram[LANES + row][first:]
            if _is_idle(top, bottom, projections[0], i, later, least):
                sums.counts[0] += len(later)
                continue
        for a in range(d):
            for b in range(d):
                source, target = (
                    gram[a * LANES + row][b * LANES + first :],
                    work[(3 * a + b) * LANES :],
                )
                for j in range(LANES - first):
                    target[j] = source[j]
        _weigh_row(work, i, later, projections, margin, sums)


@_kernel
def weigh_listed(
    ut: Array,
    members: Array,
    lists: Array,
    lengths: Array,
    projections: Array,
    margin: float,
    sums: Sums,
) -> None:
    """Weigh the pairs that `screen_strip` listed for the `members` of a strip."""
    d, work = ut.shape[1], sums.work
    second, third = min(1, d - 1), d - 1  # for d < 3, what the repeated columns give is not stored
    for row in range(len(members)):
        i = np.int64(members[row])
        for start in range(0, lengths[row], LANES):
            partners = lists[row, start : min(start + LANES, lengths[row])]
            for j in range(len(partners)):
                k = partners[j]
                g0 = g1 = g2 = g3 = g4 = g5 = g6 = g7 = g8 = 0.0
                for m in range(ut.shape[2]):
                    a0, a1, a2 = ut[i, 0, m], ut[i, second, m], ut[i, third, m]
                    b0, b1, b2 = ut[k, 0, m], ut[k, second, m], ut[k, third, m]
                    g0, g1, g2 = g0 + a0 * b0, g1 + a0 * b1, g2 + a0 * b2
                    g3, g4, g5 = g3 + a1 * b0, g4 + a1 * b1, g5 + a1 * b2
                    g6, g7, g8 = g6 + a2 * b0, g7 + a2 * b1, g8 + a2 * b2
                products = (g0, g1, g2, g3, g4, g5, g6, g7, g8)
                for a in range(d):
                    for b in range(d):
                        work[(3 * a + b) * LANES + j] = products[3 * a + b]
            _weigh_row(work, i, partners, projections, margin, sums)
