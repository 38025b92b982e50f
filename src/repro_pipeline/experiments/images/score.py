"""Compare reconstructions with the phantom."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.arrays import Array, stack
from repro.inverse.own import is_own
from repro.metrics import images as metrics
from repro_pipeline.experiments.images.readings import is_reading
from repro_pipeline.experiments.images.results import (
    ImageScores,
    Phantom,
    Reconstructions,
    Samples,
    ShownImage,
)
from repro_pipeline.experiments.remarks import SETTLED, on_images
from repro_pipeline.experiments.summary import summarise

DARK_GREY, LIGHT_GREY, WHITE_STEP = 0.2, 0.3, 0.5
# By size, lines, percent of noise, and whether the noise is correlated.
PAPER_CASES = {
    (256, 22, 30, False): "22 lines",
    (128, 22, 30, True): "22 lines",
    (256, 320, 10, False): "320 lines, 10 %",
    (256, 320, 30, False): "320 lines, 30 %",
}


def score(
    observed: Samples,
    truth: Phantom,
    estimates: Iterable[Reconstructions],
    *,
    case: str,
    lines: int,
    noise: dict[str, Any],
    pictured: bool,
    window_size: int,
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
            errors = np.array([metrics.relative_error(x, phantom) for x in run.images])[run.which]
            image = run.images[-1]
            row = {"relative_error": errors[-1]} | _settling(part.method, run.steps, errors)
            rows.setdefault(part.method, []).append(row | _looks(image, phantom, sampled_noise))
            if draw == "0":
                shown[part.method] = ShownImage(image, run.steps, errors)
    draws = {method: stack(values) for method, values in rows.items()}
    named = summarise(draws, compared=["relative_error"], shown=True)
    for method, rates in on_images(draws).items():
        named[method] |= rates
    named["data"] = {"n_draws": len(observed.samples)}
    length, setting = noise["correlation_length"], f"{lines} lines, {noise['percent']:g} % noise"
    kind = f"correlated over {length:g} px" if length else "i.i.d."
    if window_size >= len(phantom):
        kind += " (full window)"
    paper_case = PAPER_CASES.get((len(phantom), lines, noise["percent"], length > 0), "")
    return ImageScores(
        metrics={case: named},
        draws={case: draws},
        title=f"{setting}, {kind}",
        family=f"{setting}, correlated",
        correlation_length=length,
        pictured=pictured,
        paper_case=paper_case if noise["scale"] == "rms" else "",
        truth=phantom,
        mask=mask,
        shown=shown,
    )


def _settling(method: str, steps: Array, errors: Array) -> dict[str, float]:
    if is_own(method):  # one image, and no iterates
        return {}
    change = np.abs(errors / errors[-1] - 1)
    half, late = change[np.searchsorted(steps, np.array([0.5, 0.8]) * steps[-1])]
    if not is_reading(method):  # the paper speaks of its own methods' pace
        return {"late_change": late}
    settled = np.maximum.accumulate(change[::-1])[::-1] <= SETTLED
    return {"late_change": late, "second_half_change": half, "settled_at": steps[settled][0]}


def _looks(image: Array, phantom: Array, noise: Array) -> dict[str, float]:
    """Put numbers on what the paper says it sees in the pictures."""
    dark, light = (metrics.mean_level(image, phantom, level) for level in (DARK_GREY, LIGHT_GREY))
    return {
        "noise_retained": metrics.noise_retained(image, phantom, noise),
        "dark_grey": dark / DARK_GREY,
        "dark_grey_to_peak": dark / DARK_GREY / image.max(),
        "light_grey_contrast": (light - dark) / (LIGHT_GREY - DARK_GREY),
        "edge_contrast": metrics.edge_contrast(image, phantom, WHITE_STEP),
        "edge_error_share": metrics.edge_error_share(image, phantom),
    }
