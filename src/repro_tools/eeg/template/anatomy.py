"""Anatomical names for places in MNI space."""

from collections import Counter

import numpy as np

from repro.arrays import Array
from repro.inverse.result import NO_AREA
from repro_tools.eeg.template.aal import read_atlas

BRAINSTEM = "brainstem"

# In mm. The atlas was drawn on one brain, whose folds miss the template's by about _WITHIN.
_WITHIN, _COUNTED, _NEAR = 2.0, 5.0, 15.0

# The atlas has no brainstem, so a tube stands for it. Rows: z, then the centre's y and the radius.
_TUBE = np.array([[-72, -44, 6], [-52, -39, 9], [-36, -29, 15], [-22, -26, 13], [-5, -26, 11]])


def label_at(position: Array) -> str:
    """Name the area at a position, or say which it is near, or that there is none."""
    (name,), (distance,) = _nearest_areas(position[None], _NEAR)
    return name if distance <= _WITHIN or name == NO_AREA else f"near {name}"


def shares_by_area(points: Array) -> dict[str, float]:
    """Return the share of the points (n, 3) in or beside each area, largest first."""
    counts = Counter(_nearest_areas(points, _COUNTED)[0])
    return {name: count / len(points) for name, count in counts.most_common()}


def _nearest_areas(points: Array, reach: float) -> tuple[list[str], Array]:
    """Return each point's nearest area and its distance, searching outwards voxel by voxel."""
    atlas, names = read_atlas()
    steps = np.mgrid[(slice(-int(reach), int(reach) + 1),) * 3].reshape(3, -1).T
    lengths = np.linalg.norm(steps, axis=1)
    numbers, distances = np.zeros(len(points), dtype=int), np.full(len(points), np.inf)
    for length in np.unique(lengths[lengths <= reach]):
        (lost,) = np.nonzero(numbers == 0)
        if len(lost) == 0:
            break
        shell = points[lost, None] + steps[lengths == length]
        found = atlas.at(shell.reshape(-1, 3)).reshape(len(lost), -1)
        # Beside the midline, an equally near area of the other side must not win.
        outwards = np.where(found > 0, shell[..., 0] * np.sign(points[lost, :1]), -np.inf)
        found = found[np.arange(len(lost)), outwards.argmax(axis=1)]
        numbers[lost], distances[lost] = found, np.where(found > 0, length, np.inf)
    to_stem = _distance_to_brainstem(points)
    in_stem = (to_stem < distances) & (to_stem <= reach)
    labels = [
        BRAINSTEM if stem else names.get(number, NO_AREA)
        for stem, number in zip(in_stem, numbers, strict=True)
    ]
    return labels, np.minimum(distances, to_stem)


def _distance_to_brainstem(points: Array) -> Array:
    x, y, z = points.T
    heights, centres, radii = _TUBE.T
    across = np.hypot(x, y - np.interp(z, heights, centres)) - np.interp(z, heights, radii)
    return np.hypot(np.maximum(across, 0), z - np.clip(z, heights[0], heights[-1]))
