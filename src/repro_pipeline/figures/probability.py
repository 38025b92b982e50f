"""Figures 5 and 6: the formula of Theorem 4.5 beside what UGE achieves."""

from collections.abc import Iterable
from typing import Literal

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from repro.common import style
from repro_pipeline.experiments.probability.rates import DepthScores, SnrScores
from repro_pipeline.figures.disk_axes import contours, outline


def over_the_disk(scores: Iterable[DepthScores]) -> Figure:
    """One row per noise level and direction of the source."""
    rows = [(scene, maps) for scene in scores for maps in scene.maps.values()]
    figure = style.new_figure(0.2 + 1.7 * len(rows), 6.2)
    axes = figure.subplots(len(rows), 3, squeeze=False)
    for (scene, maps), row in zip(rows, axes, strict=True):
        panels = {
            "Theorem 4.5": maps.formula,
            "UGE, exact point": maps.exact,
            f"UGE, within {scene.tolerance:g} radii": maps.near,
        }
        for (name, values), ax in zip(panels.items(), row, strict=True):
            filled = contours(ax, scene.grid, values)
            outline(ax, scene.sensors)
            if (lowest := values.min()) >= 0.9:  # one colour, which would look like a fault
                floor = np.floor(100 * lowest) / 100
                ax.text(0, 0, f"at least {floor:g}\neverywhere", ha="center", va="center")
            if ax in axes[0]:
                ax.set_title(name)
        row[0].set_ylabel(f"{maps.percent:g} % noise\n{maps.direction} direction", fontsize=9)
    figure.colorbar(filled, ax=axes, label="Probability", shrink=0.5, pad=0.02)
    return figure


def against_snr(scene: SnrScores) -> Figure:
    """Rows: the formula, the orthogonal model and the disk."""
    counts, formulas = scene.sensor_counts, scene.formulas
    colours = mpl.colormaps["viridis"](np.linspace(0, 0.85, len(counts)))
    figure = style.new_figure(7.0)
    rows = zip(
        figure.subfigures(3, 1, squeeze=False)[:, 0], (len(formulas), len(formulas), 2), strict=True
    )
    top, middle, bottom = (part.subplots(1, n, squeeze=False)[0] for part, n in rows)
    for (d, readings), upper, lower in zip(formulas.items(), top, middle, strict=True):
        for m, colour in zip(counts, colours, strict=True):
            upper.plot(scene.snr, readings["printed"][str(m)], color=colour)
            if d != "1":
                upper.plot(scene.snr, readings["block"][str(m)], "--", color=colour)
            lower.plot(scene.snr[1:] - 1, readings["printed"][str(m)][1:], ":", color=colour)
        upper.set(
            title=f"Formula, d = {d}",
            xlabel="SNR",
            ylabel="Probability",
            xlim=(1, scene.snr[-1]),
        )
    panels = {f"orthogonal-d{d}": f"UGE, orthogonal model, d = {d}" for d in formulas}
    panels |= {
        "disk-exact": "UGE, disk, exact point",
        "disk-near": f"UGE, disk, within {scene.tolerance:g} radii",
    }
    excess = scene.measured_snrs - 1
    for (case, title), ax in zip(panels.items(), [*middle, *bottom], strict=True):
        rates = scene.measured[case]
        for k, colour in enumerate(colours):
            ax.plot(excess, rates.rate[k], "o-", color=colour, markersize=2.5)
            ax.fill_between(
                excess, rates.low[k], rates.high[k], color=colour, alpha=0.25, linewidth=0
            )
        ax.set(title=title, xscale="log", xlabel="SNR − 1", ylabel="Share of draws")
        style.plain_log_ticks(ax.xaxis)
    printed = Line2D([], [], color="k", linestyle=":", label="Formula")
    for ax in middle:
        ax.legend(handles=[printed], loc="lower right")
        ax.set_xlim(0.8 * excess[0], scene.snr[-1])
    for ax in (*top, *middle, *bottom):
        ax.set_ylim(-0.02, 1.02)
        ax.grid(alpha=0.25)
    arrays = [
        Line2D([], [], color=c, label=f"{m} sensors") for m, c in zip(counts, colours, strict=True)
    ]
    lines: dict[Literal["-", "--"], str] = {"-": "F′(1, m − d), as printed", "--": "F′(d, m − d)"}
    styles = [Line2D([], [], color="k", linestyle=line, label=name) for line, name in lines.items()]
    figure.legend(handles=arrays + styles, loc="outside upper center", ncols=6, columnspacing=1.2)
    return figure
