from pathlib import Path

import meshio
import nibabel
import numpy as np
import pytest
from click.testing import CliRunner

from repro.cli import main
from repro.forward.head.conductor import from_labels
from repro.forward.head.tissues import Tissues
from repro.forward.head.volume import Volume
from shells import shell_lead_field


class Desk:
    """A working folder with a cap and positions for four shells, and ways to add a head."""

    radii = (72, 78, 85, 92)
    sigmas = (0.33, 1.79, 0.0103, 0.43)
    cap = 92 * np.vstack([np.eye(3), -np.eye(3), [[0.6, 0, 0.8], [0, -0.8, 0.6]]])
    positions = np.array([[10.0, 20, 40], [-45, 5, 0], [0, 0, 0]])

    @classmethod
    def shells(cls, voxel_size=(3, 3, 3), tags=(2, 3, 4, 5)):
        axes = [np.arange(-97.0, 97, size) for size in voxel_size]
        radius = np.linalg.norm(np.meshgrid(*axes, indexing="ij"), axis=0)
        affine = np.diag([*voxel_size, 1.0])
        affine[:3, 3] = -97
        return np.array([*tags, 0], np.uint8)[np.searchsorted(cls.radii, radius)], affine

    def __init__(self, mesh):
        self.mesh = mesh
        self.tags = 6 - mesh.compartment.astype(int)
        self.write_cap(self.cap)
        np.savetxt("positions.csv", self.positions, delimiter=",")

    def write_cap(self, points):
        rows = (f"Electrode,{x},{y},{z},E{k}\n" for k, (x, y, z) in enumerate(points))
        Path("cap.csv").write_text("".join(rows) + "Fiducial,0,99,0,E1\n")

    def volume(self, values, affine):
        nibabel.save(nibabel.Nifti1Image(values, affine), "head.nii.gz")
        return "head.nii.gz --nodes 5000"

    def msh(self, version="2.2", binary=True, *, nodes=None, elements=None, tags=None):
        nodes = self.mesh.nodes if nodes is None else nodes
        elements = self.mesh.elements if elements is None else elements
        tags = self.tags if tags is None else tags
        kinds = np.unique(tags)
        by_tag = [tags[tags == kind] for kind in kinds]
        # Format 4.1 files each node under one of the volumes.
        owner = np.column_stack([np.full(len(nodes), 3), np.resize(kinds, len(nodes))])
        mesh = meshio.Mesh(
            nodes,
            [("tetra", elements[tags == kind]) for kind in kinds],
            point_data={"gmsh:dim_tags": owner},
            cell_data={"gmsh:physical": by_tag, "gmsh:geometrical": by_tag},
        )
        meshio.gmsh.write("head.msh", mesh, version, binary)
        return "head.msh"

    def run(self, arguments):
        defaults = "leadfield --electrodes cap.csv --out out.npz --head "
        return CliRunner().invoke(main, (defaults + arguments).split(), catch_exceptions=False)

    def gain(self, arguments):
        result = self.run(f"{arguments} --positions positions.csv --force")
        assert result.exit_code == 0, result.output
        with np.load("out.npz") as file:
            return file["gain"]

    def error(self, arguments, sigmas=sigmas, radii=radii):
        """Return the relative error against the series."""
        exact = shell_lead_field(self.cap, self.positions, radii, sigmas)
        return np.linalg.norm(self.gain(arguments) - exact) / np.linalg.norm(exact)

    def refusal(self, arguments):
        """Return the message, having checked that it is one line and nothing was written."""
        before = set(Path().iterdir())
        result = self.run(arguments)
        assert result.exit_code != 0
        assert len(result.stderr.strip().splitlines()) == 1
        assert set(Path().iterdir()) == before
        return result.stderr


@pytest.fixture(scope="session")
def shell_mesh():
    return from_labels(Volume(*Desk.shells()), Tissues(), 3_000).mesh


@pytest.fixture
def desk(tmp_path, monkeypatch, shell_mesh):
    monkeypatch.chdir(tmp_path)
    return Desk(shell_mesh)
