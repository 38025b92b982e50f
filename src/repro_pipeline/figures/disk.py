"""Figures 7 and 8: dipoles and score maps in the disk. Scenarios run down and methods across."""

from collections.abc import Iterable, Iterator
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.common import style
from repro_pipeline.experiments.sources.scene import Dipoles, SourceScores
from repro_pipeline.figures.disk_axes import outline

PANEL, LEFT, TOP, BOTTOM = 1.7, 0.4, 0.3, 0.55  # inches
RING = 0.14  # radii, around a true source: wide enough to leave a sharp peak in view
PIXELS = 240


def dipoles(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """Each method's dipoles beside the true ones, in a disk of their own."""
    figure = Figure()
    for ax, scene, method in _panels(figure, list(scores), titles):
        _arrows(ax, scene.truth, style.TRUTH_COLOUR, RING, 0.42)
        _arrows(ax, scene.shown[method], "black", 0, 0.28)
        ax.plot(*scene.shown[method].positions.T, "o", color="black", markersize=3.5, zorder=4)
    estimate = Line2D([], [], color="black", marker="o", markersize=3.5, linestyle="")
    _legend(figure, {"Estimated dipole": estimate}, 0.5)
    return figure


def score_maps(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """Each method's map, with nothing drawn over its peaks."""
    figure, scenes = Figure(), list(scores)
    cells = {id(scene): _cells(scene.grid) for scene in scenes}
    for ax, scene, method in _panels(figure, scenes, titles):
        nearest, outside = cells[id(scene)]
        picture = ax.imshow(
            np.ma.masked_where(outside, scene.shown[method].score[nearest]),
            style.SCORE_COLOURS,
            vmin=0,
            vmax=1,
            origin="lower",
            extent=(-1, 1, -1, 1),
            interpolation="none",
        )
    width, height = figure.get_size_inches()
    bar = figure.add_axes(
        (1 - 1.3 * PANEL / width, 0.42 / height, 1.1 * PANEL / width, 0.08 / height)
    )
    figure.colorbar(picture, bar, orientation="horizontal", ticks=[0, 0.5, 1])
    bar.set_xlabel("Score over its maximum", labelpad=1)
    _legend(figure, {}, (LEFT + PANEL / 2) / width)
    return figure


def _panels(
    figure: Figure, scenes: list[SourceScores], titles: list[str]
) -> Iterator[tuple[Axes, SourceScores, str]]:
    """Lay out the disks by hand, which is much faster, and ring each one's true sources."""
    methods = list(dict.fromkeys(method for scene in scenes for method in scene.shown))
    width, height = LEFT + PANEL * max(len(methods), 2.4), TOP + BOTTOM + PANEL * len(scenes)
    figure.set_size_inches(width, height)
    for row, (scene, title) in enumerate(zip(scenes, titles, strict=True)):
        bottom = (height - TOP - PANEL * (row + 1)) / height
        middle = (LEFT / 2 / width, bottom + PANEL / 2 / height)
        figure.text(*middle, fill(title, 28), rotation=90, ha="center", va="center")
        for column, method in enumerate(methods):
            left, label = (LEFT + PANEL * column) / width, style.label(method, 2)
            if row == 0:
                figure.text(left + PANEL / 2 / width, 1 - 0.2 / height, label, ha="center", size=9)
            if method in scene.shown:
                ax = figure.add_axes((left, bottom, PANEL / width, PANEL / height))
                yield ax, scene, method
                outline(ax, scene.sensors)
                ax.set(xlim=(-1.17, 1.17), ylim=(-1.1, 1.24))
                ax.set_axis_off()
                for place in scene.truth.positions:
                    ax.add_patch(
                        Circle(place, RING, fill=False, color=style.TRUTH_COLOUR, zorder=3)
                    )


def _cells(grid: Array) -> tuple[Array, Array]:
    """Return each pixel's nearest grid point, and whether it lies beyond the grid."""
    axis = (2 * np.arange(PIXELS) + 1) / PIXELS - 1
    pixels = np.stack(np.meshgrid(axis, axis), axis=-1)
    reach = np.linalg.norm(grid, axis=1).max()
    return np.asarray(KDTree(grid).query(pixels)[1]), np.linalg.norm(pixels, axis=-1) > reach


def _arrows(ax: Axes, found: Dipoles, colour: str, start: float, end: float) -> None:
    lengths = np.linalg.norm(found.moments, axis=1, keepdims=True)
    directions = found.moments / np.where(lengths > 0, lengths, 1)
    for place, direction in zip(found.positions, directions, strict=True):
        ax.arrow(
            *place + start * direction,
            *(end - start) * direction,
            color=colour,
            width=0.01,
            head_width=0.07,
            length_includes_head=True,
            linewidth=0.3,
            zorder=3,
            clip_on=False,
        )


def _legend(figure: Figure, others: dict[str, Line2D], centre: float) -> None:
    ring = Line2D([], [], color=style.TRUTH_COLOUR, marker="o", markersize=11, linestyle="")
    ring.set_markerfacecolor("none")
    marks = {"True source": ring} | others
    place = (centre, BOTTOM / 2 / figure.get_figheight())
    figure.legend(marks.values(), marks.keys(), loc="center", bbox_to_anchor=place, ncols=2)
