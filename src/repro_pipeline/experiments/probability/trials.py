"""Many one-source draws of UGE at once, with the source on the grid as the theorems assume."""

import numpy as np

from repro.arrays import Array
from repro.forward import disk
from repro.inverse.model import SourceModel
from repro.inverse.search.every_set import best_single_positions
from repro.inverse.whitening import whitener


def disk_model(*, n_sensors: int, n_positions: int, max_radius: float, rings: int) -> SourceModel:
    """Return the average-referenced disk under unit noise."""
    grid = disk.source_grid(n_positions, max_radius)
    gain = disk.lead_field(disk.sensor_angles(n_sensors), grid, rings)
    return SourceModel(gain, whitener(np.eye(n_sensors), np.ones((n_sensors, 1))), grid)


def orthogonal_model(m: int, d: int) -> SourceModel:
    """Return the model whose blocks share out the axes of the sensor space."""
    return SourceModel(np.eye(m)[:, : m // d * d].reshape(m, -1, d), np.eye(m))


def signals(model: SourceModel, true: Array, moments: Array) -> Array:
    """Return the whitened signals (n, rank) of sources at the positions `true`."""
    clean: Array = np.einsum("ndm,nd->nm", model.blocks[true], moments)
    return clean


def locate(model: SourceModel, true: Array, moments: Array, rng: np.random.Generator) -> Array:
    """Return UGE's position for each source under unit noise."""
    found = []
    for part in np.array_split(
        np.arange(len(true)), 1 + len(true) * model.n_positions // 2_000_000
    ):
        # Drawn at the sensors: the whitened axes differ between builds of LAPACK.
        noise = rng.standard_normal((len(part), model.whitener.shape[1])) @ model.whitener.T
        data = signals(model, true[part], moments[part]) + noise
        found.append(best_single_positions(model.svd.ut, data.T))
    return np.concatenate(found)


def misses(model: SourceModel, true: Array, found: Array) -> Array:
    """Return the distance from each true position to the one found."""
    assert model.positions is not None
    distances: Array = np.linalg.norm(model.positions[found] - model.positions[true], axis=1)
    return distances
