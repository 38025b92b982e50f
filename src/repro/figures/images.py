"""Figures 1 to 4: reconstructed phantoms and their error curves."""

from collections.abc import Iterable

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from repro.experiments.images.records import ImageScores
from repro.figures import style

LARGEST_ERROR = 0.3


def reconstructions(scores: Iterable[ImageScores]) -> Figure:
    """Two rows per case: the images, and their errors over the phantom."""
    cases = list(scores)
    n_columns = max(len(case.shown) for case in cases)
    figure = style.new_figure(3.3 * len(cases), 1.2 + 1.5 * n_columns)
    axes = figure.subplots(2 * len(cases), n_columns, squeeze=False)
    errors = ScalarMappable(Normalize(0, LARGEST_ERROR), "plasma")
    for ax in axes.flat:
        ax.set(xticks=[], yticks=[], frame_on=False)
    for case, top, bottom in zip(cases, axes[::2], axes[1::2], strict=True):
        for (method, run), upper, lower in zip(case.shown.items(), top, bottom, strict=False):
            grey = upper.imshow(run.image, cmap="gray", vmin=0, vmax=1)
            upper.set_title(f"{style.label(method)}: {run.errors[-1]:.3f}", fontsize=8)
            lower.imshow(0.7 * case.truth, cmap="gray", vmin=0, vmax=1)
            error = np.abs(run.image - case.truth)
            overlay = errors.to_rgba(error)
            overlay[..., 3] = np.clip(3 * error / LARGEST_ERROR, 0, 1)
            lower.imshow(overlay)
        top[0].set_ylabel(f"{case.title}\n{len(case.truth)}² pixels")
        bottom[0].set_ylabel("Error")
        figure.colorbar(grey, ax=top, label="Grey level", pad=0.01, shrink=0.9, aspect=15)
        figure.colorbar(
            errors, ax=bottom, label="Absolute error", extend="max", pad=0.01, shrink=0.9, aspect=15
        )
    return figure


def error_curves(scores: Iterable[ImageScores]) -> Figure:
    """One panel per case."""
    cases = list(scores)
    figure = style.new_figure(2.9, style.WIDTH if len(cases) > 1 else 5)
    axes = figure.subplots(1, len(cases), sharey=True, squeeze=False)[0]
    for case, ax in zip(cases, axes, strict=True):
        for method, run in case.shown.items():
            ax.plot(run.steps, run.errors, color=style.colour(method), label=style.label(method))
        ax.set(xscale="log", xlabel="Iterations or windows", title=case.title)
        style.plain_log_ticks(ax.xaxis)
        ax.grid(alpha=0.25)
    axes[0].set(ylabel="Relative error", ylim=(0, None))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure
