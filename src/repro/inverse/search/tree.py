"""A binary tree over the positions, from the lead field alone. It steers speed, never a result."""

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import transform_blocks
from repro.inverse.model import SourceModel
from repro.threads import map_slices

SMALLEST_CLUSTER = 8
N_DIRECTIONS = 8
N_FEATURES = 5


def tree_order(model: SourceModel) -> Array:
    """Order the positions so that each aligned run of 2^k holds blocks of nearly the same span."""
    features, n = _features(model), model.n_positions
    order = np.arange(n)
    size = 1 << (n - 1).bit_length()
    while size > SMALLEST_CLUSTER:
        whole = n - n % size
        for part, length in ((order[:whole], size), (order[whole:], n - whole)):
            if len(part) and length > size // 2:
                runs = part.reshape(-1, length)
                ranks = _along_main_axis(features.take(runs, axis=0)).argsort()
                part[:] = np.take_along_axis(runs, ranks, axis=1).ravel()
        size //= 2
    return order.astype(np.uint32)


def _features(model: SourceModel) -> Array:
    """Return the principal components of each block's projector, in a few leading directions."""
    rows, ut = model.leading_directions[:N_DIRECTIONS], model.svd.ut

    def projectors(part: slice) -> Array:
        bases = transform_blocks(rows, ut[part]).T.astype(np.float32, order="C")
        return np.einsum("pan,qan->pqn", bases, bases).reshape(len(rows) ** 2, -1)

    sample = projectors(slice(None, None, 1 + len(ut) // 500))
    axes = np.linalg.eigh(np.cov(sample))[1][:, -N_FEATURES:].astype(np.float32)
    return np.vstack(map_slices(lambda part: projectors(part).T @ axes, len(ut), 2048))


def _along_main_axis(points: Array) -> Array:
    """Project each cloud of `points` (n_clouds, size, n_features) on about its longest axis."""
    size = points.shape[1]
    centred = points - np.full((1, size), 1 / size, points.dtype) @ points
    scatter = centred.mT @ centred.copy()
    widest = np.einsum("cff->cf", scatter).argmax(axis=1)
    axis = scatter[np.arange(len(points)), widest, :, None]
    return (centred @ (scatter @ axis))[:, :, 0]
