"""Numbers for what the paper says that it sees in its pictures."""

import numpy as np
from scipy import ndimage

from repro.arrays import Array

DARK_GREY, LIGHT_GREY, WHITE_STEP = 0.2, 0.3, 0.5


def looks(image: Array, phantom: Array, noise: Array) -> dict[str, float]:
    """Measure an image of the phantom. `noise` is the part of the noise that was sampled."""
    dark, light = (mean_level(image, phantom, level) for level in (DARK_GREY, LIGHT_GREY))
    return {
        "noise_retained": noise_retained(image, phantom, noise),
        "dark_grey": dark / DARK_GREY,
        "dark_grey_to_peak": dark / DARK_GREY / image.max(),
        "light_grey_contrast": (light - dark) / (LIGHT_GREY - DARK_GREY),
        "edge_contrast": edge_contrast(image, phantom, WHITE_STEP),
        "edge_error_share": edge_error_share(image, phantom),
    }


def noise_retained(image: Array, truth: Array, noise: Array) -> float:
    """Return the share of `noise` that is in the image: 0 is none of it, 1 is all."""
    return float(np.vdot(image - truth, noise) / np.vdot(noise, noise))


def mean_level(image: Array, truth: Array, level: float) -> float:
    """Return the image's mean where the truth has this grey level."""
    return float(image[np.isclose(truth, level)].mean())


def edge_contrast(image: Array, truth: Array, least_step: float) -> float:
    """Return the share of the truth's large steps that the image makes between the same pixels."""
    steps, made = (np.array([np.diff(x, axis=a).ravel() for a in (0, 1)]) for x in (truth, image))
    large = np.abs(steps) >= least_step
    return float(made[large] @ steps[large] / (steps[large] @ steps[large]))


def edge_error_share(image: Array, truth: Array) -> float:
    """Return the share of the squared error on pixels that touch another grey level."""
    edges = ndimage.maximum_filter(truth, 3) > ndimage.minimum_filter(truth, 3)
    squared = (image - truth) ** 2
    return float(squared[edges].sum() / (squared.sum() or 1))
