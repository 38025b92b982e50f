"""Fitting a cap by the standard places of its electrodes' names."""

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.template.fitting.geometry import align, is_sphere, lengths, thickness
from repro_tools.eeg.template.fitting.placement import Placement

MIRRORED = (
    "the electrodes are mirrored: by their {}, left and right are swapped. If the labels are right "
    "and the axes are left-handed, negate one coordinate"
)
_LEAST_NAMES = 4
_LEAST_THICKNESS = 5.0  # mm: a flatter set fits its mirror image as well
_USUAL = 18.0  # mm: the most by which the median electrode of a real cap misses its standard place
_ASTRAY = 45.0  # mm: beyond the next electrode of the 10-10 system
_MOST_ASTRAY = 0.2  # of the named electrodes
_CLOSELY = 0.96  # of them: a net numbered one place further round each ring reaches 0.94


def can_align(standard: Array) -> bool:
    """Tell whether the rows of `standard` that are not NaN fix a frame and its handedness."""
    known = standard[np.isfinite(standard[:, 0])]
    return len(known) >= _LEAST_NAMES and thickness(known) >= _LEAST_THICKNESS


def follows_closely(points: Array, standard: Array) -> bool:
    """Tell whether nearly every electrode is nearer to its name's place than to any other's."""
    known = np.isfinite(standard[:, 0])
    nearest = KDTree(standard[known]).query(align(points, standard)[known])[1]
    return bool(np.mean(nearest == np.arange(len(nearest))) >= _CLOSELY)


def fit_by_name(points: Array, standard: Array) -> Placement | None:
    """Return the fit, or None if the names do not follow the positions. Refuse a mirror image.

    A measured cap keeps its departures from the standard. An idealised sphere has none, so it is
    bent until its named electrodes lie on their places.
    """
    both_ways = [align(points, standard, mirrored=mirrored) for mirrored in (False, True)]
    direct_miss, mirrored_miss = np.nanmedian(lengths(np.array(both_ways) - standard), axis=1)
    if mirrored_miss < min(0.8 * direct_miss, _USUAL):
        raise InputError(MIRRORED.format("names"))
    targets, rejected = standard.copy(), {}
    while True:
        fitted = align(points, targets)
        miss = lengths(fitted - targets)
        worst = int(np.nanargmax(miss))
        if miss[worst] <= _ASTRAY:
            break
        rejected[worst] = "far from where its name belongs"
        targets[worst] = np.nan
        if len(rejected) > _MOST_ASTRAY * np.isfinite(standard[:, 0]).sum():
            return None
    if np.nanmedian(miss) > _USUAL:
        return None
    named = np.isfinite(miss)
    if is_sphere(np.delete(points, list(rejected), axis=0)):
        bent = bend(fitted[named], targets[named], fitted)
        bent[named] = targets[named]
        method = "a spherical layout bent onto its names' standard places"
        return Placement(bent, method, True, rejected)
    return Placement(fitted, "fitted by their names", True, rejected)


def bend(origins: Array, targets: Array, points: Array) -> Array:
    """Return `points` under the smoothest map that takes `origins` to `targets`."""
    size = lengths(origins - origins.mean(axis=0)).mean()
    # The slight smoothing lets two names share a place.
    return RBFInterpolator(origins / size, targets, smoothing=1e-4)(points / size)
