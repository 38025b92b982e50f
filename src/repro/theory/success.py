"""How likely UGE is to find a source: our replacement for Lemma 4.4 and Theorem 4.5.

The data are whitened, ŷ = s + η with η standard normal. For one source, UGE picks the position k
with the largest ‖U_kᵀ ŷ‖. `ut` (n_positions, d, rank) holds the U_kᵀ.

`orthogonal_success` and `pairwise_errors` are exact, and `success_bounds` is proved.
`landing_probability` is an approximation, and the only one that is close on a fine grid.
"""

import numpy as np
from scipy import special

from repro.arrays import Array

N_NODES = 200  # of each integral; the results are then good to 1e-6


def orthogonal_success(noncentralities: Array, n_positions: int, d: int) -> Array:
    """Return the chance that N sources get the N highest scores, if all blocks are orthogonal.

    `noncentralities` (..., N) are the sources' λ_i = ‖s_i‖². The scores ‖U_kᵀ ŷ‖² are independent:
    χ²_d(λ_i) at a source, and χ²_d, with distribution function F, elsewhere. Every source must
    exceed the highest empty position, so p = ∫ Π_i P(χ²_d(λ_i) > x) dF(x)^(n − N).
    """
    n_empty = n_positions - noncentralities.shape[-1]
    if n_empty == 0:
        return np.ones(noncentralities.shape[:-1])
    # In the radius √x the integrand is smooth.
    nodes, weights = np.polynomial.legendre.leggauss(N_NODES)
    radius = (nodes + 1) / 2 * np.sqrt(special.chdtri(d, 1e-12 / n_empty))
    x = radius**2
    highest = weights * radius ** (d - 1) * np.exp(-x / 2) * special.chdtr(d, x) ** (n_empty - 1)
    certain = (radius[-1] + 10) ** 2  # a stronger source always exceeds it, and the series is slow
    exceeds = 1 - special.chndtr(x, d, np.minimum(noncentralities, certain)[..., None])
    return exceeds.prod(axis=-2) @ highest / highest.sum()


def pairwise_errors(ut: Array, k: int, signal: Array) -> Array:
    """Return the chance (n_positions,) that each position j outscores k, for a signal (rank,).

    The lead of k is the quadratic form Q = ŷᵀ (U_k U_kᵀ − U_j U_jᵀ) ŷ. Along the matrix's
    eigenvectors it is Σ_i e_i (μ_i + η_i)², with the moment generating function
    M(z) = Π_i (1 − 2 e_i z)^(-1/2) exp(e_i μ_i² z / (1 − 2 e_i z)). Inverting that along
    z = −¼ + it gives P(Q < 0) = (1 / π) ∫₀^∞ Re(−M(z) / z) dt. A tie, as of k itself, counts ½.
    """
    own = np.broadcast_to(ut[k], ut.shape)
    basis, pair = np.linalg.qr(np.concatenate([own, ut], axis=1).mT)
    signs = np.repeat([1, -1], ut.shape[1])
    eigenvalues, vectors = np.linalg.eigh(pair * signs @ pair.mT)
    means = np.einsum("na,nai->ni", signal @ basis, vectors)
    tied = np.abs(eigenvalues).max(axis=1) < 1e-9

    u, step = np.linspace(0, 36, N_NODES, retstep=True)  # t = sinh(u) / 4 reaches the slow tail
    z = (-1 + 1j * np.sinh(u)) / 4
    ez = eigenvalues[..., None] * z
    log_m = np.sum(means[..., None] ** 2 * ez / (1 - 2 * ez) - np.log(1 - 2 * ez) / 2, axis=1)
    integral = np.trapezoid(np.real(-np.exp(log_m) / z) * np.cosh(u) / 4, dx=step)
    return np.where(tied, 0.5, np.clip(integral / np.pi, 0, 1))


def success_bounds(ut: Array, k: int, signal: Array) -> tuple[float, float]:
    """Return bounds on the chance that UGE picks exactly k, for any model.

    It fails if any other position outscores k. That is at least as likely as the largest of the
    pairwise errors, and at most as likely as their sum.
    """
    errors = np.delete(pairwise_errors(ut, k, signal), k)
    return max(1 - float(errors.sum()), 0.0), 1 - float(errors.max(initial=0))


def residuals(ut: Array, signals: Array) -> Array:
    """Return r_j = ‖s − U_j U_jᵀ s‖² (n_signals, n_positions): what position j leaves of s."""
    projections = signals @ ut.transpose(1, 2, 0)
    fitted = np.einsum("dnk,dnk->nk", projections, projections)
    return np.sum(signals**2, axis=1, keepdims=True) - fitted


def landing_probability(residuals: Array, near: Array) -> Array:
    """Predict how often UGE picks one of the positions marked `near` (..., n_positions).

    This is their share of the weights exp(−r_j / 2) that UGE would give without noise. Where the
    signal is nearly linear in the position and the grid is fine, the weights are the Gaussian
    that a least-squares position scatters by. Elsewhere they are a guess, which we measure.
    """
    excess = residuals - residuals.min(axis=-1, keepdims=True)
    weights = np.exp(-np.minimum(excess, 100) / 2)  # numbers that underflow are slow
    return np.einsum("...k,...k->...", weights, near) / weights.sum(axis=-1)
