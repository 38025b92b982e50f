"""The places where a source may be, and its lead field there.

Around the nearest grid point, a quadratic passes through its block and is fitted to its
neighbours'. Blocks are scaled to unit norm first: only their span matters, and the span varies
more slowly.
"""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from repro.arrays import Array
from repro.bayes.constants import APART, DEEP_SHARE, N_PROBES
from repro.bayes.covariance import brain_covariance
from repro.errors import InputError
from repro.inverse.blocks import block_svd
from repro.inverse.model import SourceModel


class Continuum:
    """All places within `radius` of the `points`, which are the model's positions `indices`.

    `cell` is the volume that one point stands for, and `probes` are a few of the points. `brain` is
    the covariance of independent sources everywhere and `sheets` that of wide, coherent ones, both
    of mean variance 1. `error` is that of the interpolation, per unit of power.
    """

    def __init__(self, model: SourceModel) -> None:
        self.indices, self.points = _distinct_positions(model)
        n_points, self.n_axes = self.points.shape
        self.grid = KDTree(self.points)
        self.extent = float(np.sqrt(self.points.var(axis=0).sum()))
        self.probes = np.unique(np.linspace(0, n_points - 1, N_PROBES).astype(int))
        self.norms = np.linalg.norm(model.svd.s[self.indices], axis=1)
        self._blocks, self._svd = model.blocks, model.svd
        self._n_near = min((5, 13, 27)[self.n_axes - 1], n_points)

        some = self.points[self.probes]
        distances, near = self.grid.query(some, self._n_near)
        self.radius = 0.9 * float(np.median(distances[:, self.n_axes + 1]))
        cubes = some + self.radius * (2 * even_points(len(some), self.n_axes) - 1)
        gaps, owners = self.grid.query(cubes)
        is_own = (owners == self.probes) & (gaps < self.radius)
        self.cell = (2 * self.radius) ** self.n_axes * max(is_own.mean(), 1 / len(some))
        self.brain = brain_covariance(model.blocks)
        self.sheets = self._sheet_covariance()
        self.error = self._interpolation_error(near)

    def bases(self, chosen: Array) -> Array:
        """Return Uᵀ (n, d, rank) at some of the points."""
        return self._svd.ut[self.indices[chosen]]

    def local(self, places: Array, *, slopes: bool = True) -> Array:
        """Return Uᵀ at `places`, then its slope along each axis: (..., 1 + n_axes, d, rank)."""
        values, nearest = self._interpolate(places.reshape(-1, self.n_axes), slopes)
        _, s, v = (part[self.indices[nearest]] for part in self._svd)
        # The nearest point's S⁻¹Vᵀ leaves the block almost orthonormal.
        unmix = v.mT * (self.norms[nearest, None] / np.where(s > 0, s, np.inf))[:, :, None]
        return (unmix[:, None] @ values).reshape(*places.shape[:-1], *values.shape[1:])

    def blocks_at(self, places: Array) -> Array:
        """Return the whitened blocks (n, d, rank) at `places`, with their true norms."""
        shares, near = self._shares(places, slopes=False)
        logs = np.log(self.norms[near])
        logs = np.clip(logs, logs[:, :1] - 1, logs[:, :1] + 1)  # against a broken neighbour
        _, s, v = (part[self.indices[near[:, 0]]] for part in self._svd)
        own_rank = v * (s > 0)[:, None] @ v.mT
        unit_blocks = own_rank @ self._interpolate(places, slopes=False)[0][:, 0]
        return np.exp(shares @ logs[:, :, None]) * unit_blocks

    def clip(self, places: Array, radii: float = 1) -> Array:
        """Return the nearest places that lie within so many `radii` of a point."""
        distances, nearest = self.grid.query(places)
        shares = radii * self.radius / np.maximum(distances, radii * self.radius)
        return self.points[nearest] + shares[..., None] * (places - self.points[nearest])

    def dipoles(self, places: Array) -> Array:
        """Return the dipoles (..., 1, n_axes) that each place stands for."""
        return places[..., None, :]

    def is_deep(self, place: Array) -> bool:
        """Tell whether the field at `place` is among the broadest DEEP_SHARE of the grid's."""
        broadest = np.linalg.eigh(self.brain)[1][:, -3:]
        bases = self.bases(np.r_[self.grid.query(place)[1], self.probes])
        own, *others = np.sum((bases @ broadest) ** 2, axis=(1, 2))
        return bool(own > np.quantile(others, 1 - DEEP_SHARE))

    def _interpolate(self, places: Array, slopes: bool) -> tuple[Array, Array]:
        """Return unit blocks and maybe their slopes, and each place's nearest point."""
        shares, near = self._shares(places, slopes)
        columns = np.broadcast_to(self.indices[near][:, None], shares.shape).ravel()
        starts = np.arange(0, shares.size + 1, self._n_near)
        weights = (shares / self.norms[near][:, None]).ravel()
        mixing = sparse.csr_array((weights, columns, starts), (len(starts) - 1, len(self._blocks)))
        values = mixing @ self._blocks.reshape(len(self._blocks), -1)
        return values.reshape(*shares.shape[:2], *self._blocks.shape[1:]), near[:, 0]

    def _shares(self, places: Array, slopes: bool) -> tuple[Array, Array]:
        """Return the weights (n, 1 or 1 + n_axes, n_near) of the points near each place."""
        near = self.grid.query(places, self._n_near)[1]
        anchors = self.points[near[:, :1]]
        fits = _quadratic_fits((self.points[near[:, 1:]] - anchors) / self.radius, intercept=False)
        offsets = (places[:, None] - anchors) / self.radius
        terms = _terms(offsets)
        if slopes:  # a central difference is exact for a quadratic
            steps = np.eye(self.n_axes) / 2
            changes = (_terms(offsets + steps) - _terms(offsets - steps)) / self.radius
            terms = np.hstack([terms, changes])
        shares = terms @ fits
        shares = np.concatenate([-shares.sum(axis=2, keepdims=True), shares], axis=2)
        shares[:, 0, 0] += 1
        return shares, near

    def _sheet_covariance(self) -> Array:
        """Pool the fields of blobs of parallel dipoles, which fall off over the distance APART."""
        squares = cdist(self.points[self.probes[::4]], self.points, "sqeuclidean")
        weights = np.zeros((len(squares), len(self._blocks)))
        weights[:, self.indices] = np.exp(-squares / (2 * (APART * self.extent) ** 2))
        weights[:, self.indices] *= np.minimum(np.quantile(self.norms, 0.98) / self.norms, 1)
        fields = weights @ self._blocks.reshape(len(self._blocks), -1)
        covariance = gram(fields.reshape(-1, self._blocks.shape[2]))
        return covariance / np.diag(covariance).mean()

    def _interpolation_error(self, near: Array) -> Array:
        """Predict blocks from their neighbours alone, and pool what falls outside the span."""
        offsets = (self.points[near[:, 1:]] - self.points[near[:, :1]]) / self.radius
        weights = _quadratic_fits(offsets, intercept=True)[:, 0] / self.norms[near[:, 1:]]
        own, *others = self.indices[near.T]
        guesses = sum(
            w[:, None, None] * self._blocks[k] for w, k in zip(weights.T, others, strict=True)
        )
        predicted = block_svd(np.asarray(guesses)).ut
        blocks = self._blocks[own] / self.norms[near[:, :1, None]]
        missed = blocks - blocks @ predicted.mT @ predicted
        # The worst are on the rim, where leaving a point out turns this into extrapolation.
        sizes = np.sum(missed**2, axis=(1, 2))
        missed = missed[sizes <= np.quantile(sizes, 0.9)]
        return gram(missed) / len(missed)


class Mirrored:
    """A pair of dipoles as one source with twice the columns, on one side of the midline."""

    def __init__(self, whole: Continuum, axis: int) -> None:
        self._whole, self._axis, self._midline = whole, axis, whole.points[:, axis].mean()
        self.n_axes, self.extent, self.cell = whole.n_axes, whole.extent, whole.cell
        self._least = self._midline + APART * whole.extent
        members = np.flatnonzero(whole.points[:, axis] > self._least)
        self.points = whole.points[members]
        self.probes = np.flatnonzero(np.isin(members, whole.probes))

    def dipoles(self, places: Array) -> Array:
        """Return each place and its mirror image, (..., 2, n_axes)."""
        twins = places.copy()
        twins[..., self._axis] = 2 * self._midline - twins[..., self._axis]
        return np.stack([places, twins], axis=-2)

    def bases(self, chosen: Array) -> Array:
        """Return both dipoles' Uᵀ (n, 2d, rank) at some of the points."""
        return self.local(self.points[chosen], slopes=False)[:, 0]

    def local(self, places: Array, *, slopes: bool = True) -> Array:
        """As `Continuum.local`, with the twin's rows after the dipole's own."""
        values = self._whole.local(self._whole.clip(self.dipoles(places), 2), slopes=slopes)
        own, twin = np.moveaxis(values, -4, 0)
        if slopes:
            twin[..., 1 + self._axis, :, :] *= -1
        return np.concatenate([own, twin], axis=-2)

    def clip(self, places: Array, radii: float = 1) -> Array:
        """As `Continuum.clip`, and far enough from the midline to be two sources."""
        places = self._whole.clip(places, radii)
        places[..., self._axis] = np.maximum(places[..., self._axis], self._least)
        return places


Space = Continuum | Mirrored


def mirrored(whole: Continuum) -> Mirrored | None:
    """Return the pairs about the grid's midline, or None if it has none.

    Left and right lie along x, or along y in CTF's frame. A grid that is symmetric in both gets x.
    """
    if whole.n_axes < 3:
        return None
    spaces = [Mirrored(whole, axis) for axis in (0, 1)]
    twins = [space.dipoles(whole.points[whole.probes])[:, 1] for space in spaces]
    strays = [np.mean(whole.grid.query(x)[0] > 2 * whole.radius) for x in twins]
    axis = int(strays[1] + 0.01 < strays[0])
    return spaces[axis] if strays[axis] < 0.1 and len(spaces[axis].probes) else None


def even_points(n_points: int, n_axes: int) -> Array:
    """Return points that fill the unit cube more evenly than random ones (Richtmyer's)."""
    return (0.5 + np.arange(n_points)[:, None] * np.sqrt([2, 3, 5, 7, 11][:n_axes])) % 1


def gram(rows: Array) -> Array:
    """Return Σ r rᵀ over all rows r of an array (..., rank)."""
    flat = rows.reshape(-1, rows.shape[-1])
    return flat.T @ flat


def _distinct_positions(model: SourceModel) -> tuple[Array, Array]:
    """Return the indices and places of the positions that give a signal, each place once."""
    if model.positions is None or model.positions.shape[1] > 3:
        raise InputError("uge-bayes needs the positions of the grid, in up to three dimensions")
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
    # In a tree's order neighbours follow one another, so every n-th point is an even sample.
    indices = indices[KDTree(model.positions[indices], leafsize=1).indices]
    return indices, model.positions[indices]


def _terms(offsets: Array) -> Array:
    n_axes = offsets.shape[-1]
    products = [offsets[..., [axis]] * offsets[..., axis:] for axis in range(n_axes)]
    return np.concatenate([offsets, *products], axis=-1)


def _quadratic_fits(offsets: Array, *, intercept: bool) -> Array:
    """Return the weighted least-squares maps from values at `offsets` to coefficients."""
    terms, n_axes = _terms(offsets), offsets.shape[-1]
    # The ridge keeps flat neighbourhoods, as on a surface, from fixing what they cannot see.
    ridge = [1e-4] * n_axes + [1e-3] * (terms.shape[-1] - n_axes)
    if intercept:
        terms, ridge = np.pad(terms, ((0, 0), (0, 0), (1, 0)), constant_values=1), [0, *ridge]
    weighted = terms.mT / (0.25 + np.sum(offsets**2, axis=2)[:, None]) ** 3
    return np.linalg.inv(weighted @ terms + np.diag(ridge)) @ weighted
