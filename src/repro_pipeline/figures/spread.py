"""What many draws show: distributions of the errors, bias against depth, and sweeps."""

from collections.abc import Iterable
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repro.common import style
from repro_pipeline.experiments.scores import Scores

MAX_DOTS = 300
NAMES = {
    "relative_error": "Relative error",
    "dipole_error": "Dipole error",
    "dle": "DLE",
    "emd": "EMD",
}
CASES = {"fixed": "Configured sources", "random": "Random sources"}


def distributions(scores: Iterable[Scores], titles: list[str]) -> Figure:
    """One row per case, and one column per metric."""
    cases = [(scored, case) for scored in scores for case in scored.draws]
    first = next(iter(cases[0][0].draws[cases[0][1]].values()))
    names = [name for name in NAMES if name in first]
    row_height = max(1.5, 0.17 * len(cases[0][0].draws[cases[0][1]]))
    figure = style.new_figure(0.6 + row_height * len(cases), min(style.WIDTH, 6 * len(names)))
    axes = figure.subplots(len(cases), len(names), squeeze=False, sharex="col", sharey="row")
    figure.suptitle(_title(cases[0][0], titles[0]))
    for (scored, case), row in zip(cases, axes, strict=True):
        draws = scored.draws[case]
        for name, ax in zip(names, row, strict=True):
            for k, (method, columns) in enumerate(draws.items()):
                dots = columns[name][:MAX_DOTS]
                heights = k + np.linspace(-0.3, 0.3, len(dots) + 2)[1:-1]
                ax.plot(
                    dots,
                    heights,
                    ".",
                    color=style.colour(method),
                    markersize=3 if len(dots) > 20 else 6,
                    alpha=0.45,
                    markeredgewidth=0,
                )
                median_with_interval(ax, scored.metrics[case][method], name, k, "black", "|")
            ax.grid(axis="x", alpha=0.25)
        counts = {method: len(columns[names[0]]) for method, columns in draws.items()}
        n_draws = max(counts.values())
        labels = [
            f"{_label(scored, m)}, n = {n}" if n < n_draws else _label(scored, m)
            for m, n in counts.items()
        ]
        row[0].set_yticks(range(len(draws)), labels)
        row[0].set(ylim=(len(draws) - 0.5, -0.5), ylabel=f"{_case(scored, case)}\nn = {n_draws}")
    for name, ax in zip(names, axes[-1], strict=True):
        ax.set(xlabel=NAMES[name] + _unit(cases[0][0]), xlim=(0, None))
    return figure


def bias_against_depth(scores: Iterable[Scores], titles: list[str]) -> Figure:
    """One panel per method."""
    scored = next(iter(scores))
    case = "random" if "random" in scored.draws else "fixed"
    draws, unit = scored.draws[case], _unit(scored)
    figure = style.new_figure(2.6)
    figure.suptitle(_title(scored, titles[0]))
    axes = figure.subplots(1, len(draws), squeeze=False, sharex=True, sharey=True)[0]
    for (method, columns), ax in zip(draws.items(), axes, strict=True):
        ax.axhline(0, color="0.6", linewidth=0.6)
        ax.plot(
            columns["depth"][:2000],
            columns["depth_bias"][:2000],
            ".",
            color=style.colour(method),
            markersize=2.5,
            alpha=0.4,
            markeredgewidth=0,
        )
        metrics = scored.metrics[case][method]
        bins = [
            key.removesuffix("_depth_median")
            for key in metrics
            if key.startswith("bin") and key.endswith("_depth_median")
        ]
        depth, low, median, high = (
            np.array([metrics[f"{name}_depth_{part}"] for name in bins])
            for part in ("median", "bias_low", "bias_median", "bias_high")
        )
        ax.errorbar(
            depth,
            median,
            [median - low, high - median],
            color="black",
            marker="o",
            markersize=2.5,
            linewidth=1,
        )
        ax.set(title=_label(scored, method), xlabel=f"True depth{unit}")
    axes[0].set_ylabel(f"Estimated less true depth{unit}")
    return figure


def across_sweep(scores: Iterable[Scores], titles: list[str]) -> Figure:
    """One panel per case, and one line of it per point of the sweep."""
    points = list(scores)
    labels = list(dict.fromkeys(titles))
    cases = list(dict.fromkeys(case for point in points for case in point.metrics))
    figure = style.new_figure(min(1.2 + 0.45 * len(labels), 60))
    axes = figure.subplots(1, len(cases), squeeze=False, sharex=True, sharey=True)[0]
    handles = {}
    for point, label in zip(points, titles, strict=True):
        name = "dle" if point.model else "relative_error"
        for case, metrics in point.metrics.items():
            ax, methods = axes[cases.index(case)], point.draws[case]
            for method, shift in zip(
                methods, np.linspace(-0.4, 0.4, len(methods) + 2)[1:], strict=False
            ):
                median_with_interval(
                    ax,
                    metrics[method],
                    name,
                    labels.index(label) + shift,
                    style.colour(method),
                    "o",
                )
                handles[_label(point, method)] = ax.containers[-1]
            ax.set(title=_case(point, case), xlabel=NAMES[name] + _unit(point))
    axes[0].set_yticks(range(len(labels)), [fill(label.replace(";", ", "), 40) for label in labels])
    axes[0].set(ylim=(len(labels) - 0.5, -0.5), xlim=(0, None))
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=5)
    return figure


def median_with_interval(
    ax: Axes, metrics: dict[str, float], name: str, height: float, colour: str, marker: str
) -> None:
    """Mark a metric's median and its 95 % interval at `height`."""
    low, median, high = (metrics[f"{name}_{end}"] for end in ("low", "median", "high"))
    size = 13 if marker == "|" else 3
    ax.errorbar(
        median,
        height,
        xerr=[[median - low], [high - median]],
        color=colour,
        marker=marker,
        markersize=size,
        linewidth=1,
    )


def _case(scored: Scores, case: str) -> str:
    """Name a case in words. One with data from a wrong head has that head's name after a `;`."""
    placement, _, head = case.partition(";")
    return fill(f"{scored.title or CASES.get(placement, placement)} {head}", 24)


def _n_axes(scored: Scores) -> int:
    return int(scored.model.n_axes) if scored.model else 0


def _label(scored: Scores, method: str) -> str:
    return style.label(method, _n_axes(scored))


def _unit(scored: Scores) -> str:
    return {2: " (radii)", 3: " (mm)"}.get(_n_axes(scored), "")


def _title(scored: Scores, title: str) -> str:
    head = scored.model.name if scored.model and scored.model.n_axes == 3 else None
    return fill(f"{title} (head: {head})" if head else title, 70)
