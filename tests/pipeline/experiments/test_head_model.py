import nibabel
import numpy as np
import pytest
from scipy.spatial import KDTree

from repro.errors import InputError
from repro.forward.head.tissues import PAPER_CONDUCTIVITIES
from repro.forward.head.volume import Volume
from repro_pipeline.experiments.sources.head import head_model


def build(head, n_nodes=20_000, factor=1):
    conductivities = {name: factor * value for name, value in PAPER_CONDUCTIVITIES.items()}
    return vars(
        head_model(
            seed=1, head=head, n_nodes=n_nodes, n_positions=800, conductivities=conductivities
        )
    )


def check_head(tree, cortex, thalamus):
    assert tree["gain"].shape == tree["forward_gain"].shape == (76, 800, 3)
    assert tree["n_leaks"] == 0
    assert tree["n_nodes"] == pytest.approx(20_000, rel=0.1)
    grid = KDTree(tree["positions"])
    assert grid.query([cortex, thalamus])[0].max() < 10
    assert 4 < np.median(grid.query(tree["forward_positions"])[0]) < 8
    # A deep dipole of 10 nA·m gives under a microvolt, positive on the side that it points to.
    for prefix in ("", "forward_"):
        deep = KDTree(tree[f"{prefix}positions"]).query(thalamus)[1]
        at = dict(zip(tree["channels"], 1e-8 * tree[f"{prefix}gain"][:, deep], strict=True))
        for axis, (ahead, behind) in enumerate([("T8", "T7"), ("Fpz", "Oz"), ("Cz", "Iz")]):
            assert 2e-7 < at[ahead][axis] - at[behind][axis] < 2e-6
    brightness = Volume(tree["t1"], tree["t1_affine"]).at(tree["positions"])
    assert np.percentile(brightness, 2) > 30
    assert nibabel.aff2axcodes(tree["t1_affine"]) == ("R", "A", "S")


def test_template():
    check_head(build(None), cortex=(-42, -25, 58), thalamus=(-14, -24, 6))


def test_ernie(public_data):
    check_head(build(public_data / "m2m_ernie"), cortex=(-50, 9, 57), thalamus=(-14, -3, 15))


def test_folder_without_t1_and_the_same_positions_at_any_conductivity(tmp_path):
    radius = 4 * np.linalg.norm(np.indices((50, 50, 50)) - 25, axis=0)
    tags = np.array([2, 3, 4, 5, 0], np.uint8)[np.searchsorted([72, 78, 85, 92], radius)]
    image = nibabel.Nifti1Image(tags, np.diag([4.0, 4, 4, 1]))
    nibabel.save(image, tmp_path / "final_tissues.nii.gz")
    with pytest.raises(InputError, match="no eeg_positions/EEG10-10"):
        build(tmp_path)
    (tmp_path / "eeg_positions").mkdir()
    (tmp_path / "eeg_positions" / "EEG10-10_UI_Jurak_2007.csv").write_text(
        "Electrode,192,100,100,T8\nElectrode,100,100,192,Cz\n"
    )

    plain, doubled = build(tmp_path, 5_000), build(tmp_path, 5_000, factor=2)

    assert plain["t1"][25, 25, 25] > plain["t1"][25, 25, 45] > plain["t1"][0, 0, 0]
    for prefix in ("", "forward_"):
        np.testing.assert_array_equal(plain[f"{prefix}positions"], doubled[f"{prefix}positions"])
        np.testing.assert_allclose(plain[f"{prefix}gain"], 2 * doubled[f"{prefix}gain"], atol=1e-3)
