"""What the linear methods share: Σ = L P Lᵀ + C with P = θI, and dipoles at a map's peaks."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.neighbours import neighbours
from repro.inverse.request import Request
from repro.inverse.result import Estimate, SampleMaps


def prior_variance(model: SourceModel, request: Request) -> float:
    """Return the caller's θ, or the one for which Σ predicts the data's power."""
    return request.prior_variance or request.signal_power() / model.derived(_gain_power)


def inverse_root(model: SourceModel, theta: float) -> Array:
    """Return Σ^(-1/2) in whitened coordinates, where C = I."""
    eigenvalues, vectors = model.derived(_spectrum)
    root: Array = (vectors / np.sqrt(theta * eigenvalues + 1)) @ vectors.T
    return root


def estimate_at_peaks(model: SourceModel, request: Request, z: Array, theta: float) -> Estimate:
    """Score each position by the norm of its z (n_positions, d, n_times); fit the highest peaks."""
    score = np.linalg.norm(z, axis=(1, 2))
    chosen = _peaks(model, score, request.n_sources)
    result = fit_dipoles(model, request, chosen, score=score, info={"prior_variance": theta})
    return replace(result, sample_maps=SampleMaps(z, request))


def _peaks(model: SourceModel, score: Array, count: int) -> Array:
    """Take local maxima first; if too few, the best positions that do not touch those taken."""
    if count == 1:
        return np.array([score.argmax()])
    nearby = model.derived(neighbours)
    priority = score / (score.max() or 1) + 2 * ((score >= score[nearby].max(axis=1)) & (score > 0))
    chosen = []
    for _ in range(count):
        chosen.append(priority.argmax())
        priority[nearby[chosen[-1]]] -= 4
        priority[chosen[-1]] = -np.inf
    return np.array(chosen)


def _gain_power(model: SourceModel) -> float:
    """Return the trace of L Lᵀ, capped per block so that one broken block cannot set θ."""
    power = np.einsum("kam,kam->k", model.blocks, model.blocks)
    return float(np.minimum(power, 1e4 * np.median(power[power > 0])).sum())


def _spectrum(model: SourceModel) -> tuple[Array, Array]:
    # Through QR, as forming L Lᵀ would square the condition number.
    triangle = np.linalg.qr(model.blocks.reshape(-1, model.rank), mode="r")
    _, strengths, rows = np.linalg.svd(triangle)
    return np.pad(strengths**2, (0, model.rank - len(strengths))), rows.T
