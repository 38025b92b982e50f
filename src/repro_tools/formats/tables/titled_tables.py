"""Tables whose columns are known by their titles and may hold any text, as those of BIDS."""

import csv
from collections.abc import Sequence
from pathlib import Path

from repro.common.files.table import Row, Table, split_unit
from repro.common.files.text import read_text
from repro.errors import InputError


def read_titled_table(path: Path, titles: Sequence[str]) -> Table | None:
    """Return the rows under the first line that holds one of these titles, if there is one."""
    numbered = enumerate(read_text(path).split("\n"), start=1)
    lines = [(n, line) for n, line in numbered if not line.lower().startswith(("#", "sep=", "```"))]
    for start, (_, line) in enumerate(lines):
        delimiter = next((mark for mark in "\t;|," if mark in line), " ")
        header = _cells(path, line, delimiter)
        # A sentence above the table may hold a title too.
        is_wide = delimiter != " " or "\t" not in "".join(text for _, text in lines[start:])
        if is_wide and any(split_unit(cell)[0].casefold() in titles for cell in header):
            if len(header) == 1:
                delimiter = "\t"
            rows = (Row(n, _cells(path, text, delimiter)) for n, text in lines[start + 1 :])
            body = tuple(row for row in rows if any(row.cells) and row.cells != header)
            return Table(path, header, body, ".", delimiter)
    return None


def _cells(path: Path, line: str, delimiter: str) -> tuple[str, ...]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}") from None
    return tuple(cell.strip() for cell in cells)
