"""Figure 9: scores on the MRI planes through each source, and the table of DLE and EMD."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from scipy import ndimage
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.experiments.scores import Metrics
from repro.experiments.sources.records import Anatomy, SourceScores
from repro.figures import style

BALL_MM, FADE_MM, MARGIN_MM = 4.0, 4.0, 18.0
PLANES = {"Transversal": (0, 1), "Coronal": (0, 2), "Sagittal": (1, 2)}


def slices(scene: SourceScores, model: Anatomy) -> Figure:
    """Methods down; across, three planes for each source."""
    assert scene.model
    places, methods = scene.truth.positions, scene.shown
    figure = style.new_figure(1.5 + 1.6 * len(methods), max(7.0, 1 + 4.3 * len(places)))
    figure.suptitle(f"Head: {scene.model.name}")
    pictures, table = figure.subfigures(2, 1, squeeze=False, height_ratios=[6, 1.25])[:, 0]
    low, high = scene.grid.min(axis=0) - MARGIN_MM, scene.grid.max(axis=0) + MARGIN_MM
    widths = [(high - low)[x] / (high - low)[y] for x, y in PLANES.values()] * len(places)
    axes = pictures.subplots(len(methods), len(widths), squeeze=False, width_ratios=widths)
    colours, grid = ScalarMappable(Normalize(0, 1), "inferno"), KDTree(scene.grid)
    for column, (number, plane) in enumerate((n, p) for n in range(len(places)) for p in PLANES):
        place, (x, y) = places[number], PLANES[plane]
        points = _plane(place, x, y, low, high)
        voxels = (points - model.t1_affine[:3, 3]) @ np.linalg.inv(model.t1_affine[:3, :3]).T
        anatomy = ndimage.map_coordinates(model.t1, np.moveaxis(voxels, 2, 0), order=1)
        distances, nearby = grid.query(points, 40)
        fading = np.exp(-0.5 * (np.maximum(distances - BALL_MM, 0) / FADE_MM) ** 2)
        for ax, found in zip(axes[:, column], methods.values(), strict=True):
            values = np.max(found.score[nearby] * fading, axis=2)
            overlay = colours.to_rgba(values)
            overlay[..., 3] = np.clip(3 * values - 0.3, 0, 0.85)
            extent = (low[x], high[x], low[y], high[y])
            ax.imshow(anatomy, cmap="gray", vmin=0, vmax=255, origin="lower", extent=extent)
            ax.imshow(overlay, origin="lower", extent=extent)
            ax.plot(
                place[x], place[y], "o", markersize=7, markerfacecolor="none", color="turquoise"
            )
            ax.set(xticks=[], yticks=[], frame_on=False)
        source = ("Near", "Far")[number] + " source" if len(places) == 2 else f"Source {number + 1}"
        across = 3 - x - y
        axes[0, column].set_title(
            f"{source}\n{plane}, {'xyz'[across]} = {place[across]:.0f} mm", fontsize=8
        )
    for ax, method in zip(axes[:, 0], methods, strict=True):
        ax.set_ylabel(style.label(method), fontsize=9)
    pictures.colorbar(colours, ax=axes, label="Score over its maximum", shrink=0.7, pad=0.01)
    _table(table.subplots(), scene.metrics, list(methods))
    return figure


def _plane(place: Array, x: int, y: int, low: Array, high: Array) -> Array:
    """Return the points (rows, columns, 3) of a plane through `place`, about 1 mm apart."""
    across, up = np.meshgrid(*(np.arange(low[a] + 0.5, high[a]) for a in (x, y)))
    points = np.tile(place, (*across.shape, 1))
    points[..., x], points[..., y] = across, up
    return points


def _table(ax: Axes, metrics: Metrics, methods: list[str]) -> None:
    columns = {f"{name.upper()}, this draw": ("fixed", name) for name in ("dle", "emd")}
    for case, values in metrics.items():
        draws = f"median of {values['data']['n_draws']}" + (" random" if case == "random" else "")
        columns |= {f"{name.upper()}, {draws}": (case, f"{name}_median") for name in ("dle", "emd")}
    cells = [
        [style.label(m), *(f"{metrics[case][m][key]:.1f} mm" for case, key in columns.values())]
        for m in methods
    ]
    table = ax.table(
        cells, colLabels=["", *columns], loc="center", cellLoc="center", edges="horizontal"
    )
    table.auto_set_font_size(False)
    table.auto_set_column_width(range(len(columns) + 1))
    table.scale(1, 1.2)
    ax.set_axis_off()
