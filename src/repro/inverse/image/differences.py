"""The cyclic image derivative D, and the Split Bregman step for isotropic total variation."""

import numpy as np
from numpy.typing import DTypeLike

from repro.arrays import Array
from repro.compiling import inner, kernel


def laplacian_spectrum(shape: tuple[int, int], dtype: DTypeLike = float) -> Array:
    """Return the eigenvalues of DᵀD in `rfft2`'s layout, (rows, cols // 2 + 1)."""
    down = 2 * np.sin(np.pi * np.fft.fftfreq(shape[0]))
    across = 2 * np.sin(np.pi * np.fft.rfftfreq(shape[1]))
    return np.add.outer(down**2, across**2, dtype=dtype)


class EdgeSplit:
    """The split d = Dw for the penalty Σ |d|, with its Bregman variable b.

    `threshold` is the penalty's weight over the split's.
    """

    def __init__(self, shape: tuple[int, int], threshold: float) -> None:
        self._edges, self._bregman = np.zeros((2, *shape)), np.zeros((2, *shape))
        self._threshold = float(threshold)

    def step(self, image: Array) -> Array:
        """Set d = shrink(Dw + b) and b = b + Dw − d. Return Dᵀ(d − b), (rows, cols)."""
        _shrink(image, self._edges, self._bregman, self._threshold)
        target: Array = _adjoint_of_difference(self._edges, self._bregman)
        return target


@inner(fastmath=True)
def _row_gradient(image: Array, i: int, slope: Array) -> None:
    rows, cols = image.shape
    row, below = image[i], image[(i + 1) % rows]
    for j in range(cols):
        slope[0, j] = below[j] - row[j]
    for j in range(cols - 1):
        slope[1, j] = row[j + 1] - row[j]
    slope[1, cols - 1] = row[0] - row[cols - 1]


@kernel(fastmath=True)
def _shrink(image: Array, d: Array, b: Array, threshold: float) -> None:
    rows, cols = image.shape
    slope = np.empty((2, cols), image.dtype)
    kept = np.empty(cols, image.dtype)
    for i in range(rows):
        _row_gradient(image, i, slope)
        for axis in range(2):
            t, b_row = slope[axis], b[axis, i]
            for j in range(cols):
                t[j] += b_row[j]
        for j in range(cols):
            length = np.sqrt(slope[0, j] * slope[0, j] + slope[1, j] * slope[1, j])
            kept[j] = threshold / max(length, threshold)
        for axis in range(2):
            t, d_row, b_row = slope[axis], d[axis, i], b[axis, i]
            for j in range(cols):
                b_row[j] = kept[j] * t[j]
                d_row[j] = t[j] - b_row[j]


@kernel(fastmath=True)
def _adjoint_of_difference(d: Array, b: Array) -> Array:
    _, rows, cols = d.shape
    result = np.empty((rows, cols), d.dtype)
    across = np.empty(cols + 1, d.dtype)
    for i in range(rows):
        for j in range(cols):
            across[j + 1] = d[1, i, j] - b[1, i, j]
        across[0] = across[cols]
        d_above, b_above, d_here, b_here = d[0, i - 1], b[0, i - 1], d[0, i], b[0, i]
        for j in range(cols):
            down = (d_above[j] - b_above[j]) - (d_here[j] - b_here[j])
            result[i, j] = down + across[j] - across[j + 1]
    return result
