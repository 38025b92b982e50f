"""Figures 7 and 8: dipoles and score maps in the disk."""

from collections.abc import Iterable
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from repro.experiments.sources.records import Dipoles, SourceScores
from repro.figures import style
from repro.figures.disk_axes import contours, outline


def dipoles(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """One disk per scenario, with every method's dipoles."""
    figure = style.new_figure(3.0)
    axes = figure.subplots(1, len(titles), squeeze=False)[0]
    for ax, scene, title in zip(axes, scores, titles, strict=True):
        outline(ax, scene.sensors)
        for order, (method, found) in enumerate(scene.shown.items()):
            _draw(
                ax,
                found,
                style.colour(method),
                "o",
                11 - 2 * order,
                style.label(method, 2),
                0.36 - 0.04 * order,
            )
        _draw(ax, scene.truth, style.TRUTH_COLOUR, "x", 7, "True source", 0.19)
        ax.set_title(fill(title, 36))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    return figure


def score_maps(scores: Iterable[SourceScores], titles: list[str]) -> Figure:
    """Methods down and scenarios across; a lone scenario has its methods across."""
    scenes = list(scores)
    methods = list(dict.fromkeys(method for scene in scenes for method in scene.shown))
    if alone := len(scenes) == 1:
        figure = style.new_figure(2.4, max(3.5, 0.8 + 1.6 * len(methods)))
        axes = figure.subplots(1, len(methods), squeeze=False).T
        figure.suptitle(fill(titles[0], 20 * len(methods) + 20))
    else:
        figure = style.new_figure(0.3 + 2.0 * len(methods))
        axes = figure.subplots(len(methods), len(scenes), squeeze=False)
    for method, row in zip(methods, axes, strict=True):
        for scene, ax in zip(scenes, row, strict=True):
            outline(ax, scene.sensors)
            if found := scene.shown.get(method):
                filled = contours(ax, scene.grid, found.score)
                _draw(ax, found, "white", "o", 8, "Estimate", length=0.24, hollow=True)
            _draw(ax, scene.truth, style.TRUTH_COLOUR, "x", 4.5, "True source", length=0.2)
        (row[0].set_title if alone else row[0].set_ylabel)(style.label(method, 2), fontsize=9)
    for ax, title in zip(axes[0], [] if alone else titles, strict=False):
        ax.set_title(fill(title, 32))
    figure.colorbar(
        filled, ax=axes, label="Score over its maximum", shrink=0.9 if alone else 0.4, pad=0.02
    )
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _draw(
    ax: Axes,
    found: Dipoles,
    colour: str,
    marker: str,
    size: float,
    label: str = "",
    length: float = 0.2,
    hollow: bool = False,
) -> None:
    places, moments = found.positions, found.moments
    # White marks need an edge to show on the page and on the brightest scores.
    edge = [withStroke(linewidth=1.3, foreground="0.15")] if hollow else []
    lengths = np.linalg.norm(moments, axis=1, keepdims=True)
    for place, arrow in zip(
        places, length * moments / np.where(lengths > 0, lengths, 1), strict=True
    ):
        ax.arrow(
            *place,
            *arrow,
            color=colour,
            width=0.006,
            head_width=0.05,
            length_includes_head=True,
            linewidth=0.4,
            zorder=3,
            clip_on=False,
            path_effects=edge,
        )
    face = "none" if hollow else colour
    ax.plot(
        *places.T,
        marker,
        color=colour,
        markerfacecolor=face,
        markersize=size,
        markeredgewidth=1.3 if marker == "x" else 0.7,
        label=label,
        path_effects=edge,
        zorder=3,
    )
