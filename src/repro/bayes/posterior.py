"""How likely an explanation is, and where each of its sources lies.

The signals are integrated out exactly, and the errors' levels are taken at their likeliest. The
places are integrated by Laplace's method, with each source's own Gaussian replaced by a sum over
points (as in Ruli, Sartori and Ventura 2016). So a source may have any shape of posterior.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.special import gammaln, logsumexp, ndtri

from repro.arrays import Array
from repro.bayes.constants import APART, N_DRAWS, N_ZONES
from repro.bayes.continuum import Space, even_points
from repro.bayes.misfit import Dipoles, Errors, Misfit
from repro.bayes.search import Fit, Likelihood


class Cloud(NamedTuple):
    """One source's posterior: `points`, their log likelihood over the best, and log weights."""

    points: Array
    log_likelihoods: Array
    log_weights: Array


class Explanation(NamedTuple):
    """The best `fit` of some sources, with a cloud for each, and whether the search `settled`."""

    likelihood: Likelihood
    fit: Fit
    clouds: list[Cloud]
    log_evidence: float
    settled: bool

    @property
    def places(self) -> Array:
        """The dipoles' places, of which a mirrored source has two."""
        return self.likelihood.space.dipoles(self.fit.places).reshape(-1, self.fit.places.shape[1])

    @property
    def dipoles(self) -> Dipoles:
        """The dipoles' bases and signals."""
        return _dipoles(self.fit, len(self.places))


def explain(space: Space, misfit: Misfit, fewer: Explanation | None = None) -> Explanation:
    """Explain the patterns by one source more than `fewer` has. Places and errors take turns."""
    size = 1 if fewer is None else len(fewer.fit.places) + 1
    sources, n_dipoles = np.arange(size), size * len(space.dipoles(space.points[0]))
    gammas = misfit.signal_variances(size * space.bases(space.probes[:1]).shape[1])

    def under(errors: Errors) -> Likelihood:
        return Likelihood(space, misfit.patterns.fields, errors, gammas)

    def refitted(fit: Fit, errors: Errors) -> tuple[float, Likelihood, Fit]:
        likelihood = under(misfit.fit(_dipoles(fit, n_dipoles), errors))
        fit = Fit(*(values[0] for values in likelihood.fit(fit.places[None])))
        return _log_peak(likelihood, fit), likelihood, fit

    # The errors of fewer sources have taken up the missing one, and may hide it. Plain ones do not.
    firsts = []
    for errors in [misfit.plain(), *([fewer.likelihood.errors] if fewer else [])]:
        likelihood = under(errors)
        starts = likelihood.starts(fewer and fewer.fit, sources[:-1], N_ZONES)
        firsts.append(refitted(likelihood.best(starts), errors))
    log_peak, likelihood, fit = max(firsts, key=lambda each: each[0])
    for _ in range(8):
        swaps = [likelihood.starts(fit, np.delete(sources, s), 2) for s in sources]
        moved = likelihood.best(np.vstack([fit.places[None], *swaps]))
        if settled := bool(fit.cost - moved.cost < 1):
            log_peak, fit = _log_peak(likelihood, moved), moved
            break
        after = refitted(moved, likelihood.errors)
        if settled := after[0] < log_peak:
            break
        log_peak, likelihood, fit = after

    clouds = [cloud(likelihood, fit, s) for s in range(size)]
    # The clouds' sums hold each source's own spread. This adds how the sources are tied together.
    ties = np.linalg.slogdet(_covariance(likelihood, fit))[1]
    ties -= sum(np.linalg.slogdet(_covariance(likelihood, fit, s))[1] for s in range(size))
    orders = gammaln(size + 1)
    log_evidence = log_peak + orders + ties / 2 + sum(logsumexp(x.log_weights) for x in clouds)
    return Explanation(likelihood, fit, clouds, float(log_evidence), settled)


def cloud(likelihood: Likelihood, fit: Fit, source: int, coarse: Cloud | None = None) -> Cloud:
    """Sum one source's likelihood over the probes, or over all points where `coarse` has weight.

    The grid cannot resolve a narrow peak, so points drawn from Laplace's Gaussian join in. Each
    point is weighed by the density of both kinds together, which is right for any width.
    """
    space, peak = likelihood.space, fit.places[source]
    grid, bases, n_grid, n_near = space.probes, likelihood.probes, len(space.probes), N_DRAWS // 128
    if coarse is not None:
        nearest = KDTree(coarse.points).query(space.points)[1]
        grid = np.flatnonzero(coarse.log_likelihoods[nearest] > -20)
        bases, n_grid, n_near = (
            likelihood.whitened(space.bases(grid)),
            len(space.points),
            8 * n_near,
        )
    root = np.linalg.cholesky(2 * _covariance(likelihood, fit, source))  # wider, for the tails
    near = peak + ndtri(even_points(n_near, space.n_axes)) @ root.T  # the first is the peak itself
    is_inside = np.linalg.norm(space.clip(near) - near, axis=1) < 1e-9 * space.extent
    near = np.vstack([peak, near[1:][is_inside[1:]]])
    near_bases = likelihood.whitened(space.local(near, slopes=False)[:, 0])
    others = np.delete(np.arange(len(fit.places)), source)
    costs = likelihood.scan(np.hstack([near_bases, bases]), fit, others)
    # Student's t, since the errors' level is fitted. Near the peak it is the Gaussian.
    dof = likelihood.data.size
    logs = -dof / 2 * np.log1p(np.maximum(costs - costs[0], -dof / 2) / dof)

    points = np.vstack([near, space.points[grid]])
    squares = np.sum(np.linalg.solve(root, (points - peak).T) ** 2, axis=0)
    gaussian = np.exp(-squares / 2) / np.prod(np.sqrt(2 * np.pi) * np.diag(root))
    volume = space.cell * len(space.points)
    return Cloud(points, logs - logs.max(), logs - np.log(n_grid + n_near * volume * gaussian))


def _log_peak(likelihood: Likelihood, fit: Fit) -> float:
    """Return the log likelihood of the places, with the signals integrated out."""
    rows = likelihood.whitened(fit.local[:, 0].reshape(-1, fit.local.shape[-1]))
    occam = np.linalg.slogdet(rows @ rows.mT + np.eye(rows.shape[1]))[1].sum()
    return float(likelihood.errors.log_scale - (fit.cost + occam) / 2)


def _covariance(likelihood: Likelihood, fit: Fit, source: int | None = None) -> Array:
    """Return Laplace's covariance of all places, or of one. It ends where the linear range does."""
    linear_range, n_axes = APART / 2 * likelihood.space.extent, fit.places.shape[1]
    whole = np.linalg.inv(fit.curvature + np.eye(len(fit.curvature)) / linear_range**2)
    own = slice(None) if source is None else slice(source * n_axes, (source + 1) * n_axes)
    return whole[own, own]


def _dipoles(fit: Fit, n_dipoles: int) -> Dipoles:
    size, n_values, _, rank = fit.local.shape
    local = fit.local.reshape(size, n_values, n_dipoles // size, -1, rank).swapaxes(1, 2)
    signals = fit.signals.reshape(len(fit.signals), n_dipoles, -1)
    return Dipoles(local.reshape(n_dipoles, n_values, -1, rank), signals)
