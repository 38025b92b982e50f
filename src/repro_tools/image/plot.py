"""A user's reconstruction beside what was measured."""

import numpy as np
from matplotlib.figure import Figure

from repro.arrays import Array
from repro.common import style


def draw(mask: Array, zero_filled: Array, image: Array, method: str) -> Figure:
    """Show the unshifted mask, centred, and the two (rows, cols) images on one grey scale."""
    rows, cols = mask.shape
    figure = style.new_figure(height=0.5 + 2.1 * float(np.clip(rows / cols, 0.3, 2)))
    axes = figure.subplots(1, 3)
    axes[0].imshow(np.fft.fftshift(mask), cmap="gray", vmin=0, vmax=1)
    axes[0].set_title(f"Mask, centred: {mask.mean():.1%} sampled")
    for axis, picture, title in (
        (axes[1], zero_filled, "Zero-filled"),
        (axes[2], image, style.label(method)),
    ):
        shown = axis.imshow(picture, cmap="gray", vmin=image.min(), vmax=image.max())
        axis.set_title(title)
    for axis in axes:
        axis.set_axis_off()
    figure.colorbar(shown, ax=axes, shrink=0.8)
    return figure
