"""Figures 1 to 4 in the closest reading of the paper, and one figure of the other image methods."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from repro.arrays import Array
from repro.common import style
from repro.inverse.own import is_own
from repro_pipeline.experiments.images.readings import READINGS, closest, is_reading, left_out
from repro_pipeline.experiments.images.results import ImageScores

# The paper's light blue, red and violet.
PAPER_COLOURS = {"STVSB": "#56b4e9", "UGE": "#d7191c", "EC Bayesian": "#8a2be2"}
LARGEST_ERROR = 0.3
# In inches. The pictures are placed by hand, since solving a layout of 40 takes seconds.
GAP, TITLES, HEADING, COLOUR_BAR = 0.04, 0.29, 0.22, 0.62


class Stated(NamedTuple):
    """An error that Section 6.1 states, after this many iterations or windows."""

    method: str
    step: int
    error: float
    marker: str
    words: str


STATED = {
    "22 lines": [
        Stated("STVSB", 100, 0.3, "o", "0.3"),
        Stated("UGE", 500, 0.4, "v", "just under 0.4"),
        Stated("EC Bayesian", 500, 0.3, "v", "under 0.3"),
    ],
    "320 lines, 10 %": [Stated("EC Bayesian", 1000, 0.03, "v", "nearly perfect")],
    "320 lines, 30 %": [Stated("EC Bayesian", 500, 0.1, "v", "under 0.1")],
}


def reconstructions(scores: Iterable[ImageScores]) -> Figure:
    """Two rows per case: the phantom over the mask, then each image over its error."""
    cases, side = _pictured(list(scores)), 1.25
    n_columns = 1 + max(len(_featured(case)) for case in cases)
    block = HEADING + TITLES + 2 * (side + GAP)
    width = max(GAP + n_columns * (side + GAP) + COLOUR_BAR, 4.0)
    figure = Figure(figsize=(width, block * len(cases) + HEADING))
    greys = ScalarMappable(Normalize(0, 1), "gray")
    errors = ScalarMappable(Normalize(0, LARGEST_ERROR), "plasma")
    for k, case in enumerate(cases):
        upper = k * block + HEADING + TITLES
        lower = upper + side + GAP
        _heading(figure, k * block + HEADING, case)
        title = f"Phantom, and\nmask ({100 * case.mask.mean():.0f} %)"
        _picture(figure, upper, 0, side, case.truth, title)
        _picture(figure, lower, 0, side, np.fft.fftshift(case.mask).astype(float))
        for column, (method, name) in enumerate(_featured(case).items(), 1):
            run = case.shown[method]
            _picture(figure, upper, column, side, run.image, f"{name}\nerror {run.errors[-1]:.3f}")
            error = np.abs(run.image - case.truth)
            opacity = np.clip(3 * error / LARGEST_ERROR, 0, 1)[..., None]
            overlay = opacity * errors.to_rgba(error)[..., :3]
            overlay += (1 - opacity) * 0.7 * case.truth[..., None]
            _picture(figure, lower, column, side, np.clip(overlay, 0, 1))
        for top, scale, name, extend in (
            (upper, greys, "Grey level", "both"),
            (lower, errors, "Absolute error", "max"),
        ):
            place = _place(figure, GAP + n_columns * (side + GAP), top + GAP, 0.07, side - 2 * GAP)
            bar = figure.colorbar(scale, cax=place, extend=extend)
            bar.set_label(name, fontsize=7)
            bar.ax.tick_params(labelsize=7)
    figure.text(GAP, 2 * GAP, _choice(cases[0]), fontsize=7, transform=figure.dpi_scale_trans)
    return figure


def error_curves(scores: Iterable[ImageScores]) -> Figure:
    """One panel per pictured case, with the errors that the paper states for it."""
    cases = _pictured(list(scores))
    n_columns = min(len(cases), 3)
    n_rows = math.ceil(len(cases) / n_columns)
    figure = style.new_figure(0.6 + 2.5 * n_rows, style.WIDTH if len(cases) > 1 else 5)
    grid = figure.subplots(n_rows, n_columns, sharey="row", squeeze=False)
    for case, ax in zip(cases, grid.flat, strict=False):
        featured = _featured(case)
        _curves(ax, case, featured)
        for stated in STATED.get(case.paper_case, []):
            if stated.method in featured.values():
                look = {"color": PAPER_COLOURS[stated.method], "label": f"Paper: {stated.words}"}
                ax.plot(stated.step, stated.error, stated.marker, markerfacecolor="white", **look)
        ax.legend(fontsize=7, loc="upper right", frameon=True, framealpha=1)
    for ax in grid.flat[len(cases) :]:
        ax.set_axis_off()
    for ax in grid[:, 0]:
        ax.set(ylabel="Relative error", ylim=(0, 1.1 * ax.get_ylim()[1]))
    figure.supxlabel(_choice(cases[0]), fontsize=7)
    return figure


def other_methods(scores: Iterable[ImageScores]) -> Figure:
    """The pictures that Figures 1 and 3 leave out, then every method's errors."""
    cases = list(scores)
    pictured, ranges = _pictured(cases), _length_ranges(cases)
    others = left_out(_ordered(dict.fromkeys(method for case in cases for method in case.shown)))
    side, panel = (style.WIDTH - GAP) / max(len(others), 6) - GAP, (style.WIDTH - 0.4) / 4
    block, n_panels = HEADING + side, len(pictured) + len(ranges)
    below = TITLES + block * len(pictured) if others else 0
    figure = Figure(figsize=(style.WIDTH, below + (n_panels // 4 + 1) * 2.1 + GAP))
    for column, method in enumerate(others):
        name = _label(method).replace(", ", ",\n")
        _text(figure, (column + 0.5) * (side + GAP), TITLES, name, fontsize=7, ha="center")
    for k, case in enumerate(pictured if others else []):
        top = TITLES + k * block + HEADING
        _heading(figure, top, case)
        for column, method in enumerate(others):
            if run := case.shown.get(method):
                ax = _picture(figure, top, column, side, run.image)
                error = f"{run.errors[-1]:.2f}"
                ax.text(0.02, 0.03, error, color="yellow", fontsize=6, transform=ax.transAxes)
    *axes, key = (
        _place(figure, 0.5 + k % 4 * panel, below + 0.45 + k // 4 * 2.1, panel - 0.25, 1.25)
        for k in range(n_panels + 1)
    )
    for case, ax in zip(pictured, axes, strict=False):
        _curves(ax, case, {method: _label(method) for method in _ordered(case.shown)})
    for members, ax in zip(ranges, axes[len(pictured) :], strict=True):
        _against_length(ax, members)
    for ax in axes:
        ax.set_ylim(0, None)
        ax.tick_params(labelsize=6)
        ax.title.set_fontsize(7)
    for ax in axes[::4]:
        ax.set_ylabel("Relative error")
    key.legend(*axes[0].get_legend_handles_labels(), loc="center", fontsize=7)
    key.set_axis_off()
    return figure


def _featured(case: ImageScores) -> dict[str, str]:
    """Name the paper's three methods and the user's own, or without a reading every method."""
    if not (reading := closest(case.shown)):
        return {method: _label(method) for method in _ordered(case.shown)}
    names = dict(zip(("stvsb", *READINGS[reading]), PAPER_COLOURS, strict=True))
    names |= {method: _label(method) for method in case.shown if is_own(method)}
    return {method: name for method, name in names.items() if method in case.shown}


def _choice(case: ImageScores) -> str:
    if not (reading := closest(case.shown)):
        return ""
    if reading != next(iter(READINGS)):
        return f"Reading: {reading}."
    return f"Reading: {reading}. Chosen as it meets most of the paper's statements."


def _place(figure: Figure, left: float, top: float, across: float, down: float) -> Axes:
    """Add axes, measured in inches from the top left corner."""
    width, height = figure.get_size_inches()
    return figure.add_axes((left / width, 1 - (top + down) / height, across / width, down / height))


def _text(figure: Figure, left: float, baseline: float, text: str, **look: Any) -> None:
    width, height = figure.get_size_inches()
    figure.text(left / width, 1 - baseline / height, text, **look)


def _heading(figure: Figure, above: float, case: ImageScores) -> None:
    _text(figure, GAP, above - GAP, f"{case.title}; {len(case.truth)}² pixels", weight="bold")


def _picture(
    figure: Figure, top: float, column: int, side: float, image: Array, title: str = ""
) -> Axes:
    ax = _place(figure, GAP + column * (side + GAP), top, side, side)
    ax.imshow(image, cmap="gray", vmin=0, vmax=1)
    ax.set_title(title, fontsize=7 if len(title) < 40 else 5, pad=2, y=1)
    ax.set_axis_off()
    return ax


def _curves(ax: Axes, case: ImageScores, names: dict[str, str]) -> None:
    for method, name in names.items():
        run = case.shown[method]
        if is_own(method):  # it gives one image
            ax.axhline(run.errors[-1], **_line(method, name))
        else:
            ax.plot(run.steps, run.errors, **_line(method, name))
    _frame(ax, case.title, "Iterations or windows")


def _against_length(ax: Axes, cases: list[ImageScores]) -> None:
    lengths = [case.correlation_length for case in cases]
    metrics = [named for case in cases for named in case.metrics.values()]
    for method in _ordered(m for m in cases[0].shown if all(m in named for named in metrics)):
        low, median, high = (
            np.array([named[method][f"relative_error_{end}"] for named in metrics])
            for end in ("low", "median", "high")
        )
        ax.plot(lengths, median, marker="o", markersize=2, **_line(method, _label(method)))
        ax.fill_between(lengths, low, high, color=style.colour(method), alpha=0.1, linewidth=0)
    _frame(ax, f"{cases[0].family}: all draws", "Correlation length (px)")
    ax.set_xticks(lengths)


def _frame(ax: Axes, title: str, across: str) -> None:
    ax.set(xscale="log", xlabel=across)
    ax.set_title(",\n".join(title.rsplit(", ", 1)), fontsize=8)  # the kind of noise goes below
    style.plain_log_ticks(ax.xaxis)
    ax.grid(alpha=0.25)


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
    """Put the paper's methods first, reading by reading."""
    paper = ["stvsb", *(method for pair in READINGS.values() for method in pair)]
    return sorted(methods, key=lambda x: paper.index(x) if x in paper else len(paper))


def _label(method: str) -> str:
    return style.label(method, n_components=0)


def _line(method: str, name: str) -> dict[str, Any]:
    dashes = "-" if method == "stvsb" or is_reading(method) else "--"
    colour = PAPER_COLOURS.get(name) or style.colour(method)
    return {"color": colour, "label": name, "linestyle": ":" if is_own(method) else dashes}
