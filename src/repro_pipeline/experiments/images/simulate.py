"""Noisy Fourier samples of the phantom."""

from typing import Any

import numpy as np

from repro.forward.fourier import radial_mask, sample
from repro.forward.noise import noise_std
from repro.forward.phantom import shepp_logan
from repro.forward.random_field import draw_field, noise_spectrum
from repro.seeds import stream
from repro_pipeline.experiments.images.results import Phantom, Samples


def simulate(
    *, seed: int, name: str, size: int, lines: int, noise: dict[str, Any], repeats: int
) -> tuple[Samples, Phantom]:
    """Return what the methods may see, and what they may not."""
    phantom, mask = shepp_logan(size), radial_mask(size, lines)
    std = noise_std(phantom, noise["percent"], noise["scale"])
    spectrum = noise_spectrum(phantom.shape, std, noise["correlation_length"])
    fields = (draw_field(spectrum, stream(seed, name, "noise", draw)) for draw in range(repeats))
    samples = np.array([sample(phantom + field, mask)[mask] for field in fields])
    return Samples(samples, mask, spectrum), Phantom(phantom)
