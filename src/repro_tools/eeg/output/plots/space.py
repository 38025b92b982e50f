"""Dipoles, their regions and the map: on MRI slices, or in the outline of the grid.

Matplotlib draws the slices, since importing Nilearn's plotting takes longer than all the output.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.patheffects import withStroke
from scipy import ndimage, spatial

from repro.arrays import Array
from repro.forward.head.volume import Volume
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots.tiles import FAINT, INK, Tile, finish, new_axes, source_colour

_PLANES = {2: [(0, 1)], 3: [(1, 2), (0, 2), (0, 1)]}
_CUTS = {(1, 2): ("sagittal", "P", "A"), (0, 2): ("coronal", "L", "R"), (0, 1): ("axial", "L", "R")}
_MAP_COLOURS = LinearSegmentedColormap.from_list("map", ["#eef0f3", "#9fb3cf", "#14264a"])
_AXIAL_HEIGHTS = (-15, 10, 35, 58)  # mm
_N_PIXELS = 200
_MNI_CENTRE, _MNI_SIDE = np.array([0.0, -17.0, 8.0]), 200.0


@dataclass(frozen=True)
class _View:
    """A square of this `side` around `centre`, seen along the axis that `plane` lacks."""

    plane: list[int]
    centre: Array
    side: float

    @property
    def extent(self) -> tuple[float, float, float, float]:
        (x, y), half = self.centre[self.plane], self.side / 2
        return x - half, x + half, y - half, y + half

    def shadow(self, points: Array, values: Array | float, radius: float) -> Array:
        """Return an image of the largest value along the view, with each point as a disc."""
        offsets = (points - self.centre)[:, self.plane] / self.side + 0.5
        columns, rows = np.clip(offsets * _N_PIXELS, 0, _N_PIXELS - 1).astype(int).T
        image = np.zeros((_N_PIXELS, _N_PIXELS))
        np.maximum.at(image, (rows, columns), values)
        reach = float(np.clip(radius * _N_PIXELS / self.side, 1.5, 12))
        steps = np.arange(-int(reach), int(reach) + 1)
        return ndimage.maximum_filter(image, footprint=np.hypot(steps, steps[:, None]) <= reach)

    def outline(self, axes: Axes, points: Array, radius: float, colour: str, fill: float) -> None:
        """Draw the edge of the points' shadow, and tint its inside."""
        blur = np.clip(0.5 * radius * _N_PIXELS / self.side, 0.7, 3)
        image = ndimage.gaussian_filter(self.shadow(points, 1.0, radius), blur, mode="constant")
        options: dict[str, Any] = {"extent": self.extent, "origin": "lower", "colors": [colour]}
        axes.contourf(image, [0.4, 2], alpha=fill, **options)
        axes.contour(image, [0.4], linewidths=0.9, **options)


def has_views(findings: Findings) -> bool:
    """Tell whether the grid can be drawn: it has positions in a plane or in space."""
    positions = findings.result.positions
    return positions is not None and positions.shape[1] in _PLANES


def slices(findings: Findings, number: int, mri: Volume) -> list[Tile]:
    """Draw three slices through one dipole, under the shadow of its region."""
    position = findings.result.sources[number - 1].position
    assert position is not None
    tiles = []
    for plane in _CUTS:
        axes, view, _, words = _slice(mri, plane, position)
        _draw_source(axes, view, findings, number, with_region=True)
        _draw_alternatives(axes, view, findings)
        tiles.append(finish(axes, f"Source {number} on the {words}"))
    return tiles


def map_on_slices(findings: Findings, mri: Volume) -> list[Tile]:
    """Draw the map on three slices through its peak, its colour scale, and four axial slices."""
    grid, score = findings.result.positions, findings.result.score
    assert grid is not None
    tree, floor = spatial.KDTree(grid), float(np.clip(np.median(score), 0.5, 0.95))
    hot = ScalarMappable(Normalize(floor, 1), "autumn")

    def draw(plane: tuple[int, int], through: Array) -> Tile:
        axes, view, points, words = _slice(mri, plane, through)
        nearest = tree.query(points, distance_upper_bound=findings.spacing)[1]
        inside = (nearest < len(grid)).reshape(_N_PIXELS, -1) * 1.0
        image = np.append(score, 0)[nearest].reshape(_N_PIXELS, -1)
        image, inside = (ndimage.gaussian_filter(each, 1.5) for each in (image, inside))
        image /= np.maximum(inside, 0.5)  # so that the edge of the grid does not dim the map
        colours = hot.to_rgba(image)
        colours[..., 3] = 0.7 * np.clip(10 * (image - floor) / (1 - floor), 0, 1) * (inside > 0.5)
        axes.imshow(colours, extent=view.extent, origin="lower")
        return finish(axes, f"The map on the {words}")

    scale = new_axes((0.3, 1.25, 0.3, 1.0))
    scale.figure.colorbar(
        hot, cax=scale, orientation="horizontal", ticks=[floor, 1], format="{x:.2g}"
    )
    scale.set_xlabel("share of the map's peak")
    return [
        *(draw(plane, grid[score.argmax()]) for plane in _CUTS),
        finish(scale, "Colour scale: yellow is the map's peak"),
        *(draw((0, 1), np.array([0.0, 0, height])) for height in _AXIAL_HEIGHTS),
    ]


def _slice(mri: Volume, plane: tuple[int, int], through: Array) -> tuple[Axes, _View, Array, str]:
    """Draw one slice. Return its axes and view, its pixels' positions, and words for it."""
    name, left, right = _CUTS[plane]
    view, depth = _View(list(plane), _MNI_CENTRE, _MNI_SIDE), 3 - sum(plane)
    steps = (np.arange(_N_PIXELS) + 0.5 - _N_PIXELS / 2) * view.side / _N_PIXELS
    points = np.tile(through.astype(float), (_N_PIXELS**2, 1))
    points[:, plane] = np.reshape(np.meshgrid(steps, steps), (2, -1)).T + _MNI_CENTRE[view.plane]
    image = mri.at(points, order=1).reshape(_N_PIXELS, -1)
    axes = new_axes((0, 0, 0, 0))
    axes.set_axis_off()
    axes.imshow(image, "gray", vmin=0.15, vmax=1.2, extent=view.extent, origin="lower")
    cut = f"{'xyz'[depth]} = {round(through[depth])}".replace("-", "−")
    words: dict[str, Any] = {"transform": axes.transAxes, "color": "white", "size": 12}
    axes.text(0.03, 0.03, cut, **words)
    axes.text(0.03, 0.91, left, **words)
    axes.text(0.97, 0.91, right, ha="right", **words)
    axes.axis(view.extent)
    return axes, view, points, f"{name} slice at {cut} mm"


def outlines(findings: Findings, number: int) -> list[Tile]:
    """Draw one dipole and its region in the grid's outline."""
    return _grid_views(findings, [number], None, f"Source {number} in the grid's outline")


def map_views(findings: Findings, name: str) -> list[Tile]:
    """Draw the map with all the dipoles, and its colour scale."""
    result = findings.result
    numbers = range(1, len(result.sources) + 1)
    if not has_views(findings):
        axes = new_axes((0.6, 0.45, 0.15, 0.3), cells=2)
        axes.plot(result.score, color=FAINT, linewidth=0.8)
        for number, source in zip(numbers, result.sources, strict=True):
            _mark(axes, (source.index, result.score[source.index]), number, is_numbered=True)
        axes.set(xlabel="position index", ylabel=name, ylim=(0, 1.1))
        return [finish(axes, f"The {name} of each position")]
    axes = new_axes((0.3, 1.25, 0.3, 1.0))
    top = result.scale if name == "probability" else 1.0
    bar = ScalarMappable(Normalize(0, top), _MAP_COLOURS)
    axes.figure.colorbar(bar, cax=axes, orientation="horizontal", ticks=[0, top], format="{x:.2g}")
    axes.set_xlabel(f"{name},\nlargest along the view" if len(_views(findings)) > 1 else name)
    views = _grid_views(findings, numbers, result.score, f"The map of the {name}")
    return [*views, finish(axes, f"Colour scale: darker is a higher {name}")]


def _views(findings: Findings) -> list[_View]:
    grid = findings.result.positions
    assert grid is not None
    centre = (grid.min(axis=0) + grid.max(axis=0)) / 2
    side = 1.22 * float(np.ptp(grid, axis=0).max()) or 1.0
    return [_View(list(plane), centre, side) for plane in _PLANES[grid.shape[1]]]


def _grid_views(
    findings: Findings, numbers: Sequence[int], score: Array | None, description: str
) -> list[Tile]:
    grid = findings.result.positions
    assert grid is not None
    tiles = []
    for view in _views(findings):
        axes = new_axes((0.62, 0.45, 0.14, 0.15))
        view.outline(axes, grid, findings.spacing, "#aab1bb", 0.2)
        if score is not None:
            image = view.shadow(grid, score, 0.7 * findings.spacing)
            colours = _MAP_COLOURS(image)
            colours[..., 3] = np.minimum(10 * image, 1)
            axes.imshow(colours, extent=view.extent, origin="lower", zorder=1.5)
        for number in numbers:
            _draw_source(axes, view, findings, number, with_region=score is None)
        _draw_alternatives(axes, view, findings)
        across, up = (f"{'xyz'[axis]} (mm)" for axis in view.plane)
        axes.axis(view.extent)
        axes.set(xlabel=across, ylabel=up, aspect="equal")
        tiles.append(finish(axes, f"{description}: {up} against {across}"))
    return tiles


def _draw_alternatives(axes: Axes, view: _View, findings: Findings) -> None:
    others = findings.result.info.get("alternatives", ())
    halo = [withStroke(linewidth=2, foreground="white")]
    for letter, other in zip(ascii_uppercase, others, strict=False):
        for place in other["positions"]:
            x, y = np.array(place)[view.plane]
            axes.plot(x, y, "D", ms=4.5, mfc="white", mec=INK, mew=0.8, zorder=3.5)
            axes.annotate(
                letter, (x, y), (4, 3), textcoords="offset points", size=9, path_effects=halo
            )


def _draw_source(
    axes: Axes, view: _View, findings: Findings, number: int, *, with_region: bool
) -> None:
    source, grid = findings.result.sources[number - 1], findings.result.positions
    assert source.position is not None and grid is not None
    colour, point = source_colour(number), source.position[view.plane]
    if with_region and source.region is not None and len(source.region):
        view.outline(axes, grid[source.region], 0.7 * findings.spacing, colour, 0.25)
    direction = findings.direction(source)
    if direction is not None:
        reach = 0.12 * view.side * direction[view.plane]
        style: dict[str, Any] = {
            "angles": "xy",
            "scale_units": "xy",
            "scale": 1,
            "width": 0.014,
            "minlength": 0,
        }
        heads: dict[str, Any] = {"headwidth": 3.2, "headlength": 3.2, "headaxislength": 2.9}
        axes.quiver(*point, *reach, color=colour, ec="white", lw=0.5, zorder=4, **style, **heads)
    _mark(axes, (point[0], point[1]), number, is_numbered=not with_region)


def _mark(axes: Axes, point: tuple[float, float], number: int, *, is_numbered: bool) -> None:
    colour = source_colour(number)
    axes.plot(*point, "o", ms=5, color=colour, mec="white", mew=0.7, zorder=5)
    if is_numbered:
        halo = [withStroke(linewidth=2, foreground="white")]
        words: dict[str, Any] = {
            "size": 9,
            "weight": "bold",
            "color": colour,
            "path_effects": halo,
            "zorder": 5,
        }
        axes.annotate(str(number), point, (-4, 3), textcoords="offset points", ha="right", **words)
