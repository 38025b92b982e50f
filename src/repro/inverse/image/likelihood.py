"""The data term ½ ‖C^(-1/2) (y − A w)‖², on the half of the Fourier plane that `rfft2` keeps."""

import numpy as np
from numpy.typing import DTypeLike
from scipy import fft

from repro.arrays import Array
from repro.compiling import kernel
from repro.errors import InputError
from repro.inverse.image.problem import ImageProblem

# Relative to the image's RMS. Less noise than this is lost in single precision.
NOISE_FLOOR = 1e-4
# Over-relaxation of the splits: the same solution in about half the steps.
RELAXATION = 1.8


class Likelihood:
    """A problem in units where the zero-filled image has RMS 1, so that no method depends on units.

    `data`, `precision` (C⁻¹, zero where nothing was measured) and `multiplicity` (how many
    coefficients of the full plane an entry stands for) have the shape (rows, cols // 2 + 1).
    """

    def __init__(self, problem: ImageProblem, dtype: DTypeLike = np.float32) -> None:
        rows, cols = problem.mask.shape
        self.shape = (rows, cols)
        self.dtype = np.dtype(dtype)
        half = np.arange(cols // 2 + 1)
        self.multiplicity = np.tile(np.where(2 * half % cols == 0, 1, 2).astype(dtype), (rows, 1))
        self.data = np.zeros(self.multiplicity.shape, np.result_type(dtype, np.complex64))
        self.precision = np.zeros(self.multiplicity.shape, dtype)
        self.unit = _fold(
            np.ascontiguousarray(problem.samples, complex),
            np.ascontiguousarray(problem.mask),
            np.ascontiguousarray(problem.noise_spectrum, float),
            self.data,
            self.precision,
        )
        if self.unit == 0:
            raise InputError("the samples are those of a purely imaginary image")
        self._whitener = np.sqrt(self.multiplicity * self.precision)
        self._whitened_data = self._whiten(self.data)

    def restore(self, image: Array) -> Array:
        """Return a double-precision copy of the image in the problem's units."""
        return np.multiply(image, self.unit, dtype=float)

    def zero_filled(self) -> Array:
        """Return the real image of least norm that fits the samples."""
        return fft.irfft2(self.data, self.shape, norm="ortho")

    def misfit(self, image: Array) -> float:
        """Return ½ ‖C^(-1/2) (y − A w)‖²."""
        return self._half_square(self._whitened_data - self._predict(image))

    def fit_scale(self, pattern: Array) -> tuple[float, float]:
        """Return the factor s that minimises the misfit of s · pattern, and that misfit."""
        predicted = self._predict(pattern)
        power = 2 * self._half_square(predicted)
        overlap = float(np.sum(predicted * self._whitened_data, dtype=float))
        scale = overlap / power if power > 0 else 0.0
        return scale, self._half_square(self._whitened_data - scale * predicted)

    def _predict(self, image: Array) -> Array:
        return self._whiten(fft.rfft2(image, norm="ortho"))

    def _whiten(self, coefficients: Array) -> Array:
        return (self._whitener * coefficients).view(self.dtype)

    @staticmethod
    def _half_square(residual: Array) -> float:
        return float(np.sum(np.square(residual), dtype=float)) / 2


class QuadraticStep:
    """Split Bregman's linear step (AᵀC⁻¹A + R) w = AᵀC⁻¹y + ρ v. R has eigenvalues `penalty`."""

    def __init__(self, likelihood: Likelihood, penalty: Array, rho: float) -> None:
        self._shape = likelihood.shape
        diagonal = np.add(likelihood.precision, penalty, dtype=likelihood.dtype)
        # Nothing may determine the image's mean. It is then left at zero.
        inverse = np.divide(1, diagonal, out=np.zeros_like(diagonal), where=diagonal > 0)
        self._offset = inverse * likelihood.precision * likelihood.data
        self._gain = (inverse * rho).astype(likelihood.data.dtype)

    def solve(self, v: Array) -> Array:
        """Return w, (rows, cols). All the matrices are circulant, so two FFTs find it."""
        spectrum = fft.rfft2(v, norm="ortho")
        spectrum *= self._gain
        spectrum += self._offset
        return fft.irfft2(spectrum, self._shape, norm="ortho", overwrite_x=True)


@kernel(fastmath=True)
def _fold(samples: Array, mask: Array, variance: Array, data: Array, precision: Array) -> float:
    """Fill the half plane with the mean of y(k) and conj y(−k), where measured. Return the unit."""
    rows, cols = mask.shape
    mean = np.zeros(data.shape, np.complex128)
    power = 0.0
    for i in range(rows):
        for j in range(data.shape[1]):
            if mask[i, j] and mask[-i, -j]:
                mean[i, j] = 0.5 * (samples[i, j] + samples[-i, -j].conjugate())
            elif mask[i, j]:
                mean[i, j] = samples[i, j]
            elif mask[-i, -j]:
                mean[i, j] = samples[-i, -j].conjugate()
            multiplicity = 1 if j == 0 or 2 * j == cols else 2
            power += multiplicity * (mean[i, j].real ** 2 + mean[i, j].imag ** 2) / mask.size
    unit = power**0.5
    for i in range(rows):
        for j in range(data.shape[1]):
            if mask[i, j] or mask[-i, -j]:
                noise = variance[i, j] if mask[i, j] else variance[-i, -j]
                data[i, j] = mean[i, j] * (1 / unit)
                precision[i, j] = 1 / max(noise / power, NOISE_FLOOR**2)
    return unit
