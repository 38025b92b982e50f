"""Electrodes on the scalp and sources in the brain."""

import numpy as np
import pytest
from scipy import stats
from scipy.spatial import KDTree

from repro.errors import InputError
from repro.forward.head import sources
from repro.forward.head.electrodes import attach, project


def test_projection_onto_a_face_an_edge_and_a_corner():
    nodes = np.array([[0.0, 0, 0], [4, 0, 0], [0, 4, 0], [4, 4, -9]])
    points = np.array([[1, 2, 3], [3, -4, 0], [-3, -4, 0]])
    contacts = project(points, nodes, np.array([[0, 1, 2], [1, 3, 2]]))
    np.testing.assert_allclose(contacts.positions, [[1, 2, 0], [3, 0, 0], [0, 0, 0]], atol=1e-12)
    np.testing.assert_allclose(contacts.moved, [3, 4, 5])


@pytest.mark.parametrize(("unit", "radius"), [("mm", 98), ("mm", 86), ("cm", 9.2), ("m", 0.092)])
def test_electrodes_land_on_the_scalp_from_any_unit(ball, directions, unit, radius):
    contacts = attach(radius * directions(30, 1), None, ball.mesh)
    assert contacts.unit == unit
    np.testing.assert_allclose(contacts.positions, 92 * directions(30, 1), atol=1.5)


def test_one_far_electrode_is_named(ball):
    with pytest.raises(InputError, match=r"1 of 3 .* B by 2[78] mm"):
        attach(np.diag([92, 120, 92]), ["A", "B", "C"], ball.mesh)


def test_random_positions_are_uniform(ball):
    points = sources.random_positions(ball, 3000, np.random.default_rng(1))
    assert stats.kstest((np.linalg.norm(points, axis=1) / 77.8) ** 3, "uniform").pvalue > 0.01


def test_even_positions_leave_smaller_holes_than_random_ones(ball):
    rng = np.random.default_rng(2)
    even, random = sources.even_positions(ball, 500, rng), sources.random_positions(ball, 500, rng)
    probes = sources.random_positions(ball, 5000, rng)
    assert len(np.unique(even, axis=0)) == 500
    assert KDTree(even).query(probes)[0].max() < 0.85 * KDTree(random).query(probes)[0].max()


def test_positions_outside_the_brain_are_counted(ball, directions):
    points = np.repeat([[0], [60], [79], [84], [200]], 10, axis=0) * directions(50, 3)
    with pytest.raises(InputError, match=r"20 of 50 positions .* number 31 "):
        sources.check_in_brain(ball.mesh, points)
