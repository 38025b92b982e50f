"""The unit disk of conductivity 1, with sensors on its upper half circle."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from repro.arrays import Array
from repro.forward import fem
from repro.forward.dipoles import dipole_loads

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def sensor_angles(n_sensors: int) -> Array:
    """Return evenly spaced angles from 0 to π, both included."""
    return np.linspace(0, np.pi, n_sensors)


def source_grid(n_positions: int, max_radius: float) -> Array:
    """Return (n_positions, 2) points of equal area each: a sunflower spiral from the centre."""
    k = np.arange(n_positions)
    return max_radius * np.sqrt((k + 0.5) / (n_positions - 0.5))[:, None] * _unit(k * _GOLDEN_ANGLE)


def mesh(n_rings: int) -> tuple[Array, Array]:
    """Return nodes and triangles. Ring k has 6k nodes; the boundary's come last, from angle 0."""
    ring = np.repeat(np.arange(1, n_rings + 1), 6 * np.arange(1, n_rings + 1))
    place = np.arange(len(ring)) - 3 * ring * (ring - 1)
    nodes = np.vstack([[0, 0], (ring / n_rings)[:, None] * _unit(np.pi * place / (3 * ring))])

    def node(ring: Array, place: Array) -> Array:
        return np.where(ring > 0, 1 + 3 * ring * (ring - 1) + place % np.maximum(6 * ring, 1), 0)

    # Each of the six sectors is a bent triangular lattice.
    inner = place - place // ring
    here, ahead, below = node(ring, place), node(ring, place + 1), node(ring - 1, inner)
    outward = np.column_stack([here, ahead, below])
    inward = np.column_stack([ahead, node(ring - 1, inner + 1), below])
    return nodes, np.vstack([outward, inward[(place + 1) % ring > 0]])


def lead_field(angles: Array, positions: Array, n_rings: int) -> Array:
    """Return the average-referenced finite-element lead field, (n_sensors, n_positions, 2).

    The error falls as 1 / n_rings²: out to radius 0.95 it is at most 0.7 % with 101 rings and
    0.3 % with 160. Meshes are not nested unless one ring count divides the other.
    """
    nodes, triangles = mesh(n_rings)
    matrix = fem.grounded(fem.stiffness(nodes, triangles, 1.0), node=0)
    factor = splu(
        matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
    )
    loads = dipole_loads(nodes, positions, degree=3, n_neighbours=18)
    currents = _boundary_sampling(angles, len(nodes), 6 * n_rings).toarray()
    transfer = factor.solve((currents - currents.mean(axis=0)).T)
    return (loads @ transfer).T.reshape(len(angles), -1, 2).copy()


def _boundary_sampling(angles: Array, n_nodes: int, n_boundary: int) -> sparse.csr_array:
    """Return the (n_sensors, n_nodes) cubic interpolation of the boundary nodes at `angles`."""
    before, fraction = np.divmod(angles * n_boundary / (2 * np.pi), 1)
    stencil = np.arange(-1, 3)
    weights = np.vander(fraction, 4) @ np.linalg.inv(np.vander(stencil, 4))
    columns = n_nodes - n_boundary + (before.astype(int)[:, None] + stencil) % n_boundary
    rows = np.arange(0, weights.size + 1, 4)
    return sparse.csr_array((weights.ravel(), columns.ravel(), rows), shape=(len(angles), n_nodes))


def _unit(angles: Array) -> Array:
    return np.column_stack([np.cos(angles), np.sin(angles)])
