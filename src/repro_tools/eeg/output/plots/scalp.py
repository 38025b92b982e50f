"""The field on the sensors, and the electrodes on the head."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Circle
from scipy import interpolate, spatial

from repro.arrays import Array
from repro.forward.head.template import Surface
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots.tiles import FAINT, INK, Tile, finish, new_axes
from repro_tools.eeg.output.sensor_groups import SensorGroup
from repro_tools.eeg.output.sentences import short

_N_PIXELS = 72
_MIN_SENSORS = 6
# The axes across and up, the axis of the view, and the side of it that the viewer is on.
_HEAD_VIEWS = {
    "from the left": ([1, 2], 0, -1),
    "from the right": ([1, 2], 0, 1),
    "from above": ([0, 1], 2, 1),
}


def field_maps(findings: Findings, group: SensorGroup) -> list[Tile]:
    """Draw the measured, fitted and residual field at the peak, on one scale."""
    measured, fitted = (
        group.factor * values[group.rows, findings.peak]
        for values in (findings.measured, findings.fitted)
    )
    fields = {"measured": measured}
    if findings.result.sources:
        fields |= {"fitted": fitted, "residual": measured - fitted}
    placed = np.isfinite(group.places).all(axis=1)
    flat = _flattened(group.places[placed])
    if flat is not None:
        known = {name: field[placed] for name, field in fields.items()}
        sites, site_of = np.unique(flat.round(3), axis=0, return_inverse=True)
        if len(sites) == len(flat):
            return _maps(flat, known, group, is_signed=True)
        if group.kind == "grad" and len(sites) >= _MIN_SENSORS:
            # Each of a planar pair sees one component of the gradient.
            norms = {name: np.bincount(site_of, field**2) ** 0.5 for name, field in known.items()}
            return _maps(sites, norms, group, is_signed=False)
    return _by_channel(fields, group)


def electrode_fit(places: Array, moved: Array, scalp: Surface) -> list[Tile]:
    """Draw the electrodes on the scalp, coloured by how far each had to move to reach it."""
    colours = ScalarMappable(Normalize(0, max(10.0, moved.max())), "viridis")
    corners = scalp[0][scalp[1]]
    centres = corners.mean(axis=1)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    normals *= np.sign(np.vdot(normals, centres - centres.mean(axis=0)))
    facing = normals[spatial.KDTree(centres).query(places)[1]]
    tiles = []
    for title, (plane, depth, side) in _HEAD_VIEWS.items():
        axes = new_axes((0.1, 0.1, 0.1, 0.3))
        axes.set_axis_off()
        order = np.argsort(side * centres[:, depth])
        order = order[side * normals[order, depth] > 0]
        greys = np.outer(0.66 + 0.28 * side * normals[order, depth], np.ones(3))
        faces = list(corners[order][:, :, plane])
        axes.add_collection(PolyCollection(faces, color=greys, linewidths=0.3))
        seen = side * facing[:, depth] > -0.15
        size = np.clip(2000 / len(places), 8, 26)
        x, y = places[seen][:, plane].T
        axes.scatter(x, y, size, colours.to_rgba(moved[seen]), edgecolors="white", lw=0.4)
        axes.set_aspect("equal")
        axes.xaxis.set_inverted(side < 0)
        tiles.append(finish(axes, f"The electrodes on the scalp, {title}", title))
    axes = new_axes((0.3, 1.25, 0.3, 1.0))
    axes.figure.colorbar(colours, cax=axes, orientation="horizontal")
    axes.set_xlabel("distance moved\nonto the scalp (mm)")
    return [*tiles, finish(axes, "Colour scale of the distance moved")]


def _flattened(places: Array) -> Array | None:
    """Project sensors around the top of their sphere, so that its equator becomes radius 1."""
    if len(places) < _MIN_SENSORS:
        return None
    mean = places.mean(axis=0)
    design = np.column_stack([2 * (places - mean), np.ones(len(places))])
    solution, _, rank, _ = np.linalg.lstsq(design, ((places - mean) ** 2).sum(axis=1), rcond=1e-6)
    if rank < 4:  # all in one plane, which no one sphere fits
        return None
    x, y, z = (places - mean - solution[:3]).T
    radius, angle = np.arctan2(np.hypot(x, y), z) / (np.pi / 2), np.arctan2(y, x)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def _maps(
    flat: Array, fields: dict[str, Array], group: SensorGroup, *, is_signed: bool
) -> list[Tile]:
    edge = max(1.0, 1.05 * np.linalg.norm(flat, axis=1).max())
    steps = np.linspace(-edge, edge, _N_PIXELS)
    pixels = np.reshape(np.meshgrid(steps, steps), (2, -1)).T
    values = np.column_stack(list(fields.values()))
    # A ring of each nearest sensor's value keeps the spline from running away at the edge.
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    ring = 1.2 * edge * np.column_stack([np.cos(angles), np.sin(angles)])
    tree = spatial.KDTree(flat)
    nodes = np.vstack([flat, ring]), np.vstack([values, values[tree.query(ring)[1]]])
    images = interpolate.RBFInterpolator(*nodes, smoothing=1e-6)(pixels)
    # It says nothing far from the sensors.
    gaps = tree.query(pixels)[0].reshape(_N_PIXELS, -1)
    widest = max(0.5, np.median(tree.query(flat, 2)[0][:, 1]))
    top = float(np.abs(values).max()) or 1.0
    colours = ScalarMappable(Normalize(-top * is_signed, top), "RdBu_r" if is_signed else "Reds")
    unit = group.unit if is_signed else f"{group.unit}, norm of each pair"
    tiles = []
    for name, image in zip(fields, images.T.reshape(-1, _N_PIXELS, _N_PIXELS), strict=True):
        axes = new_axes((0.05, 0.42, 0.05, 0.26))
        levels = np.linspace(-top * is_signed, top, 16)
        shown = np.clip(image, levels[0], levels[-1])
        filled = axes.contourf(steps, steps, shown, levels, cmap=colours.cmap, norm=colours.norm)
        filled.set_clip_path(Circle((0, 0), edge, transform=axes.transData))
        if gaps[np.hypot(steps, steps[:, None]) < edge].max() > widest:
            axes.contourf(steps, steps, gaps, [widest, 4 * edge], colors="white")
        axes.plot(*flat.T, ".", color=INK, markersize=2.5 if len(flat) < 100 else 1.2, mew=0)
        _draw_head(axes, edge, group.is_upright)
        bar = axes.figure.add_axes((0.32, 0.12, 0.36, 0.035))
        axes.figure.colorbar(colours, cax=bar, orientation="horizontal", ticks=[])
        for x, value, align in ((-0.04, levels[0], "right"), (1.04, top, "left")):
            number = short(value, 2)
            bar.text(
                x, 0.5, number, ha=align, va="center_baseline", size=9, transform=bar.transAxes
            )
        bar.set_xlabel(unit, size=9, labelpad=3)
        title = f"{group.name}, {name}"
        tiles.append(finish(axes, f"Scalp map: {title}", title))
    return tiles


def _draw_head(axes: Axes, edge: float, is_upright: bool) -> None:
    axes.add_patch(Circle((0, 0), edge, fill=False, color=INK, linewidth=0.9))
    if is_upright:
        axes.plot(
            edge * np.array([-0.12, 0, 0.12]), edge * np.array([0.995, 1.12, 0.995]), INK, lw=0.9
        )
    for text, x, y in (
        [("L", -1.14, 0), ("R", 1.14, 0)] if is_upright else [("x", 1.12, 0), ("y", 0, 1.1)]
    ):
        axes.text(edge * x, edge * y, text, ha="center", va="center", size=9, color=FAINT)
    axes.set(xlim=(-1.2 * edge, 1.2 * edge), ylim=(-1.03 * edge, 1.18 * edge), aspect="equal")
    axes.set_axis_off()


def _by_channel(fields: dict[str, Array], group: SensorGroup) -> list[Tile]:
    top = 1.08 * max(np.abs(field).max() for field in fields.values()) or 1.0
    tiles = []
    for name, field in fields.items():
        axes = new_axes((0.62, 0.45, 0.1, 0.42))
        axes.stairs(field, np.arange(len(field) + 1) + 0.5, fill=True, color="#4a6591")
        axes.axhline(0, color=FAINT, linewidth=0.5)
        axes.locator_params("x", integer=True)
        axes.set(xlabel="channel", ylabel=group.unit, ylim=(-top, top))
        title = f"{group.name}, {name}"
        tiles.append(finish(axes, f"By channel: {title}", title))
    return tiles
