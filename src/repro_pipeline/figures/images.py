"""Figures 1 to 4: reconstructed phantoms and their errors, the paper's methods before ours."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from repro.arrays import Array
from repro.common import style
from repro_pipeline.experiments.images.results import ImageScores

PAPER = ("stvsb", "uge-printed", "ec-printed")
LARGEST_ERROR = 0.3
# In inches. The pictures are placed by hand, since solving a layout of 40 takes seconds.
SIDE, GAP, TITLES, HEADING, COLOUR_BAR = 0.9, 0.04, 0.29, 0.25, 0.62


def reconstructions(scores: Iterable[ImageScores]) -> Figure:
    """Two rows per case: the phantom over the mask, then each image over its error."""
    cases = _pictured(list(scores))
    n_columns = 1 + max(len(case.shown) for case in cases)
    block = HEADING + TITLES + 2 * (SIDE + GAP)
    width, height = GAP + n_columns * (SIDE + GAP) + COLOUR_BAR, block * len(cases) + GAP
    width = max(width, 4.0)  # for the heading
    figure = Figure(figsize=(width, height))
    greys = ScalarMappable(Normalize(0, 1), "gray")
    errors = ScalarMappable(Normalize(0, LARGEST_ERROR), "plasma")

    def cell(top: float, column: int, across: float = SIDE, inset: float = 0) -> Axes:
        left, down = GAP + column * (SIDE + GAP), SIDE - 2 * inset
        bottom = height - top - inset - down
        return figure.add_axes((left / width, bottom / height, across / width, down / height))

    def picture(top: float, column: int, image: Array, title: str = "") -> None:
        ax = cell(top, column)
        ax.imshow(image, cmap="gray", vmin=0, vmax=1)
        ax.set_title(title, fontsize=7, pad=2)
        ax.set(xticks=[], yticks=[])
        ax.spines[:].set(visible=True, linewidth=0.4)

    for k, case in enumerate(cases):
        upper = k * block + HEADING + TITLES
        lower = upper + SIDE + GAP
        heading = f"{case.title}; {len(case.truth)}² pixels"
        figure.text(GAP / width, 1 - (k * block + HEADING - GAP) / height, heading, weight="bold")
        picture(upper, 0, case.truth, f"Phantom, and\nmask ({100 * case.mask.mean():.0f} %)")
        picture(lower, 0, np.fft.fftshift(case.mask).astype(float))
        for column, method in enumerate(_ordered(case.shown), 1):
            run = case.shown[method]
            picture(upper, column, run.image, f"{_label(method)}\nerror {run.errors[-1]:.3f}")
            error = np.abs(run.image - case.truth)
            overlay = errors.to_rgba(error)
            opacity = np.clip(3 * error / LARGEST_ERROR, 0, 1)[..., None]
            dimmed = 0.7 * case.truth[..., None]
            picture(lower, column, np.clip(dimmed + opacity * (overlay[..., :3] - dimmed), 0, 1))
        for top, scale, name, extend in (
            (upper, greys, "Grey level", "both"),
            (lower, errors, "Absolute error", "max"),
        ):
            bar = figure.colorbar(scale, cax=cell(top, n_columns, 0.07, GAP), extend=extend)
            bar.set_label(name, fontsize=7)
            bar.ax.tick_params(labelsize=7)
    return figure


def error_curves(scores: Iterable[ImageScores]) -> Figure:
    """One panel per pictured case, and one per range of correlation lengths."""
    cases = list(scores)
    pictured, ranges = _pictured(cases), _length_ranges(cases)
    n_panels = len(pictured) + len(ranges)
    n_columns = 2 if n_panels == 4 else min(n_panels, 3)
    n_rows = math.ceil(n_panels / n_columns)
    figure = style.new_figure(0.8 + 2.2 * n_rows, style.WIDTH if n_panels > 1 else 5)
    grid = figure.subplots(n_rows, n_columns, sharey="row", squeeze=False)
    axes = grid.ravel()
    for case, ax in zip(pictured, axes, strict=False):
        for method in _ordered(case.shown):
            ax.plot(case.shown[method].steps, case.shown[method].errors, **_line(method))
        ax.set(xscale="log", xlabel="Iterations or windows")
        _title(ax, case.title)
    for members, ax in zip(ranges, axes[len(pictured) :], strict=False):
        _against_length(ax, members)
    for ax in axes:
        style.plain_log_ticks(ax.xaxis)
        ax.grid(alpha=0.25)
    for ax in axes[n_panels:]:
        ax.set_axis_off()
    for ax in grid[:, 0]:
        ax.set(ylabel="Relative error", ylim=(0, None))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _against_length(ax: Axes, cases: list[ImageScores]) -> None:
    lengths = [case.correlation_length for case in cases]
    metrics = [named for case in cases for named in case.metrics.values()]
    for method in _ordered(m for m in cases[0].shown if all(m in named for named in metrics)):
        low, median, high = (
            np.array([named[method][f"relative_error_{end}"] for named in metrics])
            for end in ("low", "median", "high")
        )
        ax.plot(lengths, median, marker="o", markersize=2.5, **_line(method))
        ax.fill_between(lengths, low, high, color=style.colour(method), alpha=0.15, linewidth=0)
    ax.set(xscale="log", xticks=lengths, xlabel="Correlation length (px)")
    _title(ax, f"{cases[0].family}: all draws")


def _title(ax: Axes, text: str) -> None:
    """Put the kind of noise on a line of its own."""
    ax.set_title(",\n".join(text.rsplit(", ", 1)), fontsize=8)


def _length_ranges(cases: list[ImageScores]) -> list[list[ImageScores]]:
    families: dict[tuple[str, int], dict[float, ImageScores]] = {}
    for case in sorted(cases, key=lambda case: case.correlation_length):
        if case.correlation_length:
            family = families.setdefault((case.family, len(case.truth)), {})
            family.setdefault(case.correlation_length, case)  # of two at one length, the first
    return [list(family.values()) for family in families.values() if len(family) > 1]


def _pictured(cases: list[ImageScores]) -> list[ImageScores]:
    return [case for case in cases if case.pictured] or cases


def _ordered(methods: Iterable[str]) -> list[str]:
    return sorted(methods, key=lambda method: method not in PAPER)


def _label(method: str) -> str:
    return style.label(method, n_components=0)


def _line(method: str) -> dict[str, Any]:
    dashes = "-" if method in PAPER else "--"
    return {"color": style.colour(method), "label": _label(method), "linestyle": dashes}
