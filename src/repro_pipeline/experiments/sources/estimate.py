"""Run one source method on some of the draws."""

import numpy as np

from repro.arrays import Array
from repro.inverse.methods import COUNTS_SOURCES, solve
from repro.inverse.model import SourceModel
from repro.inverse.request import Baseline, Doubts
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro_pipeline.experiments.sources.scene import Estimates, Grid, Potentials

# The share of the mean variance that is added to a baseline's covariance, as in MNE-Python.
DIAGONAL_LOADING = 0.1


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
    """Return the score map and the dipoles of each draw in the range `draws`.

    In a recording, a method that can count the sources does so. If it miscounts, it is run again
    with their number, so that every draw has dipoles to score.
    """
    # In units of each draw's own noise, one whitened model serves all draws.
    plain, rows, counted = _whitened(model, np.eye(len(model.gain))), [], []
    for draw in range(*draws):
        std, sampler_seed = observed.noise_std[draw], int(stream(seed, draw).integers(2**31))
        source_model, data, doubts, found = plain, observed.data[draw] / std, None, None
        if observed.n_baseline:
            data -= data[:, : observed.n_baseline].mean(axis=1, keepdims=True)
            baseline, data = np.hsplit(data, [observed.n_baseline])
            if method in COUNTS_SOURCES:  # it also learns the noise itself
                doubts = Doubts(Baseline(baseline[None]), head_error="individual")
                found = solve(plain, data, method, "auto", doubts=doubts)
                counted.append(len(found.sources))
            else:
                source_model = _whitened(model, _loaded_covariance(baseline))
        if found is None or len(found.sources) != n_sources:
            found = solve(
                source_model,
                data,
                method,
                n_sources,
                prior_variance=prior_variance,
                seed=sampler_seed,
                doubts=doubts,
            )
        moments = np.array([source.moment * std for source in found.sources])
        if observed.n_baseline:
            moments = moments.mean(axis=2)
        places = [source.position for source in found.sources]
        rows.append((places, moments, found.score.astype(np.float32)))
    positions, moments, scores = map(np.array, zip(*rows, strict=True))
    counts = np.array(counted) if counted else None
    return Estimates(positions, moments, scores, method, np.arange(*draws), counts)


def _whitened(model: Grid, covariance: Array) -> SourceModel:
    average_reference = np.ones((len(covariance), 1))
    return SourceModel(model.gain, whitener(covariance, average_reference), model.positions)


def _loaded_covariance(baseline: Array) -> Array:
    covariance = np.cov(baseline)
    return covariance + DIAGONAL_LOADING * covariance.diagonal().mean() * np.eye(len(covariance))
