"""Run one source method on some of the draws."""

import numpy as np

from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro_pipeline.experiments.sources.scene import Estimates, Grid, Potentials


def estimate(
    model: Grid,
    observed: Potentials,
    *,
    seed: int,
    method: str,
    n_sources: int,
    prior_variance: float | None,
    draws: list[int],
) -> Estimates:
    """Return the score map and the dipoles of each draw in the range `draws`."""
    n_sensors = len(model.gain)
    # In units of each draw's own noise, one whitened model serves all draws.
    white = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
    source_model, rows = SourceModel(model.gain, white, model.positions), []
    for draw in range(*draws):
        std, sampler_seed = observed.noise_std[draw], int(stream(seed, draw).integers(2**31))
        data = observed.data[draw] / std
        found = solve(
            source_model, data, method, n_sources, prior_variance=prior_variance, seed=sampler_seed
        )
        dipoles = [(source.position, source.moment * std) for source in found.sources]
        rows.append((*zip(*dipoles, strict=True), found.score.astype(np.float32)))
    positions, moments, scores = map(np.array, zip(*rows, strict=True))
    return Estimates(positions, moments, scores, method, np.arange(*draws))
