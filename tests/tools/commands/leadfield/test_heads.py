"""Each form of head gives the right lead field."""

from pathlib import Path

import nibabel
import numpy as np
import pytest

from repro.common.files import hdf5


@pytest.mark.parametrize("binary", [True, False])
@pytest.mark.parametrize("version", ["2.2", "4.1"])
def test_gmsh_formats(desk, version, binary):
    assert desk.error(desk.msh(version, binary)) < 0.04


def test_units_of_mesh_and_electrodes_do_not_matter(desk):
    expected = desk.gain(desk.msh())
    np.testing.assert_allclose(
        desk.gain(desk.msh(nodes=desk.mesh.nodes / 1000)), expected, atol=1e-4
    )
    desk.write_cap(desk.cap / 1000)
    np.testing.assert_allclose(desk.gain(desk.msh()), expected, atol=1e-4)


def test_unused_nodes_crumbs_and_flat_elements_are_dropped(desk):
    expected, n = desk.gain(desk.msh()), len(desk.mesh.nodes)
    nodes = np.vstack([desk.mesh.nodes, 100 + np.eye(5, 3)])
    elements = np.vstack([desk.mesh.elements, n + np.arange(4), [0, 1, 2, 2]])
    untidy = desk.msh(nodes=nodes, elements=elements, tags=np.append(desk.tags, [5, 5]))
    np.testing.assert_allclose(desk.gain(untidy), expected, atol=1e-4)


def test_axis_order_type_and_a_trailing_axis_do_not_matter(desk):
    values, affine = desk.shells((2, 3, 4))
    assert desk.error(desk.volume(values, affine)) < 0.04
    expected = np.load("out.npz")["gain"]
    turned = nibabel.Nifti1Image(values, affine).as_reoriented([[2, 1], [0, -1], [1, 1]])
    head = desk.volume(turned.get_fdata()[..., None], turned.affine)
    np.testing.assert_allclose(desk.gain(head), expected, atol=1e-4)


def test_oblique_volume_in_metres(desk):
    values, affine = desk.shells()
    tilt = nibabel.affines.from_matvec(nibabel.eulerangles.euler2mat(0.5, 0.3) / 1000)
    assert desk.error(desk.volume(values, tilt @ affine)) < 0.04


def test_own_tags_and_conductivities(desk):
    head = desk.volume(*desk.shells(tags=(30, 1, 2, 40)))
    head += " --tags Gray=30,31 --tags csf=1 --tags skull=2 --tags scalp=40"
    assert desk.error(f"{head} --conductivity skull=3e-2", (0.33, 1.79, 0.03, 0.43)) < 0.04
    mesh = f"{desk.msh()} --conductivity 5=0.2 --conductivity grey=0.6"
    assert desk.error(mesh, (0.6, 1.79, 0.0103, 0.2)) < 0.04


def test_both_outputs_hold_the_same_and_are_kept_without_force(desk):
    head = f"{desk.msh()} --n-positions 40"
    assert "Left out: E1 (fiducial)" in desk.run(head).stdout
    desk.run(f"{head} --out out.h5")
    tree = hdf5.load(Path("out.h5"))
    with np.load("out.npz") as file:
        assert file["format_version"] == hdf5.FORMAT_VERSION
        for key in ("gain", "positions", "channels"):
            np.testing.assert_array_equal(file[key], tree[key])
    assert tree["gain"].shape == (8, 40, 3)
    assert tree["channels"] == [f"E{k}" for k in range(8)]
    before = Path("out.npz").read_bytes()
    assert "--force" in desk.refusal(f"{head} --seed 2")
    assert Path("out.npz").read_bytes() == before


@pytest.mark.parametrize("name", ["sphere3.msh", "sphere3_v4_1_ascii.msh"])
def test_simnibs_spheres(desk, public_data, name):
    Path(name).symlink_to(public_data / "simnibs" / name)
    assert "no grey matter" in desk.refusal(name)
    assert desk.error(name, (1.79, 0.0103, 0.43), (85, 90, 95)) < 0.03
    assert desk.error(f"{name} --tags grey=3", (0.33, 0.0103, 0.43), (85, 90, 95)) < 0.03


def test_ernie_with_the_small_cap(desk, public_data):
    Path("m2m").symlink_to(public_data / "m2m_ernie")
    cap = "m2m/eeg_positions/EEG10-20_Okamoto_2004.csv"
    assert desk.run(f"m2m --electrodes {cap} --nodes 8000 --n-positions 50").exit_code == 0
    with np.load("out.npz") as file:
        at = dict(zip(file["channels"], file["gain"], strict=True))
    assert len(at) == 19
    assert np.median(at["Fz"][:, 1] - at["Pz"][:, 1]) > 10
