"""Derive the sizes in `HEAD_ERRORS` from single dipoles in heads that we have made wrong."""

from collections.abc import Iterator

import numpy as np

from repro.arrays import Array
from repro.bayes.continuum import SmoothModel, smooth_model
from repro.bayes.head_error import HEAD_ERRORS, Dipoles, HeadError, SensorErrors
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro_bench import heads
from repro_bench.table import Row, timed

N_HEADS, N_DIPOLES = 10, 25
FLOOR = 0.02  # white noise over the signal, below which an error is of no account


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Yield the fitted sizes for each kind of head error."""
    subject, assumed = heads.subject(None, quick), heads.assumed_head(None, quick, seed)
    n_sensors, rng = len(assumed.gain), stream(seed, "head-error")
    white = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
    smooth = smooth_model(SourceModel(assumed.gain, white, assumed.positions))
    errors = SensorErrors(smooth, white, HEAD_ERRORS["none"])
    skulls = np.geomspace(0.5, 2, 2 if quick else N_HEADS)
    families = {
        "individual": (
            subject.actual(rng, x, ("each", "cap")[k % 2]) for k, x in enumerate(skulls)
        ),
        "template": (subject.stranger(rng) for _ in skulls),
    }
    for name, family in families.items():
        made = [(head.gain[:, :N_DIPOLES], head.positions[:N_DIPOLES]) for head in family]
        gain, truth = np.hstack([g for g, _ in made]), np.vstack([places for _, places in made])
        fields = np.einsum("mkd,kd->km", gain, rng.standard_normal(truth.shape)) @ white.T
        fields /= np.linalg.norm(fields, axis=1, keepdims=True)
        fields += FLOOR / np.sqrt(len(white)) * rng.standard_normal(fields.shape)
        (sizes, misses), seconds = timed(lambda: fit(smooth, errors, fields, truth))  # noqa: B023
        error = float(np.median(misses))
        yield Row(name, "fitted", True, seconds, error, "median error (mm)", {**sizes._asdict()})


def fit(
    smooth: SmoothModel, errors: SensorErrors, fields: Array, truth: Array
) -> tuple[HeadError, Array]:
    """Return the sizes that explain `fields` (n, rank) of unit norm, and each dipole's miss.

    Dipoles and covariances are fitted in turn; the latter by restricted maximum likelihood, with a
    level of its own for each field.
    """
    (n, rank), places = fields.shape, truth.copy()
    weights, levels = np.array([1, 1, 1e-3, 1e-3]), np.ones(n)
    precisions = np.broadcast_to(np.eye(rank), (n, rank, rank))
    for _ in range(2):
        for _ in range(4):
            dipoles = _dipoles(smooth, places, fields, precisions)
            tangents = np.hstack([dipoles.blocks, dipoles.slopes()])
            step = _least_squares(tangents, fields, precisions)[:, -3:]
            places += step * np.minimum(1, 6 / np.linalg.norm(step, axis=1, keepdims=True))
            places = smooth.within_reach(places)
        terms = np.array([errors.terms(Dipoles(*(a[[k]] for a in dipoles))) for k in range(n)])
        for _ in range(12):
            covariances = levels[:, None, None] * np.einsum("c,ncij->nij", weights, terms)
            precisions = np.linalg.inv(FLOOR**2 / rank * np.eye(rank) + covariances)
            seen = tangents @ precisions
            off = precisions - seen.mT @ np.linalg.solve(seen @ tangents.mT, seen)
            residuals = np.einsum("nij,nj->ni", off, fields)
            found = np.einsum("ncij,nj,ni->nc", terms, residuals, residuals)
            expected = np.einsum("ncij,nij->nc", terms, off)
            weights *= levels @ found / (levels @ expected)
            levels *= (found @ weights / (expected @ weights)) ** 0.7
            mean = np.exp(np.log(levels).mean())
            weights, levels = weights * mean, levels / mean

    misses, outward = truth - places, smooth.outward(places)
    radii = np.linalg.norm(outward, axis=1)
    radial = np.sum(misses * outward, axis=1) / radii
    across = np.mean(np.sum(misses**2, axis=1) - radial**2) / 2
    stretch = max(np.mean(radial**2) - across, 0) / np.mean(radii**2)
    return HeadError(*np.sqrt([*weights, across, stretch])), np.linalg.norm(misses, axis=1)


def _dipoles(smooth: SmoothModel, places: Array, fields: Array, precisions: Array) -> Dipoles:
    blocks, gradients = smooth.local(places)
    return Dipoles(blocks, gradients, _least_squares(blocks, fields, precisions))


def _least_squares(rows: Array, fields: Array, precisions: Array) -> Array:
    weighted = rows @ precisions
    solution: Array = np.linalg.solve(weighted @ rows.mT, weighted @ fields[:, :, None])[:, :, 0]
    return solution
