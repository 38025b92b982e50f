"""What the dipoles do not explain: noise, and the errors of the sensors and of the head.

No mesh is needed. In a wrong head, each sensor sees a source as if it were a little elsewhere and a
little turned, and neighbouring sensors agree in this. That needs only the lead field's gradient,
and which sensors are neighbours shows in the correlation of its rows.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from repro.arrays import Array
from repro.bayes.constants import (
    APART,
    LEVEL_SPREADS,
    NEAR,
    OUTLYING,
    PATCH_MM,
    SENSOR_DOF,
    WIDE,
    HeadError,
)
from repro.bayes.continuum import Continuum, gram
from repro.bayes.covariance import colouring
from repro.bayes.patterns import Patterns

NOISE, SENSORS, DIFFUSE, HEAD = range(4)  # the terms of a pattern's covariance


class Dipoles(NamedTuple):
    """`local` (N, 1 + n_axes, d, rank) as a space gives it, and the `signals` w (..., N, d)."""

    local: Array
    signals: Array

    def changes(self) -> Array:
        """Return each dipole's field and its slopes, (..., N, 1 + n_axes, rank)."""
        return (self.signals[..., None, None, :] @ self.local)[..., 0, :]


class Errors(NamedTuple):
    """`white` (K, n, rank) whitens each pattern's misfit, whose terms have `levels` (K, n_terms).

    `log_scale` is the whiteners' log determinant plus the levels' log prior.
    """

    white: Array
    levels: Array
    log_scale: float


class HeadTerms:
    """The covariances of a lead field's errors, in the model's coordinates."""

    def __init__(self, space: Continuum, whitener: Array) -> None:
        self.space, self._whitener, self._colour = space, whitener, colouring(whitener)
        brain = self._colour @ space.brain @ self._colour.T
        std = np.sqrt(np.diag(brain)) + 1e-300
        distance = np.maximum(1 - brain / std / std[:, None], 0)
        self._near, self._wide = np.exp(-distance / NEAR), np.exp(-distance / WIDE)
        # An error of each sensor, in proportion to the field that it usually sees.
        self.sensors = whitener * std / np.linalg.norm(whitener * std)

    def covariance(self, dipoles: Dipoles, shared_mm: float, turn: float) -> Array:
        """Return the errors of the head, of the interpolation, and of taking patches for points."""
        changes, (n_dipoles, _, d, rank) = dipoles.changes(), dipoles.local.shape
        norms = np.linalg.norm(changes[:, :1], axis=2, keepdims=True)
        turns = norms * dipoles.local[:, 0] / np.sqrt(d)
        at_sensors = shared_mm**2 * self._wide * gram(changes[:, 1:] @ self._colour.T)
        at_sensors += turn**2 * self._near * gram(turns @ self._colour.T)
        # A quadrupole counts without the part that a dipole's place and moment can take up.
        own = np.linalg.qr(np.hstack([dipoles.local[:, 0], changes[:, 1:]]).mT)[0]
        quadrupoles = norms * dipoles.local[:, 1:].reshape(n_dipoles, -1, rank) / np.sqrt(d)
        # On a small or unitless grid, such as a unit disk, a patch is as small in proportion.
        patch = min(PATCH_MM, self.space.extent / 50)
        total = patch**2 * gram(quadrupoles - quadrupoles @ own @ own.mT)
        total += np.sum(norms**2) * self.space.error
        return total + self._whitener @ at_sensors @ self._whitener.T


class Misfit:
    """The covariance of each pattern's misfit, as a sum of terms whose levels are fitted to it.

    `background` is the power of unseen brain activity over the noise's, and `is_known` says that a
    baseline has shown the noise's level. `noise_share` of the patterns' power is noise, of which
    a dipole's place and moment fit `chance_share`.
    """

    def __init__(
        self,
        head: HeadTerms,
        error: HeadError,
        patterns: Patterns,
        background: float,
        is_known: bool,
    ) -> None:
        self.head, self.error, self.patterns, self._background = head, error, patterns, background
        self._spreads = np.delete(LEVEL_SPREADS, int(is_known))
        white, rank = patterns.white, patterns.white.shape[1]
        self._data, self._sensors = patterns.fields @ white.T, white @ head.sensors
        self._diffuse = self._spread_out = white @ head.space.brain @ white.T / rank
        self._powers = np.sum(patterns.fields**2, axis=1)
        self._noise_powers = patterns.noise * np.trace(np.linalg.inv(white @ white.T))
        self.noise_share = self._noise_powers.sum() / self._powers.sum()
        self.chance_share = self.noise_share * 2 * head.space.n_axes / len(white)

        # A few sensors are far worse than the rest. They are weighed before any dipole is fitted,
        # or dipoles would be drawn to them.
        self._even = self._uneven = gram(self._sensors.T)
        self.widespread, weights = self.fit(), np.ones(self._sensors.shape[1])
        is_outlying = np.ones(len(weights), bool)
        for _ in range(4):
            seen = self.widespread.white[0] @ head.sensors
            scores = seen.T @ self.widespread.white[0] @ patterns.fields[0]
            squares = weights * scores**2 / (np.sum(seen**2, axis=0) + 1e-300)
            weights = np.where(is_outlying, (SENSOR_DOF + squares) / (SENSOR_DOF + 1), weights)
            self._uneven = (self._sensors * weights) @ self._sensors.T
            self.widespread = self.fit(start=self.widespread)
            # To go on with the others would wear down the peak over a shallow source.
            if not (is_outlying := squares > OUTLYING**2).any():
                break

    def signal_variances(self, n_columns: int) -> Array:
        """Return the prior variance γ of w in each pattern: an even share of its signal's power."""
        least = self._noise_powers / self._data.shape[1]
        return np.maximum((self._powers - self._noise_powers) / n_columns, least)

    def fit(self, dipoles: Dipoles | None = None, start: Errors | None = None) -> Errors:
        """Fit the levels to what `dipoles` leave. With none, the diffuse field is the signal."""
        whites, levels, log_scale = [], [], 0.0
        for j, data in enumerate(self._data):
            terms, free = self._terms(j, dipoles), self._freedom(j, dipoles)
            spreads, logs = self._spreads[: len(terms)], np.zeros(len(terms))
            if start is not None and start.levels.shape[1] == len(terms):
                logs = np.log(start.levels[j])
            logs = _likeliest_levels(data, terms, free, logs, spreads)
            root = _inverse_cholesky(np.tensordot(np.exp(logs), terms, 1))
            log_scale += np.log(np.diag(root)).sum() - np.sum((logs / spreads) ** 2) / 2
            whites.append(root @ self.patterns.white)
            levels.append(np.exp(logs))
        return Errors(np.array(whites), np.array(levels), log_scale)

    def log_evidence_without_dipoles(self) -> float:
        """Return that of sources everywhere, or of wide sheets of them if these fit better."""
        sheets, white = copy(self), self.patterns.white
        sheets._spread_out = white @ self.head.space.sheets @ white.T / white.shape[1]
        logs = []
        for errors in (self.widespread, sheets.fit(start=self.widespread)):
            residuals = np.einsum("knm,km->kn", errors.white, self.patterns.fields)
            logs.append(errors.log_scale - np.sum(residuals**2) / 2)
        return float(max(logs))

    def plain(self) -> Errors:
        """Return the errors of a plain dipole fit: the noise, and a tenth of the power as white."""
        eye, sizes = np.eye(len(self._even)), zip(self.patterns.noise, self._powers, strict=True)
        roots = [_inverse_cholesky(n * eye + power / 10 * self._uneven) for n, power in sizes]
        return Errors(np.array(roots) @ self.patterns.white, np.empty((len(roots), 0)), 0.0)

    def without_brain(self) -> Array:
        """Return a whitener of the first pattern's noise, with any excess that is no brain's."""
        terms, levels = self._terms(0, None), self.widespread.levels[0]
        terms[SENSORS] = self._powers[0] * self.error.sensor**2 * self._even
        covariance = np.tensordot(levels[:DIFFUSE], terms[:DIFFUSE], 1)
        covariance += self._background * self._noise_powers[0] * self._diffuse
        return _inverse_cholesky(covariance) @ self.patterns.white

    def if_sensors_were_good(self, j: int, dipoles: Dipoles | None, errors: Errors) -> Array:
        """Return a whitener of pattern j as a whole, with no allowance for single sensors."""
        terms = self._terms(j, dipoles)
        terms[SENSORS] = self._powers[j] * self.error.sensor**2 * self._even
        covariance = np.tensordot(errors.levels[j], terms, 1) + self._freedom(j, dipoles)
        return _inverse_cholesky(covariance) @ self.patterns.white

    def _terms(self, j: int, dipoles: Dipoles | None) -> Array:
        """Return the terms (n_terms, n, n) of pattern j, at the levels that are expected."""
        power, error, white = self._powers[j], self.error, self.patterns.white
        terms = [
            self.patterns.noise[j] * np.eye(len(white)),
            power * error.sensor**2 * self._uneven,
            (power * error.diffuse**2 + self._background * self._noise_powers[j]) * self._diffuse,
        ]
        if dipoles is None:
            terms[DIFFUSE] += power * self._spread_out
        else:
            own = Dipoles(dipoles.local, dipoles.signals[j])
            terms.append(white @ self.head.covariance(own, error.shared_mm, error.turn) @ white.T)
        return np.array(terms)

    def _freedom(self, j: int, dipoles: Dipoles | None) -> Array:
        """Return the covariance of what the dipoles' moments and places can take up."""
        if dipoles is None:
            return np.zeros(1)
        gamma, white = self.signal_variances(dipoles.signals[j].size)[j], self.patterns.white
        slopes = APART / 2 * self.head.space.extent * dipoles.changes()[j, :, 1:]
        return gamma * gram(dipoles.local[:, 0] @ white.T) + gram(slopes @ white.T)


def _likeliest_levels(
    data: Array, terms: Array, fixed: Array, logs: Array, spreads: Array
) -> Array:
    """Maximise N(data; 0, Σ e^logs terms + fixed) N(logs; 0, spreads²), by average information.

    The noise does not fall below what is known of it.
    """
    for _ in range(30):
        scaled = np.exp(logs)[:, None, None] * terms
        precision = gram(_inverse_cholesky(scaled.sum(axis=0) + fixed))
        pulls = scaled @ (precision @ data)
        found = pulls @ (precision @ data)
        expected = scaled.reshape(len(logs), -1) @ precision.ravel()
        gradient = (found - expected) / 2 - logs / spreads**2
        curvature = pulls @ precision @ pulls.T / 2
        curvature += np.diag(np.maximum(expected - found, 0) / 2 + 1 / spreads**2)
        free, step = np.ones(len(logs), bool), np.zeros(len(logs))
        free[NOISE] = logs[NOISE] > 0 or gradient[NOISE] > 0
        step[free] = np.linalg.solve(curvature[np.ix_(free, free)], gradient[free])
        logs = logs + step / max(1, np.abs(step).max() / 2)
        logs[NOISE] = max(logs[NOISE], 0)
        if step @ gradient < 0.01:
            break
    return logs


def _inverse_cholesky(covariance: Array) -> Array:
    # Terms may differ by more than the digits of a float, as for data without noise.
    floor = 1e-14 * np.trace(covariance) * np.eye(len(covariance))
    return lapack.dtrtri(np.linalg.cholesky(covariance + floor), lower=True)[0]
