"""From a score map and chosen positions to an `Estimate`, with the moments fitted."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import RANK_TOLERANCE, block_svd
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.result import Estimate, Fit, Source


def fit_dipoles(
    model: SourceModel,
    request: Request,
    chosen: Array,
    *,
    score: Array,
    probability: Array | None = None,
    info: dict[str, Any],
    off_grid: tuple[Array, Array] | None = None,
    regions: Sequence[Array] | None = None,
    transform: Array | None = None,
) -> Estimate:
    """Fit w = U_I⁺ ŷ at the `chosen` positions and map it back: x_k = T_k⁺ w_k, T_k = S_k V_kᵀ.

    `off_grid` holds positions and their whitened blocks, to use in place of the grid's. A
    `transform` whitens further, where the method has learnt more of the noise.
    """
    on_grid = None if model.positions is None else model.positions[chosen], model.blocks[chosen]
    positions, blocks = off_grid or on_grid
    data, whitener = request.data, model.whitener
    if transform is not None:
        data, whitener, blocks = transform @ data, transform @ whitener, blocks @ transform.T
    moments, strengths, residual = _least_squares(blocks, data)
    order = np.argsort(-strengths, kind="stable")
    sources = tuple(
        Source(
            index=int(chosen[k]),
            position=None if positions is None else positions[k],
            moment=moments[k, :, 0] if request.one_sample else moments[k],
            region=None if regions is None else regions[k],
        )
        for k in order
    )
    if probability is None:
        probability = np.bincount(chosen, minlength=model.n_positions).astype(float)
    scale = float(score.max())
    return Estimate(
        request.method,
        score / (scale or 1),
        scale,
        probability,
        sources,
        1 - float(np.sum(residual**2) / np.sum(data**2)),
        info | {"residual_to_noise": float(np.mean(residual**2))},
        fit=Fit(whitener, blocks[order]),
    )


def _least_squares(blocks: Array, data: Array) -> tuple[Array, Array, Array]:
    """Return the moments (n_sources, d, n_times), each source's ‖w‖, and the residual."""
    if not len(blocks):
        return np.empty((0, 0, 0)), np.empty(0), data
    ut, s, v = block_svd(blocks)
    basis = ut.reshape(-1, len(data)).T
    w = np.linalg.lstsq(basis, data, rcond=RANK_TOLERANCE)[0]
    residual, w = data - basis @ w, w.reshape(*s.shape, -1)
    moments = v @ (w / np.where(s > 0, s, np.inf)[:, :, None])
    return moments, np.linalg.norm(w, axis=(1, 2)), residual
