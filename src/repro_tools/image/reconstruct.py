"""The noise model and the method's options for samples that a user measured."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import ValidationError

from repro.common.image_options import OPTIONS
from repro.errors import InputError, unknown
from repro.forward.random_field import noise_spectrum
from repro.inverse.image.problem import ImageProblem, mirror
from repro.inverse.own import is_own
from repro_tools.image.fourier_data import FourierData

WINDOW_SHARE = 250 / 256  # of the image's side, as in the paper


def std_from_percent(data: FourierData, percent: float) -> float:
    """Return `percent` % of the RMS of the zero-filled image, less the noise's own share of it."""
    measured = data.mask | mirror(data.mask)
    power = np.abs(np.where(data.mask, data.samples, mirror(data.samples))) ** 2
    share = percent / 100
    return share * float(np.sqrt(power.mean() / (1 + share**2 * measured.mean())))


def build_problem(
    data: FourierData, std: float, correlation_length: float, notes: list[str]
) -> ImageProblem:
    """Return the problem for noise of `std` per pixel, if the samples can be a real image's."""
    spectrum = noise_spectrum(data.mask.shape, std, correlation_length)
    index = np.arange(data.mask.size).reshape(data.mask.shape)
    paired = data.mask & mirror(data.mask) & (index != mirror(index))
    power = np.sum(np.abs(data.samples[paired]) ** 2)
    if power > 0:
        # Zero for a real image with real noise; the noise's power if each sample has its own.
        discord = np.sum(np.abs(data.samples - mirror(data.samples).conj())[paired] ** 2) / 2
        noise = spectrum[paired].sum()
        imaginary = max(discord - 2 * noise, 0) / (2 * power)
        if imaginary > 0.1:
            raise InputError(
                "the samples at k and −k are far from conjugate, so this is not a real image. "
                "Check --layout, --order and the noise level; complex images are not supported"
            )
        if imaginary > 1e-3:
            notes.append(f"warning: an imaginary part with {imaginary:.1%} of the power is dropped")
        if noise > 0:
            spectrum = np.where(paired, 1 - min(discord / noise, 1) / 2, 1) * spectrum
    if not data.mask[0, 0]:
        notes.append("warning: zero frequency is not sampled, so the data do not fix the mean grey")
    return ImageProblem(data.samples, data.mask, spectrum)


def method_options(
    method: str, settings: Mapping[str, Any], shape: tuple[int, ...]
) -> dict[str, Any]:
    """Return all of a method's options, given some of them as text."""
    if is_own(method):
        if settings:
            raise InputError(f"{method} takes no --set")
        return {}
    section = OPTIONS[method]
    for key in settings:
        if key not in section.model_fields:
            raise unknown(f"option of {method}", key, section.model_fields)
    if "window_size" in section.model_fields:
        settings = {"window_size": round(WINDOW_SHARE * max(shape)), **settings}
    try:
        return section.model_validate(settings, strict=False).model_dump()
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{first['loc'][0]} = {first['input']!r}: {first['msg']}") from None
