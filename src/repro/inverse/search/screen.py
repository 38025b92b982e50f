"""A cheap proof that a pair's residual exceeds a limit τ, or the residuals of many pairs at once.

Projecting on a subspace can only shorten a residual. Take one spanned by the data's strongest
column y and a few leading directions of the lead field, and let A_k be U_k projected on it. With
M = I − y yᵀ / (‖y‖² − τ), the projected residual of (i, j) exceeds τ exactly when
[A_i A_j]ᵀ M [A_i A_j] is positive definite (a Schur complement). Once each A_k is orthonormal
under M, that says ‖K‖₂ < 1 for K = A_iᵀ M A_j: a small product and a test without division, whose
float32 rounding can be bounded. Pairs that fail the test are weighed in full.

A cluster of like positions has a test of the same form, and if it passes with j, so does every
member (`_enclose`). Arrays are (d, n_dimensions, ...), scaled so that M = diag(−1, 1, …, 1).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.inverse.search.screen_kernels import GROUP, screen_strip
from repro.threads import map_slices

NEVER_PRUNED = 1e4  # a slack that fails the test with any partner
POSITIONS_PER_STEP = 2048  # few enough to stay in the cache, and a multiple of GROUP clusters


class Screen(NamedTuple):
    """The first arguments of `screen_strip`."""

    records: Array
    levels: Array
    order: Array

    def list_doubtful(self, strip: int, lists: Array, lengths: Array) -> None:
        """Fill `lists` (strip's length, n_positions) with the partners that stay in doubt."""
        screen_strip(*self, strip, lists, lengths)


def subspace(directions: Array, y: Array) -> Array:
    """Return orthonormal rows: first along y, then from `directions` in their order."""
    return np.linalg.qr(np.vstack([y, directions[:-1]]).T)[0].T


def build_screen(
    ut: Array, rows: Array, share: float, order: Array, cluster_sizes: Sequence[int] = ()
) -> Screen:
    """Prepare the test for `share` = τ / ‖y‖² < 1, in the span of `rows`.

    A cluster is an aligned run of `order`. `cluster_sizes` are falling powers of two.
    """
    _, d, rank = ut.shape
    whole = GROUP * max([1, *cluster_sizes])  # so that every level fills its groups
    padded = np.pad(order, (0, -len(order) % whole), mode="edge")

    def build(part: slice) -> list[Array]:
        a = rows @ ut.take(padded[part], axis=0).reshape(-1, rank).T
        a = a.reshape(len(rows), -1, d).transpose(2, 0, 1).copy()
        a[:, 0] *= np.sqrt(share / (1 - share))  # M's first entry was −τ / (‖y‖² − τ)
        present, zeros = a.any(axis=1), np.zeros(a.shape[2])
        provable = (_orthonormalise(a, -1.0, floor=1e-8) == present).all(axis=0)
        x = _mix(a, a[:, 0], zeros + 1)  # orthonormal without the first coordinate
        tests = [_enclose(_split(x, size), _split(provable, size), share) for size in cluster_sizes]
        return [_records(*test) for test in [*tests, (a, zeros, provable)]]

    by_level = zip(*map_slices(build, len(padded), POSITIONS_PER_STEP), strict=True)
    records = _aligned_stack([part for level in by_level for part in level])
    sizes = np.array([*cluster_sizes, 1])
    counts = len(padded) // sizes
    levels = np.c_[np.log2(sizes), np.cumsum(counts) - counts].astype(np.int64)
    return Screen(records, levels, order)


def _enclose(x: Array, provable: Array, share: float) -> tuple[Array, Array, Array]:
    """Return each cluster's F and κ, and whether they exist. `x` is (d, n_dims, size, n_clusters).

    Write x_i = (g_i; W_i), with W_i orthonormal. Position i passes with j if, for all u and all
    (v₀; v) in A_j's span, ‖W_i u − v‖ > |g_i u − v₀|. Putting a centre (g; W) in i's place, with
    u' = WᵀW_i u, moves the two sides by at most r ‖u'‖ together. So every member passes if, for
    some α between 0 and 1,

        ‖W u' − v‖² > (g u' − v₀)² / α + r² ‖u'‖² / (1 − α).

    Eliminating u' leaves KᵀK + κ tᵀt ≺ I, with K = Fᵀ M A_j, t A_j's first row and κ = 1 / α − 1.
    """
    size = x.shape[2]
    overlap = np.einsum("aqc,bqsc->absc", x[:, 1:, size // 2], x[:, 1:])
    centre = np.einsum("absc,bqsc->aqc", overlap, x) / size
    _orthonormalise(centre, 0.0, floor=1e-2)
    overlap = np.einsum("aqc,bqsc->absc", centre[:, 1:], x[:, 1:])
    outside = -np.einsum("absc,aesc->besc", overlap, overlap)
    np.einsum("bbsc->bsc", outside)[:] += x.any(axis=1)
    sine_squared = np.minimum(_largest_eigenvalue(outside) + 1e-8, 0.99)  # 1e-8 covers rounding
    shift = x[:, 0] - np.einsum("ac,absc->bsc", centre[:, 0], overlap)
    moved = np.sqrt(sine_squared) + np.sqrt(np.sum(shift**2, axis=0))
    r = np.max(moved / np.sqrt(1 - sine_squared), axis=0)
    g_squared = np.sum(centre[:, 0] ** 2, axis=0)
    # Any α gives a proof; the best is the first term's share where the test is close.
    alpha = 1 / (1 + r / np.sqrt(np.maximum(g_squared, share)))
    room = 1 - r**2 / (1 - alpha)
    exists = provable.all(axis=0) & (room - g_squared / alpha > 1e-3)
    centre *= exists
    f = _mix(centre, centre[:, 0] / np.sqrt(alpha), np.where(exists, room, 1), sign=-1)
    f[:, 0] /= alpha
    return f, 1 / alpha - 1, exists


def _split(values: Array, size: int) -> Array:
    """Turn the last axis into (size, n_clusters)."""
    return values.reshape(*values.shape[:-1], -1, size).mT.copy()


def _orthonormalise(a: Array, first_weight: float, floor: float) -> Array:
    """Gram-Schmidt in place. Columns whose square is under `floor` become 0; return the others."""
    weights = np.r_[first_weight, np.ones(a.shape[1] - 1)]
    kept = np.empty(a[:, 0].shape, dtype=bool)
    for k, column in enumerate(a):
        for earlier in a[:k]:
            column -= (weights @ (earlier * column)) * earlier
        squared = weights @ column**2
        kept[k] = squared > floor
        column *= 1 / np.sqrt(np.where(kept[k], squared, np.inf))
    return kept


def _mix(a: Array, t: Array, diagonal: Array, sign: int = 1) -> Array:
    """Return A (diagonal · I + sign · tᵀt)^(−1/2), for a row t."""
    across, along = np.sqrt(diagonal), np.sqrt(diagonal + sign * np.sum(t**2, axis=0))
    mixed: Array = np.einsum("aqn,an->qn", a, t) * (-sign * t / (along * (along + across)))[:, None]
    mixed += a
    mixed *= 1 / across
    return mixed


def _largest_eigenvalue(matrices: Array) -> Array:
    """Bound it above by the eigenvalues' mean and spread (Wolkowicz and Styan 1980)."""
    d = len(matrices)
    mean = np.einsum("aa...->...", matrices) / d
    centred = matrices - np.multiply.outer(np.eye(d), mean)
    bound: Array = mean + np.sqrt(np.einsum("ab...,ab...->...", centred, centred) * (d - 1) / d)
    return np.maximum(bound, 0)


def _records(a: Array, kappa: Array, provable: Array) -> Array:
    """Lay the columns out for `screen_strip`, as (n_groups, 3 · n_dimensions + 2, GROUP)."""
    d, n_dimensions, n = a.shape
    # Rounding the factors and their dot products moves K by under (k + 2) u ‖A_i‖_F ‖A_j‖_F; the
    # rest covers the test itself, as elimination is backward stable.
    rounding = (n_dimensions + 24) * np.finfo(np.float32).epsneg
    slack = np.sqrt(rounding * np.maximum(np.einsum("aqn,aqn->n", a, a) + kappa, 1))
    table = np.zeros((3 * n_dimensions + 2, n), np.float32)
    for column in range(d):
        table[column:-2:3] = a[column]
    table[-2:] = np.sqrt(kappa), np.where(provable, slack, NEVER_PRUNED)
    return table.reshape(len(table), -1, GROUP).transpose(1, 0, 2)


def _aligned_stack(parts: list[Array]) -> Array:
    """Concatenate from the start of a cache line, so that no vector load straddles two."""
    memory = np.empty(sum(part.size for part in parts) + 16, np.float32)
    start = -memory.ctypes.data % 64 // memory.itemsize
    return np.concatenate(parts, out=memory[start : start - 16].reshape(-1, *parts[0].shape[1:]))
