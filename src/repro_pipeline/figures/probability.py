"""Figures 5 and 6, and their like in the head: formula, prediction and what UGE achieves."""

from collections.abc import Iterable

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from repro.arrays import Array
from repro.common import style
from repro_pipeline.experiments.probability.rates import (
    DIRECTIONS,
    DepthScores,
    Rates,
    SensorScores,
    SnrScores,
)
from repro_pipeline.figures.disk_axes import contours, outline

MEASURED = Line2D([], [], color="k", marker="o", markersize=3, linestyle="", label="UGE, measured")
PREDICTED = Line2D([], [], color="k", label="Our prediction")


def over_the_disk(scores: Iterable[DepthScores]) -> Figure:
    """One row per noise level and direction of the source."""
    rows = [(scene, maps) for scene in scores for maps in scene.maps.values()]
    figure = style.new_figure(0.4 + 1.4 * len(rows))
    axes = figure.subplots(len(rows), 5, squeeze=False)
    suffixes = {direction: suffix for suffix, direction in DIRECTIONS.items()}
    for (scene, maps), row in zip(rows, axes, strict=True):
        near = f"within {scene.tolerance:g} radii"
        panels = {
            "formula": ("Theorem 4.5", maps.formula),
            "uge-exact": ("UGE, measured\nexact point", maps.exact),
            "predicted-exact": ("Our prediction\nexact point", maps.predicted_exact),
            "uge-near": (f"UGE, measured\n{near}", maps.near),
            "predicted-near": (f"Our prediction\n{near}", maps.predicted_near),
        }
        for (method, (title, values)), ax in zip(panels.items(), row, strict=True):
            filled = contours(ax, scene.grid, values)
            outline(ax, scene.sensors)
            if (lowest := values.min()) >= 0.9:  # one colour, which would look like a fault
                floor = np.floor(100 * lowest) / 100
                ax.text(0, 0, f"at least {floor:g}\neverywhere", ha="center", va="center")
            metrics = scene.metrics[f"noise{maps.percent:g}"][method + suffixes[maps.direction]]
            if "mean_gap" in metrics:
                ax.set_xlabel(f"gap {metrics['mean_gap']:.2f}", labelpad=1)
            if ax in axes[0]:
                ax.set_title(title)
        noise = "noise power" if scene.noise_scale == "power" else "noise"
        row[0].set_ylabel(f"{maps.percent:g} % {noise}\n{maps.direction} direction")
    figure.colorbar(filled, ax=axes, label="Probability", shrink=0.5, pad=0.02)
    return figure


def against_snr(scene: SnrScores) -> Figure:
    """Rows: the formula, the orthogonal model and the disk."""
    counts, formulas = scene.sensor_counts, scene.formulas
    figure = style.new_figure(7.2)
    rows = zip(
        figure.subfigures(3, 1, squeeze=False)[:, 0], (len(formulas), len(formulas), 2), strict=True
    )
    top, middle, bottom = (part.subplots(1, n, squeeze=False)[0] for part, n in rows)
    for (d, readings), ax in zip(formulas.items(), top, strict=True):
        for m, colour in zip(counts, _colours(counts), strict=True):
            ax.plot(scene.snr, readings["printed"][str(m)], ":", color=colour)
            if d != "1":
                ax.plot(scene.snr, readings["block"][str(m)], "--", color=colour)
        ax.set(title=f"Theorem 4.5, d = {d}", xlabel="SNR", ylabel="Probability")
        ax.set(xlim=(1, scene.snr[-1]), ylim=(-0.02, 1.02))
        ax.grid(alpha=0.25)
    panels = {f"orthogonal-d{d}": f"Orthogonal model, d = {d}" for d in formulas}
    panels |= {
        "disk-exact": "Disk, exact point",
        "disk-near": f"Disk, within {scene.tolerance:g} radii",
    }
    excess = scene.measured_snrs - 1
    for (case, title), ax in zip(panels.items(), [*middle, *bottom], strict=True):
        _draw_rates(ax, excess, scene.measured[case], counts)
        for curve, colour in zip(scene.printed[case], _colours(counts), strict=True):
            ax.plot(scene.fine_snrs - 1, curve, ":", color=colour, linewidth=1)
        ax.set(title=title, xlabel="SNR − 1", ylabel="Share found")
    for ax in middle:
        ax.set_xlim(0.8 * excess[0], scene.snr[-1])
    printed = Line2D([], [], color="k", linestyle=":", label="Theorem 4.5: F′(1, m − d)")
    block = Line2D([], [], color="k", linestyle="--", label="With F′(d, m − d)")
    handles = [*_arrays(counts, "sensors"), printed, block, MEASURED, PREDICTED]
    figure.legend(handles=handles, loc="outside upper center", ncols=4)
    return figure


def for_each_cap(scene: SensorScores) -> Figure:
    """Cortical and deep sources down; equal noise and equal SNR across."""
    assert scene.model
    figure = style.new_figure(5.0)
    figure.suptitle(f"One source found within {scene.tolerance:g} mm (head: {scene.model.name})")
    axes = figure.subplots(2, 2, sharex="col", sharey=True)
    for depth, (left, right) in zip(("cortical", "deep"), axes, strict=True):
        _draw_rates(left, scene.noise_stds, scene.measured[f"{depth}-noise"], scene.sensor_counts)
        _draw_rates(right, scene.snrs, scene.measured[f"{depth}-snr"], scene.sensor_counts)
        left.set(title=f"{depth.capitalize()}, equal noise per electrode", ylabel="Share found")
        right.set(title=f"{depth.capitalize()}, equal SNR")
    left.set_xlabel(f"Noise in µV, for a source of {scene.moment:g} nA·m")
    left.set_xticks(scene.noise_stds)
    right.set_xlabel("SNR, as the paper defines it (noise grows to the right)")
    right.set_xticks(scene.snrs)
    right.invert_xaxis()
    for ax in (left, right):
        ax.minorticks_off()
    handles = [*_arrays(scene.sensor_counts, "electrodes"), MEASURED, PREDICTED]
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure


def _draw_rates(ax: Axes, levels: Array, rates: Rates, counts: list[int]) -> None:
    for k, colour in enumerate(_colours(counts)):
        ax.plot(levels, rates.predicted[k], color=colour, linewidth=1)
        ax.plot(levels, rates.rate[k], "o", color=colour, markersize=3)
        ax.vlines(levels, rates.low[k], rates.high[k], color=colour, linewidth=0.8)
    ax.set(xscale="log", ylim=(-0.02, 1.02))
    ax.grid(alpha=0.25)
    style.plain_log_ticks(ax.xaxis)


def _colours(counts: list[int]) -> Array:
    return mpl.colormaps["viridis"](np.linspace(0, 0.85, len(counts)))


def _arrays(counts: list[int], unit: str) -> list[Line2D]:
    return [
        Line2D([], [], color=colour, linewidth=3, label=f"{m} {unit}")
        for m, colour in zip(counts, _colours(counts), strict=True)
    ]
