import numpy as np
import pytest

from repro.forward import fem
from repro.forward.head import conductor
from repro.forward.head.electrodes import outer_surface
from repro.forward.head.mesh import AIR, BRAIN, CSF, SCALP, SKULL, Mesh
from repro.forward.head.template import inside
from repro.forward.head.tissues import Tissues
from repro.forward.head.volume import Volume


def test_layers_thinner_than_an_element_keep_their_volume(ball, radii):
    volumes = fem.volumes(ball.mesh.nodes, ball.mesh.elements)
    exact = np.diff(4 / 3 * np.pi * np.array([0, *radii]) ** 3)[::-1]
    np.testing.assert_allclose(np.bincount(ball.mesh.compartment, volumes)[1:], exact, rtol=0.03)
    assert volumes.min() > 0.05 * np.median(volumes)
    assert len(ball.mesh.nodes) == pytest.approx(20_000, rel=0.05)


def test_a_hole_in_the_skull_is_sealed(shell_labels):
    labels = shell_labels((78, 82, 84, 92), (2, 3, 4, 5), 2.0)
    top = labels.values[:, :, 75:]
    top[top == 4] = 5
    mesh = conductor.from_labels(labels, Tissues(), 6_000).mesh
    scalp, within = (mesh.elements[m] for m in (mesh.compartment == SCALP, mesh.compartment >= CSF))
    assert np.intersect1d(scalp, within).size == mesh.n_leaks() == 0


def test_leaks_are_counted():
    elements = np.array([[0, 1, 2, 3], [2, 3, 4, 5], [0, 6, 7, 8]])
    assert Mesh(np.zeros((9, 3)), elements, np.array([SCALP, BRAIN, SKULL])).n_leaks() == 2


def test_a_sinus_is_neither_lined_with_scalp_nor_part_of_the_outer_surface(shell_labels):
    labels = shell_labels((30, 35, 85, 92), (2, 3, 4, 5), 2.0)
    labels.values[42:54, 42:54, 73:84] = 0
    mesh = conductor.from_labels(labels, Tissues(), 12_000).mesh
    assert np.linalg.norm(mesh.centroids() - [0, 0, 60], axis=1).min() > 7
    assert np.linalg.norm(mesh.centroids()[mesh.compartment == SCALP], axis=1).min() > 80
    assert np.linalg.norm(mesh.nodes[outer_surface(mesh)], axis=-1).min() > 88


def test_blood_is_csf_beside_the_brain_and_scalp_far_from_it():
    points = np.array([[0, 0, 0], [0, 0, 5], [0, 0, -40], [0, 0, 99]])
    found = Tissues().compartments(np.array([2, 9, 9, 0]), points.__getitem__)
    assert found.tolist() == [BRAIN, CSF, SCALP, AIR]


def test_voxels_inside_a_surface_whose_edges_meet_the_rays():
    vertices = 10 + 6.5 * np.vstack([np.eye(3), -np.eye(3)])
    triangles = np.array([(x, y, z) for x in (0, 3) for y in (1, 4) for z in (2, 5)])
    found = inside((vertices, triangles), Volume(np.zeros((20, 20, 20)), np.eye(4)))
    np.testing.assert_array_equal(found, abs(np.indices(found.shape) - 10).sum(axis=0) < 6.5)
