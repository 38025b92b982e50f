"""Our completion of the paper's Exact Colouring: total variation and a pull toward the palette."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from repro.arrays import Array
from repro.inverse.image import tv
from repro.inverse.image.likelihood import RELAXATION, Likelihood, QuadraticStep
from repro.inverse.image.palette import PALETTE, attract, off_palette, pilot_and_levels
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.variation import VariationSplit, difference_spectrum, variation
from repro.inverse.image.windows import Outside, WindowSplit, draw_windows, mix

# The shrinkage threshold, relative to the image's RMS.
THRESHOLD = 0.2


def iterate(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 500,
    window_size: int = 250,
    iterations: int = 4,
    weight: float = 0.9,
    palette: Sequence[float] = PALETTE,
    attraction: float = 0.5,
    outside: Outside = "keep",
) -> Iterator[Array]:
    """Yield ŵ = Σ h_I w_I / Σ h_I, (rows, cols), after each window I.

    The grey levels are `palette` times an estimated scale. With P = `off_palette`,

        E(w) = ½ ‖C^(-1/2) (y − A w)‖² + λ V(w) + κ P(w),   h_I = exp(−E(w_I)).

    w_I descends E over the window's pixels, between the extreme levels, by `iterations` Split
    Bregman steps that start where the last window's ended. λ and V are those of `tv`, and
    κ = `attraction` · λ / `THRESHOLD`. P is not convex, so the first window starts from `tv`'s
    image, and P's weight rises from 0 to κ over the run: shapes settle before their colours do.
    """
    likelihood = Likelihood(problem)
    shape, lam = likelihood.shape, tv.edge_weight(likelihood, weight)
    pilot, levels = pilot_and_levels(likelihood, palette, lam)
    rho = lam / THRESHOLD
    quadratic = QuadraticStep(likelihood, rho * (difference_spectrum(shape, float) + 1), rho)
    edges = VariationSplit(shape, THRESHOLD, RELAXATION)
    pixels = WindowSplit(pilot, np.zeros(shape), outside)

    def partials() -> Iterator[tuple[Array, float]]:
        edge_target = edges.step(pilot)
        for count, inside in enumerate(draw_windows(shape, window_size, windows, rng), 1):
            reach = attraction * (count / windows) ** 2
            prox = partial(attract, levels=levels, reach=reach)
            for _ in range(iterations):
                image = quadratic.solve(edge_target + pixels.target())
                edge_target = edges.step(image)
                pixels.step(image, prox, inside, 1 - reach)
            w = pixels.partial
            prior = lam * variation(w) + attraction * rho * off_palette(w, levels)
            yield w, likelihood.misfit(w) + prior

    for estimate in mix(partials()):
        yield likelihood.restore(estimate)
