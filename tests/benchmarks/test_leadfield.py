import numpy as np

from repro.forward import disk, fem
from repro_bench.leadfield import compare


def test_both_solvers_stop_at_the_same_residual():
    matrix = fem.grounded(fem.stiffness(*disk.mesh(20), 1.0), 0)
    rows = compare(matrix, np.eye(matrix.shape[0], 18, -100), np.random.default_rng(1))
    assert [row.ours for row in rows] == [True, False]
    assert all(1e-10 < row.error < 1.01e-8 for row in rows)
