"""Run one source method on some of the draws."""

import numpy as np

from repro.arrays import stack
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro.io.stored.hdf5 import Tree
from repro.seeds import stream


def estimate(
    model: Tree,
    observed: Tree,
    *,
    seed: int,
    method: str,
    n_sources: int,
    prior_variance: float | None,
    draws: list[int],
) -> Tree:
    """Return the score map and the dipoles of each draw in the range `draws`."""
    n_sensors = len(model["gain"])
    # In units of each draw's own noise, one whitened model serves all draws.
    white = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
    source_model, rows = SourceModel(model["gain"], white, model["positions"]), []
    for draw in range(draws[0], min(draws[1], len(observed["data"]))):
        std, sampler_seed = observed["noise_std"][draw], int(stream(seed, draw).integers(2**31))
        data = observed["data"][draw] / std
        found = solve(
            source_model, data, method, n_sources, prior_variance=prior_variance, seed=sampler_seed
        )
        rows.append(
            {
                "draw": draw,
                "score": found.score.astype(np.float32),
                "positions": [source.position for source in found.sources],
                "moments": [source.moment * std for source in found.sources],
            }
        )
    return {"method": method} | stack(rows)
