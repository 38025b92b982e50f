"""The Unbiased Gaussian Estimate of Section 4."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.result import Estimate, SampleMaps
from repro.inverse.search.every_set import weigh_every_set
from repro.inverse.search.mixture import Mixture

MAX_ENUMERATED_SETS = 1_500_000


def uge(model: SourceModel, request: Request) -> Estimate:
    """ŵ = Σ_I h_I E_I U_I⁺ ŷ over the sets I of N positions, h_I ∝ exp(−½ ‖ŷ − U_I U_I⁺ ŷ‖²).

    The score is ‖ŵ_k‖, and the dipoles are those of the heaviest set.
    """
    mixture, info = weigh_sets(model, request)
    mean = mixture.mean()
    score = np.linalg.norm(mean, axis=(1, 2))
    result = fit_dipoles(
        model, request, mixture.best_set, score=score, probability=mixture.probability(), info=info
    )
    return replace(result, sample_maps=SampleMaps(mean, request))


def weigh_sets(model: SourceModel, request: Request) -> tuple[Mixture, dict[str, Any]]:
    """Sum the weights exactly where that is affordable, and sample them otherwise."""
    data, size = request.components(), request.n_sources
    n_sets = math.comb(model.n_positions, size)
    # The compiled searches are imported here, so that the others start without numba.
    if size == 2 and model.d <= 3:
        from repro.inverse.search.pairs import weigh_pairs

        return weigh_pairs(model, data)
    if size <= 2 or n_sets <= MAX_ENUMERATED_SETS:
        info = {"search": "exact", "sets_evaluated": n_sets, "omitted_weight": 0.0}
        return weigh_every_set(model.svd.ut, data, size), info
    from repro.inverse.search.sampled import sample_sets

    return sample_sets(model, data, size, request.seed)
