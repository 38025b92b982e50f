import itertools

import numpy as np
import pytest


@pytest.fixture
def brute_force():
    """UGE straight from its definition, one pseudoinverse per set."""

    def uge(gain, data, size):
        n_sensors, n_positions, _ = gain.shape
        data = data.reshape(n_sensors, -1)
        bases = []
        for k in range(n_positions):
            u, s, _ = np.linalg.svd(gain[:, k], full_matrices=False)
            bases.append(u * (s > 1e-9))
        sets = list(itertools.combinations(range(n_positions), size))
        log_h, fits = [], []
        for members in sets:
            basis = np.hstack([bases[k] for k in members])
            fits.append(np.linalg.pinv(basis, rcond=1e-9) @ data)
            log_h.append(-0.5 * np.sum((data - basis @ fits[-1]) ** 2))
        h = np.exp(np.array(log_h) - max(log_h))
        probability, signal = np.zeros(n_positions), np.zeros((n_positions, *data.shape))
        for members, weight, fit in zip(sets, h / h.sum(), fits, strict=True):
            for k, w in zip(members, np.split(fit, size), strict=True):
                probability[k] += weight
                signal[k] += weight * bases[k] @ w  # U_k ŵ_k does not depend on U_k's signs
        return probability, signal

    return uge


@pytest.fixture(scope="session")
def ball():
    """Dipoles in a ball under a cap of 40 sensors, in an unbounded conductor."""

    def gain(positions):
        turn = np.arange(40) * np.pi * (3 - np.sqrt(5))
        height = np.linspace(-0.3, 0.98, 40)
        ring = np.sqrt(1 - height**2)
        sensors = 95 * np.c_[ring * np.cos(turn), ring * np.sin(turn), height]
        offset = sensors[:, None] - positions
        return offset / np.linalg.norm(offset, axis=2, keepdims=True) ** 3

    def grid(spacing):
        axis = np.arange(-63, 64, spacing, dtype=float)
        points = np.stack(np.meshgrid(axis, axis, axis), axis=-1).reshape(-1, 3)
        return points[np.linalg.norm(points, axis=1) < 63]

    def noisy(truth, percent, rng):
        """Equal signals from `truth`, in units of the noise."""
        signals = np.einsum("mkd,kd->km", gain(truth), rng.normal(size=truth.shape))
        clean = np.sum(signals / np.linalg.norm(signals, axis=1, keepdims=True), axis=0)
        return clean / (percent / 100 * np.sqrt(np.mean(clean**2))) + rng.normal(size=40)

    gain.grid, gain.noisy = grid, noisy
    gain.truth = np.array([[-31.0, 3, 38], [9, -12, 4], [30, 33, -2]])
    return gain
