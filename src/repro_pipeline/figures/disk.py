"""Figures 7 and 8: dipoles and score maps in the disk. Scenarios run down and methods across."""

from collections.abc import Iterable, Iterator
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.common import style
from repro.metrics.localisation import match
from repro_pipeline.experiments.sources.scene import Dipoles, SourceScores
from repro_pipeline.figures.disk_axes import outline

PANEL, LEFT, TOP, BOTTOM = 1.7, 0.4, 0.3, 0.55  # inches
RING = 0.14  # radii, around a true source: wide enough to leave a sharp peak in view
PIXELS = 240
CROSS: dict[str, Any] = {"color": style.TRUTH_COLOUR, "marker": "x", "markersize": 6, "ls": ""}
DOT: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 2.2, "ls": ""}
# Their maps are weights, in which a source that is spread over many cells is very faint.
SHARP_METHODS, FAINTEST = ("uge", "uge-bayes"), 1e-4


def dipoles(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """Each method's dipoles beside the true ones, in a disk of their own, and how far off."""
    figure = Figure()
    for ax, scene, method in _panels(figure, list(scores), titles):
        true, found = scene.truth, scene.shown[method]
        _arrows(ax, true, style.TRUTH_COLOUR, 0.4)
        _arrows(ax, found, "black", 0.26)
        ax.plot(*true.positions.T, **CROSS, zorder=4)
        ax.plot(*found.positions.T, **DOT, zorder=5)
        distances = match(true.positions, found.positions)[1][np.argsort(true.positions[:, 0])]
        off = ", ".join(f"{x:.2f}" for x in distances)
        ax.text(0, -1.04, fill(f"{off} radii off", 32), ha="center", va="top", size=7)
    _legend(figure, {"True source": CROSS, "Estimated dipole": DOT}, 0.5)
    return figure


def score_maps(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """Each method's map, with nothing drawn over its peaks."""
    figure, scenes = Figure(), list(scores)
    cells = {id(scene): _cells(scene.grid) for scene in scenes}
    scales = {}
    for ax, scene, method in _panels(figure, scenes, titles):
        nearest, outside = cells[id(scene)]
        values, sharp = scene.shown[method].score[nearest], method in SHARP_METHODS
        scales[sharp] = ax.imshow(
            np.ma.masked_where(outside, np.maximum(values, FAINTEST)),
            "magma" if sharp else style.SCORE_COLOURS,
            LogNorm(FAINTEST, 1) if sharp else Normalize(0, 1),
            origin="lower",
            extent=(-1, 1, -1, 1),
            interpolation="none",
        )
        for place in scene.truth.positions:
            ax.add_patch(Circle(place, RING, fill=False, color=style.TRUTH_COLOUR, zorder=3))
    width, height = figure.get_size_inches()
    for k, (sharp, picture) in enumerate(sorted(scales.items(), reverse=True), 1):
        left = 1 - (k * 0.85 - 0.1) * PANEL / width
        bar = figure.add_axes((left, 0.42 / height, 0.6 * PANEL / width, 0.08 / height))
        ticks = [FAINTEST, FAINTEST**0.5, 1] if sharp else [0, 0.5, 1]
        figure.colorbar(picture, bar, orientation="horizontal", ticks=ticks, format="{x:g}")
        bar.minorticks_off()
        bar.set_xlabel("UGE's, on a log scale" if sharp else "Score over its maximum", labelpad=1)
    ring = CROSS | {"marker": "o", "markersize": 11, "markerfacecolor": "none"}
    _legend(figure, {"True source": ring}, (LEFT + PANEL / 4) / width)
    return figure


def _panels(
    figure: Figure, scenes: list[SourceScores], titles: list[str]
) -> Iterator[tuple[Axes, SourceScores, str]]:
    """Lay out the disks by hand, which is much faster."""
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
                ax.set(xlim=(-1.17, 1.17), ylim=(-1.17, 1.17))
                ax.set_axis_off()


def _cells(grid: Array) -> tuple[Array, Array]:
    """Return each pixel's nearest grid point, and whether it lies beyond the grid."""
    axis = (2 * np.arange(PIXELS) + 1) / PIXELS - 1
    pixels = np.stack(np.meshgrid(axis, axis), axis=-1)
    reach = np.linalg.norm(grid, axis=1).max()
    return np.asarray(KDTree(grid).query(pixels)[1]), np.linalg.norm(pixels, axis=-1) > reach


def _arrows(ax: Axes, found: Dipoles, colour: str, length: float) -> None:
    lengths = np.linalg.norm(found.moments, axis=1, keepdims=True)
    directions = found.moments / np.where(lengths > 0, lengths, 1)
    for place, direction in zip(found.positions, directions, strict=True):
        ax.arrow(
            *place,
            *length * direction,
            color=colour,
            width=0.006,
            head_width=0.07,
            length_includes_head=True,
            linewidth=0.3,
            zorder=3,
            clip_on=False,
        )


def _legend(figure: Figure, marks: dict[str, dict[str, Any]], centre: float) -> None:
    handles = [Line2D([], [], label=name, **look) for name, look in marks.items()]
    place = (centre, BOTTOM / 2 / figure.get_figheight())
    figure.legend(handles=handles, loc="center", bbox_to_anchor=place, ncols=2)
