"""The linear step of Split Bregman. All its matrices are circulant, so two FFTs solve it."""

import numpy as np
from scipy import fft

from repro.arrays import Array
from repro.inverse.image.likelihood import Likelihood

# Over-relaxation of the splits: the same solution in about half the steps.
RELAXATION = 1.8


class QuadraticStep:
    """Solves (AᵀC⁻¹A + R) w = AᵀC⁻¹y + ρ v for w, given v. R has the eigenvalues `penalty`."""

    def __init__(self, likelihood: Likelihood, penalty: Array, rho: float) -> None:
        self._shape = likelihood.shape
        diagonal = np.add(likelihood.precision, penalty, dtype=likelihood.dtype)
        # Nothing may determine the image's mean. It is then left at zero.
        inverse = np.divide(1, diagonal, out=np.zeros_like(diagonal), where=diagonal > 0)
        self._offset = inverse * likelihood.precision * likelihood.data
        self._gain = (inverse * rho).astype(likelihood.data.dtype)

    def solve(self, v: Array) -> Array:
        """Return w, (rows, cols)."""
        spectrum = fft.rfft2(v, norm="ortho")
        spectrum *= self._gain
        spectrum += self._offset
        image: Array = fft.irfft2(spectrum, self._shape, norm="ortho", overwrite_x=True)
        return image
