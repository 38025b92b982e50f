"""Choosing how to fit a cap, and checking the outcome."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.template.fitting.by_name import can_align, fit_by_name, follows_closely
from repro_tools.eeg.template.fitting.by_shape import fit_by_shape
from repro_tools.eeg.template.fitting.geometry import fit_sphere, lengths, rotation, thickness
from repro_tools.eeg.template.fitting.placement import TEN_FIVE, Layout, Placement, StandardHead

_FLAT = 0.02  # of the cap's width
_USUAL_HEIGHT, _MOST_HEIGHT = 6.0, 25.0  # mm off the scalp: the median electrode, and any one
_MOST_OFF = 0.2  # of the electrodes


def fit_cap(
    points: Array, layout: Layout, landmarks: Array | None, head: StandardHead
) -> Placement:
    """Bring `points` (n, 3), in any frame and unit, to the scalp of `head`.

    A cap whose 10-5 names contradict its positions is refused. Other names yield to them.
    """
    standard = layout.places
    if np.isfinite(standard).all() and not can_align(standard):
        return Placement(standard, "at their names' standard places, being too few to fit", True)
    from_middle = lengths(points - np.median(points, axis=0))
    used = np.flatnonzero(from_middle <= 3.5 * np.median(from_middle))
    cap, places = points[used], standard[used]
    if len(cap) < 4 or thickness(cap) <= _FLAT * lengths(cap - cap.mean(axis=0)).max():
        raise InputError(
            "the electrodes lie in one plane, as in a layout for plotting: give positions in three "
            "dimensions, or a standard cap such as --electrodes fsaverage_1005"
        )
    placed = fit_by_name(cap, places) if can_align(places) else None
    if placed is None and layout.name == TEN_FIVE and layout.is_certain and can_align(places):
        raise InputError(
            "the electrodes' names do not follow their positions in any frame: mend the labels, or "
            "go by the names alone with --electrodes fsaverage_1005"
        )
    facing = None
    if placed is not None and layout.name != TEN_FIVE and not follows_closely(cap, places):
        # The numbers may be another model's, which still tell roughly which way the cap faces.
        facing, placed = rotation(cap, places).T, None
    if placed is None:
        used = used[_near_one_sphere(cap)]
        placed = fit_by_shape(points[used], landmarks, head, facing)

    fitted = np.full(points.shape, np.nan)
    fitted[used] = placed.points
    height = np.full(len(points), np.inf)
    height[used] = np.abs(head.scalp.height(placed.points))
    off = np.flatnonzero(height > _MOST_HEIGHT)
    if np.median(height) > _USUAL_HEIGHT or len(off) > _MOST_OFF * len(points):
        raise InputError(
            "the electrodes do not have the shape of a head: at best, half are over "
            f"{np.median(height[used]):.0f} mm off the template's scalp and {len(off)} are far off"
        )
    rejected = dict.fromkeys(off.tolist(), "not on the head")
    rejected |= {int(used[row]): reason for row, reason in placed.rejected.items()}
    return replace(placed, points=fitted, rejected=rejected)


def _near_one_sphere(points: Array) -> Array:
    """Return which points are left once those far inside or outside the cap are peeled off."""
    kept = np.ones(len(points), dtype=bool)
    for _ in range(int(_MOST_OFF * len(points))):
        centre, radius = fit_sphere(points[kept])
        departure = kept * np.abs(lengths(points - centre) / radius - 1)
        if departure.max() < 0.45:
            break
        kept[departure.argmax()] = False
    return kept
