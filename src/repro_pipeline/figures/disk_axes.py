"""The disk as a stage: its outline, its sensors and a map over it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.patches import Circle

from repro.arrays import Array
from repro.common import style


def outline(ax: Axes, sensors: Array) -> None:
    """Draw the boundary and the sensors, without axes."""
    ax.add_patch(Circle((0, 0), 1, fill=False, linewidth=0.6))
    ax.plot(*sensors.T, "o", markersize=3, color="0.7", markeredgecolor="0.3", markeredgewidth=0.4)
    ax.set(xlim=(-1.12, 1.12), ylim=(-1.06, 1.15), xticks=[], yticks=[], aspect=1, frame_on=False)


def contours(ax: Axes, grid: Array, values: Array) -> ScalarMappable:
    """Fill the contours of values between 0 and 1."""
    inside = np.clip(values, 1e-6, 1 - 1e-6)
    return ax.tricontourf(
        grid[:, 0], grid[:, 1], inside, levels=np.linspace(0, 1, 11), cmap=style.SCORE_COLOURS
    )
