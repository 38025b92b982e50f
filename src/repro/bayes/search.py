"""The places of N sources that explain the patterns best, for given errors.

Pattern j is y_j = Σ_s U(x_s) w_sj + e_j, with w_sj ~ N(0, γ_j I) and e_j white once whitened. The
cost of the places x_s is the least Σ_j ‖e_j‖² + ‖w_j‖² / γ_j.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.bayes.constants import APART, N_PROBES, N_ZONES
from repro.bayes.continuum import Space
from repro.bayes.misfit import Dipoles, Errors


class Fit(NamedTuple):
    """Sources at `places` (N, n_axes), or a stack of such sets along a further first axis.

    `local` and `signals` are those of `Dipoles`. `curvature` and `descent` are half of the cost's
    Gauss-Newton Hessian and of its negative gradient.
    """

    places: Array
    cost: Array
    local: Array
    signals: Array
    curvature: Array
    descent: Array


class Likelihood:
    """The patterns `fields` (K, rank), as sources in `space` with variances `gammas` see them."""

    def __init__(self, space: Space, fields: Array, errors: Errors, gammas: Array) -> None:
        self.space, self.errors, self.gammas = space, errors, gammas
        self.data = np.einsum("knm,km->kn", errors.white, fields)

    def whitened(self, rows: Array) -> Array:
        """Return `rows` (..., rank) for each pattern, (K, ..., n), and times √γ."""
        white = np.sqrt(self.gammas)[:, None, None] * self.errors.white
        flat = rows.reshape(-1, rows.shape[-1]) @ white.mT
        return flat.reshape(len(white), *rows.shape[:-1], white.shape[1])

    @cached_property
    def probes(self) -> Array:
        """The whitened bases of the space's probes."""
        return self.whitened(self.space.bases(self.space.probes))

    def fit(self, places: Array) -> Fit:
        """Fit the signals for each set of `places` (n_sets, N, n_axes)."""
        local, (n_sets, size, n_axes) = self.space.local(places), places.shape
        rank = local.shape[-1]
        rows = self.whitened(local[:, :, 0].reshape(n_sets, -1, rank))
        inverse = np.linalg.inv(rows @ rows.mT + np.eye(rows.shape[2]))
        data = self.data[:, None, :, None]
        scaled = inverse @ (rows @ data)
        residual = data - rows.mT @ scaled
        cost = np.sum(residual**2, axis=(0, 2, 3)) + np.sum(scaled**2, axis=(0, 2, 3))
        n_patterns, roots = len(rows), np.sqrt(self.gammas)[:, None, None, None]
        signals = roots * scaled.reshape(n_patterns, n_sets, size, -1)
        flat = Dipoles(local, signals).changes()[:, :, :, 1:].reshape(n_patterns, -1, rank)
        slopes = (flat @ self.errors.white.mT).reshape(n_patterns, n_sets, size * n_axes, -1)
        overlaps = slopes @ rows.mT
        curvature = np.sum(slopes @ slopes.mT - overlaps @ inverse @ overlaps.mT, axis=0)
        descent = np.sum(slopes @ residual, axis=0)
        return Fit(places, cost, local, signals.swapaxes(0, 1), curvature, descent)

    def best(self, starts: Array) -> Fit:
        """Descend from each set of places, and return the best end.

        At first sources may stray a little off the grid, so that they can cross its folds.
        """
        loose = self._descend(starts.copy(), radii=2)
        leader = Fit(*(values[loose.cost.argmin()] for values in loose))
        landed = leader.places.copy()
        for source, place in enumerate(leader.places):  # on the best of the points around it
            near = np.argsort(np.sum((self.space.points - place) ** 2, axis=1))[: N_PROBES // 10]
            others = np.delete(np.arange(len(landed)), source)
            costs = self.scan(self.whitened(self.space.bases(near)), leader, others)
            landed[source] = self.space.points[near[costs.argmin()]]
        clipped = self.space.clip(loose.places[np.argsort(loose.cost)[:2]])
        fit = self._descend(np.vstack([starts[:1], landed[None], clipped]), radii=1)
        return Fit(*(values[fit.cost.argmin()] for values in fit))

    def starts(self, fit: Fit | None, others: Array, count: int) -> Array:
        """Return sets of the `others` of `fit` and one more source, each in another zone."""
        points = self.space.points[self.space.probes]
        order = np.argsort(self.scan(self.probes, fit, others))
        best = order[np.sort(np.unique(_zones(points)[order], return_index=True)[1])][:count]
        kept = np.empty((0, points.shape[1])) if fit is None else fit.places[others]
        return np.array([np.vstack([kept, point]) for point in points[best]])

    def scan(self, bases: Array, fit: Fit | None, others: Array) -> Array:
        """Return the cost of a source with each of the whitened `bases` (K, n_points, d, n).

        Beside it are the `others` of `fit`, which may change their signals and move a little.
        """
        n_patterns, n_points, d, n = bases.shape
        eye, flat = np.eye(n_patterns), bases.reshape(n_patterns, -1, n)
        apart = np.einsum("kpab,kl->pkalb", bases @ bases.mT + np.eye(d), eye)
        grams = apart.reshape(n_points, n_patterns * d, -1)

        def products(vectors: Array) -> Array:  # of all patterns' bases with (K, n, n_vectors)
            values = (flat @ vectors).reshape(n_patterns, n_points, d, -1)
            return values.swapaxes(0, 1).reshape(n_points, n_patterns * d, -1)

        fits, energy = products(self.data[:, :, None]), np.sum(self.data**2)
        if fit is not None and len(others):
            own = self.whitened(fit.local[others, 0]).reshape(n_patterns, -1, n)
            slopes = Dipoles(fit.local, fit.signals).changes()[:, others, 1:]
            slopes = slopes.reshape(n_patterns, -1, slopes.shape[-1]) @ self.errors.white.mT
            rows = np.vstack(
                [
                    np.einsum("kan,kl->kaln", own, eye).reshape(-1, n_patterns * n),
                    APART / 2 * self.space.extent * np.hstack(list(slopes)),
                ]
            )
            _, strengths, rows = np.linalg.svd(rows, full_matrices=False)
            rows *= (strengths / np.hypot(1, strengths))[:, None]
            taken, overlaps = rows @ self.data.ravel(), products(rows.T.reshape(n_patterns, n, -1))
            grams, fits = grams - overlaps @ overlaps.mT, fits - overlaps @ taken[:, None]
            energy -= taken @ taken
        return energy - np.sum(fits * np.linalg.solve(grams, fits), axis=(1, 2))

    def _descend(self, places: Array, radii: float) -> Fit:
        """Take Levenberg-Marquardt steps for all sets at once, until none has hope to gain."""
        fit, extent = self.fit(places), self.space.extent
        damping, active = np.ones(len(places)), np.arange(len(places))
        for _ in range(15):
            descent = fit.descent[active]
            ridges = (
                damping[active] * (np.linalg.norm(descent, axis=(1, 2)) / 3 + 1 / extent) / extent
            )
            curvature = fit.curvature[active] + ridges[:, None, None] * np.eye(descent.shape[1])
            steps = np.linalg.solve(curvature, descent)
            moved = fit.places[active] + steps.reshape(-1, *places.shape[1:])
            tried = self.fit(self.space.clip(moved, radii))
            gains = fit.cost[active] - tried.cost
            for old, new in zip(fit, tried, strict=True):
                old[active[gains > 0]] = new[gains > 0]
            damping[active] *= np.where(gains > 0, 0.3, 8)
            hopes = np.where(gains > 0, gains, np.sum(steps * descent, axis=(1, 2)))
            active = active[hopes > 0.02 * (1 + fit.cost[active] - fit.cost.min())]
            if not len(active):
                break
        return fit


def _zones(points: Array) -> Array:
    """Label each point by the nearest of N_ZONES points: the middle, then ever the furthest."""
    gaps, labels = np.full(len(points), np.inf), np.zeros(len(points), int)
    seed = points.mean(axis=0)
    for label in range(N_ZONES):
        distances = np.linalg.norm(points - seed, axis=1)
        labels[distances < gaps], gaps = label, np.minimum(gaps, distances)
        seed = points[gaps.argmax()]
    return labels
