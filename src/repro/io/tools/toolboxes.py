"""Lead fields as the MATLAB toolboxes FieldTrip, Brainstorm and Zeffiro store them."""

from dataclasses import replace

import numpy as np

from repro.errors import InputError
from repro.io.gain_layout import Layout, arrange
from repro.io.records import LeadField, as_names, real_array
from repro.io.tools.variables import Variables, channel_names, first_of, scalar

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0}
_ZEFFIRO_UNITS = {1: "mm", 2: "cm", 3: "m"}
_ZEFFIRO_MEG_TYPES = (2, 3)


def from_fieldtrip(grid: Variables, layout: Layout) -> LeadField:
    """Read the output of ft_prepare_leadfield: one cell per row of `pos`, empty outside."""
    cells = grid["leadfield"]
    used = np.array([np.size(cell) > 1 for cell in cells])  # old versions put one NaN outside
    inside = first_of(grid, "inside")
    if inside is not None:
        inside = np.ravel(inside).astype(int)
        is_mask = len(inside) == len(cells) and inside.max() <= 1
        used &= inside > 0 if is_mask else np.isin(np.arange(len(cells)) + 1, inside)
    index = np.flatnonzero(used)
    shapes = {np.shape(cells[k]) for k in index}
    if len(shapes) != 1:
        raise InputError(f"FieldTrip's leadfield cells must have one shape, not {sorted(shapes)}")

    unit = first_of(grid, "unit")
    positions = first_of(grid, "pos", "pnt")
    if positions is not None and layout.positions is None:
        if unit not in _MILLIMETRES:
            raise InputError("FieldTrip's struct has no known 'unit': set it to mm, cm or m")
        if len(positions) != len(cells):
            raise InputError(f"FieldTrip's struct has {len(cells)} cells for {len(positions)} pos")
        layout = replace(layout, positions=positions[index] * _MILLIMETRES[unit])
    gain = np.stack([cells[k] for k in index], axis=1)
    lead = replace(arrange(gain, layout, channel_names(grid)), grid_index=index)

    gradiometers = first_of(first_of(grid, "cfg") or {}, "grad")
    if isinstance(gradiometers, dict) and lead.channels.names:
        magnetic = set(as_names(gradiometers.get("label")) or ())
        kinds = tuple("meg" if name in magnetic else "eeg" for name in lead.channels.names)
        lead = replace(lead, channels=replace(lead.channels, kinds=kinds))
    if unit == "m":
        return lead
    note = "FieldTrip's lead field is in SI units only if its geometry is in m: moments are not"
    return replace(lead, is_si=False, notes=(*lead.notes, note))


def from_brainstorm(model: Variables, layout: Layout) -> LeadField:
    """Read a head model: `Gain` in SI units, interleaved, at `GridLoc` in metres."""
    positions = 1000 * real_array(model["GridLoc"], "GridLoc")
    layout = layout.with_defaults(positions=positions, columns="interleaved")
    lead = arrange(model["Gain"], layout, channel_names(model))

    # Gain has a row for every channel of the recording, and NaN where nothing was modelled.
    unmodelled = [np.isnan(row).all() for row in lead.gain]
    has_meg, has_eeg = (first_of(model, name) is not None for name in ("MEGMethod", "EEGMethod"))
    kind = "unknown" if has_meg and has_eeg else "meg" if has_meg else "eeg"
    kinds = tuple("unmodelled" if flag else kind for flag in unmodelled)
    lead = replace(lead, channels=replace(lead.channels, kinds=kinds))

    normals = first_of(model, "GridOrient")
    if not layout.fixed or normals is None or np.shape(normals) != lead.gain.shape[1:]:
        return lead
    if not np.any(normals, axis=1).all():
        raise InputError("some positions have no GridOrient, so orientations cannot be fixed")
    gain = np.einsum("mnd,nd->mn", lead.gain, normals)[:, :, None]
    return replace(lead, gain=gain, directions=normals[:, None, :])


def from_zeffiro(project: Variables, layout: Layout) -> LeadField:
    """Read `L`, interleaved and in SI units, at `source_positions` in the project's unit."""
    code = scalar(project, "location_unit_current", "location_unit")
    unit = _ZEFFIRO_UNITS.get(int(code or 1), "mm")
    positions = real_array(project["source_positions"], "source_positions") * _MILLIMETRES[unit]
    layout = layout.with_defaults(positions=positions, columns="interleaved")
    lead = arrange(project["L"], layout, channel_names(project))
    if scalar(project, "lead_field_type", "imaging_method") in _ZEFFIRO_MEG_TYPES:
        lead = replace(lead, channels=replace(lead.channels, kinds=("meg",) * len(lead.gain)))
    note = f"read as Zeffiro's L, with {layout.columns} columns and positions in {unit}"
    return replace(lead, notes=(*lead.notes, note))
