"""Simulated recordings with what real ones have: background activity, patches and bad channels."""

from typing import NamedTuple

import numpy as np
from scipy import signal

from repro.arrays import Array
from repro_bench.heads import HeadModel
from repro_bench.scenes import MIN_SEPARATION_MM
from repro_pipeline.experiments.sources import placement

RATE = 250.0  # Hz
N_BASELINE, N_WINDOW = 100, 25
N_BACKGROUND = 300
PATCH_RADIUS_MM = 7.0
SIGNAL_RMS = 1e-6  # V, of one source


class Kind(NamedTuple):
    """`percent` is the noise's RMS over the signal's. `background` brings a window and baseline."""

    percent: float = 5.0
    background: bool = False
    patches: bool = False
    n_bad: int = 0


class Simulated(NamedTuple):
    """`data` (n_sensors, n_times), of which the last N_WINDOW or the only sample hold `truth`."""

    truth: Array
    data: Array
    noise_std: float
    bad_rows: Array


def simulate(head: HeadModel, kind: Kind, n_sources: int, rng: np.random.Generator) -> Simulated:
    """Draw sources with equal signals, anywhere in grey matter but MIN_SEPARATION_MM apart."""
    truth, fields = np.empty((0, 3)), np.empty((0, len(head.gain)))
    if n_sources:
        pools = [np.arange(len(head.positions))] * n_sources
        indices, axes = placement.random(head.positions, pools, MIN_SEPARATION_MM, rng)
        radius = PATCH_RADIUS_MM * kind.patches
        truth = head.positions[indices]
        fields = np.array(
            [_patch(head, *source, radius) for source in zip(truth, axes, strict=True)]
        )
        fields *= SIGNAL_RMS / np.sqrt(np.mean(fields**2, axis=1, keepdims=True))
    courses = np.ones((n_sources, 1))
    if kind.background:
        peaks, widths = rng.uniform([[5], [3]], [[N_WINDOW - 5], [7]], (2, n_sources))[:, :, None]
        courses = np.exp(-(((np.arange(N_WINDOW) - peaks) / widths) ** 2) / 2)
    clean = fields.T @ courses
    level = np.sqrt(np.mean(clean**2)) if n_sources else SIGNAL_RMS
    std = kind.percent / 100 * level
    if kind.background:
        data = np.pad(clean, ((0, 0), (N_BASELINE, 0)))
        data += std * background(head, data.shape[1], rng)
    else:
        data = clean + std * rng.standard_normal(clean.shape)

    bad_rows = rng.choice(len(data), kind.n_bad, replace=False)
    for row in bad_rows:  # dead, reversed, or loose
        loose = data[row] + level * rng.uniform(1, 5) * rng.standard_normal(data.shape[1])
        data[row] = (0 * data[row], -data[row], loose)[rng.integers(3)]
    return Simulated(truth, data, float(std), bad_rows)


def background(head: HeadModel, n_times: int, rng: np.random.Generator) -> Array:
    """Return noise of unit RMS: dipoles of unequal strength, and a fifth as much at the sensors.

    A tenth of the dipoles ring near 10 Hz, three times as strongly; the others drift. So the
    covariance in space differs from one frequency to another.
    """
    places = rng.choice(len(head.positions), N_BACKGROUND)
    moments = rng.standard_normal((N_BACKGROUND, 3)) * rng.lognormal(0, 0.5, (N_BACKGROUND, 1))
    fields = np.einsum("mkd,kd->mk", head.gain[:, places], moments)
    white, n_alpha = rng.standard_normal((N_BACKGROUND, 500 + n_times)), N_BACKGROUND // 10
    ringing = [1, -2 * 0.97 * np.cos(2 * np.pi * 10 / RATE), 0.97**2]
    alpha = signal.lfilter([1], ringing, white[:n_alpha])[:, 500:]
    drift = signal.lfilter([1], [1, -0.95], white[n_alpha:])[:, 500:]
    brain = fields @ np.vstack([3 * alpha / alpha.std(), drift / drift.std()])
    noise: Array = brain / brain.std() + 0.2 * rng.standard_normal(brain.shape)
    return noise / noise.std()


def _patch(head: HeadModel, centre: Array, axis: Array, radius: float) -> Array:
    """Sum the dipoles within `radius`, which fan out as on the crown of a gyrus."""
    offsets = head.positions - centre
    near = np.linalg.norm(offsets, axis=1) <= radius
    axis = axis / np.linalg.norm(axis)
    directions = axis + (offsets[near] - np.outer(offsets[near] @ axis, axis)) / PATCH_RADIUS_MM
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    field: Array = np.einsum("mkd,kd->m", head.gain[:, near], directions)
    return field
