"""The output of ft_prepare_leadfield, and SimNIBS's export in its form."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.formats.gain_layout import Layout, arrange, fix_orientations
from repro_tools.formats.inputs import MILLIMETRES, LeadField
from repro_tools.formats.programs.fieldtrip.sensors import with_sensors
from repro_tools.formats.programs.variables import Variables, channel_names, first_of, structs

_FRAMES = {
    **dict.fromkeys(("ctf", "4d", "bti", "eeglab"), "ctf"),
    **dict.fromkeys(("neuromag", "itab"), "head"),
    **dict.fromkeys(("mni", "mni152", "mni305", "spm", "fsaverage"), "mni"),
    "acpc": "acpc",
    "tal": "talairach",
}


def is_grid(variables: Variables) -> bool:
    """Tell a source model that holds a lead field."""
    return isinstance(variables.get("leadfield"), list)


def read_lead_field(grid: Variables, layout: Layout) -> LeadField:
    """Read `leadfield`, which has one cell for each row of `pos`, empty outside the brain."""
    cells = grid["leadfield"]
    index = _inside(grid)
    shapes = {np.shape(cells[k]) for k in index}
    if len(shapes) != 1:
        raise InputError(f"FieldTrip's leadfield cells must have one shape, not {sorted(shapes)}")

    history = first_of(grid, "cfg")
    by_simnibs = isinstance(history, str) and "simnibs" in history.lower()
    cfg = (structs(history) or [{}])[0]
    unit, positions, frame = str(first_of(grid, "unit")), first_of(grid, "pos", "pnt"), "unknown"
    if positions is not None and layout.positions is None:
        if unit not in MILLIMETRES:
            raise InputError("FieldTrip's struct has no known 'unit': set it to mm, cm or m")
        if len(positions) != len(cells):
            raise InputError(f"FieldTrip's struct has {len(cells)} cells for {len(positions)} pos")
        layout = replace(layout, positions=positions[index] * MILLIMETRES[unit])
        frame = "mri" if by_simnibs else _FRAMES.get(str(grid.get("coordsys")).lower(), frame)
    lead = arrange(np.stack([cells[k] for k in index], axis=1), layout, channel_names(grid))
    doubt = None if by_simnibs else _why_not_si(unit, cfg)
    lead = replace(
        lead,
        channels=with_sensors(lead.channels, cfg),
        grid_index=index,
        frame=frame,
        of_a_head=True,
        is_si=doubt is None,
        notes=(*lead.notes, f"moments are in arbitrary units, as {doubt}") if doubt else lead.notes,
    )
    if lead.gain.shape[2] == 1 and np.shape(moments := first_of(grid, "mom")) == (3, len(cells)):
        return replace(lead, directions=moments.T[index, None, :])
    normals = first_of(grid, "normals", "nrm")
    if layout.fixed and np.shape(normals) == (len(cells), 3):
        return fix_orientations(lead, normals[index])
    return lead


def _inside(grid: Variables) -> Array:
    cells = grid["leadfield"]
    used = np.array([np.size(cell) > 1 for cell in cells])  # old versions put one NaN outside
    inside = first_of(grid, "inside")
    if inside is not None:
        inside = np.ravel(inside, order="F").astype(int)
        is_mask = len(inside) == len(cells) and inside.max() <= 1
        used &= inside > 0 if is_mask else np.isin(np.arange(len(cells)) + 1, inside)
    return np.flatnonzero(used)


def _why_not_si(unit: str, cfg: Variables) -> str | None:
    choice = first_of(cfg, "normalize")
    if choice.lower() != "no" if isinstance(choice, str) else np.any(choice):
        return "FieldTrip has normalised the lead field"
    weights = first_of(cfg, "weight")
    if weights is not None and np.any(weights != 1):
        return "FieldTrip has weighted the lead field"
    if unit != "m":
        return "FieldTrip's lead field is in SI units only if its geometry is in m"
    return None
