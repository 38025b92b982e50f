"""The posterior of `uge_bayes` over the number of sources and their places.

Component j is ŷ_j = U w_j + e_j, with e_j ~ N(0, σ_j² (I + τ p_j E)) and w_j ~ N(0, σ_j² γ_j I).
p_j is its signal's power, and E the model's error per unit of power. w_j and the noise level σ_j²
are integrated out, which leaves Student's t. The error's level τ is sampled.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, logsumexp

from repro.arrays import Array
from repro.bayes.evidence import Evidence
from repro.bayes.kernels import Target

LEVELS = 3.0 ** np.arange(-5, 4)  # τ
LEVEL_PRIOR = np.where(LEVELS < 1, np.sqrt(LEVELS), 1 / LEVELS)
FIRST_ODDS, FURTHER_ODDS = 0.2, 0.3  # of one more source, a priori
# Where the model's error exceeds the noise: E is only roughly right, which breeds sources.
WARY_ODDS = 0.08
# Likewise the power of the likelihood, in the limit where that error rules every direction.
ERROR_TRUST = 0.6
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
FROM_BASELINE = NoisePrior(80, 6, 1e-5)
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
    energies, log_scales = np.sum(precisions * data**2, axis=2), np.log(precisions).sum(axis=2) / 2

    # As the model's error outgrows the noise, what is known of the noise ceases to matter.
    usual = LEVEL_PRIOR.argmax()
    swamped = (1 - rank / (powers[usual, 0] * errors.sum() + rank)) ** 2
    further = FURTHER_ODDS * (WARY_ODDS / FURTHER_ODDS) ** swamped
    dof = noise.dof * (STATED.dof / noise.dof) ** swamped
    noisy = precisions[usual, 0].mean()  # the share of directions that the noise rules
    error_trust = np.interp(noisy, (0.08, 0.25), (ERROR_TRUST, 1))
    trust = float(noisy * evidence.trust + (1 - noisy) * error_trust)

    strengths, vectors = np.linalg.eigh(evidence.brain)
    variances = evidence.chance * (1 + EXTRA_BACKGROUND[:, None] * np.maximum(strengths, 0))
    alone = np.vstack(
        [
            _log_student((1 / variances) @ (data @ vectors).T ** 2, noise.dof, rank)
            - np.log(variances).sum(axis=1, keepdims=True) / 2,
            _log_student(energies, dof, rank) + log_scales,
        ]
    )
    background_odds = (1 + EXTRA_BACKGROUND) ** -noise.background_decay
    # The more channels, the better a dipole's shape shows, and the less its size need count.
    misshapen_odds = max(noise.misshapen_odds, STATED.misshapen_odds * np.exp(-((90 / rank) ** 2)))
    odds = np.r_[background_odds, misshapen_odds * level_prior][:, None]
    return Target(
        data=padded(data),
        precisions=padded(precisions),
        energies=dof + energies,
        offsets=trust * (log_scales + _log_student(1 - dof, dof, rank)),
        ridges=1 / np.maximum(powers / (d * np.maximum(counts, 1)[:, :, None]), LEAST_GAMMA),
        noise_only=np.asarray(logsumexp(trust * alone, axis=0, b=odds / odds.sum())),
        log_priors=np.log(np.where(counts, FIRST_ODDS * further ** (counts - 1), 1) * level_prior),
        exponent=trust * (dof + rank) / 2,
        least_size=sizes[0],
    )


def _log_student(energies: Array | float, dof: float, rank: int) -> Array:
    """Return the log density of Student's t at these squared norms, but for a term in π."""
    constant = gammaln((dof + rank) / 2) - gammaln(dof / 2) + dof / 2 * np.log(dof)
    densities: Array = constant - (dof + rank) / 2 * np.log(dof + energies)
    return densities


def padded(values: Array) -> Array:
    """Append zeros to the last axis, up to a length that vector instructions divide."""
    zeros = np.zeros((*values.shape[:-1], -values.shape[-1] % 16))
    return np.ascontiguousarray(np.concatenate([values, zeros], axis=-1))
