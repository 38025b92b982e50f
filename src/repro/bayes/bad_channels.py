"""Channels that disagree with all the others in a way that no source explains.

For a covariance Σ of the data, channel i's value less its prediction from the rest has the score
z = (Σ⁻¹y)_i / √(Σ⁻¹)_ii. Scores are compared with the other channels', so the noise's level does
not matter. `directions` (rank, n_sensors) are the channels in the whitened data's coordinates.
"""

import numpy as np
from scipy import linalg
from scipy.special import chdtri

from repro.arrays import Array
from repro.bayes.constants import LEAST_DEVIATION, MAX_BAD_SHARE, NOISY, OUTLYING


def without(directions: Array) -> Array:
    """Return orthonormal rows that span all but the `directions` (rank, n)."""
    return linalg.null_space(directions.T).T if directions.size else np.eye(len(directions))


def noisy_or_dead(samples: Array, directions: Array, brain: Array) -> list[int]:
    """Return a channel that is far noisier or quieter in `samples` (rank, n) than the others.

    Noise counts as far as the others do not predict it, if the samples are white noise and sources
    everywhere with the covariance `brain`, in the proportion that is likeliest.
    """
    strengths, vectors = np.linalg.eigh(brain)
    variances = 1 + np.geomspace(1e-2, 1e7, 28)[:, None] * np.maximum(strengths, 0)
    powers = np.sum((vectors.T @ samples) ** 2, axis=1)
    losses = np.log(variances).mean(axis=1) + np.log(np.mean(powers / variances, axis=1))
    root = vectors.T / np.sqrt(variances[losses.argmin(), :, None])
    unpredicted = np.mean((_unit_columns(root @ directions).T @ root @ samples) ** 2, axis=1)
    if unpredicted.max() > NOISY**2 * np.median(unpredicted):
        return [int(unpredicted.argmax())]
    channels = _unit_columns(directions)
    powers = np.where(channels.any(axis=0), np.mean((channels.T @ samples) ** 2, axis=1), np.inf)
    return [int(powers.argmin())] if NOISY**2 * powers.min() < np.median(powers) else []


def outliers(pattern: Array, white: Array, directions: Array) -> list[int]:
    """Return the channels that stand out of `pattern`, for which `white` is Σ^(-1/2).

    A wrong head explains a deviation that is small beside the field, however clear the signal is.
    """
    values, found = directions.T @ pattern, list[int]()
    residual, seen = white @ pattern, white @ directions
    while len(found) < MAX_BAD_SHARE * len(values):
        channels = _unit_columns(seen)
        scores = channels.T @ residual
        deviations = scores / np.maximum(np.linalg.norm(seen, axis=0), 1e-300)
        usual = np.maximum(np.abs(values - deviations), np.sqrt(np.mean(values**2)))
        scores *= np.abs(deviations) > LEAST_DEVIATION * usual
        row = int(np.abs(scores).argmax())
        residual = residual - scores[row] * channels[:, row]
        seen = seen - np.outer(channels[:, row], channels[:, row] @ seen)
        unit = np.median((_unit_columns(seen).T @ residual) ** 2) / chdtri(1, 0.5)
        if scores[row] ** 2 <= OUTLYING**2 * max(unit, 1):
            break
        found.append(row)
        values[row] -= deviations[row]
    return found


def _unit_columns(directions: Array) -> Array:
    """A channel that is already left out has no direction, and scores 0."""
    norms = np.linalg.norm(directions, axis=0)
    return directions / np.where(norms > 1e-8 * norms.max(), norms, np.inf)
