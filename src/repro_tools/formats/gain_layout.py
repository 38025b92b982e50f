"""From a plain matrix to blocks of columns, one block for each position."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import check_gain_shape
from repro.errors import InputError, unknown
from repro_tools.formats.inputs import Channels, LeadField, real_array

COLUMN_ORDERS = ("interleaved", "blocked")


@dataclass(frozen=True)
class Layout:
    """What the user says about a lead field. `data_shape` tells which axis holds the channels."""

    n_components: int | None = None
    columns: str | None = None
    positions: Any = None
    fixed: bool = False
    data_shape: tuple[int, ...] = ()
    has_channel_list: bool = False

    def with_defaults(self, **stored: Any) -> "Layout":
        """Return the layout with what a file says filled in where the user said nothing."""
        return replace(self, **{k: v for k, v in stored.items() if getattr(self, k) is None})


def arrange(matrix: Any, layout: Layout, names: tuple[str, ...] | None = None) -> LeadField:
    """Return the lead field of a (channels, positions, d) array or a (channels, columns) matrix."""
    gain = real_array(matrix, "the lead field")
    if gain.ndim not in (2, 3):
        raise InputError(
            f"the lead field has shape {gain.shape}: expected (channels, positions, d) or "
            "(channels, columns)"
        )
    if layout.columns not in (None, *COLUMN_ORDERS):
        raise unknown("column order", str(layout.columns), COLUMN_ORDERS)
    if layout.n_components is not None and layout.n_components < 1:
        raise InputError(f"n_components must be at least 1, not {layout.n_components}")
    notes = []
    counts = (len(names),) if names else layout.data_shape
    if len(gain) not in counts and gain.ndim == 2 and len(gain) > gain.shape[1] in counts:
        notes.append(f"the lead field, {gain.shape}, was transposed to have a row per channel")
        gain = gain.T
    elif len(gain) not in counts and gain.ndim == 3 and max(gain.shape[1:]) in counts[:1]:
        raise InputError(
            f"the lead field has shape {gain.shape} for {counts[0]} channels, so it looks "
            "transposed: its axes must be (channels, positions, d)"
        )
    positions = None if layout.positions is None else _positions(layout.positions)
    if gain.ndim == 2:
        gain = _blocks(gain, layout, positions)
    elif layout.n_components not in (None, gain.shape[2]):
        raise InputError(
            f"the lead field has {gain.shape[2]} components per position, not {layout.n_components}"
        )
    check_gain_shape(gain.shape)
    if positions is not None and len(positions) != gain.shape[1]:
        raise InputError(
            f"the lead field has shape {gain.shape} (channels, positions, d), "
            f"but {len(positions)} positions are given"
        )
    if positions is not None and positions.shape[1] == 3 and np.abs(positions).max() < 0.5:
        notes.append("positions are reported as mm, but are so small that they seem to be in m")
    return LeadField(gain, Channels(len(gain), names), positions, notes=tuple(notes))


def check_stored_shape(shape: tuple[int, ...], layout: Layout) -> None:
    """Refuse a lead field that is too large however it is arranged, by its shape in a file."""
    if len(shape) == 2:
        d = layout.n_components or 3
        check_gain_shape((min(shape), max(shape) // d, d))
    elif len(shape) == 3:
        is_transposed = shape[0] not in layout.data_shape and 1 < shape[1] in layout.data_shape
        check_gain_shape((shape[1], shape[0], shape[2]) if is_transposed else shape)


def fix_orientations(lead: LeadField, normals: Array | None) -> LeadField:
    """Return the lead field of dipoles along `normals` (n_positions, 3), if there are any."""
    if normals is None or np.shape(normals) != lead.gain.shape[1:]:
        return lead
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    if not np.all(lengths > 0):
        raise InputError("some positions have no normal, so orientations cannot be fixed")
    gain = np.einsum("mnd,nd->mn", lead.gain, normals / lengths)[:, :, None]
    return replace(lead, gain=gain, directions=(normals / lengths)[:, None, :])


def _positions(value: Any) -> Array:
    positions = real_array(value, "the positions")
    if positions.ndim == 1:
        positions = positions[:, None]
    if positions.ndim == 2 and len(positions) <= 3 < positions.shape[1]:
        positions = positions.T
    if positions.ndim != 2 or positions.shape[1] > 3:
        raise InputError(f"the positions have shape {positions.shape}: expected (positions, 3)")
    if not np.isfinite(positions).all():
        raise InputError("the positions hold NaN or infinity")
    return positions


def _blocks(gain: Array, layout: Layout, positions: Array | None) -> Array:
    n_channels, n_columns = gain.shape
    d = layout.n_components
    if d is None and positions is not None:
        d, rest = divmod(n_columns, len(positions))
        if rest:
            raise InputError(
                f"the lead field's {n_columns} columns do not divide among "
                f"{len(positions)} positions"
            )
    elif d is None and layout.columns is not None:
        d = 3
    elif d is None:
        raise InputError(
            f"the lead field is a plain {n_channels}×{n_columns} matrix: give its positions, or "
            "say how many columns a position has with --components (n_components=)"
        )
    if n_columns % d:
        raise InputError(f"the lead field's {n_columns} columns are not divisible by d = {d}")
    if d > 1 and layout.columns is None:
        raise InputError(
            "the order of the lead field's columns is ambiguous: give --columns (columns=) as "
            "'interleaved' for x1 y1 z1 x2 ..., or 'blocked' for x1 x2 ... y1 y2 ..."
        )
    if layout.columns == "blocked":
        return gain.reshape(n_channels, d, -1).transpose(0, 2, 1)
    return gain.reshape(n_channels, -1, d)
