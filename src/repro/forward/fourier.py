"""The restricted Fourier transform A = M F, with F orthonormal and in `fft2`'s unshifted layout."""

import numpy as np
from scipy import fft

from repro.arrays import Array


def radial_mask(n: int, lines: int) -> Array:
    """Return the boolean (n, n) mask of `lines` lines through the origin, at angles kπ/lines.

    Each line has one sample per step of its dominant axis, short of the Nyquist frequency.
    """
    reach = (n - 1) // 2
    steps = np.arange(-reach, reach + 1)
    mask = np.zeros((n, n), dtype=bool)
    for angle in np.pi * np.arange(lines) / lines:
        direction = np.array([np.sin(angle), np.cos(angle)])
        rows, cols = np.rint(np.outer(direction / np.abs(direction).max(), steps)).astype(int)
        mask[rows, cols] = True
    return mask


def sample(image: Array, mask: Array) -> Array:
    """Return A w: the complex (rows, cols) Fourier coefficients, zero off the mask."""
    return np.where(mask, fft.fft2(image, norm="ortho"), 0)
