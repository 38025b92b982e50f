"""Tables whose columns are known by their titles and may hold any text, as those of BIDS."""

import csv
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from repro.common.files.numerals import is_summary
from repro.common.files.table import Row, Table, split_unit
from repro.common.files.text import read_text
from repro.errors import InputError

_REMARK = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|(?i:sep=)|```")  # not a spreadsheet's #DIV/0!
_FILLER = re.compile(r"-*|[(\[].*[)\]]")  # the cells of a rule, or of a row of units


def read_titled_table(path: Path, titles: Sequence[str]) -> Table | None:
    """Return the rows under the first line that holds one of these titles, if there is one."""
    numbered = enumerate(read_text(path).split("\n"), start=1)
    lines = [(number, line) for number, line in numbered if not _REMARK.match(line)]
    # Spaces come last, since a sentence above the table may hold a title too.
    for marks, (start, (_, line)) in product(("\t;|,", " "), enumerate(lines)):
        delimiter = next((mark for mark in marks if mark in line), "\t")
        header = _cells(path, line, delimiter)
        if any(split_unit(cell)[0].casefold() in titles for cell in header):
            rows = (Row(n, _cells(path, text, delimiter)) for n, text in lines[start + 1 :])
            body = [
                r for r in rows if r.cells != header and not all(map(_FILLER.fullmatch, r.cells))
            ]
            if body and is_summary(body[-1].cells[0]):
                body.pop()
            return Table(path, header, tuple(body), ".", delimiter)
    return None


def _cells(path: Path, line: str, delimiter: str) -> tuple[str, ...]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}") from None
    return tuple(cell.strip() for cell in cells)
