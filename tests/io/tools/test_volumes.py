import nibabel
import numpy as np
import pytest

from repro.forward.head.mesh import SCALP
from repro.forward.head.tissues import Tissues
from repro.io.tools.volumes import read_labels


@pytest.mark.parametrize(
    ("name", "kind"), [("a.nii.gz", nibabel.Nifti1Image), ("a.mgz", nibabel.MGHImage)]
)
def test_label_volumes_with_cartilage_and_fat(tmp_path, name, kind):
    tags = np.array([5, 11, 12] * 9, np.uint8).reshape(3, 3, 3)
    nibabel.save(kind(tags, np.diag([50.0, 50, 50, 1])), tmp_path / name)
    labels = read_labels(tmp_path / name).values
    np.testing.assert_array_equal(labels, tags)
    assert (Tissues().compartments(labels, None) == SCALP).all()
