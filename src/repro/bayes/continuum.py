"""The lead field between grid points, and how wrong it is there.

Around each point, a quadratic passes through its block and is fitted to its neighbours'. Blocks
are scaled to unit norm first: only their span matters, and the span varies more slowly.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.bayes.covariance import brain_covariance
from repro.bayes.kernels import Cells, Continuum
from repro.errors import InputError
from repro.inverse.blocks import block_svd
from repro.inverse.model import SourceModel

MAX_CELLS_PER_AXIS = 200


class SmoothModel(NamedTuple):
    """The interpolant of a `SourceModel`, in its whitened coordinates."""

    cells: Cells
    space: Continuum
    grid: KDTree  # of the cells' points
    indices: Array  # the model's index of each of those points
    norms: Array  # what each block was divided by
    error: Array  # (rank, rank) the covariance of the interpolation's error, per unit of power
    brain: Array  # (rank, rank) the covariance of sources everywhere

    @property
    def extent(self) -> float:
        """The points' RMS distance from their mean."""
        return float(np.sqrt(self.cells.points.var(axis=0).sum()))

    def transformed(self, matrix: Array) -> Continuum:
        """Return the interpolant of `matrix` times the lead field."""
        rows = self.space.blocks.reshape(-1, matrix.shape[1]) @ matrix.T.astype(np.float32)
        return self.space._replace(blocks=rows.reshape(len(self.norms), -1))

    def local(self, places: Array) -> tuple[Array, Array]:
        """Return the unit blocks (n, d, rank) at `places`, and their gradients (n, 3, d, rank)."""
        k, offsets = self._offsets(places)
        shape = (len(k), 9, self.space.axes.shape[1], len(self.brain))
        values = self.space.blocks[self.space.stencils[k]].astype(float)
        coefficients = self.space.fits[k] @ values
        blocks = values[:, 0] + np.einsum("nt,ntm->nm", _terms(offsets), coefficients)
        own_rank = self.space.axes[k].mT @ self.space.axes[k]
        gradients = coefficients.reshape(shape)[:, :3] / self.cells.radius
        return own_rank @ blocks.reshape(len(k), *shape[2:]), own_rank[:, None] @ gradients

    def blocks_at(self, places: Array) -> Array:
        """Return the whitened blocks (n, d, rank) at `places`, with their true norms."""
        k, offsets = self._offsets(places)
        logs = np.log(self.norms[self.space.stencils[k]])
        # A broken neighbour must not set the moment.
        logs = np.clip(logs, logs[:, :1] - 1, logs[:, :1] + 1)
        slopes = np.einsum("na,nas,ns->n", offsets, self.space.fits[k, :3], logs)
        blocks: Array = np.exp(logs[:, 0] + slopes)[:, None, None] * self.local(places)[0]
        return blocks

    def outward(self, places: Array) -> Array:
        """Return `places` as seen from the middle of the grid."""
        offsets: Array = places - (self.grid.mins + self.grid.maxes) / 2
        return offsets

    def within_reach(self, places: Array) -> Array:
        """Return the nearest places at which the interpolant is defined."""
        k, offsets = self._offsets(places)
        nearest: Array = self.grid.data[k] + self.cells.radius * offsets
        return nearest

    def _offsets(self, places: Array) -> tuple[Array, Array]:
        """Return the nearest points, and the offsets in radii: at most one, not to extrapolate."""
        distances, k = self.grid.query(places)
        return k, (places - self.grid.data[k]) / np.maximum(distances, self.cells.radius)[:, None]


def smooth_model(model: SourceModel) -> SmoothModel:
    """Build the interpolant on the distinct positions that give a signal."""
    if model.positions is None or model.positions.shape[1] > 3:
        raise InputError("uge-bayes needs the positions of the grid, in up to three dimensions")
    n_axes = model.positions.shape[1]
    audible = np.flatnonzero(model.svd.s[:, 0] > 0)
    _, firsts, twins = np.unique(model.positions[audible], True, True, axis=0)
    indices = audible[firsts]
    if len(indices) < len(audible) / 1.5:
        overlaps = model.svd.ut[audible] @ model.svd.ut[indices[twins]].mT
        if np.mean(np.sum(overlaps**2, axis=(1, 2)) < 0.9) > 0.25:
            raise InputError(
                "positions repeat with other lead fields: for uge-bayes, give a position's "
                "orientations as one block of columns (--components)"
            )
    if len(indices) < 8:
        raise InputError("uge-bayes needs at least 8 distinct positions with a lead field")
    points = np.pad(model.positions[indices], ((0, 0), (0, 3 - n_axes)))
    radius = 0.9 * float(np.median(KDTree(points).query(points, [n_axes + 2])[0]))

    cell_size = max(radius, np.ptp(points, axis=0).max() / MAX_CELLS_PER_AXIS)
    origin = points.min(axis=0) - 2.5 * cell_size
    cells = ((points - origin) / cell_size).astype(int)
    shape = cells.max(axis=0) + 3
    keys = np.ravel_multi_index(tuple(cells.T), tuple(shape))
    order = np.argsort(keys, kind="stable")
    indices, points = indices[order], points[order]
    starts = np.r_[0, np.cumsum(np.bincount(keys, minlength=shape.prod()))]

    grid = KDTree(points)
    stencils = grid.query(points, min((5, 13, 27)[n_axes - 1], len(points)))[1]
    offsets = (points[stencils[:, 1:]] - points[:, None]) / radius
    fits = _quadratic_fits(offsets, intercept=False)
    fits = np.concatenate([-fits.sum(axis=2, keepdims=True), fits], axis=2)
    norms = np.linalg.norm(model.svd.s[indices], axis=1)
    blocks = model.blocks[indices] / norms[:, None, None]
    space = Continuum(
        stencils=np.ascontiguousarray(stencils),
        fits=np.ascontiguousarray(fits, dtype=np.float32),
        blocks=blocks.reshape(len(points), -1).astype(np.float32),
        axes=np.ascontiguousarray(model.svd.v[indices].mT * (model.svd.s[indices, :, None] > 0)),
    )
    lattice = Cells(points, radius, n_axes, origin, float(cell_size), shape, starts)
    error = _error_covariance(blocks, stencils, offsets)
    return SmoothModel(lattice, space, grid, indices, norms, error, brain_covariance(model.blocks))


def _terms(offsets: Array) -> Array:
    first, second = np.triu_indices(3)
    return np.concatenate([offsets, offsets[..., first] * offsets[..., second]], axis=-1)


def _quadratic_fits(offsets: Array, *, intercept: bool) -> Array:
    """Return the weighted least-squares maps from values at `offsets` (n, k, 3) to coefficients."""
    terms = _terms(offsets)
    if intercept:
        terms = np.pad(terms, ((0, 0), (0, 0), (1, 0)), constant_values=1)
    weighted = terms.mT / (0.25 + np.sum(offsets**2, axis=2)[:, None]) ** 3
    # The ridge keeps flat neighbourhoods, as on a surface, from fixing what they cannot see.
    ridge = np.diag([0.0] * intercept + [1e-4] * 3 + [1e-3] * 6)
    return np.linalg.solve(weighted @ terms + ridge, weighted)


def _error_covariance(blocks: Array, stencils: Array, offsets: Array) -> Array:
    """Predict blocks from their neighbours alone, and pool what falls outside the prediction."""
    sample = slice(None, None, max(1, len(blocks) // 500))
    weights = _quadratic_fits(offsets[sample], intercept=True)[:, 0]
    predicted = block_svd(np.einsum("nk,nkam->nam", weights, blocks[stencils[sample, 1:]])).ut
    missed = blocks[sample] - blocks[sample] @ predicted.mT @ predicted
    # The worst are points on the rim, where leaving one out turns interpolation into extrapolation.
    sizes = np.sum(missed**2, axis=(1, 2))
    missed = missed[sizes <= np.quantile(sizes, 0.9)]
    rows = missed.reshape(-1, blocks.shape[2])
    covariance: Array = rows.T @ rows / len(missed)
    return covariance
