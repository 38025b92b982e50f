"""Scattered positions as the voxels of a volume source space, which MNE-Python can draw."""

import tempfile
from pathlib import Path
from typing import Any

import mne
import nibabel
import numpy as np
from mne.io.constants import FIFF
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.common.files.template import template_t1
from repro_tools.eeg.output.fitted_field import grid_spacing

_N_VOXELS = 36  # along the grid's longest side: about 5 mm each in a brain
_IN_MNI, _ELSEWHERE = "fsaverage", "unknown"  # fsaverage's MRI coordinates are MNI's
_IDENTITY_XFM = "MNI Transform File\nLinear_Transform =\n1 0 0 0\n0 1 0 0\n0 0 1 0;\n"


class VolumeEstimate(mne.VolSourceEstimate):
    """MNE-Python's own, but `plot` needs no FreeSurfer folder unless it is given one."""

    def plot(
        self, src: Any, subject: Any = None, subjects_dir: Any = None, *more: Any, **options: Any
    ) -> Any:
        """Draw it as MNE-Python does: on the template's MRI, or outside MNI space on the voxels."""
        if subjects_dir is not None or more:
            return super().plot(src, subject, subjects_dir, *more, **options)
        # Its default limits are percentiles, and a focal map is zero at all of them.
        limits = (self.data.max() or 1) * np.array([0.1, 0.5, 1])
        options = {"clim": {"kind": "value", "lims": limits}, **options}
        if self.subject != _IN_MNI:
            inside = mne.VolSourceEstimate(np.ones((len(self.data), 1)), self.vertices, 0, 1)
            background = inside.as_volume(src).slicer[..., 0]
            return super().plot(src, subject, **{"bg_img": background, **options})
        mri = template_t1()
        options.setdefault("bg_img", nibabel.Nifti1Image(mri.values, mri.affine))
        with tempfile.TemporaryDirectory() as folder:  # for the glass brain
            transforms = Path(folder, _IN_MNI, "mri", "transforms")
            transforms.mkdir(parents=True)
            (transforms / "talairach.xfm").write_text(_IDENTITY_XFM, encoding="utf-8")
            return super().plot(src, subject, folder, **options)


def volume_space(positions: Array, score: Array, is_mni: bool) -> tuple[mne.SourceSpaces, Array]:
    """Return the voxels near the `positions` (in mm), and the position that each one shows.

    That is the nearest, but a voxel that holds positions shows the highest, so no peak is lost.
    """
    size = float(np.ptp(positions, axis=0).max()) / _N_VOXELS or 1.0
    size = float(np.round(size)) if size > 2 else size
    reach = float(np.clip(0.7 * grid_spacing(positions), size, 4 * size))
    origin = size * np.floor((positions.min(axis=0) - reach) / size)
    shape = np.ceil((positions.max(axis=0) + reach - origin) / size).astype(int) + 1
    cells = np.column_stack(np.unravel_index(np.arange(shape.prod()), shape, order="F"))
    centres = origin + size * cells
    nearest = KDTree(positions).query(centres, distance_upper_bound=reach)[1]
    own = np.rint((positions - origin) / size).astype(int)
    rising = np.argsort(score)
    nearest[np.ravel_multi_index(tuple(own.T), tuple(shape), order="F")[rising]] = rising
    in_use = nearest < len(positions)

    affine = nibabel.affines.from_matvec(size / 1e3 * np.eye(3), origin / 1e3)
    to_mri = mne.transforms.Transform("mri_voxel", "mri", affine)
    # MNE-Python's own maker of volumes needs an MRI on disk, and a surface to fill.
    space = {
        "type": "vol",
        "id": FIFF.FIFFV_MNE_SURF_UNKNOWN,
        "coord_frame": FIFF.FIFFV_COORD_MRI,
        "subject_his_id": _IN_MNI if is_mni else _ELSEWHERE,
        "np": len(centres),
        "rr": centres / 1e3,
        "nn": np.tile([0.0, 0, 1], (len(centres), 1)),
        "inuse": in_use.astype(int),
        "nuse": int(in_use.sum()),
        "vertno": np.flatnonzero(in_use),
        "shape": tuple(shape.tolist()),
        "src_mri_t": to_mri,
        "vox_mri_t": to_mri.copy(),
        "mri_ras_t": mne.transforms.Transform("mri", "ras"),
        **dict(zip(("mri_width", "mri_height", "mri_depth"), shape.tolist(), strict=True)),
        **dict.fromkeys(("ntri", "nuse_tri"), 0),
        **dict.fromkeys(("tris", "use_tris", "nearest", "dist", "interpolator")),
    }
    return mne.SourceSpaces([space]), nearest[in_use]
