import nibabel
import numpy as np
import pytest

from repro.common.files.volumes import mirror_doubt, read_labels
from repro.forward.head.mesh import SCALP
from repro.forward.head.tissues import Tissues


@pytest.mark.parametrize(
    ("name", "kind"), [("a.nii.gz", nibabel.Nifti1Image), ("a.mgz", nibabel.MGHImage)]
)
def test_label_volumes_with_cartilage_and_fat(tmp_path, name, kind):
    tags = np.array([5, 11, 12] * 9, np.uint8).reshape(3, 3, 3)
    nibabel.save(kind(tags, np.diag([50.0, 50, 50, 1])), tmp_path / name)
    labels = read_labels(tmp_path / name).values
    np.testing.assert_array_equal(labels, tags)
    assert (Tissues().compartments(labels, None) == SCALP).all()


@pytest.mark.parametrize(
    ("sform", "qform", "cause"),
    [(1, 1, None), (-1, 0, None), (0, -1, None), (1, -1, "mirrors its qform"), (0, 0, "no sform")],
)
def test_a_volume_that_does_not_tell_left_from_right(tmp_path, sform, qform, cause):
    image = nibabel.Nifti1Image(np.ones((3, 3, 3), np.uint8), None)
    image.set_sform(np.diag([50.0 * (sform or 1), 50, 50, 1]), abs(sform))
    image.set_qform(np.diag([50.0 * (qform or 1), 50, 50, 1]), abs(qform))
    image.to_filename(tmp_path / "final_tissues.nii.gz")
    doubt = mirror_doubt(tmp_path)
    assert cause in doubt if cause else doubt is None
