"""A lead field from an array, an MNE Forward or a file of any supported tool."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.coordinates import read_positions
from repro.common.files.guard import parsing
from repro.common.files.table import read_table
from repro.errors import InputError
from repro_tools.formats.channel_lists import load_channels, with_channels
from repro_tools.formats.gain_layout import Layout, arrange, check_stored_shape
from repro_tools.formats.inputs import LeadField, is_mne
from repro_tools.formats.own_lead_field import with_stored_fields
from repro_tools.formats.programs import brainstorm, zeffiro
from repro_tools.formats.programs.fieldtrip import lead_field as fieldtrip
from repro_tools.formats.programs.variables import (
    channel_names,
    file_kind,
    find_array,
    find_struct,
    first_of,
    load_variables,
    wanted_shapes,
)

_GAIN_NAMES = ("gain", "Gain", "L", "leadfield", "lead_field")
_POSITION_NAMES = ("positions", "pos", "source_positions")


def load_lead_field(source: Any, layout: Layout, channels: Any = None) -> LeadField:
    """Return the lead field, with what `channels` says about its rows if that is given."""
    if isinstance(source, LeadField):
        return source
    if isinstance(layout.positions, str | os.PathLike):
        layout = replace(layout, positions=_load_positions(Path(layout.positions)))
    listed = None if channels is None else load_channels(channels)
    if listed is not None:
        layout = replace(layout, data_shape=(listed.count,), has_channel_list=True)

    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if is_mne(source) or (path and file_kind(path) == "fif"):
        from repro_tools.formats.programs.mne_python import objects

        lead = objects.from_forward(objects.read_forward(path) if path else source, layout)
    else:
        lead = _read(path, layout) if path else arrange(source, layout)
    if layout.fixed and lead.gain.shape[2] > 1:
        raise InputError("this lead field holds no normals to fix the orientations to")
    if lead.is_si and _is_normalised(lead.gain):
        note = "moments are in arbitrary units, as the lead field is normalised"
        lead = replace(lead, is_si=False, notes=(*lead.notes, note))
    return lead if listed is None else with_channels(lead, listed)


def _read(path: Path, layout: Layout) -> LeadField:
    if file_kind(path) == "text":
        return arrange(read_table(path).numbers(), layout)

    def check(shapes: dict[str, tuple[int, ...]]) -> None:
        for shape in wanted_shapes(shapes, *_GAIN_NAMES):
            check_stored_shape(shape, layout)

    variables = find_struct(path, load_variables(path, check), *_GAIN_NAMES)
    with parsing(path, "a lead field"):
        if fieldtrip.is_grid(variables):
            return fieldtrip.read_lead_field(variables, layout)
        if brainstorm.is_head_model(variables):
            return brainstorm.read_lead_field(variables, layout)
        if zeffiro.is_project(variables):
            return zeffiro.read_lead_field(variables, layout)
        placed = layout.with_defaults(positions=first_of(variables, *_POSITION_NAMES))
        lead = arrange(find_array(path, variables, *_GAIN_NAMES), placed, channel_names(variables))
        lead = with_stored_fields(lead, path, variables)
        return lead if layout.positions is None else replace(lead, frame="unknown")


def _load_positions(path: Path) -> Array:
    if file_kind(path) == "arrays":
        return find_array(path, load_variables(path), *_POSITION_NAMES)
    return read_positions(path)


def _is_normalised(gain: Array) -> bool:
    """Tell a lead field whose every block, or every column, has the norm 1."""
    sample = gain[:, :: max(1, gain.shape[1] // 100)]
    with np.errstate(over="ignore"):
        powers = np.nansum(sample**2, axis=0)
    return any(np.allclose(power, 1, atol=1e-4) for power in (powers, powers.sum(axis=1)))
