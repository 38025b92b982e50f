"""The posterior under the prior p(w) ∝ exp(−α ‖Dw‖²), on the whole image and on a window."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy import fft
from scipy.optimize import minimize_scalar

from repro.arrays import Array
from repro.inverse.image.differences import laplacian_spectrum
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.windows import NEGLIGIBLE

# A window's solve ends when its energy, and so log h, is known to within this.
ENERGY_TOLERANCE = 1e-4
# Up to this condition number of H, single precision will do, at twice the speed.
MILD_CONDITION = 1e6


class GaussianPosterior:
    """E(w) = ½ ‖C^(-1/2) (y − A w)‖² + α ‖Dw‖² = E(w₀) + ½ (w − w₀)ᵀ H (w − w₀).

    α is `weight` times the value of greatest evidence. `smoothing` and `curvature` are the
    eigenvalues of 2α DᵀD and of H, in `rfft2`'s layout, and `mean` is w₀.
    """

    def __init__(self, likelihood: Likelihood, weight: float) -> None:
        self._likelihood = likelihood
        alpha = weight * most_evident_alpha(likelihood)
        self.smoothing = 2 * alpha * laplacian_spectrum(likelihood.shape)
        self.curvature = likelihood.precision + self.smoothing
        self.least_curvature = float(self.curvature[self.curvature > 0].min())
        if self.curvature[0, 0] == 0:  # the mean grey is not measured, so it is all but free
            self.curvature[0, 0] = 1e-6 * self.least_curvature
        if self.curvature.max() < MILD_CONDITION * self.curvature.min():
            self.curvature = self.curvature.astype(np.float32)
        self._variance = 1 / self.curvature
        self._mean_spectrum = self._variance * likelihood.precision * likelihood.data
        self.mean: Array = fft.irfft2(self._mean_spectrum, likelihood.shape, norm="ortho")

    def pixel_variance(self) -> float:
        """Return the posterior variance of a pixel about the image's mean grey."""
        counts = self._likelihood.multiplicity.ravel()
        return float(np.average(self._variance.ravel()[1:], weights=counts[1:]))

    def roughness(self, image: Array) -> float:
        """Return α ‖Dw‖²."""
        return self._half_form(self.smoothing, fft.rfft2(image, norm="ortho"))

    def excess(self, image: Array) -> float:
        """Return E(w) − E(w₀)."""
        return self._half_form(self.curvature, fft.rfft2(image, norm="ortho") - self._mean_spectrum)

    def gradient(self, image: Array) -> Array:
        """Return ∇E(w), (rows, cols)."""
        return _filter(self.curvature, image - self.mean)

    def on_windows(
        self, windows: Iterable[Array], iterations: int
    ) -> Iterator[tuple[Array, float] | None]:
        """Yield the minimiser w_I of E that is zero outside each window, and E(w_I) − E(w₀).

        Yield `None` as soon as a lower bound shows that exp(−E(w_I)) is negligible beside an
        earlier window's. For most windows that takes one FFT or none.
        """
        pull = _filter(self.curvature, self.mean)
        least_cost, ceiling = self.curvature.min() * self.mean**2 / 2, np.inf  # to blacken a pixel
        for inside in windows:
            if np.sum(least_cost, where=~inside) > ceiling:
                yield None
                continue
            # Any multipliers μ outside the window give the bound (μᵀw₀)² / (2 μᵀH⁻¹μ).
            guess = pull * ~inside
            spread = 4 * self._half_form(self._variance, fft.rfft2(guess, norm="ortho"))
            hopeless = spread > 0 and float(np.vdot(guess, self.mean)) ** 2 / spread > ceiling
            partial = None if hopeless else self._confine(inside, iterations, ceiling)
            if partial is not None:
                ceiling = min(ceiling, partial[1] + NEGLIGIBLE)
            yield partial

    def _confine(
        self, inside: Array, iterations: int, ceiling: float
    ) -> tuple[Array, float] | None:
        """Conjugate gradients on the multipliers of w = 0 outside, preconditioned by H.

        The dual energy rises to E(w_I) − E(w₀), and half of `gap` bounds what is left to rise.
        """
        outside = ~inside
        image, direction = self.mean.copy(), np.zeros_like(self.mean)
        energy, last_gap = 0.0, np.inf
        for _ in range(iterations):
            force = outside * _filter(self.curvature, outside * image)
            gap = float(np.vdot(force, image))
            if gap < 2 * ENERGY_TOLERANCE:
                break
            direction = force + gap / last_gap * direction
            response = _filter(self._variance, direction)
            step = gap / float(np.vdot(direction, response))
            energy, last_gap = energy + step * gap / 2, gap
            if energy > ceiling:
                return None
            image -= step * response
        return image * inside, energy

    def _half_form(self, eigenvalues: Array, spectrum: Array) -> float:
        power = self._likelihood.multiplicity * np.abs(spectrum) ** 2
        return float(np.vdot(eigenvalues, power)) / 2


def _filter(eigenvalues: Array, image: Array) -> Array:
    return fft.irfft2(eigenvalues * fft.rfft2(image), image.shape, overwrite_x=True)


def most_evident_alpha(likelihood: Likelihood) -> float:
    """Return the α that maximises p(y | α), where y_k ~ N(0, C_k + 1 / (2α |D_k|²))."""
    laplacian = laplacian_spectrum(likelihood.shape)
    used = (likelihood.precision > 0) & (laplacian > 0)
    power = np.abs(likelihood.data[used].astype(complex)) ** 2
    noise, signal = 1 / likelihood.precision[used], 1 / (2 * laplacian[used])
    multiplicity = likelihood.multiplicity[used]

    def surprise(log_alpha: float) -> float:
        variance = noise + signal * np.exp(-log_alpha)
        return float(np.sum(multiplicity * (np.log(variance) + power / variance)))

    return float(np.exp(minimize_scalar(surprise, bounds=(-10, 20), method="bounded").x))
