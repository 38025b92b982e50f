"""Stationary periodic Gaussian noise, whose covariance is diagonal in Fourier space."""

import numpy as np
from scipy import fft

from repro.arrays import Array


def noise_spectrum(shape: tuple[int, ...], std: float, correlation_length: float) -> Array:
    """Return the (rows, cols) variance of each orthonormal Fourier coefficient.

    Pixels r apart have the covariance std² exp(−r / correlation_length); length 0 means i.i.d.
    A Gaussian kernel would leave the high frequencies free of noise. This one does not.
    """
    if correlation_length == 0:
        return np.full(shape, float(std) ** 2)
    # Chords, not arcs, of the torus: only they keep the kernel positive definite at every length.
    down, across = (n / np.pi * np.sin(np.pi * np.arange(n) / n) for n in shape)
    distance = np.hypot(down[:, None], across[None, :])
    return std**2 * fft.fft2(np.exp(-distance / correlation_length)).real


def draw_field(spectrum: Array, rng: np.random.Generator) -> Array:
    """Return a real (rows, cols) field whose Fourier coefficients have these variances."""
    white = fft.fft2(rng.standard_normal(spectrum.shape))
    return fft.ifft2(np.sqrt(spectrum) * white).real
