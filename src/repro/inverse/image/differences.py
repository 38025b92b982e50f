"""The cyclic image derivative D, and the Split Bregman step for isotropic total variation."""

import numpy as np
from numpy.typing import DTypeLike

from repro.arrays import Array
from repro.compiling import kernel


def laplacian_spectrum(shape: tuple[int, int], dtype: DTypeLike = float) -> Array:
    """Return the eigenvalues of DᵀD in `rfft2`'s layout, (rows, cols // 2 + 1)."""
    down = 2 * np.sin(np.pi * np.fft.fftfreq(shape[0]))
    across = 2 * np.sin(np.pi * np.fft.rfftfreq(shape[1]))
    return np.add.outer(down**2, across**2, dtype=dtype)


@kernel(fastmath=True)
def shrink_edges(image: Array, b: Array, threshold: float) -> Array:
    """Set d = shrink(Dw + b), and in place b = b + Dw − d. Return Dᵀ(d − b), (rows, cols).

    d is the split of Dw for the penalty Σ |d|, and b, (2, rows, cols), its Bregman variable.
    `threshold` is the penalty's weight over the split's.
    """
    rows, cols = image.shape
    target = np.zeros_like(image)
    down, across = np.empty(cols, image.dtype), np.empty(cols + 1, image.dtype)
    for i in range(rows):
        row, below, b_down, b_across = image[i], image[(i + 1) % rows], b[0, i], b[1, i]
        for j in range(cols - 1):
            across[j + 1] = row[j + 1] - row[j]
        across[cols] = row[0] - row[cols - 1]
        for j in range(cols):
            u, v = below[j] - row[j] + b_down[j], across[j + 1] + b_across[j]
            kept = threshold / max(np.sqrt(u * u + v * v), threshold)
            b_down[j], b_across[j] = kept * u, kept * v
            down[j], across[j + 1] = u - kept * (u + u), v - kept * (v + v)
        across[0] = across[cols]
        for j in range(cols):
            target[i, j] += across[j] - across[j + 1] - down[j]
        target[(i + 1) % rows] += down
    return target
