"""The lead field of the homogeneous unit disk, in closed form."""

import numpy as np


def exact_lead_field(angles, positions):
    """Return u(x) = q·(x − x₀) / (π |x − x₀|²), average-referenced."""
    offset = np.column_stack([np.cos(angles), np.sin(angles)])[:, None] - positions
    gain = offset / (np.pi * np.sum(offset**2, axis=-1, keepdims=True))
    return gain - gain.mean(axis=0)
