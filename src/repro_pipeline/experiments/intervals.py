"""Summaries over independent draws, with 95 % intervals that assume no distribution."""

import numpy as np
from scipy import special

from repro.arrays import Array


def median_interval(values: Array) -> tuple[float, float, float]:
    """Return the median and the order statistics that hold it with at least 95 % confidence.

    Below six values no pair does, and the range is given: for five it has 93.75 %.
    """
    ordered, n = np.sort(values), len(values)
    skipped = max(int(np.sum(special.bdtr(np.arange(n), n, 0.5) <= 0.025)) - 1, 0)
    return float(np.median(ordered)), float(ordered[skipped]), float(ordered[n - 1 - skipped])


def rate_interval(rate: Array | float, n: int) -> tuple[Array, Array]:
    """Return Wilson's interval for a share of `n` trials."""
    z2 = special.ndtri(0.975) ** 2 / n
    centre = (rate + z2 / 2) / (1 + z2)
    half = np.sqrt(z2 * rate * (1 - rate) + z2**2 / 4) / (1 + z2)
    return centre - half, centre + half
