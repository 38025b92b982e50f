"""A map over scattered positions as a NIfTI volume."""

from pathlib import Path

import nibabel
import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array

_VOXEL = 2.0  # mm, in anything of a head's size
_NEGLIGIBLE = 1e-6  # of the map's largest value
_SPACE_CODES = {"mni": "mni", "talairach": "talairach"}


def write_map(
    path: Path, values: Array, positions: Array, spacing: float, frame: str, name: str
) -> None:
    """Give each voxel the value of the nearest position within `spacing`, and the others 0."""
    extent = float(np.ptp(positions, axis=0).max())
    voxel = _VOXEL if 40 <= extent <= 400 or extent == 0 else extent / 80
    reach = float(np.clip(spacing, voxel, 10 * voxel))
    origin = voxel * np.floor((positions.min(axis=0) - reach) / voxel)
    shape = np.ceil((positions.max(axis=0) + reach - origin) / voxel).astype(int) + 1
    volume = np.zeros(shape, dtype=np.float32)

    cells = np.rint((positions - origin) / voxel).astype(int)
    active = cells[values > _NEGLIGIBLE * values.max()]
    if len(active):
        margin = int(np.ceil(reach / voxel))
        first = np.maximum(active.min(axis=0) - margin, 0)
        box = tuple(map(slice, first, np.minimum(active.max(axis=0) + margin + 1, shape)))
        centres = origin + voxel * np.moveaxis(np.mgrid[box], 0, -1)
        nearest = KDTree(positions).query(centres, distance_upper_bound=reach)[1]
        volume[box] = np.append(values, 0)[nearest]
    np.maximum.at(volume, tuple(cells.T), values)  # a grid finer than the voxels keeps its peaks

    affine = nibabel.affines.from_matvec(voxel * np.eye(3), origin)
    image = nibabel.Nifti1Image(volume, affine)
    image.set_sform(affine, _SPACE_CODES.get(frame, "aligned"))
    image.set_qform(affine, _SPACE_CODES.get(frame, "aligned"))
    image.header.set_xyzt_units("mm")
    image.header["descrip"] = f"{name}; frame: {frame}"
    image.to_filename(path)
