"""Run one image method on some of the draws."""

from typing import Any

import numpy as np

from repro.experiments.images.records import Iterates, Reconstructions, Samples
from repro.inverse.image.methods import load
from repro.inverse.image.problem import ImageProblem
from repro.seeds import stream

CURVE_POINTS = 24


def estimate(
    observed: Samples,
    *,
    seed: int,
    name: str,
    method: str,
    options: dict[str, Any],
    draws: list[int],
) -> Reconstructions:
    """Keep the images at four fifths and at the end; for the draw that is shown, more."""
    n_steps, mask, results = options.get("windows", options["iterations"]), observed.mask, {}
    for draw in range(*draws):
        samples = np.zeros(mask.shape, dtype=complex)
        samples[mask] = observed.samples[draw]
        problem = ImageProblem(samples, mask, observed.noise_spectrum)
        curve = np.geomspace(1, n_steps, CURVE_POINTS if draw == 0 else 0).round()
        steps = np.unique([*curve, np.ceil(0.8 * n_steps), n_steps]).astype(int)
        iterates = load(method)(problem, stream(seed, name, "windows", draw), **options)
        images = [x.astype(np.float32) for step, x in enumerate(iterates, 1) if step in steps]
        results[str(draw)] = Iterates(steps, np.array(images))
    return Reconstructions(method, results)
