"""The disk of Set 2: a grid for inversion, and other positions on a finer mesh for making data."""

import numpy as np

from repro.forward import disk
from repro.seeds import stream
from repro_pipeline.experiments.sources.scene import Model

FORWARD_POSITIONS = 6000


def build_disk(
    *,
    seed: int,
    n_sensors: int,
    n_positions: int,
    max_radius: float,
    rings: int,
    forward_rings: int,
) -> Model:
    """Return both lead fields. The sensors are average-referenced."""
    angles, grid = disk.sensor_angles(n_sensors), disk.source_grid(n_positions, max_radius)
    area, turn = stream(seed, "disk").random((2, FORWARD_POSITIONS))
    off_grid = max_radius * np.sqrt(area) * [np.cos(2 * np.pi * turn), np.sin(2 * np.pi * turn)]
    return Model(
        name="disk",
        gain=disk.lead_field(angles, grid, rings),
        positions=grid,
        forward_gain=disk.lead_field(angles, off_grid.T, forward_rings),
        forward_positions=off_grid.T,
        electrodes=np.c_[np.cos(angles), np.sin(angles)],
    )
