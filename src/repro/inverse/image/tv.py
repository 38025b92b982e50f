"""Total variation weighted for the known noise: min ½ ‖C^(-1/2) (y − A w)‖² + λ V(w)."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from repro.arrays import Array
from repro.inverse.image.differences import laplacian_spectrum
from repro.inverse.image.likelihood import RELAXATION, Likelihood, QuadraticStep
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.variation import VariationSplit, difference_spectrum

# The shrinkage threshold, relative to the image's RMS. It sets the speed, not the solution.
THRESHOLD = 0.3


def iterate(
    problem: ImageProblem, rng: np.random.Generator, *, iterations: int = 100, weight: float = 1.0
) -> Iterator[Array]:
    """Yield the (rows, cols) image after each Split Bregman iteration. `rng` is not used."""
    likelihood = Likelihood(problem)
    for image in islice(minimise(likelihood, edge_weight(likelihood, weight)), iterations):
        yield likelihood.restore(image)


def edge_weight(likelihood: Likelihood, weight: float) -> float:
    """Return λ: `weight` times the standard deviation of AᵀC⁻¹ · noise, the noise's pull on w.

    Total variation decides on patches, not single pixels, so the pull is seen through a Gaussian
    blur of one pixel. For full sampling and i.i.d. noise σ, λ is `weight` / σ.
    """
    blur = likelihood.multiplicity * np.exp(-laplacian_spectrum(likelihood.shape, likelihood.dtype))
    return weight * float(np.sqrt(np.average(likelihood.precision, weights=blur)))


def minimise(likelihood: Likelihood, lam: float) -> Iterator[Array]:
    """Yield ever better minimisers, in the likelihood's units, without end."""
    rho = lam / THRESHOLD
    differences = difference_spectrum(likelihood.shape, likelihood.dtype)
    quadratic = QuadraticStep(likelihood, rho * differences, rho)
    split = VariationSplit(likelihood.shape, THRESHOLD, RELAXATION)
    image = likelihood.zero_filled()
    while True:
        image = quadratic.solve(split.step(image))
        yield image
