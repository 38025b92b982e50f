"""Our completion of the paper's UGE, which amounts to non-negative Tikhonov regularisation."""

from collections.abc import Iterator

import numpy as np

from repro.arrays import Array
from repro.inverse.image.gaussian import GaussianPosterior
from repro.inverse.image.likelihood import RELAXATION, Likelihood, QuadraticStep
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.windows import Outside, WindowSplit, draw_windows, mix

# The optimum is reached when no pixel would move by this share of the image's RMS.
TOLERANCE = 1e-5
# The most steps in which the softest frequency may close most of its distance to the optimum.
SLOWEST = 250


def iterate(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 500,
    window_size: int = 250,
    iterations: int = 4,
    weight: float = 1.0,
    non_negative: bool = True,
    outside: Outside = "keep",
) -> Iterator[Array]:
    """Yield ŵ = Σ h_I w_I / Σ h_I, (rows, cols), after each window I.

    `iterations` Split Bregman steps on the window's pixels, from where the last window's ended,
    take w_I toward the minimum of E(w) = ½ ‖C^(-1/2) (y − A w)‖² + α ‖Dw‖², and h_I = exp(−E(w_I)).
    α is `weight` times the value of greatest evidence. With `keep`, ŵ tends to the whole image's
    minimiser, whatever the windows.
    """
    likelihood = Likelihood(problem)
    posterior = GaussianPosterior(likelihood, weight)
    # Between the extremes, so that the stiffest and the softest frequencies converge alike.
    softest, stiffest = posterior.least_curvature, float(posterior.curvature.max())
    rho = min((softest * stiffest) ** 0.5 / 2, SLOWEST * softest)
    quadratic = QuadraticStep(likelihood, posterior.smoothing + rho, rho)
    blank = np.zeros(likelihood.shape)
    split = WindowSplit(blank, blank, outside)

    def allowed(image: Array) -> Array:
        return np.maximum(image, 0) if non_negative else image

    def partials() -> Iterator[tuple[Array, float]]:
        settled, energy = False, np.inf
        for inside in draw_windows(likelihood.shape, window_size, windows, rng):
            if not settled:
                for _ in range(iterations):
                    image = quadratic.solve(split.target())
                    settled = outside == "keep" and np.abs(image - split.partial).max() < TOLERANCE
                    split.step(image, allowed, inside, RELAXATION)
                energy = posterior.excess(split.partial)
            yield split.partial, energy

    for estimate in mix(partials()):
        yield likelihood.restore(estimate)
