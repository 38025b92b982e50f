import numpy as np
import pytest
import skfem
from skfem.helpers import dot, grad

from repro.forward import fem
from repro.forward.dipoles import dipole_loads


@pytest.mark.parametrize(
    ("kind", "element"), [(skfem.MeshTri, skfem.ElementTriP1), (skfem.MeshTet, skfem.ElementTetP1)]
)
def test_stiffness_equals_scikit_fem(kind, element, monkeypatch):
    monkeypatch.setattr(fem, "_CHUNK", 13)
    rng = np.random.default_rng(1)
    regular = kind().refined(2)
    mesh = kind(regular.p + rng.uniform(-0.02, 0.02, regular.p.shape), regular.t)
    sigma = rng.uniform(0.01, 2, mesh.nelements)
    form = skfem.BilinearForm(lambda u, v, _: sigma[:, None] * dot(grad(u), grad(v)))
    basis = skfem.Basis(mesh, element())
    shuffled = rng.permuted(mesh.t.T, axis=1)

    ours = fem.stiffness(mesh.p.T, shuffled, sigma)

    np.testing.assert_allclose(ours.toarray(), form.assemble(basis).toarray(), atol=1e-12)
    np.testing.assert_allclose(abs(fem.volumes(mesh.p.T, shuffled)), basis.dx.sum(axis=1))


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 0, 2, 3]])
def test_points_in_a_tetrahedron(order):
    corners = np.vstack([np.zeros(3), 3 * np.eye(3)])[order]
    points = np.array([[0.2, 0.5, 0.5], [0.5, -2, 0.5], [2, 2, 2], [1, 1, 1]])
    assert fem.contains(np.tile(corners, (4, 1, 1)), points).tolist() == [True, False, False, True]


def test_dipole_loads_differentiate_a_harmonic_polynomial_exactly():
    rng = np.random.default_rng(2)
    nodes, positions = rng.uniform(-1, 1, (500, 3)), rng.uniform(-0.9, 0.9, (20, 3))
    x, y, z = nodes.T
    potential = 7 + z + x * y + x**2 - z**2
    gradient = dipole_loads(nodes, positions, degree=2, n_neighbours=32) @ potential
    x, y, z = positions.T
    expected = np.column_stack([y + 2 * x, x, 1 - 2 * z])
    np.testing.assert_allclose(gradient.reshape(-1, 3), expected, atol=1e-5)
