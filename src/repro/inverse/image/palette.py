"""Images whose pixels take only a few known values."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from repro.arrays import Array
from repro.compiling import kernel
from repro.errors import InputError
from repro.inverse.image import tv
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.variation import variation

PALETTE = (0.0, 0.1, 0.2, 0.3, 0.4, 1.0)  # the default: the Shepp-Logan phantom's
# Trial scales, relative to the one that puts the pilot's extreme on the palette's.
SCALE_GUESSES = np.geomspace(0.5, 2, 48)
PILOT_ITERATIONS = 40


def pilot_and_levels(
    likelihood: Likelihood, palette: Sequence[float], lam: float
) -> tuple[Array, Array]:
    """Return `tv`'s image for the weight `lam`, and the grey levels estimated from it."""
    pilot = next(islice(tv.minimise(likelihood, lam), PILOT_ITERATIONS, None))
    return pilot, estimate_levels(likelihood, palette, pilot, lambda w: lam * variation(w))


def estimate_levels(
    likelihood: Likelihood, palette: Sequence[float], pilot: Array, prior: Callable[[Array], float]
) -> Array:
    """Return the ascending grey levels, which are `palette` times a positive scale.

    The `pilot` image is rounded to the palette at each trial scale, and the scale of that
    labelling is fitted to the data by least squares. The least misfit plus `prior` wins.
    """
    ratios = shades = np.unique(np.asarray(palette) / np.abs(palette).max()).astype(np.float32)
    if likelihood.precision[0, 0] == 0:
        # Only differences of grey are measured, so count both from their darkest.
        pilot, shades = pilot - float(np.quantile(pilot, 0.02)), ratios - ratios[0]
    fits = []
    for guess in SCALE_GUESSES * np.abs(pilot).max() / np.abs(shades).max():
        pattern = attract(pilot / float(guess), shades, 1.0)
        scale, misfit = likelihood.fit_scale(pattern)
        if scale > 0:
            fits.append((misfit + prior(scale * pattern), scale))
    if not fits:
        raise InputError("no positive multiple of the palette fits these samples: check its signs")
    return min(fits)[1] * ratios


@kernel(fastmath=True)
def attract(image: Array, levels: Array, reach: float) -> Array:
    """Move each pixel of a (rows, cols) image toward the nearest of the ascending `levels`.

    A pixel within `reach` (0 to 1) of the way from a level to the midpoint lands on the level, and
    the rest of the gap is stretched to stay continuous. So 0 only clips, and 1 rounds. This is the
    proximal map of (reach / 2) (w − l)(u − w) between neighbouring levels l and u. It magnifies
    by 1 / (1 − reach), so a split that uses it oscillates unless its steps shrink to match.
    """
    result = np.empty_like(image)
    stretch = np.float32(1 / max(1 - reach, 1e-12))
    zero = np.float32(0)
    for i in range(image.shape[0]):
        row, out = image[i], result[i]
        out[:] = levels[0]
        for k in range(levels.size - 1):
            gap = levels[k + 1] - levels[k]
            half = gap / np.float32(2)
            middle = levels[k] + half
            for j in range(row.size):
                out[j] += min(max(half + stretch * (row[j] - middle), zero), gap)
    return result


@kernel(fastmath=True)
def off_palette(image: Array, levels: Array) -> float:
    """Return Σ ½ (w − l)(u − w) over the pixels, with l and u the levels on either side of w."""
    total = np.float64(0)
    for i in range(image.shape[0]):
        row = image[i]
        for k in range(levels.size - 1):
            for j in range(row.size):
                total += max((row[j] - levels[k]) * (levels[k + 1] - row[j]), np.float32(0))
    return float(total / 2)
