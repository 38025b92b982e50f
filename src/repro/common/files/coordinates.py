"""Tables of x, y, z."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_POSITIONS, check_limit
from repro.common.files.numerals import is_summary
from repro.common.files.table import Table, read_table
from repro.errors import InputError


def coordinate_columns(table: Table) -> list[int] | None:
    """Return the columns that the header calls x, y and z, if it names all three."""
    found = [table.column(x, f"{x}_mm", f"{x} mm", f"pos_{x}") for x in "xyz"]
    columns = [column for column in found if column is not None]
    return columns if len(columns) == 3 else None


def read_positions(path: Path) -> Array:
    """Read source positions in mm, shape (n_positions, 3)."""
    table = read_table(path)
    if len(table.rows) > 1 and any(map(is_summary, table.rows[-1].cells)):
        table = replace(table, rows=table.rows[:-1])
    check_limit(len(table.rows), MAX_POSITIONS, f"positions in {path}")
    positions = table.numbers(coordinate_columns(table))
    if positions.shape[1] != 3:
        raise InputError(
            f"{path} has {positions.shape[1]} columns: give one x, y, z per row, "
            "or a header that names x, y and z"
        )
    finite = np.isfinite(positions).all(axis=1)
    if not finite.all():
        line = table.rows[finite.argmin()].line
        raise InputError(f"{path}, line {line}: a coordinate is missing or not finite")
    # Read as mm, such positions would all be at the origin, which is often inside the brain.
    if 0 < np.abs(positions).max() < 0.5:
        raise InputError(f"{path} seems to be in metres, as no coordinate reaches 0.5: give mm")
    return positions
