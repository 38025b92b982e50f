"""What the lead field gets wrong: a covariance for the residual, and a shift that leaves none.

No mesh is needed. In a wrong head, each sensor sees a source as if it were a little elsewhere and a
little turned, and neighbouring sensors agree in this. That needs only the lead field's gradient,
and which sensors are neighbours shows in the correlation of its rows.
"""

from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.bayes.continuum import SmoothModel
from repro.bayes.covariance import colouring

# In 1 − correlation, which is about 0.1 between neighbours of the 10-10 cap.
NEAR, WIDE = 0.1, 0.5
# A patch of cortex 1 cm across adds a quadrupole of about this length times its moment.
PATCH_MM = 1.2
# The covariance is fitted to the sources found so far, but must not rule out others.
ANY_SOURCE_SHARE = 0.25
# Real sensors differ in gain and contact, which no head model shows: this share of the field's RMS.
SENSOR_ERROR = 0.03
# Of the shift's variance. A source shifted off the grid leaves a residual after all.
OFF_GRID_SHARE = 0.2


class HeadError(NamedTuple):
    """Standard deviations, from `repro bench head-error`. The first four make the covariance."""

    own_mm: float  # the source's apparent shift, for each sensor on its own
    shared_mm: float  # the same, shared by a wide area of sensors
    turn: float  # the moment's relative error, shared by neighbours
    diffuse: float  # a field as of sources everywhere, over the signal
    shift_mm: float  # the shift that all sensors agree on, along each axis
    stretch: float  # the same along the radius, as a share of it: the skull's doing, in EEG


HEAD_ERRORS = {
    "none": HeadError(0, 0, 0, 0, 0, 0),
    "individual": HeadError(0.8, 1.2, 0.03, 0.02, 2.9, 0.09),
    "template": HeadError(0.9, 4.2, 0.045, 0.08, 5.8, 0.11),
}


class Dipoles(NamedTuple):
    """Unit `blocks` (n, d, rank), their `gradients` (n, 3, d, rank), and `moments` (n, d)."""

    blocks: Array
    gradients: Array
    moments: Array

    def fields(self) -> Array:
        """Return (n, rank)."""
        fields: Array = np.einsum("nd,ndm->nm", self.moments, self.blocks)
        return fields

    def slopes(self) -> Array:
        """Return the fields' change per mm, (n, 3, rank)."""
        slopes: Array = np.einsum("nd,nadm->nam", self.moments, self.gradients)
        return slopes


def any_dipoles(smooth: SmoothModel) -> Dipoles:
    """Return dipoles all over the grid, along each axis in turn."""
    points = smooth.cells.points
    blocks, gradients = smooth.local(points[:: 1 + len(points) // 600])
    d = blocks.shape[1]
    return Dipoles(blocks, gradients, np.eye(d)[np.arange(len(blocks)) % d])


class SensorErrors:
    """The covariances of a lead field's errors, in whitened coordinates and per unit of power."""

    def __init__(self, smooth: SmoothModel, whitener: Array, error: HeadError) -> None:
        self._smooth, self._whitener, self._error = smooth, whitener, error
        self._colour = colouring(whitener)
        brain = self._colour @ smooth.brain @ self._colour.T
        std = np.sqrt(np.diag(brain)) + 1e-300
        distance = np.maximum(1 - brain / std / std[:, None], 0)
        self._uneven = (whitener * std**2) @ whitener.T / len(whitener)
        self._near, self._wide = np.exp(-distance / NEAR), np.exp(-distance / WIDE)

    def terms(self, dipoles: Dipoles) -> Array:
        """Return the four covariances (4, rank, rank) that a `HeadError` weighs."""
        norms = np.linalg.norm(dipoles.fields(), axis=1)
        slopes = _gram(dipoles.slopes() @ self._colour.T)
        blocks = _gram(norms[:, None, None] * dipoles.blocks @ self._colour.T)
        at_sensors = np.array([np.diag(np.diag(slopes)), self._wide * slopes, self._near * blocks])
        white = self._whitener @ at_sensors @ self._whitener.T / np.sum(norms**2)
        return np.array([*white, self._smooth.brain / len(self._whitener)])

    def covariance(self, dipoles: Dipoles, transform: Array) -> Array:
        """Return the errors of the head, of the interpolation, and of taking patches for points.

        Both the coordinates and the unit of power are those after `transform`.
        """
        # On a small or unitless grid, such as a unit disk, a patch is as small in proportion.
        patch = min(PATCH_MM, self._smooth.extent / 50)
        total = np.tensordot(np.square(self._error[:4]), self.terms(dipoles), 1)
        total += self._smooth.error + patch**2 * _quadrupoles(dipoles)
        fields, off_grid = dipoles.fields(), OFF_GRID_SHARE * self._error.shift_mm**2
        total += off_grid * _gram(dipoles.slopes()) / np.sum(fields**2)
        total += any(self._error) * SENSOR_ERROR**2 * self._uneven
        gain = np.sum((fields @ transform.T) ** 2) / np.sum(fields**2)
        covariance: Array = transform @ total @ transform.T / gain
        return covariance


def displaced(
    places: Array, error: HeadError, smooth: SmoothModel, rng: np.random.Generator
) -> Array:
    """Move each of `places` (n, ..., 3) by a draw of the error that leaves no residual."""
    shift = error.shift_mm * np.sqrt(1 - OFF_GRID_SHARE) * rng.standard_normal(places.shape)
    shift[..., smooth.cells.n_axes :] = 0
    stretch = error.stretch * rng.standard_normal((*places.shape[:-1], 1))
    moved: Array = places + shift + stretch * smooth.outward(places)
    return moved


def _quadrupoles(dipoles: Dipoles) -> Array:
    """Pool the quadrupoles' fields, less the part that a dipole's place and moment can take up."""
    n, rank = len(dipoles.moments), dipoles.blocks.shape[2]
    norms = np.linalg.norm(dipoles.fields(), axis=1)
    own = np.linalg.qr(np.hstack([dipoles.blocks, dipoles.slopes()]).mT)[0]
    fields = norms[:, None, None] * dipoles.gradients.reshape(n, -1, rank)
    covariance: Array = _gram(fields - fields @ own @ own.mT) / np.sum(norms**2)
    return covariance


def _gram(rows: Array) -> Array:
    flat = rows.reshape(-1, rows.shape[-1])
    gram: Array = flat.T @ flat
    return gram
