"""Does a method's lead survive a wrong head?"""

import numpy as np
from matplotlib.figure import Figure

from repro.common import style
from repro_pipeline.experiments.scores import Scores
from repro_pipeline.figures.spread import CASES, NAMES, median_with_interval

SHOWN = ("dle", "emd")


def across_heads(scores: Scores, title: str, data_heads: dict[str, dict[str, float]]) -> Figure:
    """Placements down and metrics across; in each panel, a line for each head that made data."""
    parts = [case.partition(";")[::2] for case in scores.draws]
    placements, heads = (list(dict.fromkeys(names)) for names in zip(*parts, strict=True))
    figure = style.new_figure(1.0 + len(placements) * (0.4 + 0.36 * len(heads)))
    axes = figure.subplots(len(placements), len(SHOWN), squeeze=False, sharex="col", sharey="row")
    handles = {}
    for (placement, head), (case, methods) in zip(parts, scores.draws.items(), strict=True):
        row = axes[placements.index(placement)]
        heights = heads.index(head) + np.linspace(-0.45, 0.45, len(methods) + 2)[1:-1]
        for (method, columns), height in zip(methods.items(), heights, strict=True):
            colour = style.colour(method)
            for name, ax in zip(SHOWN, row, strict=True):
                dots = columns[name]
                ax.plot(dots, [height] * len(dots), "|", color=colour, markersize=3, alpha=0.35)
                median_with_interval(ax, scores.metrics[case][method], name, height, colour, "o")
            handles[style.label(method)] = row[0].containers[-1]
        row[0].set_ylabel(f"{CASES[placement]}, n = {scores.metrics[case]['data']['n_draws']}")
    for row in axes:
        row[0].set_yticks(
            range(len(heads)), [_describe(**data_heads.get(head, {})) for head in heads]
        )
        row[0].set_ylim(len(heads) - 0.5, -0.5)
        for ax in row:
            ax.grid(axis="x", alpha=0.25)
            for shaded in range(1, len(heads), 2):
                ax.axhspan(shaded - 0.5, shaded + 0.5, color="0.95", zorder=0)
    for name, ax in zip(SHOWN, axes[-1], strict=True):
        ax.set(xlabel=f"{NAMES[name]} (mm)", xlim=(0, None))
    figure.suptitle(f"{title} ({scores.model.name})" if scores.model else title)
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=5)
    return figure


def _describe(skull_factor: float = 1, electrode_shift: float = 0) -> str:
    faults = [f"Skull conductivity × {skull_factor:g}"] if skull_factor != 1 else []
    faults += [f"Electrodes {electrode_shift:g} mm off"] if electrode_shift else []
    return "\n".join(faults) or "Correct head (control)"
