"""Compare reconstructions with the phantom."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.arrays import Array, stack
from repro.experiments.images.records import (
    ImageScores,
    Phantom,
    Reconstructions,
    Samples,
    ShownImage,
)
from repro.experiments.summary import summarise
from repro.metrics import images as metrics

DARK_GREY, LIGHT_GREY, WHITE_STEP = 0.2, 0.3, 0.5


def score(
    observed: Samples,
    truth: Phantom,
    estimates: Iterable[Reconstructions],
    *,
    case: str,
    lines: int,
    noise: dict[str, Any],
) -> ImageScores:
    """Score every draw, and keep the first one's images and error curves for the figures."""
    phantom, mask = truth.image, observed.mask
    rows: dict[str, list[dict[str, float]]] = {}
    shown = {}
    for part in estimates:
        for draw, run in part.draws.items():
            spectrum = np.zeros(mask.shape, dtype=complex)
            spectrum[mask] = observed.samples[int(draw)] - np.fft.fft2(phantom, norm="ortho")[mask]
            sampled_noise = np.fft.ifft2(spectrum, norm="ortho").real
            errors = [metrics.relative_error(image, phantom) for image in run.images]
            earlier = errors[np.searchsorted(run.steps, 0.8 * run.steps[-1])]
            image = run.images[-1]
            row = {"relative_error": errors[-1], "late_change": abs(earlier / errors[-1] - 1)}
            rows.setdefault(part.method, []).append(row | _looks(image, phantom, sampled_noise))
            if draw == "0":
                shown[part.method] = ShownImage(image, run.steps, np.array(errors))
    draws = {method: stack(values) for method, values in rows.items()}
    kind = "correlated" if noise["correlation_length"] else "i.i.d."
    return ImageScores(
        metrics={case: summarise(draws, compared=["relative_error"], shown=True)},
        draws={case: draws},
        title=f"{lines} lines, {noise['percent']:g} % {kind}",
        truth=phantom,
        mask=mask,
        shown=shown,
    )


def _looks(image: Array, phantom: Array, noise: Array) -> dict[str, float]:
    """Put numbers on what the paper says it sees in the pictures."""
    dark, light = (metrics.mean_level(image, phantom, level) for level in (DARK_GREY, LIGHT_GREY))
    return {
        "noise_retained": metrics.noise_retained(image, phantom, noise),
        "dark_grey": dark / DARK_GREY,
        "light_grey_contrast": (light - dark) / (LIGHT_GREY - DARK_GREY),
        "edge_contrast": metrics.edge_contrast(image, phantom, WHITE_STEP),
        "edge_error_share": metrics.edge_error_share(image, phantom),
    }
