"""What the linear methods share, Σ = L P Lᵀ + C with P = θI; and dipoles at any map's peaks."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.errors import InputError
from repro.inverse import own
from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.result import Estimate, SampleMaps


def prior_variance(model: SourceModel, request: Request) -> float:
    """Return the caller's θ, or the one for which Σ predicts the data's power."""
    return request.prior_variance or request.signal_power() / model.derived(_gain_power)


def inverse_root(model: SourceModel, theta: float) -> Array:
    """Return Σ^(-1/2) in whitened coordinates, where C = I."""
    eigenvalues, vectors = model.derived(_spectrum)
    return (vectors / np.sqrt(theta * eigenvalues + 1)) @ vectors.T


def estimate_at_peaks(model: SourceModel, request: Request, z: Array, theta: float) -> Estimate:
    """Score each position by the norm of its z (n_positions, d, n_times); fit the highest peaks."""
    score = np.linalg.norm(z, axis=(1, 2))
    chosen = _peaks(model, score, request.n_sources)
    result = fit_dipoles(model, request, chosen, score=score, info={"prior_variance": theta})
    return replace(result, sample_maps=SampleMaps(z, request))


def own_method(model: SourceModel, request: Request) -> Estimate:
    """Call a user's `scan(gain, data, n_sources)` on each sample; the score is a norm over time."""
    name, shapes = request.method, [(model.n_positions, model.d), (model.n_positions,)]
    maps = np.empty((model.n_positions, request.data.shape[1]))
    for time, sample in enumerate(request.data.T):
        gain = model.blocks.transpose(2, 0, 1).copy()  # the function may write to its arguments
        answer = own.call(name, (gain, sample.copy(), request.n_sources), shapes)
        if answer.ndim == 1 and answer.min() < 0:
            raise InputError(f"the method {name} returned negative scores: 0 must mean no source")
        maps[:, time] = np.linalg.norm(answer, axis=1) if answer.ndim == 2 else answer
    if not (score := np.hypot.reduce(maps, axis=1)).any():
        raise InputError(f"the method {name} returned only zeros, so no dipole can be picked")
    chosen = _peaks(model, score, request.n_sources)
    result = fit_dipoles(model, request, chosen, score=score, info={})
    return replace(result, sample_maps=_GivenMaps(maps, request))


class _GivenMaps(SampleMaps):
    def magnitudes(self) -> Array:
        return self.z


def _peaks(model: SourceModel, score: Array, count: int) -> Array:
    """Take local maxima first; if too few, the best positions that do not touch those taken."""
    if count == 1:
        return np.array([score.argmax()])
    nearby = model.derived(_neighbours)
    priority = score / (score.max() or 1) + 2 * ((score >= score[nearby].max(axis=1)) & (score > 0))
    chosen = []
    for _ in range(count):
        chosen.append(priority.argmax())
        priority[nearby[chosen[-1]]] -= 4
        priority[chosen[-1]] = -np.inf
    return np.array(chosen)


def _neighbours(model: SourceModel) -> Array:
    """Return each position's nearest, itself among them: by place, or else by lead field."""
    points = model.signatures if model.positions is None else model.positions
    count = min(3 ** min(points.shape[1], 3), model.n_positions)
    return np.reshape(KDTree(points).query(points, count)[1], (model.n_positions, count))


def _gain_power(model: SourceModel) -> float:
    """Return the trace of L Lᵀ, capped per block so that one broken block cannot set θ."""
    power = np.einsum("kam,kam->k", model.blocks, model.blocks)
    return float(np.minimum(power, 1e4 * np.median(power[power > 0])).sum())


def _spectrum(model: SourceModel) -> tuple[Array, Array]:
    # Through QR, as forming L Lᵀ would square the condition number.
    triangle = np.linalg.qr(model.blocks.reshape(-1, model.rank), mode="r")
    _, strengths, rows = np.linalg.svd(triangle)
    return np.pad(strengths**2, (0, model.rank - len(strengths))), rows.T
