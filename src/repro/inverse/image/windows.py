"""The mixture over random cyclic windows: ŵ = Σ h_I w_I / Σ h_I."""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal

import numpy as np

from repro.arrays import Array

Outside = Literal["keep", "zero"]

# A weight that is smaller than another by this, in logarithms, is lost in single precision.
NEGLIGIBLE = 16.0


def draw_windows(
    shape: tuple[int, int], size: int, count: int, rng: np.random.Generator
) -> Iterator[Array]:
    """Yield boolean (rows, cols) squares that wrap round the edges, cut to the image."""
    for _ in range(count):
        rows, cols = ((np.arange(n) - rng.integers(n)) % n < size for n in shape)
        yield rows[:, None] & cols[None, :]


def mix(partials: Iterable[tuple[Array, float] | None]) -> Iterator[Array]:
    """Yield ŵ, (rows, cols), after each (w_I, −log h_I). `None` is a window of no weight."""
    estimate, log_total = np.zeros((), np.float32), -np.inf
    for partial in partials:
        if partial is not None and partial[1] + log_total < NEGLIGIBLE:
            image, energy = partial
            # The energies run to many thousands, so only the logarithm of Σ h can be held.
            log_total = np.logaddexp(log_total, -energy)
            share = float(np.exp(-energy - log_total))
            estimate = (1 - share) * estimate + share * image
            # Black pixels would decay into subnormal numbers, which are slow on many processors.
            estimate *= np.abs(estimate) > 1e-20
        yield estimate


class WindowSplit:
    """The split z = w, which holds what acts on single pixels, with its Bregman variable b.

    Outside the window, `zero` constrains z, and b gathers the constraint's multipliers. `keep`
    leaves both z and b alone, which makes a step one of randomised block Douglas-Rachford. To
    constrain z there too would leave multipliers behind that throw the next window's steps off.
    """

    def __init__(self, z: Array, b: Array, outside: Outside) -> None:
        self.partial, self._t = z.astype(np.float32), (z + b).astype(np.float32)
        self._keep = outside == "keep"

    def target(self) -> Array:
        """Return z − b, toward which the next linear step draws w."""
        return 2 * self.partial - self._t

    def step(
        self, image: Array, prox: Callable[[Array], Array], inside: Array, length: float
    ) -> None:
        """Set z to prox(w + b) in the window, and b to b + w − z, for a step of `length` 1."""
        change = length * (image - self.partial)
        if self._keep:
            np.add(self._t, change, out=self._t, where=inside)
            np.copyto(self.partial, prox(self._t), where=inside)
        else:
            self._t += change
            self.partial = np.where(inside, prox(self._t), 0)
