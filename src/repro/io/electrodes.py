"""Electrode files: SimNIBS CSV, BIDS electrodes.tsv, plain tables and MNE's montage formats."""

from collections import Counter
from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.io.limits import MAX_CHANNELS, check_limit
from repro.io.records import Electrodes
from repro.io.tables.coordinates import coordinate_columns
from repro.io.tables.numerals import is_number
from repro.io.tables.table import Row, Table, read_table
from repro.io.tools.mne_python.montage import is_montage, read_montage

_SIMNIBS_ELECTRODES = {"electrode", "referenceelectrode"}
_NOT_ELECTRODES = {"fiducial", "headshape", "coilpos", "generic"}
_LANDMARKS = {"nz", "nas", "nasion", "lpa", "rpa", "ini", "inion", "fidnz", "fidt9", "fidt10"}


def read_electrodes(path: Path) -> Electrodes:
    """Read the electrodes in file order. Fiducials and rows without a position are left out."""
    if is_montage(path):
        names, positions = read_montage(path)
        kinds = [""] * len(names)
    else:
        names, kinds, positions = _from_table(read_table(path))

    reasons = [_why_not(*row) for row in zip(names, kinds, positions, strict=True)]
    left_out = [f"{name} ({why})".strip() for name, why in zip(names, reasons, strict=True) if why]
    keep = [index for index, why in enumerate(reasons) if not why]
    names, positions = [names[index] for index in keep], positions[keep]
    check_limit(len(keep), MAX_CHANNELS, f"electrodes in {path}")
    if len(keep) < 2:
        raise InputError(f"{path} has fewer than two electrodes with a position")
    if not np.isfinite(positions).all():
        bad = np.isfinite(positions).all(axis=1).argmin()
        raise InputError(f"{path}: electrode {names[bad] or bad + 1} lacks a finite coordinate")
    if any(names):
        _check_names(path, names)
    return Electrodes(names if any(names) else None, positions, list(dict.fromkeys(left_out)))


def _why_not(name: str, kind: str, position: Array) -> str:
    """Return why a row is no electrode. Its type, where it has one, counts before its name."""
    for word in (kind, name.casefold()):
        if word in _NOT_ELECTRODES:
            return word
    if kind not in _SIMNIBS_ELECTRODES and name.casefold() in _LANDMARKS:
        return "fiducial"
    return "no position" if np.isnan(position).all() else ""


def _check_names(path: Path, names: list[str]) -> None:
    if not all(names):
        raise InputError(f"{path}: electrode {names.index('') + 1} has no name, but others do")
    counts = Counter(name.casefold() for name in names)
    for name in names:
        if counts[name.casefold()] > 1:
            raise InputError(f"{path} names more than one electrode '{name}'")


def _from_table(table: Table) -> tuple[list[str], list[str], Array]:
    """Return each row's name, type and position."""
    first_cells = [row.cells[0].casefold() for row in table.rows]
    name = table.column("name", "label", "labels", "ch_name", "channel")
    columns = coordinate_columns(table)
    if columns is None or name is None:
        known = _SIMNIBS_ELECTRODES | _NOT_ELECTRODES
        if _SIMNIBS_ELECTRODES.intersection(first_cells):
            for row, kind in zip(table.rows, first_cells, strict=True):
                if kind not in known:
                    raise InputError(
                        f"{table.path}, line {row.line}: '{row.cells[0]}' is not a SimNIBS type, "
                        "such as Electrode, ReferenceElectrode or Fiducial"
                    )
            names = [_simnibs_name(table, row) for row in table.rows]
            return names, first_cells, table.numbers(columns or [1, 2, 3])
        columns, name = _plain_layout(table, columns)
    kind_column = table.column("type")

    def cells(column: int | None) -> list[str]:
        return ["" if column is None else table.text(row, column) for row in table.rows]

    return cells(name), [kind.casefold() for kind in cells(kind_column)], table.numbers(columns)


def _simnibs_name(table: Table, row: Row) -> str:
    """The name follows the position, or a second point that gives the electrode's direction."""
    directed = len(row.cells) >= 7 and all(map(is_number, row.cells[4:7]))
    return table.text(row, 7 if directed else 4)


def _plain_layout(table: Table, columns: list[int] | None) -> tuple[list[int], int | None]:
    """Return the columns of x, y, z and of the name, where no header gives them all."""
    width = max(len(row.cells) for row in table.rows)
    cells = [[table.text(row, column) for row in table.rows] for column in range(width)]
    is_text = [2 * sum(map(is_number, column)) <= len(column) for column in cells]
    if columns is None:
        columns = [column for column in range(width) if not is_text[column]]
        if len(columns) == 4 and columns[0] == 0 and _is_numbering(cells[0]):
            columns = columns[1:]
    others = [column for column in range(width) if column not in columns]
    named = [column for column in others if is_text[column]] or others
    if len(columns) != 3 or len(named) > 1:
        raise InputError(
            f"{table.path}: cannot tell which columns hold the names and coordinates. "
            "Add a header row with name, x, y and z"
        )
    return columns, named[0] if named else None


def _is_numbering(cells: list[str]) -> bool:
    return all(cell.isdecimal() for cell in cells) and sorted(set(cells), key=int) == cells
