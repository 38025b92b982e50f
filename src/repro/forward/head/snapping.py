"""Moving the nodes of a lattice onto the tissue surfaces, without crushing any element."""

import numpy as np
from scipy import sparse

from repro.arrays import Array
from repro.compiling import kernel
from repro.forward import fem
from repro.forward.head.mesh import Mesh
from repro.forward.head.volume import Volume

_N_SWEEPS = 8
_SMALLEST_SHARE = 0.1  # of an element's first volume


def snap(mesh: Mesh, surface: Array, depths: dict[int, Volume], spacing: float) -> Mesh:
    """Return the mesh with each node i moved toward the zero level of `depths[surface[i]]`.

    Nodes on no surface follow their neighbours. Every element comes out positively oriented.
    """
    nodes, elements = mesh.nodes.copy(), mesh.elements.copy()
    volumes = fem.volumes(nodes, elements)
    elements[volumes < 0] = elements[volumes < 0][:, [1, 0, 2, 3]]
    smallest = _SMALLEST_SHARE * np.abs(volumes).min()
    corners = np.arange(elements.size, dtype=np.int32)
    incident = sparse.csr_array((np.ones(elements.size), (elements.ravel(), corners // 4)))
    neighbours = incident @ incident.T
    neighbours = sparse.diags_array(1 / neighbours.sum(axis=1)) @ neighbours

    for _ in range(_N_SWEEPS):
        targets = mesh.nodes + neighbours @ (nodes - mesh.nodes)
        for compartment, depth in depths.items():
            on = surface == compartment
            targets[on] += _step_to_surface(depth, targets[on], spacing)
        _advance(nodes, targets, elements, incident.indptr, incident.indices, smallest)
    return Mesh(nodes, elements, mesh.compartment)


def _step_to_surface(depth: Volume, points: Array, spacing: float) -> Array:
    """Return a damped Newton step toward depth = 0, no longer than half the spacing."""
    here = depth.at(points, order=1)
    ahead = [depth.at(points + shift, order=1) for shift in np.eye(3) * spacing / 8]
    slope = (np.column_stack(ahead) - here[:, None]) / (spacing / 8)
    length = np.clip(-here, -spacing / 2, spacing / 2)
    # A distance has slope 1. Where it has much less, no surface is near and the node stays.
    return slope * (length / np.maximum(np.sum(slope**2, axis=1), 0.5))[:, None]


@kernel(error_model="python")
def _advance(
    nodes: Array, targets: Array, elements: Array, first: Array, incident: Array, smallest: float
) -> None:
    """Move each node in turn toward its target, as far as its elements allow."""
    for node in range(len(nodes)):
        x, y, z = nodes[node, 0], nodes[node, 1], nodes[node, 2]
        dx, dy, dz = targets[node, 0] - x, targets[node, 1] - y, targets[node, 2] - z
        share = 1.0
        for entry in range(first[node], first[node + 1]):
            element, corner = incident[entry], 0
            while elements[element, corner] != node:
                corner += 1
            # These are even permutations of the corners, so (b − a) × (c − a) points away from us.
            a, b = elements[element, corner ^ 1], elements[element, corner ^ 2]
            c = elements[element, corner ^ 3]
            ax, ay, az = nodes[a, 0], nodes[a, 1], nodes[a, 2]
            bx, by, bz = nodes[b, 0] - ax, nodes[b, 1] - ay, nodes[b, 2] - az
            cx, cy, cz = nodes[c, 0] - ax, nodes[c, 1] - ay, nodes[c, 2] - az
            nx, ny, nz = by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx
            volume = (nx * (ax - x) + ny * (ay - y) + nz * (az - z)) / 6
            loss = (nx * dx + ny * dy + nz * dz) / 6
            # Taking only half of what is spare leaves room for the other corners to move.
            spare = max(volume - smallest, 0.0) / 2
            if loss * share > spare:
                share = spare / loss
        nodes[node, 0] += share * dx
        nodes[node, 1] += share * dy
        nodes[node, 2] += share * dz
