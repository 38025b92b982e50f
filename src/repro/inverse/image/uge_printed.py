"""The Unbiased Gaussian Estimate of an image as the paper prints it: Sections 4 and 5.1."""

from collections.abc import Iterator

import numpy as np

from repro.arrays import Array
from repro.inverse.image.gaussian import GaussianPosterior
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.windows import draw_windows, mix


def iterate(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 1000,
    window_size: int = 250,
    iterations: int = 200,
    weight: float = 1.0,
) -> Iterator[Array]:
    """Yield ŵ = Σ h_I w_I / Σ h_I, (rows, cols), after each window I.

    w_I minimises E(w) = ½ ‖C^(-1/2) (y − A w)‖² + α ‖Dw‖² among the images that are zero outside
    the window, in at most `iterations` steps. h_I = exp(−E(w_I)) is the window's evidence p(y | I),
    up to a factor that all windows share. α is `weight` times the value of greatest evidence.
    """
    likelihood = Likelihood(problem)
    drawn = draw_windows(likelihood.shape, window_size, windows, rng)
    for estimate in mix(GaussianPosterior(likelihood, weight).on_windows(drawn, iterations)):
        yield likelihood.restore(estimate)
