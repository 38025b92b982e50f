"""Channels that disagree with all the others in a way that no source explains.

For a covariance Σ of the data, channel i's value less its prediction from the rest has the score
z = (Σ⁻¹y)_i / √(Σ⁻¹)_ii. Scores are compared with the other channels', so the noise's level does
not matter. `directions` (rank, n_sensors) are the channels in the whitened data's coordinates.
"""

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import transform_blocks

OUTLYING = 6.0  # standard deviations of one field pattern
NOISY = 6.0  # times the typical channel's amplitude in the baseline
MEDIAN_SQUARE = 0.455  # of a standard normal number
MAX_SHARE = 0.2  # of the channels
LEAST_SAMPLES = 10  # of a baseline, to compare the channels' noise


def smooth_root(data: Array, brain: Array) -> Array:
    """Return Σ^(-1/2) for the Σ ∝ I + θ `brain` under which `data` (rank, n) are likeliest."""
    strengths, vectors = np.linalg.eigh(brain)
    variances = 1 + np.geomspace(1e-2, 1e7, 28)[:, None] * np.maximum(strengths, 0)
    powers = np.sum((vectors.T @ data) ** 2, axis=1)
    losses = np.log(variances).mean(axis=1) + np.log(np.mean(powers / variances, axis=1))
    root: Array = vectors.T / np.sqrt(variances[losses.argmin(), :, None])
    return root


def noisiest(samples: Array, directions: Array, brain: Array) -> int | None:
    """Return the channel that is far noisier in `samples` (rank, n) than the others, if one is."""
    root = smooth_root(samples, brain)
    powers = np.mean(_scores(root @ samples, root @ directions) ** 2, axis=1)
    return int(powers.argmax()) if powers.max() > NOISY**2 * np.median(powers) else None


def outlier(white: Array, transform: Array, directions: Array, blocks: Array) -> int | None:
    """Return the channel that stands out of `white` = Σ^(-1/2) y, which `transform` has made.

    A source just under a sensor stands out too, so the channel must also explain as much as any of
    the `blocks` (n_positions, d, rank), but for their further parameters.
    """
    squares = _scores(white[:, None], transform @ directions)[:, 0] ** 2
    unit = max(np.median(squares) / MEDIAN_SQUARE, 1)
    if squares.max() < OUTLYING**2 * unit:
        return None
    rows = transform_blocks(transform, blocks)
    gram, projections = rows @ rows.mT, rows @ white[:, None]
    gram += 1e-10 * np.einsum("kaa->k", gram)[:, None, None] * np.eye(blocks.shape[1]) + 1e-300
    by_source = np.sum(projections * np.linalg.solve(gram, projections), axis=(1, 2)).max()
    return int(squares.argmax()) if squares.max() > by_source - 6 * unit else None


def _scores(white: Array, directions: Array) -> Array:
    """A channel that is already left out has no direction, and scores 0."""
    norms = np.linalg.norm(directions, axis=0)
    norms[norms < 1e-8 * norms.max()] = np.inf
    scores: Array = directions.T @ white / norms[:, None]
    return scores
