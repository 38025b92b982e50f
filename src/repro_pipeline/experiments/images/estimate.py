"""Run one image method on some of the draws."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.image.methods import load
from repro.inverse.image.problem import ImageProblem
from repro.seeds import stream
from repro_pipeline.experiments.images.results import Iterates, Reconstructions, Samples

CURVE_POINTS = 24
# The printed methods change their image seldom, so a fine curve of every draw takes little room.
PRINTED_POINTS = 64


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
    n_steps, mask, results = options.get("windows", options["iterations"]), observed.mask, {}
    for draw in range(*draws):
        samples = np.zeros(mask.shape, dtype=complex)
        samples[mask] = observed.samples[draw]
        problem = ImageProblem(samples, mask, observed.noise_spectrum)
        n_points = PRINTED_POINTS if method.endswith("-printed") else CURVE_POINTS * (draw == 0)
        curve = np.geomspace(1, n_steps, n_points).round()
        steps = np.unique([*curve, *np.ceil(n_steps * np.array([0.5, 0.8, 1]))]).astype(int)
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
