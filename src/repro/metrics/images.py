"""The error of a reconstructed image."""

import numpy as np

from repro.arrays import Array


def relative_error(image: Array, truth: Array) -> float:
    """‖image − truth‖₂ / ‖truth‖₂."""
    return float(np.linalg.norm(image - truth) / np.linalg.norm(truth))
