"""Delimited text as spreadsheets and scripts save it: CSV, TSV and columns between spaces."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.common.files.numerals import is_number, may_be_thousands, parse_number
from repro.common.files.text import read_text
from repro.errors import InputError

_DELIMITERS = ("\t", ";", "|", ",", " ")
_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # not a spreadsheet's #N/A or #DIV/0!
_OPEN_QUOTE = re.compile(r'^[^"]*(?:"[^"]*"[^"]*)*(?<![^,;|\t])"[^"]*$')
_UNIT_SUFFIX = re.compile(r"\s*[(\[](.*)[)\]]$")
_UNIT = re.compile(r"-*|[(\[].*[)\]]|[cm]?m|m?s|[muµμ]?V")


class Row(NamedTuple):
    """The trimmed cells of one line, without the empty ones at its end. Lines count from 1."""

    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """The rows from the first that holds a number, and the header above them if there is one."""

    path: Path
    header: tuple[str, ...] | None
    rows: tuple[Row, ...]
    decimal: str
    delimiter: str

    @property
    def width(self) -> int:
        """The most cells in a row."""
        return max(len(row.cells) for row in self.rows)

    def column(self, *names: str) -> int | None:
        """Return the column with one of these names, whatever its case or "(unit)" suffix."""
        wanted = {name.casefold() for name in names}
        titles = [split_unit(title)[0].casefold() for title in self.header or ()]
        found = [index for index, title in enumerate(titles) if title in wanted]
        if len(found) > 1:
            raise InputError(f"{self.path} has more than one column for '{names[0]}'")
        return found[0] if found else None

    def text(self, row: Row, column: int) -> str:
        """Return a cell, which is empty past the end of its row."""
        return row.cells[column] if column < len(row.cells) else ""

    def texts(self, column: int | None) -> list[str]:
        """Return a column's cells, which are all empty if there is no such column."""
        return ["" if column is None else self.text(row, column) for row in self.rows]

    def number(self, row: Row, column: int) -> float:
        """Return a cell's value. "n/a" is NaN; an empty cell or other text is refused."""
        cell = self.text(row, column)
        value = parse_number(cell, self.decimal)
        if value is not None:
            return value
        if is_number(cell):
            cause = f"'{cell}' is ambiguous, as the file mixes decimal points and commas"
        else:
            cause = f"'{cell[:40]}' is not a number" if cell else "a number is missing"
        raise InputError(f"{self.path}, line {row.line}, column {column + 1}: {cause}")

    def numbers(self, columns: Sequence[int] | None = None) -> Array:
        """Return these columns, or all, as a (n_rows, n_columns) array."""
        if columns is None:
            columns = range(self.width)
        return np.array([[self.number(row, column) for column in columns] for row in self.rows])


def read_table(path: Path) -> Table:
    """Read a table of names and numbers, skipping titles, blank rows and "#" comments."""
    numbered = enumerate(read_text(path).split("\n"), start=1)
    lines = [(number, line) for number, line in numbered if line.strip() and line[:3] != "```"]
    declared = _DECLARED_DELIMITER.fullmatch(lines[0][1]) if lines else None
    if declared:
        lines = lines[1:]
    comments = [(number, line.lstrip("# ")) for number, line in lines if _COMMENT.match(line)]
    lines = [(number, line) for number, line in lines if not _COMMENT.match(line)]
    if broken := next((number for number, line in lines if _OPEN_QUOTE.search(line)), None):
        raise InputError(f"{path}, line {broken}: a cell has an open quote, or a line break in it")
    try:
        delimiter = declared[1] if declared else _delimiter(path, [line for _, line in lines])
        rows, remarks = _rows(lines, delimiter), _rows(comments, delimiter)
    except csv.Error as error:
        raise InputError(f"{path} is not a table: {error}") from None

    start = next((i for i, row in enumerate(rows) if any(map(is_number, row.cells))), None)
    if start is None:
        raise InputError(f"{path} holds no rows of numbers")
    # A title is narrower than the table, even if a date in it passes for a number.
    width = min(len(row.cells) for row in rows[start:][-3:])
    while len(rows[start].cells) < width and _is_title(rows[start], delimiter):
        start += 1
    while start + 1 < len(rows) and not any(map(is_number, rows[start].cells)):
        start += 1
    body = rows[start:]
    # numpy.savetxt writes its header as a comment, which only its width tells from a remark.
    above = [row for row in remarks if row.line < body[0].line and len(row.cells) == width > 1]
    above = [row for row in above if delimiter != " " and not any(map(is_number, row.cells))]
    header = _header([row.cells for row in above + rows[:start]], width)
    return Table(path, header, tuple(body), decimal_mark(path, body, delimiter), delimiter)


def split_unit(title: str) -> tuple[str, str]:
    """Return the name and the unit of a title such as "x (mm)". The unit may be empty."""
    match = _UNIT_SUFFIX.search(title)
    return (title[: match.start()], match[1].strip()) if match else (title, "")


def _header(above: list[tuple[str, ...]], width: int) -> tuple[str, ...] | None:
    """Return the last row as wide as the table, with a row of units below it joined to it."""
    units: tuple[str, ...] = ()
    if len(above) > 1 and all(map(_UNIT.fullmatch, above[-1])):
        units = tuple(unit.strip("-()[]") for unit in above.pop())
    titles = next((cells for cells in reversed(above) if len(cells) >= width), None)
    if titles is None:
        return None
    pairs = zip_longest(titles, units[: len(titles)])
    return tuple(
        f"{title} ({unit})" if unit and not split_unit(title)[1] else title for title, unit in pairs
    )


def _is_title(row: Row, delimiter: str) -> bool:
    n_numbers = sum(map(is_number, row.cells))
    return n_numbers == 0 or (delimiter == " " and 2 * n_numbers <= len(row.cells))


def _split(line: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    while cells and not cells[-1].strip():
        cells.pop()
    return tuple(cell.strip() for cell in cells)


def _rows(lines: list[tuple[int, str]], delimiter: str) -> list[Row]:
    rows = (Row(number, _split(line, delimiter)) for number, line in lines)
    return [row for row in rows if row.cells]


def _delimiter(path: Path, lines: list[str]) -> str:
    """Return the delimiter that, on the most lines, puts the most digits into numbers."""
    sample = [line[:2000] for line in lines[len(lines) // 2 :][-40:]]  # past any titles

    def digits(line: str, delimiter: str) -> int:
        cells = _split(line, delimiter)
        return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell))

    counts = dict.fromkeys(_DELIMITERS, 0)
    for line in sample:
        found = {delimiter: digits(line, delimiter) for delimiter in _DELIMITERS}
        if sum(map(is_number, _split(line, "\t"))) > 1:
            found[" "] = 0  # between tabs, a space belongs to a name
        for delimiter, count in found.items():
            counts[delimiter] += count == max(found.values())
    best = max(counts, key=counts.__getitem__)
    if counts[","] < counts[best] or any(len(_split(line, best)) > 1 for line in sample):
        return best
    # One column. Its commas, if it has any, may be delimiters instead.
    doubtful = [line for line in lines if "," in line and is_number(line.strip())]
    if not doubtful:
        return best
    if not is_number(lines[0].strip()):
        return "," if "," in lines[0] else best
    raise InputError(
        f"{path}: '{doubtful[0].strip()}' is ambiguous: one number with a decimal comma, or two? "
        "Add a first line 'sep=;' for one, or 'sep=,' for two"
    )


def decimal_mark(path: Path, rows: list[Row], delimiter: str) -> str:
    """Return the decimal mark of these rows, or refuse commas that may as well group thousands."""
    commas = [
        (row.line, cell)
        for row in rows
        for cell in row.cells
        if "," in cell and parse_number(cell, ",") is not None
    ]
    if not commas:
        return "."
    # Spreadsheets write semicolons exactly where the comma is the decimal mark.
    if delimiter != ";" and all(may_be_thousands(cell) for _, cell in commas):
        line, cell = commas[0]
        raise InputError(
            f"{path}, line {line}: '{cell}' is ambiguous: a decimal comma, or thousands? "
            "Save the file with decimal points, or with semicolons between the columns"
        )
    return ","
