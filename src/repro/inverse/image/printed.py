"""UGE and Exact Colouring by the letter of Section 4: a partial image is zero off its window."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import tee

import numpy as np

from repro.arrays import Array
from repro.inverse.image.gaussian import GaussianPosterior
from repro.inverse.image.likelihood import Likelihood, QuadraticStep
from repro.inverse.image.palette import PALETTE, attract, estimate_levels
from repro.inverse.image.problem import ImageProblem
from repro.inverse.image.windows import WindowSplit, draw_windows, mix

# ρ, the weight of the split z = w, over the posterior precision of a pixel.
SPLIT_WEIGHT = 2.0
GREY_ITERATIONS = 200


def uge(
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


def ec(
    problem: ImageProblem,
    rng: np.random.Generator,
    *,
    windows: int = 1000,
    window_size: int = 250,
    iterations: int = 40,
    weight: float = 0.5,
    palette: Sequence[float] = PALETTE,
    attraction: float = 0.5,
) -> Iterator[Array]:
    """Yield ŵ = Σ h_I w_I / Σ h_I, (rows, cols), after each window I.

    E, α and h_I are those of `uge-printed`. From its partial image, `iterations` Split Bregman
    steps lead to w_I, a local minimiser of E(w) + κ P(w) that is zero outside the window, and
    between the extreme levels inside. P is `off_palette` for `palette` times an estimated scale,
    and κ = `attraction` · ρ.
    """
    likelihood = Likelihood(problem)
    posterior = GaussianPosterior(likelihood, weight)
    rho = SPLIT_WEIGHT / posterior.pixel_variance()
    quadratic = QuadraticStep(likelihood, posterior.smoothing + rho, rho)

    def descend(start: Array, prox: Callable[[Array], Array], inside: Array) -> Array:
        split = WindowSplit(start, -posterior.gradient(start) / rho, "zero")
        for _ in range(iterations):
            split.step(quadratic.solve(split.target()), prox, inside, 1 - attraction)
        return split.partial

    def signed(image: Array) -> Array:
        return np.clip(image, -np.inf if min(palette) < 0 else 0, np.inf if max(palette) > 0 else 0)

    # Before the scale is known, the palette fixes only signs. They keep thin shapes from fading.
    pilot = descend(posterior.mean, signed, np.ones(likelihood.shape, bool))
    levels = estimate_levels(likelihood, palette, pilot, posterior.roughness)
    coloured = partial(attract, levels=levels, reach=attraction)

    def partials() -> Iterator[tuple[Array, float] | None]:
        drawn, again = tee(draw_windows(likelihood.shape, window_size, windows, rng))
        found = None
        for inside, grey in zip(again, posterior.on_windows(drawn, GREY_ITERATIONS), strict=True):
            if found is None or not inside.all():  # windows that hold everything are all alike
                found = None if grey is None else (descend(grey[0], coloured, inside), grey[1])
            yield found

    for estimate in mix(partials()):
        yield likelihood.restore(estimate)
