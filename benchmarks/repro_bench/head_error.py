"""Derive the sizes in `HEAD_ERRORS` from single dipoles in heads that we have made wrong."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from repro.arrays import Array
from repro.bayes.continuum import Continuum, gram
from repro.bayes.misfit import Dipoles, HeadTerms
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro_bench import heads
from repro_bench.table import Row, timed

FITTED = ("shared_mm", "turn", "diffuse", "shift_mm", "stretch")
N_HEADS, N_DIPOLES = 10, 25
FLOOR = 0.02  # white noise over the signal, below which an error is of no account


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Yield the fitted sizes for each kind of head error."""
    subject, assumed = heads.subject(None, quick), heads.assumed_head(None, quick, seed)
    n_sensors, rng = len(assumed.gain), stream(seed, "head-error")
    white = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
    terms = HeadTerms(Continuum(SourceModel(assumed.gain, white, assumed.positions)), white)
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
        (sizes, misses), seconds = timed(partial(fit, terms, fields, truth))
        error = float(np.median(misses))
        yield Row(name, "fitted", True, seconds, error, "median error (mm)", {**sizes})


def fit(head: HeadTerms, fields: Array, truth: Array) -> tuple[dict[str, float], Array]:
    """Return the sizes that explain `fields` (n, rank) of unit norm, and each dipole's miss.

    Dipoles and covariances are fitted in turn; the latter by restricted maximum likelihood, with a
    level of its own for each field. The sensors' own error is fitted too, so that no other term
    takes it up, but it is not returned: simulated sensors lack the faults of real ones.
    """
    (n, rank), places, space = fields.shape, truth.copy(), head.space
    weights, levels = np.array([1, 1e-3, 1e-3, 1e-3]), np.ones(n)
    precisions = np.broadcast_to(np.eye(rank), (n, rank, rank))
    for _ in range(2):
        for _ in range(4):
            local = space.local(places)
            dipoles = Dipoles(local, _least_squares(local[:, 0], fields, precisions))
            tangents = np.hstack([local[:, 0], dipoles.changes()[:, 1:]])
            step = _least_squares(tangents, fields, precisions)[:, -3:]
            places += step * np.minimum(1, 6 / np.linalg.norm(step, axis=1, keepdims=True))
            places = space.clip(places)
        parts = np.array([_terms(head, Dipoles(*(a[[k]] for a in dipoles))) for k in range(n)])
        fixed, terms = FLOOR**2 / rank * np.eye(rank) + parts[:, 0], parts[:, 1:]
        for _ in range(12):
            covariances = levels[:, None, None] * np.einsum("c,ncij->nij", weights, terms)
            precisions = np.linalg.inv(fixed + covariances)
            seen = tangents @ precisions
            off = precisions - seen.mT @ np.linalg.solve(seen @ tangents.mT, seen)
            residuals = np.einsum("nij,nj->ni", off, fields)
            found = np.einsum("ncij,nj,ni->nc", terms, residuals, residuals)
            expected = np.einsum("ncij,nij->nc", terms, off)
            weights *= levels @ found / (levels @ expected)
            levels *= (found @ weights / (expected @ weights)) ** 0.7
            mean = np.exp(np.log(levels).mean())
            weights, levels = weights * mean, levels / mean

    misses, outward = truth - places, places - (space.grid.mins + space.grid.maxes) / 2
    radii = np.linalg.norm(outward, axis=1)
    radial = np.sum(misses * outward, axis=1) / radii
    across = np.mean(np.sum(misses**2, axis=1) - radial**2) / 2
    stretch = max(np.mean(radial**2) - across, 0) / np.mean(radii**2)
    sizes = np.sqrt([*weights[:3], across, stretch]).tolist()
    return dict(zip(FITTED, sizes, strict=True)), np.linalg.norm(misses, axis=1)


def _terms(head: HeadTerms, dipole: Dipoles) -> Array:
    """Return the covariance that no size scales, then those of shared_mm, turn, diffuse, sensor."""
    fixed = head.covariance(dipole, 0, 0)
    shared, turn = head.covariance(dipole, 1, 0) - fixed, head.covariance(dipole, 0, 1) - fixed
    return np.array([fixed, shared, turn, head.space.brain / len(fixed), gram(head.sensors.T)])


def _least_squares(rows: Array, fields: Array, precisions: Array) -> Array:
    weighted = rows @ precisions
    solution: Array = np.linalg.solve(weighted @ rows.mT, weighted @ fields[:, :, None])[:, :, 0]
    return solution
