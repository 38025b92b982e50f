"""Channels that disagree with all the others in a way that no source explains.

For a covariance Σ of the data, channel i's value less its prediction from the rest has the score
z = (Σ⁻¹y)_i / √(Σ⁻¹)_ii. Scores are compared with the other channels', so the noise's level does
not matter. `directions` (rank, n_sensors) are the channels in the whitened data's coordinates.
"""

import numpy as np

from repro.arrays import Array
from repro.bayes.covariance import floored
from repro.bayes.evidence import inverse_root
from repro.inverse.blocks import block_svd, transform_blocks

# In standard deviations of one field pattern. More is asked while each channel's noise is unknown.
OUTLYING, FAR_OUTLYING = 4.8, 6.5
SOURCE_MARGIN = 10.0  # in z², for the further parameters that a source has
NOISY, DEAD = 6.0, 0.15  # times the typical channel's amplitude in the baseline
MEDIAN_SQUARE = 0.455  # of a standard normal number
# Of the field there, or of its RMS. A wrong head explains as much, however clear the signal is.
LEAST_DEVIATION = 0.35
MAX_SHARE = 0.15  # of the channels
MAX_EXCUSED, N_NEAR = 4, 400  # channels, and positions tried for each
LEVELLING_STEPS = 3
CHANCE_MARGIN = 1.5  # real noise comes in bursts, so its levels scatter more
LEAST_SAMPLES = 10  # of a baseline, to compare the channels' noise


def smooth_root(data: Array, brain: Array) -> Array:
    """Return Σ^(-1/2) for the Σ ∝ I + θ `brain` under which `data` (rank, n) are likeliest."""
    strengths, vectors = np.linalg.eigh(brain)
    variances = 1 + np.geomspace(1e-2, 1e7, 28)[:, None] * np.maximum(strengths, 0)
    powers = np.sum((vectors.T @ data) ** 2, axis=1)
    losses = np.log(variances).mean(axis=1) + np.log(np.mean(powers / variances, axis=1))
    root: Array = vectors.T / np.sqrt(variances[losses.argmin(), :, None])
    return root


def noisy_or_dead(samples: Array, directions: Array, brain: Array) -> int | None:
    """Return a channel that is far noisier or quieter in `samples` (rank, n) than the others."""
    unpredicted = _unpredicted(samples, directions, brain)
    if unpredicted.max() > NOISY**2 * np.median(unpredicted):
        return int(unpredicted.argmax())
    channels = _unit_columns(directions)
    powers = np.where(channels.any(axis=0), np.mean((channels.T @ samples) ** 2, axis=1), np.inf)
    return int(powers.argmin()) if powers.min() < DEAD**2 * np.median(powers) else None


def levelling(terms: Array, directions: Array, brain: Array) -> Array:
    """Return a map (rank, rank) that evens out the channels' own noise in cosine `terms` (rank, n).

    Few terms cannot show a whole covariance, but they do show which channels are the noisy ones.
    Levels differ only as far as chance does not explain it.
    """
    power = np.mean(terms**2, axis=0)
    terms, weights = terms / np.sqrt(floored(power)), power / floored(power)
    back = np.linalg.pinv(directions)
    logs, seen = np.zeros(directions.shape[1]), _unit_columns(directions).any(axis=0)

    def mapping() -> Array:
        scaling = (directions * np.exp(logs / 2)) @ back
        return inverse_root(scaling @ scaling.T)

    for _ in range(LEVELLING_STEPS):
        even = mapping()
        own = _unpredicted(even @ terms, even @ directions, even @ brain @ even)[seen]
        steps = np.log(np.maximum(own, DEAD**2 * own.mean()))
        logs[seen] += steps - steps.mean()
    chance = 2 * np.sum(weights**2) / weights.sum() ** 2  # the variance of the log of a level
    logs *= max(1 - CHANCE_MARGIN * chance / max(logs[seen].var(), 1e-300), 0)
    return mapping()


def outliers(
    pattern: Array, transform: Array, directions: Array, blocks: Array, limit: float
) -> list[int]:
    """Return the channels that stand out of `pattern`, for which Σ^(-1/2) is `transform`.

    A source just under a sensor stands out too. So a channel is excused if one of the `blocks`
    (n_positions, d, rank) explains half of it, and more in all than the channel does.
    """
    values, found = directions.T @ pattern, list[int]()
    excused = np.zeros(len(values), bool)
    while len(found) < MAX_SHARE * len(values) and excused.sum() < MAX_EXCUSED:
        white, seen = transform @ pattern, transform @ directions
        channels = _unit_columns(seen)
        scores = channels.T @ white
        unit = max(np.median(scores**2) / MEDIAN_SQUARE, 1)
        deviations = scores / np.maximum(np.linalg.norm(seen, axis=0), 1e-300)
        usual = np.maximum(np.abs(values - deviations), np.sqrt(np.mean(values**2)))
        matters = ~excused & (np.abs(deviations) > LEAST_DEVIATION * usual)
        row = int(np.argmax(scores**2 * matters))
        if not matters[row] or scores[row] ** 2 < limit**2 * unit:
            break
        channel = channels[:, row]
        nearness = np.sum((blocks @ directions[:, row].astype(blocks.dtype)) ** 2, axis=1)
        bases = block_svd(transform_blocks(transform, blocks[np.argsort(-nearness)[:N_NEAR]])).ut
        fits, overlaps = bases @ white, bases @ channel
        left = (scores[row] - np.sum(overlaps * fits, axis=1)) ** 2
        explains_it = left < scores[row] ** 2 / 2 * (1 - np.sum(overlaps**2, axis=1))
        explains_more = np.sum(fits**2, axis=1) > scores[row] ** 2 + SOURCE_MARGIN * unit
        excused[row] = np.any(explains_it & explains_more)
        if not excused[row]:
            found.append(row)
            transform = transform - np.outer(channel, channel @ transform)
            values[row] -= deviations[row]
    return found


def _unpredicted(samples: Array, directions: Array, brain: Array) -> Array:
    """Return each channel's mean z², where the data are white noise and sources everywhere."""
    root = smooth_root(samples, brain)
    powers: Array = np.mean((_unit_columns(root @ directions).T @ root @ samples) ** 2, axis=1)
    return powers


def _unit_columns(directions: Array) -> Array:
    """A channel that is already left out has no direction, and scores 0."""
    norms = np.linalg.norm(directions, axis=0)
    columns: Array = directions / np.where(norms > 1e-8 * norms.max(), norms, np.inf)
    return columns
