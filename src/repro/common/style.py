"""The look that all figures share."""

from functools import cache
from itertools import cycle
from pathlib import Path

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from repro.common.files.atomic import staging
from repro.inverse.own import is_own

WIDTH = 7.2  # inches: a journal's full text width
TRUTH_COLOUR = "#d7191c"
SCORE_COLOURS = "viridis"

LABELS = {
    "stvsb": "STVSB",
    "tv": "TV, our baseline",
    "uge": "UGE",
    "ec": "EC, our variant",
    "uge-printed": "UGE, zero outside",
    "ec-printed": "EC, zero outside",
    "uge-mean": "UGE, running mean",
    "ec-mean": "EC, running mean",
    "ec-mean-shrink": "EC, mean with shrinkage",
    "uge-shrink": "UGE, shrinkage left in",
    "ec-shrink": "EC, shrinkage left in",
    "mne": "MNE",
    "sloreta": "sLORETA",
    "uge-bayes": "UGE-Bayes (ours)",
}
COLOURS = {
    "stvsb": "#56b4e9",
    "tv": "#009e73",
    "uge": "#e08a00",
    "ec": "#7b3294",
    "mne": "#555555",
    "sloreta": "#0072b2",
    "sloreta-block": "#009e73",
    "uge-bayes": "#7b3294",
    "uge-mean": "#d7191c",
    "ec-mean": "#c994c7",
    "ec-mean-shrink": "#8a2be2",
    "uge-shrink": "#f4a582",
    "ec-shrink": "#4d4d4d",
    "uge-printed": "#7f2704",
    "ec-printed": "#1a1a70",
}
_OWN_COLOURS = cycle(["#e7298a", "#8c510a", "#808000", "#000000"])

mpl.rcParams.update(
    {
        "font.size": 8,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "lines.linewidth": 1.3,
        "pdf.fonttype": 42,
        "savefig.dpi": 200,
        # Titles hold users' names for heads and cases, where "$" must stay a dollar sign.
        "text.parse_math": False,
    }
)


def label(method: str, n_components: int = 3) -> str:
    """Return the paper's name for a method. An image has no components."""
    if is_own(method):
        return f"{method} (user's)"
    if method == "uge" and n_components == 0:
        return "UGE, our variant"
    return f"sLORETA{n_components}D" if method == "sloreta-block" else LABELS.get(method, method)


@cache
def colour(method: str) -> str:
    """Return a method's colour. A user's methods get theirs in the order of first use."""
    return next(_OWN_COLOURS) if is_own(method) else COLOURS.get(method, "#000000")


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """Return an empty figure of this size in inches, free of pyplot's global state."""
    return Figure(figsize=(width, height), layout="constrained")


def plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis 0.1, 1, 10: the default labels need the math parser."""
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter("")


def save(figure: Figure, png: Path, *, pdf: bool = True) -> None:
    """Write the figure atomically as PNG and, beside it, as PDF."""
    with staging(png.parent) as scratch:
        figure.savefig(scratch / png.name)
        if pdf:
            figure.set_layout_engine("none")  # it is solved, which takes longer than drawing
            figure.savefig(scratch / png.with_suffix(".pdf").name, metadata={"CreationDate": None})
