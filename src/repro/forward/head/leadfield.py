"""The EEG lead field by the transfer-matrix method: one solve per electrode, none per source."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import sparse, spatial

from repro.arrays import Array
from repro.forward import fem
from repro.forward.dipoles import dipole_loads
from repro.forward.head.block_kernels import WIDTH
from repro.forward.head.mesh import SCALP, Mesh
from repro.forward.head.multigrid import BlockSolver
from repro.threads import n_threads

N_NEIGHBOURS = 32  # nodes loaded by one dipole
_METRE = 1000.0  # mm
_BYTES_PER_NODE = 60 * WIDTH  # what one thread's block of vectors takes
_WORKING_MEMORY = 2**31  # for all threads together


def system_matrix(mesh: Mesh, conductivity: Array) -> sparse.csr_array:
    """Return the definite stiffness matrix in siemens, for a conductivity in S/m per element."""
    matrix = fem.stiffness(mesh.nodes / _METRE, mesh.elements, conductivity)
    return fem.grounded(matrix, int(matrix.diagonal().argmax()))


def electrode_currents(sampling: sparse.csr_array, chosen: slice) -> Array:
    """Return loads (n_nodes, n_chosen): 1 A into an electrode, and out of all in equal parts."""
    return sampling[chosen].T.toarray() - sampling.mean(axis=0)[:, None]


def lead_field(
    mesh: Mesh,
    conductivity: Array,
    sampling: sparse.csr_array,
    positions: Array,
    progress: Callable[[int], None] = lambda n_solved: None,
) -> Array:
    """Return the average-referenced lead field (n_electrodes, n_positions, 3) in V/(A·m).

    With K the stiffness matrix, R the referenced `sampling` of the electrodes and G the dipoles'
    loads, L = R K⁻¹ Gᵀ = (G K⁻¹ Rᵀ)ᵀ.
    `progress` is told the number of electrodes in each finished block.
    """
    solver = BlockSolver(system_matrix(mesh, conductivity))
    loads = source_loads(mesh, conductivity, positions)
    gain = np.empty((sampling.shape[0], loads.shape[0]))

    def fill(start: int) -> int:
        block = slice(start, start + WIDTH)
        transfer = solver.solve(electrode_currents(sampling, block))
        gain[block] = (loads @ transfer).T
        return transfer.shape[1]

    affordable = max(2, _WORKING_MEMORY // (_BYTES_PER_NODE * len(mesh.nodes)))
    with ThreadPoolExecutor(min(n_threads(), affordable)) as pool:
        for n_solved in pool.map(fill, range(0, len(gain), WIDTH)):
            progress(n_solved)
    gain -= gain.mean(axis=0)  # zero already, but only to the solver's tolerance
    return gain.reshape(len(gain), -1, 3)


def eye_field(mesh: Mesh, conductivity: Array, sampling: sparse.csr_array, eyes: Array) -> Array:
    """Return the average-referenced fields (n_electrodes, 3 n_eyes) of dipoles in the `eyes`."""
    solver = BlockSolver(system_matrix(mesh, conductivity))
    fields = sampling @ solver.solve(eye_loads(mesh, eyes).T.toarray())
    return fields - fields.mean(axis=0)


def eye_loads(mesh: Mesh, eyes: Array) -> sparse.csr_array:
    """Return G in 1/m for dipoles in the scalp's compartment, which holds the eyes."""
    usable = mesh.touched_by(mesh.compartment == SCALP)
    loads = dipole_loads(mesh.nodes[usable], eyes, degree=2, n_neighbours=N_NEIGHBOURS)
    return _METRE * loads @ sparse.eye_array(len(usable), format="csr")[usable]


def source_loads(mesh: Mesh, conductivity: Array, positions: Array) -> sparse.csr_array:
    """Return G in 1/m. A dipole loads only nodes of its own tissue in the innermost compartment.

    The potential has a kink wherever the conductivity jumps, and no polynomial fits across that.
    """
    inner = mesh.compartment == mesh.compartment.max()
    values = np.unique(conductivity[inner])
    own = np.full(len(positions), values[0])
    if len(values) > 1:
        own = conductivity[inner][spatial.KDTree(mesh.centroids()[inner]).query(positions)[1]]
    parts = []
    for value in np.unique(own):
        usable = mesh.touched_by(inner & (conductivity == value))
        usable = usable if usable.sum() > N_NEIGHBOURS else mesh.touched_by(inner)
        part = dipole_loads(
            mesh.nodes[usable], positions[own == value], degree=2, n_neighbours=N_NEIGHBOURS
        )
        parts.append(part @ sparse.eye_array(len(usable), format="csr")[usable])
    place = np.argsort(np.argsort(np.repeat(own, 3), kind="stable"))
    return _METRE * sparse.vstack(parts, format="csr")[place]
