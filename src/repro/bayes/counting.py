"""Which of the fitted dipoles count as sources, in a head that is not exactly known.

The model errs here and there by more than its covariance says, and a faint dipole or a close twin
then mends the fit. These stay in the model, where they keep the others in place, but do not count.
"""

import itertools

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.bayes.kernels import Continuum, Target, Trace

# In amplitude, of the field: about twice the RMS error of each kind of head.
LEAST_SHARES = {"individual": 0.15, "template": 0.3}
ONE_SOURCE_MM = 15.0  # dipoles this close are parts of one patch
MAX_SAMPLES = 4000


def counted(
    trace: Trace, grid: KDTree, space: Continuum, target: Target, least_share: float
) -> Trace:
    """Thin the samples, join close dipoles, and drop those below that share of every component."""
    trace = Trace(*(values[:: 1 + len(trace.sizes) // MAX_SAMPLES].copy() for values in trace))
    for size in np.unique(trace.sizes[trace.sizes > 1]):
        rows = np.flatnonzero(trace.sizes == size)
        places = trace.places[rows, :size]
        blocks = space.blocks[grid.query(places)[1]].reshape(
            len(rows), size, -1, target.data.shape[1]
        )
        shares = _shares(blocks.astype(float), target, trace.levels[rows])
        for a, b in itertools.combinations(range(size), 2):
            close = np.linalg.norm(places[:, a] - places[:, b], axis=1) < ONE_SOURCE_MM
            moved = close * (shares[:, a] > 0) * shares[:, b]
            shares[:, a], shares[:, b] = shares[:, a] + moved, shares[:, b] - moved
            pull = moved / np.maximum(shares[:, a], 1e-300)
            places[:, a] += pull[:, None] * (places[:, b] - places[:, a])
        order = np.argsort(-shares, axis=1)
        trace.places[rows, :size] = np.take_along_axis(places, order[:, :, None], axis=1)
        trace.sizes[rows] = np.maximum(np.sum(shares >= least_share, axis=1), 1)
    return trace


def _shares(blocks: Array, target: Target, levels: Array) -> Array:
    """Return each source's signal over a component's, in amplitude, where that is largest."""
    n, size, d, rank = blocks.shape
    rows = (blocks * np.sqrt(d) / np.linalg.norm(blocks, axis=(2, 3), keepdims=True)).reshape(
        n, -1, rank
    )
    shares = np.zeros((n, size))
    for j, pattern in enumerate(target.data):
        weighted = rows * target.precisions[levels, j, None]
        gram = weighted @ rows.mT + target.ridges[size, levels, j, None, None] * np.eye(size * d)
        moments = np.linalg.solve(gram, weighted @ pattern[:, None])
        signals = (moments * rows).reshape(blocks.shape).sum(axis=2)
        # Of a component that is mostly noise, no source has a large share.
        whole = np.maximum(np.linalg.norm(signals.sum(axis=1), axis=1), np.linalg.norm(pattern) / 2)
        shares = np.maximum(shares, np.linalg.norm(signals, axis=2) / whole[:, None])
    return shares
