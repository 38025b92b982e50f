"""A lead field from an array, an MNE Forward or a file of any supported tool."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from repro.arrays import Array
from repro.errors import InputError
from repro.io.channel_lists import load_channels
from repro.io.gain_layout import Layout, arrange
from repro.io.guard import parsing
from repro.io.records import Channels, LeadField, is_mne
from repro.io.stored.lead_field import with_stored_fields
from repro.io.tables.coordinates import read_positions
from repro.io.tables.table import read_table
from repro.io.tools.toolboxes import from_brainstorm, from_fieldtrip, from_zeffiro
from repro.io.tools.variables import (
    channel_names,
    file_kind,
    find_array,
    find_struct,
    first_of,
    load_variables,
)

_GAIN_NAMES = ("gain", "Gain", "L", "leadfield", "lead_field")
_POSITION_NAMES = ("positions", "pos", "source_positions")


def load_lead_field(source: Any, layout: Layout, channels: Any = None) -> LeadField:
    """Return the lead field, with its rows named by `channels` if that is given."""
    if isinstance(source, LeadField):
        return source
    if isinstance(layout.positions, str | os.PathLike):
        layout = replace(layout, positions=_load_positions(Path(layout.positions)))
    listed = None if channels is None else load_channels(channels)
    if listed is not None:
        layout = replace(layout, data_shape=(listed.count,))

    path = Path(source) if isinstance(source, str | os.PathLike) else None
    if is_mne(source) or (path and file_kind(path) == "fif"):
        from repro.io.tools.mne_python.objects import (  # MNE is slow to import
            from_forward,
            read_forward,
        )

        lead = from_forward(read_forward(path) if path else source, layout)
    else:
        lead = _read(path, layout) if path else arrange(source, layout)
    if layout.fixed and lead.gain.shape[2] > 1:
        raise InputError("this lead field holds no normals to fix the orientations to")
    return lead if listed is None else replace(lead, channels=_merged(lead.channels, listed))


def _read(path: Path, layout: Layout) -> LeadField:
    if file_kind(path) == "text":
        return arrange(read_table(path).numbers(), layout)
    variables = find_struct(path, load_variables(path), *_GAIN_NAMES)
    with parsing(path, "a lead field"):
        if isinstance(variables.get("leadfield"), list):
            return from_fieldtrip(variables, layout)
        if "Gain" in variables and first_of(variables, "GridLoc") is not None:
            return from_brainstorm(variables, layout)
        if "L" in variables and first_of(variables, "source_positions") is not None:
            return from_zeffiro(variables, layout)
        layout = layout.with_defaults(positions=first_of(variables, *_POSITION_NAMES))
        lead = arrange(find_array(path, variables, *_GAIN_NAMES), layout, channel_names(variables))
        return with_stored_fields(lead, variables)


def _load_positions(path: Path) -> Array:
    if file_kind(path) == "arrays":
        return find_array(path, load_variables(path), *_POSITION_NAMES)
    return read_positions(path)


def _merged(stored: Channels, listed: Channels) -> Channels:
    if listed.count != stored.count:
        raise InputError(
            f"{listed.count} channels are listed, but the lead field has {stored.count} rows"
        )
    kinds = listed.kinds or stored.kinds
    if listed.kinds and stored.kinds:
        pairs = zip(stored.kinds, listed.kinds, strict=True)
        kinds = tuple(old if old == "unmodelled" else new for old, new in pairs)
    return replace(listed, kinds=kinds, bad=listed.bad | stored.bad)
