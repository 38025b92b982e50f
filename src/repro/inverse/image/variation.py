"""Total variation along rows, columns and both diagonals: V(w) = Σ_k c_k ‖D_k w‖₁.

The c_k give an edge in any of these four directions its true length, and others up to 8 % more.
Σ |Dw| overrates a sharp slanting edge by up to 41 %, and so blurs it.
"""

import numpy as np
from numpy.typing import DTypeLike

from repro.arrays import Array
from repro.compiling import inner, kernel

# From a pixel to its neighbour in direction k, as (down, across).
NEIGHBOURS = ((1, 0), (0, 1), (1, 1), (1, -1))
LENGTHS = (2**0.5 - 1, 2**0.5 - 1, 1 - 0.5**0.5, 1 - 0.5**0.5)  # c_k


def difference_spectrum(shape: tuple[int, int], dtype: DTypeLike) -> Array:
    """Return the eigenvalues of Σ c_k D_kᵀD_k in `rfft2`'s layout, (rows, cols // 2 + 1)."""
    down = (2 * np.sin(np.pi * np.fft.fftfreq(shape[0]))).astype(dtype)[:, None] ** 2
    across = (2 * np.sin(np.pi * np.fft.rfftfreq(shape[1]))).astype(dtype) ** 2
    return down + across - LENGTHS[2] * down * across


class VariationSplit:
    """The splits d_k = D_k w, with their Bregman variables b_k, in single precision.

    `threshold` is the penalty's weight over the splits'. Only t = d + b is kept: b is t clipped to
    the threshold, and d the rest.
    """

    def __init__(self, shape: tuple[int, int], threshold: float, relaxation: float) -> None:
        self._t = np.zeros((len(NEIGHBOURS), *shape), np.float32)
        self._threshold, self._relaxation = np.float32(threshold), np.float32(relaxation)

    def step(self, image: Array) -> Array:
        """Set d = shrink(Dw + b) and b = b + Dw − d. Return Σ c_k D_kᵀ(d − b), (rows, cols)."""
        return _step(image, self._t, self._threshold, self._relaxation)


@kernel(fastmath=True)
def variation(image: Array) -> float:
    """Return V(w) for a (rows, cols) image."""
    rows, cols = image.shape
    ahead = np.empty(cols, image.dtype)
    total = np.float64(0)
    for i in range(rows):
        for k, (down, across) in enumerate(NEIGHBOURS):
            _shift(image[(i + down) % rows], across, ahead)
            for j in range(cols):
                total += LENGTHS[k] * abs(ahead[j] - image[i, j])
    return float(total)


@kernel(fastmath=True)
def _step(image: Array, t: Array, threshold: np.float32, relaxation: np.float32) -> Array:
    rows, cols = image.shape
    target = np.zeros_like(image)
    shifted, pull = np.empty(cols, image.dtype), np.empty(cols, image.dtype)
    for i in range(rows):
        for k, (down, across) in enumerate(NEIGHBOURS):
            other, length = (i + down) % rows, np.float32(LENGTHS[k])
            _shift(image[other], across, shifted)
            for j in range(cols):
                d = t[k, i, j] - min(max(t[k, i, j], -threshold), threshold)
                t[k, i, j] = new = t[k, i, j] + relaxation * (shifted[j] - image[i, j] - d)
                b = min(max(new, -threshold), threshold)
                pull[j] = length * (new - b - b)
                target[i, j] -= pull[j]
            _shift(pull, -across, shifted)
            for j in range(cols):
                target[other, j] += shifted[j]
    return target


@inner(fastmath=True)
def _shift(row: Array, by: int, out: Array) -> None:
    """Set out[j] = row[j + by], cyclically, for `by` from −1 to 1."""
    inside = row[1 + by :]
    for j in range(row.size - 2):
        out[j + 1] = inside[j]
    out[0], out[-1] = row[by], row[by - 1]
