"""Alternating projections and Champagne, from the package invertmeeg.

Both take one column per source. invertmeeg's own choice of orientations follows the data's
strongest component, and misplaces several sources by centimetres. So each position gets the
orientation that lies closest to the signal subspace, as in MUSIC, and the solvers are called
beneath that step, on whitened arrays.
"""

import importlib

import numpy as np
from scipy import sparse

from repro.arrays import Array
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro_bench.heads import HeadModel
from repro_bench.peers.merging import strongest_groups


class InvertSolvers:
    """The blocks' SVDs are kept between calls, as ours are."""

    def __init__(self, head: HeadModel) -> None:
        n_sensors, self.positions = len(head.gain), head.positions
        self.model = SourceModel(head.gain, whitener(np.eye(n_sensors), np.ones((n_sensors, 1))))

    def alternating_projections(self, data: Array, std: float, n: int) -> Array:
        """Point sources, refined until none moves."""
        white = self.model.whitener @ data / std
        module = importlib.import_module("invert.solvers.music.alternating_projections")
        solver = module.SolverAlternatingProjections()
        solver.leadfield = self._oriented(white, n)
        solver.leadfields = [solver.leadfield]
        solver.gradients = [sparse.identity(len(self.positions), format="csr")]
        solver.make_ap(white, n, "auto")
        found: Array = self.positions[[index for _, index in solver.candidates]]
        return found

    def champagne(self, data: Array, std: float, n: int) -> Array:
        """With fewer samples than sources there is no subspace: each axis is then a column."""
        white, rank = self.model.whitener @ data / std, self.model.rank
        solver = importlib.import_module("invert.solvers.bayesian.champagne").SolverChampagne()
        solver.max_iter, solver.prune, solver.convergence_criterion = 2000, True, 1e-8
        every_axis = self.model.blocks.reshape(-1, rank).T
        solver.leadfield = every_axis if white.shape[1] < n else self._oriented(white, n)
        moments = solver.make_champagne(white, alpha=1.0) @ white
        moments = moments.reshape(len(self.positions), -1, white.shape[1])
        active = moments.any(axis=(1, 2))
        gain = solver.leadfield.reshape(rank, len(self.positions), -1)[:, active]
        return strongest_groups(self.positions[active], gain, moments[active], n)

    def _oriented(self, white: Array, n: int) -> Array:
        ut = self.model.svd.ut
        overlap = ut @ np.linalg.svd(white, full_matrices=False)[0][:, :n]
        columns: Array = np.einsum(
            "kdm,kd->mk", ut, np.linalg.eigh(overlap @ overlap.mT)[1][..., -1]
        )
        return columns
