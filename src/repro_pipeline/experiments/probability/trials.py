"""Many one-source draws of UGE at once, and what the theory predicts of them."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import cdist

from repro.arrays import Array
from repro.forward import disk
from repro.inverse.model import SourceModel
from repro.inverse.search.every_set import best_single_positions
from repro.inverse.whitening import whitener
from repro.theory import success

SCORES_PER_STEP = 250_000  # few enough to stay in the processor's cache


def disk_model(*, n_sensors: int, n_positions: int, max_radius: float, rings: int) -> SourceModel:
    """Return the average-referenced disk under unit noise."""
    grid = disk.source_grid(n_positions, max_radius)
    gain = disk.lead_field(disk.sensor_angles(n_sensors), grid, rings)
    return referenced_model(gain, grid)


def referenced_model(gain: Array, positions: Array) -> SourceModel:
    """Return the model with the average reference and unit noise at each sensor."""
    return SourceModel(gain, whitener(np.eye(len(gain)), np.ones((len(gain), 1))), positions)


def orthogonal_model(m: int, d: int) -> SourceModel:
    """Return the model whose blocks share out the axes of the sensor space."""
    return SourceModel(np.eye(m)[:, : m // d * d].reshape(m, -1, d), np.eye(m))


def signals(model: SourceModel, true: Array, moments: Array) -> Array:
    """Return the whitened signals (n, rank) of sources at the positions `true`."""
    return np.einsum("ndm,nd->nm", model.blocks[true], moments)


def locate(model: SourceModel, signals: Array, rng: np.random.Generator) -> Array:
    """Return UGE's position for each of the whitened `signals` (n, rank) under unit noise."""
    found = []
    for part in _steps(model, len(signals)):
        # Drawn at the sensors: the whitened axes differ between builds of LAPACK.
        noise = rng.standard_normal((len(signals[part]), model.whitener.shape[1]))
        found.append(
            best_single_positions(model.svd.ut, signals[part].T + model.whitener @ noise.T)
        )
    return np.concatenate(found)


def predict(
    model: SourceModel,
    signals: Array,
    places: Array,
    tolerances: Sequence[float],
    factors: Sequence[float] = (1,),
) -> Array:
    """Predict how often UGE lands within each tolerance of the sources at `places`.

    The result (n_tolerances, n_factors, n) is for their whitened `signals` times each factor.
    """
    assert model.positions is not None
    predicted = np.empty((len(tolerances), len(factors), len(signals)))
    for part in _steps(model, len(signals)):
        residuals = success.residuals(model.svd.ut, signals[part])
        near = cdist(places[part], model.positions) <= np.reshape(tolerances, (-1, 1, 1))
        for k, factor in enumerate(factors):
            predicted[:, k, part] = success.landing_probability(factor**2 * residuals, near)
    return predicted


def misses(model: SourceModel, true: Array, found: Array) -> Array:
    """Return the distance from each true position to the one found."""
    assert model.positions is not None
    return np.linalg.norm(model.positions[found] - model.positions[true], axis=1)


def _steps(model: SourceModel, n: int) -> list[slice]:
    step = max(SCORES_PER_STEP // model.n_positions, 64)
    return [slice(start, start + step) for start in range(0, n, step)]
