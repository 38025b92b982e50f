"""Is there a response? Each test returns how often noise alone would give the like.

None of them asks whether a few dipoles describe the data well. That is the next question.
"""

import numpy as np
from scipy import fft, linalg
from scipy.special import chdtrc

from repro.arrays import Array
from repro.bayes.constants import N_PROBES
from repro.bayes.covariance import cosine_terms, floored, inverse_root, learn_covariance
from repro.bayes.misfit import Misfit
from repro.inverse.blocks import block_svd, transform_blocks
from repro.inverse.request import Baseline


def trials_agree(data: Array, baseline: Baseline, brain: Array) -> float:
    """Test whether the trials' mean `data` (rank, n_times) is larger than their differences are.

    Without a response, any unit combination of the trials is as good as their mean. This rotation
    test (Langsrud 2005) is the sign-flip test for Gaussian noise, and exact for any covariance.
    Three sizes share the false rate: that of the window's mean as it is, and those of the slowest
    cosine terms and of all, whitened by the baseline.
    """
    assert baseline.scatter is not None
    n_trials = len(baseline.scatter)
    contrasts = np.sqrt(1 - 1 / n_trials) * linalg.helmert(n_trials)[-100:]  # more add little
    rows = np.vstack([data[None], np.tensordot(contrasts, baseline.scatter, 1)])
    plain = white = fft.dct(rows, norm="ortho")
    if (terms := cosine_terms(baseline.segments)).any():
        white = inverse_root(learn_covariance(terms, brain).covariance) @ plain
    white = white / np.sqrt(floored(np.mean(white**2, axis=(0, 1))))
    chances = []
    for values, share in ((plain[:, :, :1], 1 / 2), (white[:, :, :4], 1 / 4), (white, 1 / 4)):
        flat = values.reshape(len(rows), -1)
        products = flat @ flat.T
        chances.append(_chance_positive(np.linalg.eigvalsh(products) - products[0, 0]) / share)
    return min(*chances, 1)


def dipole_stands_out(misfit: Misfit, margin: float) -> float:
    """Test the most of the first pattern that a dipole explains, for `margin` times the noise.

    Bonferroni's bound takes the probes for independent tries.
    """
    white, space = misfit.without_brain(), misfit.head.space
    svd = block_svd(transform_blocks(white, space.bases(space.probes)))
    energies = np.sum((svd.ut @ (white @ misfit.patterns.fields[0])) ** 2, axis=1)
    chances = chdtrc(np.maximum(np.sum(svd.s > 0, axis=1), 1), energies / margin)
    return min(float(chances.min()) * N_PROBES, 1)


def power_stands_out(data: Array, brain: Array) -> float:
    """Test the power of `data` (rank, n_times) against unit noise of the least favourable kind.

    That is brain activity, the same in all samples. Power that sources hardly give is no response.
    """
    strengths, vectors = np.linalg.eigh(brain)
    powers = np.mean((vectors.T @ data) ** 2, axis=1)
    level = max(1, powers[: max(len(powers) // 2, 1)].mean())
    dof = strengths.sum() ** 2 / np.sum(strengths**2)  # Satterthwaite's
    return float(chdtrc(dof, dof * powers.mean() / level))


def _chance_positive(weights: Array) -> float:
    """Return P(Σ weights z² > 0) for standard normal z, by Imhof's integral."""
    if weights.max() <= 0:
        return 0.0 if weights.min() < 0 else 1.0
    logs = np.linspace(-24, 24, 1200)
    scaled = np.exp(logs)[:, None] * weights / np.linalg.norm(weights)
    values = np.sin(np.arctan(scaled).sum(axis=1) / 2) * np.exp(
        -np.log1p(scaled**2).sum(axis=1) / 4
    )
    return float(np.clip(0.5 + np.trapezoid(values, logs) / np.pi, 0, 1))
