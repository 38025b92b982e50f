"""Readings of UGE and Exact Colouring that average partial images with equal weights."""

import functools
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat

import numpy as np
from scipy import fft

from repro.arrays import Array
from repro.inverse.image import stvsb, tv
from repro.inverse.image.differences import laplacian_spectrum, shrink_edges
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.palette import PALETTE, attract, pilot_and_levels
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.windows import draw_windows


def running_mean(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 1000,
    window_size: int = 250,
    data_weight: float = 0.02,
    shrinkage: bool = False,
    palette: Sequence[float] | None = None,
) -> Iterator[Array]:
    """Yield the mean of the partial images z so far, (rows, cols): one Split Bregman step each.

    With W = `data_weight` · C⁻¹ · the mean noise variance, and f = y at first, a step is

        w ← (AᵀWA + DᵀD)⁻¹ (AᵀWf + Dᵀ(d − b)),   f ← f + y − A z

    where z takes the window's pixels from w, clipped at zero or rounded to the `palette`.
    A Gaussian prior with the split's weight gives d = b. With `shrinkage`, d and b are STVSB's,
    and f takes the residual of w, not of z, for as long as that exceeds the noise.
    """
    likelihood = Likelihood(problem)
    shape, data, precision = likelihood.shape, likelihood.data, likelihood.precision
    measured, counts = precision > 0, likelihood.multiplicity
    weight = data_weight * precision * np.average(1 / precision[measured], weights=counts[measured])
    diagonal = weight + laplacian_spectrum(shape, np.float32)
    inverse = np.divide(1, diagonal, out=np.zeros_like(diagonal), where=diagonal > 0)
    gain, partial = (inverse * weight).astype(data.dtype), np.zeros(shape, np.float32)

    def gaussian_steps() -> Iterator[Array]:
        fitted = gain * data  # (AᵀWA + DᵀD)⁻¹ AᵀWf
        while True:
            yield fft.irfft2(fitted, shape, norm="ortho")
            fitted += gain * (data - fft.rfft2(partial, norm="ortho"))

    def shrinking_steps() -> Iterator[Array]:
        fitted, image, b = gain * data, np.zeros_like(partial), np.zeros((2, *shape), np.float32)
        whitening, expected = (counts * precision).astype(data.dtype), counts[measured].sum()
        while True:
            edges = shrink_edges(image, b, np.float32(1))
            spectrum = fitted + inverse * fft.rfft2(edges, norm="ortho")
            yield (image := fft.irfft2(spectrum, shape, norm="ortho"))
            residual = data - spectrum
            if np.vdot(residual, whitening * residual).real > expected:
                fitted += gain * residual

    steps = shrinking_steps() if shrinkage else gaussian_steps()
    drawn = draw_windows(shape, window_size, windows, rng)
    yield from _average(map(_pixel_rule(likelihood, palette), steps), drawn, partial, likelihood)


def cold_started(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 100,
    window_size: int = 250,
    iterations: int = 5,
    palette: Sequence[float] | None = None,
) -> Iterator[Array]:
    """Yield the mean of partial images that each take `iterations` of STVSB from a black image."""
    likelihood = Likelihood(problem)
    *_, image = stvsb.iterate(problem, rng, iterations=iterations)
    image = _pixel_rule(likelihood, palette)((image / likelihood.unit).astype(np.float32))
    drawn = draw_windows(likelihood.shape, window_size, windows, rng)
    yield from _average(repeat(image), drawn, np.zeros_like(image), likelihood)


ec_mean = functools.partial(running_mean, palette=PALETTE)
ec_mean_shrink = functools.partial(ec_mean, shrinkage=True)
ec_cold_started = functools.partial(cold_started, palette=PALETTE)


def _pixel_rule(
    likelihood: Likelihood, palette: Sequence[float] | None
) -> Callable[[Array], Array]:
    if palette is None:
        return functools.partial(np.maximum, np.zeros(likelihood.shape, np.float32))
    _, levels = pilot_and_levels(likelihood, palette, tv.edge_weight(likelihood, 1))
    return lambda image: attract(image, levels, 1.0)


def _average(
    images: Iterator[Array], windows: Iterator[Array], partial: Array, likelihood: Likelihood
) -> Iterator[Array]:
    """Copy each image's window into `partial`, in place, and yield the mean of those so far."""
    total = np.zeros(likelihood.shape)
    for count, (inside, image) in enumerate(zip(windows, images, strict=False), 1):
        np.copyto(partial, image, where=inside)
        total += partial
        yield total * (likelihood.unit / count)
