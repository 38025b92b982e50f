"""Run one image method on some of the draws."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.image.methods import load
from repro.inverse.image.problem import ImageProblem
from repro.seeds import stream
from repro_pipeline.experiments.images.readings import is_reading
from repro_pipeline.experiments.images.results import Iterates, Reconstructions, Samples

CURVE_POINTS = 20
# The shares of a run at which every draw's image is kept. The paper speaks of its methods' pace.
SHARES, READING_SHARES = [0.5, 0.8, 1], [0.025, 0.1, 0.25, 0.5, 0.8, 1]


def estimate(
    observed: Samples,
    *,
    seed: int,
    name: str,
    method: str,
    options: dict[str, Any],
    draws: list[int],
) -> Reconstructions:
    """Keep the images that the metrics need, and for the draw that is shown a whole curve."""
    n_steps, mask, results = options.get("windows", options.get("iterations", 1)), observed.mask, {}
    scored = np.ceil(n_steps * np.array(READING_SHARES if is_reading(method) else SHARES))
    for draw in range(*draws):
        samples = np.zeros(mask.shape, dtype=complex)
        samples[mask] = observed.samples[draw]
        problem = ImageProblem(samples, mask, observed.noise_spectrum)
        curve = np.geomspace(1, n_steps, CURVE_POINTS if draw == 0 else 0).round()
        steps = np.unique([*curve, *scored]).astype(int)
        iterates = load(method)(problem, stream(seed, name, "windows", draw), **options)
        results[str(draw)] = _kept(iterates, steps)
    return Reconstructions(method, results)


def _kept(iterates: Iterable[Array], steps: Array) -> Iterates:
    images: list[Array] = []
    which = []
    for image in (x.astype(np.float32) for step, x in enumerate(iterates, 1) if step in steps):
        if not (images and np.array_equal(image, images[-1])):
            images.append(image)
        which.append(len(images) - 1)
    return Iterates(steps, np.array(which), np.array(images))
