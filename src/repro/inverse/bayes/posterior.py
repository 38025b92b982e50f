"""The posterior of `uge_bayes` over the number of sources and their places.

Component j is ŷ_j = U w_j + e_j, with e_j ~ N(0, σ_j² (I + τ p_j E)) and w_j ~ N(0, σ_j² γ_j I).
p_j is its signal's power, and E the model's error per unit of power. w_j and the noise level σ_j²
are integrated out, which leaves Student's t. The error's level τ is sampled.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from repro.arrays import Array
from repro.inverse.bayes.evidence import Evidence
from repro.inverse.bayes.kernels import Target

LEVELS = 3.0 ** np.arange(-5, 4)  # τ
LEVEL_PRIOR = np.where(LEVELS < 1, np.sqrt(LEVELS), 1 / LEVELS)
FIRST_ODDS, FURTHER_ODDS = 0.2, 0.3  # of one more source, a priori
# Where the model's error exceeds the noise: E is only roughly right, which breeds sources.
WARY_ODDS = 0.08
LEAST_GAMMA = 12.0  # a source is something that stands out of the noise
# "No source" allows for this much more background activity than the noise model has.
EXTRA_BACKGROUND = np.array([0.0, 1, 4, 16])


class NoisePrior(NamedTuple):
    """How well the noise is known."""

    dof: float  # ν: σ² is inverse-gamma(ν/2, ν/2)
    background_decay: float  # extra background b has prior odds (1 + b)^(−decay)
    misshapen_odds: float  # that noise alone has the shape of the model's error


SIMULATED = NoisePrior(4, np.inf, 0.05)
STATED = NoisePrior(4, 2, 0.05)
FROM_BASELINE = NoisePrior(80, 4, 1e-5)
FROM_TRIALS = NoisePrior(200, 4, 1e-5)


def build_target(
    evidence: Evidence, errors: Array, noise: NoisePrior, sizes: range, d: int
) -> Target:
    """Lay out the posterior for `evidence`, in whose coordinates E is diag(`errors`)."""
    data, counts = evidence.components.T, np.arange(sizes[-1] + 1)[:, None]
    rank, level_prior = data.shape[1], LEVEL_PRIOR / LEVEL_PRIOR.sum()
    # What exceeds the noise is the signal and its error together.
    powers = np.maximum(np.sum(data**2, axis=1) - rank, 1) / (1 + LEVELS[:, None] * errors.sum())
    precisions = 1 / (1 + (LEVELS[:, None] * powers)[:, :, None] * errors)
    # A poorly known noise matters only as far as the model's error does not exceed it.
    trust = 1 - (1 - evidence.trust) * precisions[LEVEL_PRIOR.argmax(), 0].mean()
    exponent = trust * (noise.dof + rank) / 2
    error_power = powers[LEVEL_PRIOR.argmax(), 0] * errors.sum()
    further = FURTHER_ODDS * (WARY_ODDS / FURTHER_ODDS) ** (error_power / (error_power + rank)) ** 2
    energies = noise.dof + np.sum(precisions * data**2, axis=2)
    offsets = trust * np.log(precisions).sum(axis=2) / 2

    strengths, vectors = np.linalg.eigh(evidence.brain)
    variances = evidence.chance * (1 + EXTRA_BACKGROUND[:, None] * np.maximum(strengths, 0))
    with_background = -trust * np.log(variances).sum(axis=1, keepdims=True) / 2
    with_background = with_background - exponent * np.log(
        noise.dof + (1 / variances) @ (data @ vectors).T ** 2
    )
    odds = np.r_[
        (1 + EXTRA_BACKGROUND) ** -noise.background_decay, noise.misshapen_odds * level_prior
    ]
    alone = np.vstack([with_background, offsets - exponent * np.log(energies)])
    return Target(
        data=padded(data),
        precisions=padded(precisions),
        energies=energies,
        offsets=offsets,
        ridges=1 / np.maximum(powers / (d * np.maximum(counts, 1)[:, :, None]), LEAST_GAMMA),
        noise_only=np.asarray(logsumexp(alone, axis=0, b=(odds / odds.sum())[:, None])),
        log_priors=np.log(np.where(counts, FIRST_ODDS * further ** (counts - 1), 1) * level_prior),
        exponent=exponent,
        least_size=sizes[0],
    )


def padded(values: Array) -> Array:
    """Append zeros to the last axis, up to a length that vector instructions divide."""
    zeros = np.zeros((*values.shape[:-1], -values.shape[-1] % 16))
    return np.ascontiguousarray(np.concatenate([values, zeros], axis=-1))
