"""Tables of electrodes: BIDS's electrodes.tsv, .sfp, .xyz and whatever people type."""

import numpy as np

from repro.common.files.coordinates import coordinate_columns
from repro.common.files.electrodes import Points
from repro.common.files.numerals import is_number, is_numbering, is_summary
from repro.common.files.table import Table
from repro.errors import InputError

NAME_TITLES = ("name", "label", "labels", "ch_name", "channel")


def from_table(table: Table) -> Points:
    """Return each row's name, position and type. Three empty cells are no position."""
    name, columns = table.column(*NAME_TITLES), coordinate_columns(table)
    if columns is None or name is None:
        columns, name = _plain_layout(table, columns)
    positions = [
        [table.number(row, column) for column in columns]
        if any(table.text(row, column) for column in columns) and not is_summary(row.cells[0])
        else [np.nan] * 3
        for row in table.rows
    ]
    kinds = [kind.casefold() for kind in table.texts(table.column("type"))]
    return Points(table.texts(name), np.array(positions), kinds)


def _plain_layout(table: Table, columns: list[int] | None) -> tuple[list[int], int | None]:
    """Return the columns of x, y, z and of the name, where no header gives them all."""
    cells = [table.texts(column) for column in range(table.width)]
    is_text = [2 * sum(map(is_number, column)) <= len(column) for column in cells]
    if columns is None:
        columns = [column for column in range(table.width) if not is_text[column]]
        if len(columns) == 4 and columns[0] == 0 and is_numbering(cells[0]):
            columns = columns[1:]
    others = [column for column in range(table.width) if column not in columns]
    named = [c for c in others if is_text[c]] or [c for c in others if is_numbering(cells[c])][:1]
    if len(columns) != 3 or len(named) > 1:
        raise InputError(
            f"{table.path}: cannot tell which columns hold the names and coordinates. "
            "Add a header row with name, x, y and z"
        )
    return columns, named[0] if named else others[0] if len(others) == 1 else None
