"""Each fault ends in one line that names it, and in no output."""

import struct
from pathlib import Path

import meshio
import nibabel
import numpy as np
import pytest


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--out out.mat", ".h5 or .npz"),
        ("--tags skul=4", "did you mean 'skull'"),
        ("--tags grey", "NAME=VALUE"),
        ("--tags grey=2.5", "whole number"),
        ("--tags grey=3 --tags csf=3", "both grey and csf"),
        ("--tags white=2", "no grey matter"),
        ("--conductivity skull=0", "must be a number from"),
        ("--conductivity skull=nan", "must be a number from"),
        ("--conductivity bran=1", "did you mean 'brain'"),
        ("--conductivity 77=1", "tag 77"),
        ("--nodes 9000", "used as it is"),
        ("--n-positions 600000", "limit of 500,000"),
        ("--n-positions 5 --positions positions.csv", "not both"),
        ("--head nowhere.nii", "does not exist"),
        ("--head .", "no final_tissues.nii.gz"),
        ("--head cap.csv", "not a NIfTI"),
    ],
)
def test_options(desk, options, message):
    assert message in desk.refusal(f"{desk.msh()} {options}")


@pytest.mark.parametrize("form", ["volume", "2.2", "4.1"])
def test_cut_off_empty_and_pointer_files(desk, form):
    head = desk.volume(*desk.shells()) if form == "volume" else desk.msh(form)
    path = Path(head.split()[0])
    whole = path.read_bytes()
    for content, message in [
        (whole[: len(whole) // 20], "cut off"),
        (whole[:-200], "cut off"),
        (b"", "is empty"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "Git LFS"),
    ]:
        path.write_bytes(content)
        assert message in desk.refusal(head)


@pytest.mark.parametrize(
    "content",
    [
        b"2.2 0 8\n$EndMeshFormat\n$Nodes\n3000000\n",
        b"2.2 0 8\n$EndMeshFormat\n$Nodes\n0\n$EndNodes\n$Elements\n11000000\n",
        b"4.1 0 8\n$EndMeshFormat\n$Nodes\n1 3000000 1 3000000\n",
        b"4.1 1 8\n$EndMeshFormat\n$Nodes\n" + struct.pack("4Q", 1, 3_000_000, 1, 3_000_000),
    ],
    ids=range(4),
)
def test_a_huge_mesh_is_refused_by_its_header(desk, content):
    Path("big.msh").write_bytes(b"$MeshFormat\n" + content)
    assert "more than the limit" in desk.refusal("big.msh")


def test_a_huge_volume_is_refused_by_its_header(desk):
    header = nibabel.Nifti1Header()
    header.set_data_shape((2000, 2000, 2000))
    Path("big.nii").write_bytes(header.binaryblock + bytes(4))
    assert "more than the limit" in desk.refusal("big.nii")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda tags: tags * 0.3, "not a label volume"),
        (lambda tags: np.where(tags == 3, np.nan, tags), "not a label volume"),
        (lambda tags: tags * 0, "only zeros"),
        (lambda tags: tags * (tags < 4), "no scalp"),
        (lambda tags: tags * 20, "no known tissue (40,60,80,100)"),
        (lambda tags: np.stack([tags, tags], axis=-1), "one 3-D volume"),
    ],
)
def test_label_volumes(desk, spoil, message):
    values, affine = desk.shells()
    assert message in desk.refusal(desk.volume(spoil(values), affine))


def test_meshes(desk):
    nodes, elements = desk.mesh.nodes, desk.mesh.elements
    assert "neither in mm nor in m" in desk.refusal(desk.msh(nodes=nodes / 10))
    apart = elements + len(nodes) * (desk.tags == 5)[:, None]
    assert "into pieces" in desk.refusal(desk.msh(nodes=np.tile(nodes, (2, 1)), elements=apart))
    for kind, corners, message in [("triangle", 3, "no volume"), ("hexahedron", 8, "hexahedron")]:
        meshio.gmsh.write("a.msh", meshio.Mesh(nodes, [(kind, [np.arange(corners)])]), "2.2")
        assert message in desk.refusal("a.msh")


def test_electrodes_and_positions_in_another_frame(desk):
    np.savetxt("far.csv", [[0, 0, 10], [0, 0, 88]], delimiter=",")
    assert "number 2 at (0, 0, 88)" in desk.refusal(f"{desk.msh()} --positions far.csv")
    desk.write_cap(desk.cap + np.array([0, 30, 40]))
    assert "off the scalp" in desk.refusal(desk.msh())
