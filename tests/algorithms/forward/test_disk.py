import numpy as np
import pytest
from scipy.spatial import KDTree

from exact_disk import exact_lead_field
from repro.forward import disk, fem

ANGLES = disk.sensor_angles(32)


def errors(positions, n_rings):
    exact = exact_lead_field(ANGLES, positions)
    difference = disk.lead_field(ANGLES, positions, n_rings) - exact
    return np.linalg.norm(difference, axis=(0, 2)) / np.linalg.norm(exact, axis=(0, 2))


def test_converges_to_the_closed_form_at_second_order():
    rings = np.array([16, 25, 40, 63])
    worst = [errors(disk.source_grid(200, 0.7), n).max() for n in rings]
    assert 1.8 < -np.polyfit(np.log(rings), np.log(worst), 1)[0] < 2.3


def test_error_is_under_one_percent_right_below_the_sensors():
    rim = 0.95 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
    error = errors(np.vstack([rim, disk.source_grid(1000, 0.95)]), 101)
    assert error.max() < 0.007
    assert 1e-6 < np.median(error) < 1e-4


def test_central_dipole_gives_a_cosine_with_the_positive_pole_ahead():
    gain = disk.lead_field(np.array([0, np.pi]), np.zeros((1, 2)), 40)
    np.testing.assert_allclose(gain[:, 0], [[1 / np.pi, 0], [-1 / np.pi, 0]], atol=1e-3)


@pytest.mark.parametrize("n_rings", [1, 2, 7])
def test_triangles_tile_the_polygon(n_rings):
    areas = fem.volumes(*disk.mesh(n_rings))
    assert areas.min() > 0
    assert areas.sum() == pytest.approx(3 * n_rings * np.sin(np.pi / (3 * n_rings)))


def test_source_grid_is_even_and_reaches_the_radius():
    grid = disk.source_grid(1000, 0.95)
    gaps = KDTree(grid).query(grid, 2)[0][:, 1]
    assert np.linalg.norm(grid, axis=1).max() == pytest.approx(0.95)
    assert gaps.max() < 1.3 * gaps.min()
