"""Simulated recordings with what real ones have: background activity, patches and bad channels."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro_bench.heads import HeadModel
from repro_bench.scenes import MIN_SEPARATION_MM
from repro_pipeline.experiments.sources import placement
from repro_pipeline.experiments.sources.recording import N_BASELINE, N_WINDOW, background

PATCH_RADIUS_MM = 7.0
SIGNAL_RMS = 1e-6  # V, of one source
DEEP_MM = 45.0  # from the nearest electrode, so about 25 mm below the brain's surface
LATERAL_MM = 35.0  # a pair's least distance from the midline
SHEET_RADII_MM = (50.0, 70.0)


class Kind(NamedTuple):
    """`percent` is the noise's RMS over the signal's. `background` brings a window and baseline.

    `shape` is "dipoles", or one synchronous "pair" or "sheet".
    """

    percent: float = 5.0
    background: bool = False
    patches: bool = False
    n_bad: int = 0
    shape: str = "dipoles"


class Simulated(NamedTuple):
    """`data` (n_sensors, n_times), of which the last N_WINDOW or the only sample hold `truth`."""

    truth: Array
    data: Array
    noise_std: float
    bad_rows: Array


def simulate(head: HeadModel, kind: Kind, n_sources: int, rng: np.random.Generator) -> Simulated:
    """Draw sources with equal signals, anywhere in grey matter but MIN_SEPARATION_MM apart.

    A pair or a sheet takes the place of all `n_sources`. A sheet has no true positions.
    """
    truth, fields = np.empty((0, 3)), np.empty((0, len(head.gain)))
    if kind.shape == "pair":
        truth, fields = _pair(head, rng)
    elif kind.shape == "sheet":
        fields = _sheet(head, rng)
    elif n_sources:
        pools = [np.arange(len(head.positions))] * n_sources
        indices, axes = placement.random(head.positions, pools, MIN_SEPARATION_MM, rng)
        radius = PATCH_RADIUS_MM * kind.patches
        truth = head.positions[indices]
        fields = np.array(
            [_patch(head, *source, radius) for source in zip(truth, axes, strict=True)]
        )
    fields *= SIGNAL_RMS / np.sqrt(np.mean(fields**2, axis=1, keepdims=True))
    n_fields = len(fields)
    courses = np.ones((n_fields, 1))
    if kind.background:
        peaks, widths = rng.uniform([[5], [3]], [[N_WINDOW - 5], [7]], (2, n_fields))[:, :, None]
        courses = np.exp(-(((np.arange(N_WINDOW) - peaks) / widths) ** 2) / 2)
    clean = fields.T @ courses
    level = np.sqrt(np.mean(clean**2)) if n_fields else SIGNAL_RMS
    std = kind.percent / 100 * level
    if kind.background:
        data = np.pad(clean, ((0, 0), (N_BASELINE, 0)))
        data += std * background(head.gain, data.shape[1], rng)
    else:
        data = clean + std * rng.standard_normal(clean.shape)

    bad_rows = rng.choice(len(data), kind.n_bad, replace=False)
    for row in bad_rows:  # dead, reversed, or loose
        loose = data[row] + level * rng.uniform(1, 5) * rng.standard_normal(data.shape[1])
        data[row] = (0 * data[row], -data[row], loose)[rng.integers(3)]
    return Simulated(truth, data, float(std), bad_rows)


def is_deep(head: HeadModel, places: Array) -> Array:
    """Tell which `places` (n, 3) are more than DEEP_MM from every electrode."""
    return KDTree(head.electrodes).query(places)[0] > DEEP_MM


def _pair(head: HeadModel, rng: np.random.Generator) -> tuple[Array, Array]:
    """Return two places and their joint field (1, n_sensors).

    The second misses the first's mirror image by 5 mm along each axis and by about 25°, and has
    0.5 to 0.9 of its moment.
    """
    centred, mirror = head.positions - head.positions.mean(axis=0), np.array([-1, 1, 1])
    first = rng.choice(np.flatnonzero(np.abs(centred[:, 0]) >= LATERAL_MM))
    across = np.flatnonzero(-np.sign(centred[first, 0]) * centred[:, 0] >= LATERAL_MM)
    target = rng.normal(mirror * centred[first], 5.0)
    both = [first, across[np.linalg.norm(centred[across] - target, axis=1).argmin()]]
    axis = rng.standard_normal(3)
    axis /= np.linalg.norm(axis)
    twin = rng.normal(mirror * axis, 0.3)
    twin *= rng.uniform(0.5, 0.9) / np.linalg.norm(twin)
    return head.positions[both], np.einsum("mkd,kd->m", head.gain[:, both], [axis, twin])[None]


def _sheet(head: HeadModel, rng: np.random.Generator) -> Array:
    """Return the field (1, n_sensors) of all grey matter around a point that is not deep.

    It points outwards. Half of the sheets are centred on the midline, and the others end there.
    """
    centred = head.positions - head.positions.mean(axis=0)
    is_cortex, sideways = ~is_deep(head, head.positions), centred[:, 0]
    if rng.random() < 0.5:
        centre = rng.choice(centred[is_cortex & (np.abs(sideways) < 10)])
    else:
        centre = rng.choice(centred[is_cortex])
        is_cortex &= sideways * centre[0] > 0
    inside = is_cortex & (np.linalg.norm(centred - centre, axis=1) < rng.uniform(*SHEET_RADII_MM))
    outward = centred[inside] / np.linalg.norm(centred[inside], axis=1, keepdims=True)
    return np.einsum("mkd,kd->m", head.gain[:, inside], outward)[None]


def _patch(head: HeadModel, centre: Array, axis: Array, radius: float) -> Array:
    """Sum the dipoles within `radius`, which fan out as on the crown of a gyrus."""
    offsets = head.positions - centre
    near = np.linalg.norm(offsets, axis=1) <= radius
    axis = axis / np.linalg.norm(axis)
    directions = axis + (offsets[near] - np.outer(offsets[near] @ axis, axis)) / PATCH_RADIUS_MM
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    field: Array = np.einsum("mkd,kd->m", head.gain[:, near], directions)
    return field
