"""Small pictures of fixed size. Each is drawn once, and a page can rearrange them on a phone."""

import io
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave

from repro.arrays import Array

DPI = 160
CELL = 2.4  # inches: a square tile's side. A row holds four.
INK, FAINT = "#1c2430", "#66707d"

# Legible on white paper and on an MRI alike.
_SOURCE_COLOURS = (
    "#f0541e",
    "#1c9ae0",
    "#13ab7c",
    "#d651bd",
    "#d9a000",
    "#8a6cf0",
    "#a5713f",
    "#7da800",
)


@dataclass(frozen=True)
class Tile:
    """RGBA `pixels` (height, width, 4), and what they show in words."""

    pixels: Array
    description: str


def source_colour(number: int) -> str:
    """Return the colour of the source with this number from 1."""
    return _SOURCE_COLOURS[(number - 1) % len(_SOURCE_COLOURS)]


def new_axes(margins: tuple[float, float, float, float], cells: int = 1) -> Axes:
    """Return a tile's axes, within left, bottom, right and top margins in inches."""
    left, bottom, right, top = margins
    width = cells * CELL
    figure = Figure(figsize=(width, CELL), dpi=DPI)
    box = (left / width, bottom / CELL, 1 - (left + right) / width, 1 - (bottom + top) / CELL)
    axes = figure.add_axes(box)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9, length=2.5, pad=2)
    axes.locator_params(nbins=3 + 2 * cells)
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set_fontsize(9.5)
        axis.labelpad = 2
    return axes


def finish(axes: Axes, description: str, title: str = "") -> Tile:
    """Draw the tile, with `title` above it."""
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.text(0.5, 0.975, title, ha="center", va="top", size=10.5, color=INK)
    return Tile(pixels_of(figure), description)


def pixels_of(figure: Figure) -> Array:
    """Return the drawn figure as (height, width, 4) bytes."""
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba())


def as_png(pixels: Array) -> bytes:
    """Return a PNG file's content. Packing it harder would take longer than drawing it."""
    file = io.BytesIO()
    imsave(file, pixels, format="png", dpi=DPI, pil_kwargs={"compress_level": 2})
    return file.getvalue()
