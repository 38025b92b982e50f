"""MRI and label volumes, alone or in a SimNIBS m2m folder."""

import math
from contextlib import suppress
from pathlib import Path

import nibabel
import numpy as np

from repro.arrays import Array
from repro.common.files.guard import check_file, parsing
from repro.common.files.limits import check_limit
from repro.common.files.simnibs import m2m_file
from repro.errors import InputError
from repro.forward.head.tissues import MAX_TAG
from repro.forward.head.volume import Volume

MAX_VOXELS = 640**3


def read_image(path: Path) -> Volume:
    """Read a 3-D image in any format that NiBabel knows, turned to the nearest RAS axes."""
    check_file(path)
    with parsing(path, "a NIfTI or MGH volume"):
        image = nibabel.load(path)
        if not isinstance(image, nibabel.spatialimages.SpatialImage):
            raise InputError(f"{path} is not a volume")
        shape, affine = image.shape, image.affine
        size = " × ".join(map(str, shape))
        if len(shape) < 3 or min(shape[:3]) < 2 or math.prod(shape[3:]) != 1:
            raise InputError(f"{path} has shape {size}, but one 3-D volume is needed")
        check_limit(math.prod(map(int, shape)), MAX_VOXELS, f"voxels in {path}")
        if not np.isfinite(affine).all() or np.linalg.matrix_rank(affine[:3, :3]) < 3:
            raise InputError(f"{path} does not say where its voxels are: its affine is singular")
        turn = nibabel.orientations.io_orientation(affine)
        values = np.asarray(image.dataobj).reshape(shape[:3])
    return Volume(
        np.ascontiguousarray(nibabel.orientations.apply_orientation(values, turn)),
        affine @ nibabel.orientations.inv_ornt_aff(turn, shape[:3]),
    )


def read_labels(path: Path) -> Volume:
    """Read a volume of tissue tags, or the one in an m2m folder. Its affine comes out in mm."""
    path = _labels_file(path)
    image = read_image(path)
    values = image.values
    # NIfTI's scale factor can leave whole numbers a little off.
    tags = np.rint(values) if values.dtype.kind == "f" else values
    whole = values.dtype.kind in "iu" or (
        values.dtype.kind == "f" and np.isfinite(values).all() and abs(values - tags).max() < 0.05
    )
    if not whole or tags.min() < 0 or tags.max() > MAX_TAG:
        raise InputError(
            f"{path} is not a label volume: its values must be whole numbers from 0 to {MAX_TAG}. "
            "Resample labels by nearest neighbour"
        )
    if not tags.any():
        raise InputError(f"{path} holds only zeros")
    labels = Volume(tags.astype(np.uint16), image.affine)
    scale = head_scale(path, labels.voxel_size * labels.values.shape)
    return Volume(labels.values, np.diag([scale, scale, scale, 1]) @ image.affine)


def mirror_doubt(path: Path) -> str | None:
    """Say why a volume that was read may have left and right swapped, which no cap would show."""
    with parsing(path, "a NIfTI or MGH volume"):
        header = nibabel.load(_labels_file(path)).header
    if not isinstance(header, nibabel.analyze.AnalyzeHeader):
        return None
    forms = []
    if isinstance(header, nibabel.Nifti1Header):
        forms = [header.get_sform(coded=True)]
        with suppress(ValueError, nibabel.spatialimages.HeaderDataError):  # no rotation
            forms.append(header.get_qform(coded=True))
    hands = {np.linalg.det(affine) > 0 for affine, code in forms if code}
    if len(hands) == 1:
        return None
    cause = "its sform, which is used, mirrors its qform" if hands else "it has no sform or qform"
    return f"{path.name} may have left and right swapped: {cause}"


def _labels_file(path: Path) -> Path:
    return m2m_file(path, "final_tissues.nii.gz", "final_tissues.nii") if path.is_dir() else path


def head_scale(path: Path, extent: Array) -> float:
    """Return the mm per unit of a head whose box has these sides. Only mm and m are certain."""
    for scale in (1.0, 1000.0):
        if 60 <= scale * extent.max() <= 2000:
            return scale
    raise InputError(
        f"{path} is {extent.max():.3g} units across, which fits a human head neither in mm nor "
        "in m: convert it to mm"
    )
