"""What a stored linear map has taken out of the data."""

import numpy as np

from repro.arrays import Array
from repro.errors import InputError


def changed_by(matrix: Array, what: str) -> Array:
    """Return columns (n, k) that span the range of I − M, for a map M of n channels to themselves.

    M y and y differ only along them, so once they are removed it is as if M had never acted.
    That holds for a reference, an orthogonal projector and ICA's oblique one alike.
    """
    n_channels = len(matrix)
    if matrix.shape == (n_channels, n_channels):
        change = np.eye(n_channels) - matrix
        left, strengths, _ = np.linalg.svd(change)
        patterns: Array = left[:, strengths > 1e-4] * change.any(axis=1, keepdims=True)
        if patterns.shape[1] < n_channels - 1:
            return patterns
    raise InputError(f"{what} changes every channel, as a bipolar or Laplacian montage does")
