"""Draws that are like a recording: a baseline, then a response, in the brain's own activity."""

import numpy as np
from scipy import signal

from repro.arrays import Array

RATE = 250.0  # Hz
N_BASELINE, N_WINDOW = 100, 25
N_BACKGROUND = 300


def recorded(field: Array, noise_std: float, gain: Array, rng: np.random.Generator) -> Array:
    """Return (n_sensors, N_BASELINE + N_WINDOW) samples. The response peaks at `field`."""
    response = np.outer(field, signal.windows.hann(N_WINDOW))
    noise = noise_std * background(gain, N_BASELINE + N_WINDOW, rng)
    return np.pad(response, ((0, 0), (N_BASELINE, 0))) + noise


def background(gain: Array, n_times: int, rng: np.random.Generator) -> Array:
    """Return noise of unit RMS: dipoles of unequal strength, and a fifth as much at the sensors.

    A tenth of the dipoles ring near 10 Hz, three times as strongly; the others drift. So the
    covariance in space differs from one frequency to another.
    """
    places = rng.choice(gain.shape[1], N_BACKGROUND)
    moments = rng.standard_normal((N_BACKGROUND, 3)) * rng.lognormal(0, 0.5, (N_BACKGROUND, 1))
    fields = np.einsum("mkd,kd->mk", gain[:, places], moments)
    white, n_alpha = rng.standard_normal((N_BACKGROUND, 500 + n_times)), N_BACKGROUND // 10
    ringing = [1, -2 * 0.97 * np.cos(2 * np.pi * 10 / RATE), 0.97**2]
    alpha = signal.lfilter([1], ringing, white[:n_alpha])[:, 500:]
    drift = signal.lfilter([1], [1, -0.95], white[n_alpha:])[:, 500:]
    brain = fields @ np.vstack([3 * alpha / alpha.std(), drift / drift.std()])
    noise = brain / brain.std() + 0.2 * rng.standard_normal(brain.shape)
    return noise / noise.std()
