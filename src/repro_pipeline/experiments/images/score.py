"""Compare reconstructions with the phantom."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.inverse.own import is_own
from repro.metrics.images import relative_error
from repro_pipeline.experiments.images.looks import looks
from repro_pipeline.experiments.images.readings import is_reading
from repro_pipeline.experiments.images.results import (
    ImageScores,
    Phantom,
    Reconstructions,
    Samples,
    ShownImage,
)
from repro_pipeline.experiments.remarks import SETTLED, on_images
from repro_pipeline.experiments.summary import stack, summarise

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
            errors = np.array([relative_error(x, phantom) for x in run.images])[run.which]
            image = run.images[-1]
            row = {"relative_error": errors[-1]} | _settling(part.method, run.steps, errors)
            rows.setdefault(part.method, []).append(row | looks(image, phantom, sampled_noise))
            if draw == "0":
                shown[part.method] = ShownImage(image, run.steps, errors)
    draws = {method: stack(values) for method, values in rows.items()}
    named = summarise(draws, compared=["relative_error"], shown=True)
    for method, x in draws.items():
        # Remarks compare with STVSB, on the draws that both had.
        pair = {name: draws[name] for name in (method, "stvsb") if name in draws}
        shared = min(len(columns["relative_error"]) for columns in pair.values())
        cut = {name: {key: y[:shared] for key, y in pair[name].items()} for name in pair}
        named[method] |= on_images(cut)[method]
        if len(x["relative_error"]) < len(observed.samples):
            named[method]["n_draws"] = len(x["relative_error"])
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
