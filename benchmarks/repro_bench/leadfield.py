"""The head's transfer matrix: our block solver against PyAMG, one electrode at a time.

Both start from the same stiffness matrix, run on one thread and stop at the same relative
residual. Set-up is timed; meshing, compilation and the choice of PyAMG's settings are not.
"""

from collections.abc import Callable

import numpy as np
import pyamg
from pyamg.relaxation.smoothing import change_smoothers
from scipy import sparse
from threadpoolctl import threadpool_limits

from repro.arrays import Array
from repro.common.files import template
from repro.forward.head import PAPER_NODES, conductor
from repro.forward.head.block_kernels import WIDTH
from repro.forward.head.electrodes import attach
from repro.forward.head.leadfield import electrode_currents, system_matrix
from repro.forward.head.multigrid import TOLERANCE, BlockSolver, hierarchy
from repro.forward.head.tissues import Tissues
from repro.seeds import stream
from repro_bench.table import Row, timed

_N_TRIAL_ELECTRODES = 2


def _tuned(forward: str, backward: str) -> Callable[[sparse.csr_array], pyamg.MultilevelSolver]:
    """Return a set-up with our own grids and these Gauss-Seidel sweeps."""

    def set_up(matrix: sparse.csr_array) -> pyamg.MultilevelSolver:
        solver = hierarchy(matrix)
        for level in solver.levels[:-1]:
            # PyAMG's 1×1 block matrices are slower than plain ones.
            level.A, level.P, level.R = level.A.tocsr(), level.P.tocsr(), level.R.tocsr()
        change_smoothers(solver, *(("gauss_seidel", {"sweep": way}) for way in (forward, backward)))
        return solver

    return set_up


_PYAMG_SETTINGS = {
    "default smoothed aggregation": pyamg.smoothed_aggregation_solver,
    "thresholded aggregation, symmetric sweeps": _tuned("symmetric", "symmetric"),
    "thresholded aggregation, one-way sweeps": _tuned("forward", "backward"),
}


def run(quick: bool, seed: int) -> list[Row]:
    """Solve the template head for its 76 electrodes, at the paper's size unless `quick`."""
    n_nodes = 20_000 if quick else PAPER_NODES
    head = conductor.from_labels(template.template_labels(), Tissues(), n_nodes)
    cap = template.template_electrodes()
    sampling = attach(cap.positions, cap.names, head.mesh).sampling
    matrix = system_matrix(head.mesh, head.conductivity)
    return compare(matrix, electrode_currents(sampling, slice(None)), stream(seed, "leadfield"))


def compare(matrix: sparse.csr_array, loads: Array, rng: np.random.Generator) -> list[Row]:
    """Time both solvers on the columns of `loads`. PyAMG gets the fastest of its settings."""
    n_nodes, n_electrodes = loads.shape
    task = f"lead field, {n_nodes:,} nodes, {n_electrodes} electrodes"
    trial = rng.choice(loads, _N_TRIAL_ELECTRODES, replace=False, axis=1)

    def forecast(settings: str) -> float:
        solver, set_up = timed(lambda: _PYAMG_SETTINGS[settings](matrix))
        solving = timed(lambda: _one_at_a_time(solver, trial))[1]
        return set_up + solving * n_electrodes / _N_TRIAL_ELECTRODES

    def row(method: str, ours: bool, work: Callable[[], Array], **extra: str) -> Row:
        solution, seconds = timed(work)
        residual = np.linalg.norm(matrix @ solution - loads, axis=0) / np.linalg.norm(loads, axis=0)
        worst = float(residual.max())
        return Row(task, method, ours, seconds, worst, "relative residual", {"threads": 1, **extra})

    with threadpool_limits(1):
        _in_blocks(BlockSolver(matrix), trial)  # compiles the kernels
        best = min(_PYAMG_SETTINGS, key=forecast)
        set_up = _PYAMG_SETTINGS[best]
        return [
            row("block multigrid CG", True, lambda: _in_blocks(BlockSolver(matrix), loads)),
            row("PyAMG CG", False, lambda: _one_at_a_time(set_up(matrix), loads), settings=best),
        ]


def _in_blocks(solver: BlockSolver, loads: Array) -> Array:
    blocks = np.split(loads, range(WIDTH, loads.shape[1], WIDTH), axis=1)
    return np.hstack([solver.solve(block) for block in blocks])


def _one_at_a_time(solver: pyamg.MultilevelSolver, loads: Array) -> Array:
    columns = np.ascontiguousarray(loads.T)
    return np.array([solver.solve(b, tol=TOLERANCE, maxiter=500, accel="cg") for b in columns]).T
