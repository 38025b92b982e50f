"""The lead field of a whole scalp, compressed, so that a new cap needs no solve.

The skull blurs, so the map A from dipoles to the potentials of all scalp nodes has a low numerical
rank. The potentials of random dipole patterns span its range, Q; one more solve per column of Q
gives Qᵀ A by reciprocity (Halko, Martinsson and Tropp, SIAM Review, 2011).
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from repro.arrays import Array
from repro.forward.head.block_kernels import WIDTH
from repro.forward.head.conductor import Conductor
from repro.forward.head.electrodes import Contacts, outer_surface, project
from repro.forward.head.leadfield import eye_loads, source_loads, system_matrix
from repro.forward.head.multigrid import BlockSolver
from repro.threads import n_threads, parallel_map, serial_blas

_TOLERANCE = 1e-4  # of the solves: well under the error of the compression
_MAX_THREADS = 8  # each holds about 130 MB of vectors


@dataclass(frozen=True)
class ScalpField:
    """A ≈ `patterns` (n_nodes, rank) @ `weights` (rank, 3 n_positions), in V/(A·m).

    `nodes` and `triangles` are the scalp. `eyes` (n_nodes, 3 n_eyes) holds the potentials of
    dipoles in the eyes, which no skull blurs, in full.
    """

    nodes: Array
    triangles: Array
    positions: Array
    patterns: Array
    weights: Array
    eyes: Array

    def attach(self, points: Array) -> Contacts:
        """Return the nearest points of the scalp."""
        return project(points, self.nodes, self.triangles)

    def gain(self, contacts: Contacts) -> Array:
        """Return the average-referenced lead field (n_electrodes, n_positions, 3)."""
        rows = _referenced(contacts.sampling @ self.patterns)
        return (rows @ self.weights).reshape(len(rows), -1, 3)

    def eye_gain(self, contacts: Contacts) -> Array:
        """Return the average-referenced lead field of the eyes (n_electrodes, n_eyes, 3)."""
        return _referenced(contacts.sampling @ self.eyes).reshape(len(contacts.positions), -1, 3)


def scalp_field(
    head: Conductor,
    positions: Array,
    eyes: Array,
    rank: int,
    rng: np.random.Generator,
    progress: Callable[[int], None] = lambda n_solved: None,
) -> ScalpField:
    """Solve 2 `rank` times, for sources at `positions` in the brain and at `eyes` in the scalp."""
    mesh = head.mesh
    surface, triangles = np.unique(outer_surface(mesh), return_inverse=True)
    on_scalp = sparse.eye_array(len(mesh.nodes), format="csr")[surface]
    in_brain = source_loads(mesh, head.conductivity, positions)
    solver = BlockSolver(system_matrix(mesh, head.conductivity))

    def respond(feed: sparse.csr_array, strengths: Array, read: sparse.csr_array) -> Array:
        def solve(start: int) -> Array:
            loads = feed.T @ strengths[:, start : start + WIDTH]
            potentials = read @ solver.solve(loads, _TOLERANCE)
            progress(loads.shape[1])
            return potentials.astype(np.float32)

        starts = range(0, strengths.shape[1], WIDTH)
        with serial_blas():
            return np.hstack(parallel_map(solve, starts, workers))

    workers = min(n_threads(), _MAX_THREADS)
    of_eyes = respond(eye_loads(mesh, eyes), np.eye(eyes.size), on_scalp)
    probes = rng.standard_normal((in_brain.shape[0], rank), dtype=np.float32)
    potentials = _referenced(respond(in_brain, probes, on_scalp).astype(float))
    patterns = linalg.qr(potentials, mode="economic", overwrite_a=True)[0]
    return ScalpField(
        mesh.nodes[surface],
        triangles.reshape(-1, 3).astype(np.int32),
        positions,
        np.ascontiguousarray(patterns, dtype=np.float32),
        np.ascontiguousarray(respond(on_scalp, patterns, in_brain).T),
        of_eyes,
    )


def _referenced(rows: Array) -> Array:
    return rows - rows.mean(axis=0)
