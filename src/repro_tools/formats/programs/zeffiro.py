"""Zeffiro Interface's projects and electrode files."""

from dataclasses import replace

import numpy as np

from repro.common.files.electrodes import Points
from repro.common.files.numerals import is_number, is_numbering
from repro.common.files.table import Table
from repro.errors import InputError
from repro_tools.formats.gain_layout import Layout, arrange
from repro_tools.formats.inputs import MILLIMETRES, LeadField, real_array
from repro_tools.formats.programs.variables import Variables, channel_names, first_of, scalar

MU_0 = 4e-7 * np.pi
_UNITS = {1: "mm", 2: "cm", 3: "m"}
# By `lead_field_type`. Types 6 to 10 are 1 to 5 with anisotropic conductivity.
_KINDS = ("tES", "eeg", "mag", "grad", "EIT")


def is_project(variables: Variables) -> bool:
    """Tell a project, or the part of one that holds a lead field."""
    return "L" in variables and first_of(variables, "source_positions") is not None


def read_lead_field(project: Variables, layout: Layout) -> LeadField:
    """Read `L`, interleaved, at `source_positions` in the project's unit."""
    code = scalar(project, "lead_field_type", "imaging_method")
    kind = _KINDS[int(code or 1) % 5]
    if kind in ("EIT", "tES"):
        raise InputError(f"this Zeffiro project's L is for {kind}, and not for EEG or MEG")
    unit = _UNITS.get(int(scalar(project, "location_unit_current", "location_unit") or 1), "mm")
    positions = real_array(project["source_positions"], "source_positions") * MILLIMETRES[unit]
    frame = "mri" if layout.positions is None else "unknown"
    layout = layout.with_defaults(positions=positions, columns="interleaved")
    lead = arrange(project["L"], layout, channel_names(project))
    note = f"read as Zeffiro's L, with {layout.columns} columns and positions in {unit}"
    lead = replace(lead, frame=frame, of_a_head=True, notes=(*lead.notes, note))

    directions = first_of(project, "source_directions")
    if lead.gain.shape[2] == 1 and np.shape(directions) == (lead.gain.shape[1], 3):
        lead = replace(lead, directions=directions[:, None, :])
    if kind == "eeg":
        return lead
    return replace(
        lead,
        gain=MU_0 * lead.gain,
        channels=replace(lead.channels, kinds=(kind,) * len(lead.gain)),
        is_si=kind == "mag",  # its gradiometers are not known to be in T/m
        notes=(*lead.notes, "Zeffiro's MEG lead field lacks the factor μ₀, which was put in"),
    )


def is_cap(table: Table) -> bool:
    """Tell rows of `x y z [label] [inner_radius outer_radius impedance]`."""
    starts_with_xyz = all(is_number(cell) for row in table.rows for cell in row.cells[:3])
    is_counted = is_numbering(table.texts(0))
    return table.header is None and table.width in (4, 6, 7) and starts_with_xyz and not is_counted


def read_cap(table: Table) -> Points:
    """Read an electrode file. The electrodes count as points, whatever their radii."""
    names = [row.cells[3] if len(row.cells) in (4, 7) else "" for row in table.rows]
    if any(names):  # as Zeffiro numbers those that have no label
        names = [name or f"S{number}" for number, name in enumerate(names, start=1)]
    return Points(names, table.numbers([0, 1, 2]))
