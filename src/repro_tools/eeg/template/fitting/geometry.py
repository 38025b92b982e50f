"""Spheres, point-set alignment, and a smooth model of a scalp."""

import itertools
from dataclasses import dataclass

import numpy as np

from repro.arrays import Array

_DEGREE = 8  # of the polynomial in the direction that gives the scalp's radius
_POWERS = np.array(
    [p for p in itertools.product(range(_DEGREE + 1), repeat=3) if sum(p) in (_DEGREE - 1, _DEGREE)]
)
_STIFFNESS = 100.0  # mm²: a set thinner than about 10 mm is not stretched across its plane


@dataclass(frozen=True)
class Scalp:
    """A star-shaped surface in mm: its distance from `centre`, as a function of the direction."""

    centre: Array
    coefficients: Array

    @classmethod
    def through(cls, points: Array) -> "Scalp":
        """Return the smooth surface that runs closest to `points`."""
        centre = fit_sphere(points)[0]
        offsets = points - centre
        return cls(centre, np.linalg.lstsq(_monomials(offsets), lengths(offsets))[0])

    def height(self, points: Array) -> Array:
        """Return how far each point is above the surface, along its ray from the centre."""
        offsets = points - self.centre
        return lengths(offsets) - _monomials(offsets) @ self.coefficients


def lengths(vectors: Array) -> Array:
    """Return the length of each vector along the last axis."""
    return np.linalg.norm(vectors, axis=-1)


def unit(vectors: Array) -> Array:
    """Return the direction of each vector along the last axis."""
    return vectors / np.maximum(lengths(vectors), 1e-300)[..., None]


def thickness(points: Array) -> float:
    """Return the RMS distance of `points` from the plane that fits them best."""
    return float(np.sqrt(max(np.linalg.eigvalsh(np.cov(points.T, bias=True))[0], 0)))


def fit_sphere(points: Array) -> tuple[Array, float]:
    """Return the centre and radius of the sphere that fits `points` best, algebraically."""
    mean = points.mean(axis=0)
    design = np.column_stack([2 * (points - mean), np.ones(len(points))])
    centre = mean + np.linalg.lstsq(design, lengths(points - mean) ** 2)[0][:3]
    return centre, float(lengths(points - centre).mean())


def is_sphere(points: Array) -> bool:
    """Tell an idealised layout from a measured one, whose radius varies by 5 % or more."""
    centre, radius = fit_sphere(points)
    return bool(lengths(points - centre).std() < 0.01 * radius)


def rotation(points: Array, targets: Array, *, mirrored: bool = False) -> Array:
    """Return the orthogonal R for which `points` @ R lie like those `targets` that are not NaN."""
    pulled = np.isfinite(targets[:, 0])
    left, _, right = np.linalg.svd(np.cov(points[pulled].T, targets[pulled].T)[:3, 3:])
    if (np.linalg.det(left @ right) < 0) != mirrored:
        left[:, -1] *= -1
    return left @ right


def align(points: Array, targets: Array, *, mirrored: bool = False) -> Array:
    """Return `points` turned, scaled, shifted and gently stretched towards `targets`.

    Targets of NaN pull nothing. The map keeps the handedness, or reverses it if `mirrored`.
    """
    pulled = np.isfinite(targets[:, 0])
    shifted = points - points[pulled].mean(axis=0)
    centre = targets[pulled].mean(axis=0)
    goal = targets[pulled] - centre
    turned = shifted @ rotation(points, targets, mirrored=mirrored)
    turned *= np.linalg.norm(goal) / np.linalg.norm(shifted[pulled])
    own = turned[pulled]
    ridge = _STIFFNESS * len(own) * np.eye(3)
    stretch = np.linalg.solve(own.T @ own + ridge, own.T @ goal + ridge)
    return centre + (turned @ stretch if np.linalg.eigvals(stretch).real.min() > 0.5 else turned)


def _monomials(offsets: Array) -> Array:
    x, y, z = np.polynomial.polynomial.polyvander(unit(offsets).T, _DEGREE).mT
    return (x[_POWERS[:, 0]] * y[_POWERS[:, 1]] * z[_POWERS[:, 2]]).T
