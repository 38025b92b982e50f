"""Figure 9: scores on the MRI planes through each source, and the table of DLE and EMD."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from scipy import ndimage
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.common import style
from repro_pipeline.experiments.sources.scene import Anatomy, SourceScores

BALL_MM, FADE_MM, MARGIN_MM = 4.0, 4.0, 18.0
REACH_MM = BALL_MM + 2.5 * FADE_MM  # beyond it, the highest score has faded from view
METRICS = ("dle", "emd")
PLANES = {"Transversal": (0, 1), "Coronal": (0, 2), "Sagittal": (1, 2)}


def slices(scene: SourceScores, model: Anatomy) -> Figure:
    """Methods down; across, three planes for each source."""
    assert scene.model
    places, methods = scene.truth.positions, scene.shown
    figure = style.new_figure(1.5 + 1.6 * len(methods), max(7.0, 1 + 4.3 * len(places)))
    figure.suptitle(f"Head: {scene.model.name}")
    pictures, table = figure.subfigures(2, 1, squeeze=False, height_ratios=[6, 1.1])[:, 0]
    low, high = scene.grid.min(axis=0) - MARGIN_MM, scene.grid.max(axis=0) + MARGIN_MM
    widths = [(high - low)[x] / (high - low)[y] for x, y in PLANES.values()] * len(places)
    axes = pictures.subplots(len(methods), len(widths), squeeze=False, width_ratios=widths)
    colours, grid = ScalarMappable(Normalize(0, 1), "inferno"), KDTree(scene.grid)
    for column, (number, plane) in enumerate((n, p) for n in range(len(places)) for p in PLANES):
        place, (x, y) = places[number], PLANES[plane]
        points = _plane(place, x, y, low, high)
        voxels = (points - model.t1_affine[:3, 3]) @ np.linalg.inv(model.t1_affine[:3, :3]).T
        anatomy = ndimage.map_coordinates(model.t1, np.moveaxis(voxels, 2, 0), order=1)
        distances, nearby = grid.query(points, 40, distance_upper_bound=REACH_MM)
        fading = np.exp(-0.5 * (np.maximum(distances - BALL_MM, 0) / FADE_MM) ** 2)
        for ax, found in zip(axes[:, column], methods.values(), strict=True):
            values = np.max(found.score.take(nearby, mode="clip") * fading, axis=2)
            overlay = colours.to_rgba(values)
            overlay[..., 3] = np.clip(3 * values - 0.3, 0, 0.85)
            extent = (low[x], high[x], low[y], high[y])
            ax.imshow(anatomy, cmap="gray", vmin=0, vmax=255, origin="lower", extent=extent)
            ax.imshow(overlay, origin="lower", extent=extent)
            ax.plot(
                place[x],
                place[y],
                "o",
                markersize=10,
                markerfacecolor="none",
                color="darkturquoise",
            )
            ax.set(xticks=[], yticks=[], frame_on=False)
        source = ("Near", "Far")[number] + " source" if len(places) == 2 else f"Source {number + 1}"
        across = 3 - x - y
        level = f"{'xyz'[across]} = {place[across]:.0f} mm".replace("-", "−")
        axes[0, column].set_title(f"{source}\n{plane}\n{level}", fontsize=8)
    for ax, method in zip(axes[:, 0], methods, strict=True):
        ax.set_ylabel(style.label(method), fontsize=9)
    pictures.colorbar(colours, ax=axes, label="Score over its maximum", shrink=0.7, pad=0.01)
    figure.legend([axes[0, 0].lines[0]], ["True source"], loc="upper right")
    _table(table.subplots(), scene)
    return figure


def _plane(place: Array, x: int, y: int, low: Array, high: Array) -> Array:
    """Return the points (rows, columns, 3) of a plane through `place`, about 1 mm apart."""
    across, up = np.meshgrid(*(np.arange(low[a] + 0.5, high[a]) for a in (x, y)))
    points = np.tile(place, (*across.shape, 1))
    points[..., x], points[..., y] = across, up
    return points


def _table(ax: Axes, scene: SourceScores) -> None:
    cases, lines = list(scene.draws)[:2], []
    for method in scene.shown:
        draws = [scene.draws[case][method] for case in cases]
        cells = {f"This draw\n{name.upper()}": f"{draws[0][name][0]:.1f} mm" for name in METRICS}
        for case, values in zip(cases, draws, strict=True):
            heading = "Random sources" if case.startswith("random") else "These sources"
            for name in METRICS:
                median, n = scene.metrics[case][method][f"{name}_median"], len(values[name])
                cells[f"{heading}\nmedian {name.upper()}"] = f"{median:.1f} mm (n = {n})"
        lines.append([style.label(method), *cells.values()])
    table = ax.table(
        lines,
        colLabels=["", *cells],
        bbox=Bbox([[0.03, 0], [0.97, 1]]),
        cellLoc="center",
        edges="horizontal",
    )
    table.auto_set_font_size(False)
    for (line, _), cell in table.get_celld().items():
        cell.set(height=1 if line else 1.9, linewidth=0.5)
    ax.set_axis_off()
