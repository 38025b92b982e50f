"""Spatial Total Variation Split Bregman: min Σ |Dw| subject to A w = y."""

from collections.abc import Iterator

import numpy as np
from scipy import fft

from repro.arrays import Array
from repro.inverse.image.differences import laplacian_spectrum, shrink_edges
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.problem import ImageProblem


def iterate(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    iterations: int = 100,
    data_weight: float = 1.0,
    split_weight: float = 1.0,
    damping: float = 1e-4,
) -> Iterator[Array]:
    """Yield the (rows, cols) image after each iteration. The noise model and `rng` are not used.

    With μ = `data_weight`, λ = `split_weight` and γ = `damping`, an iteration is

        w ← (μ AᵀA + λ DᵀD + γ)⁻¹ (μ Aᵀf + λ Dᵀ(d − b) + γ w)
        d ← shrink(Dw + b, 1/λ),   b ← b + Dw − d,   f ← f + y − A w

    The update of f drives the residual to zero, so in the end the noise is fitted too.
    """
    likelihood = Likelihood(problem, np.float64)
    shape, measured = likelihood.shape, likelihood.precision > 0
    inverse = 1 / (data_weight * measured + split_weight * laplacian_spectrum(shape) + damping)
    target = likelihood.data.copy()
    image, bregman = np.zeros(shape), np.zeros((2, *shape))
    for _ in range(iterations):
        edges = shrink_edges(image, bregman, 1 / split_weight)
        prior = fft.rfft2(split_weight * edges + damping * image, norm="ortho")
        spectrum = inverse * (data_weight * target + prior)
        image = fft.irfft2(spectrum, shape, norm="ortho")
        target += likelihood.data - measured * spectrum
        yield likelihood.restore(image)
