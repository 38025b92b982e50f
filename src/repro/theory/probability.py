"""The probability of weak reconstruction under noise (Section 4), as printed. See `success`."""

import numpy as np
from scipy import special

from repro.arrays import Array


def noncentral_f_series(
    x: float, a: float, b: float, noncentrality: float, first: int = 0
) -> float:
    """Definition 4.3: F′'s distribution function, summed from j = `first`. The paper prints 1."""
    j = np.arange(first, int(noncentrality + 200))
    poisson = np.exp(
        special.xlogy(j, noncentrality / 2) - noncentrality / 2 - special.gammaln(j + 1)
    )
    return float(poisson @ special.betainc(a / 2 + j, b / 2, a * x / (b + a * x)))


def orthogonal_probability(noncentrality: Array, m: int, n_sources: int, d: int) -> Array:
    """Lemma 4.4: P(X > m − Nd), for X ~ F′(1, m − Nd; λ) and λ = min_i |U_iᵀ ŷ|²."""
    return _exceeds(m - n_sources * d, 1, m - n_sources * d, noncentrality)


def weak_probability(noncentrality: Array, m: int, n_sources: int, d: int) -> Array:
    """Theorem 4.5: P(X > 2(m − Nd)), for the same X."""
    return _exceeds(2 * (m - n_sources * d), 1, m - n_sources * d, noncentrality)


def snr_probability(snr: Array, m: int, d: int, numerator_dof: int = 1, divisor: int = 1) -> Array:
    """P(X > 2(m − d)) for one source, X ~ F′(1, m − d; m (SNR − 1)).

    The paper prints one numerator degree of freedom. Its Figure 6 agrees with d of them. With d,
    the proof of Theorem 4.5 would also divide the threshold by d, which is the `divisor`.
    """
    return _exceeds(2 * (m - d) / divisor, numerator_dof, m - d, m * (snr - 1))


def _exceeds(threshold: float, a: int, b: int, noncentrality: Array) -> Array:
    # Far beyond the threshold the probability is 1 to rounding, and the series is slow.
    capped = np.minimum(noncentrality, 100 * a * threshold + 1e4)
    below = special.ncfdtr(a, b, capped, threshold)
    # SciPy gives NaN for some tails that underflow.
    return 1 - np.where(np.isnan(below) & (capped > a * threshold), 0, below)
