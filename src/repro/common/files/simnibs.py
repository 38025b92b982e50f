"""SimNIBS's m2m folders and caps. Its meshes are Gmsh's, and its lead fields FieldTrip's."""

from pathlib import Path

from repro.common.files.coordinates import coordinate_columns
from repro.common.files.electrodes import Points
from repro.common.files.numerals import is_number
from repro.common.files.table import Row, Table
from repro.errors import InputError

ELECTRODES = {"electrode", "referenceelectrode"}
OTHER_POINTS = {"fiducial", "headshape", "coilpos", "generic"}


def m2m_file(folder: Path, *names: str) -> Path:
    """Return the first of these files that an m2m folder has."""
    for name in names:
        if (folder / name).exists() or (folder / name).is_symlink():
            return folder / name
    raise InputError(f"{folder} is not a whole SimNIBS 4 m2m folder: it has no {names[0]}")


def is_cap(table: Table) -> bool:
    """Tell a table whose first column holds SimNIBS's types of point."""
    return any(cell.casefold() in ELECTRODES for cell in table.texts(0))


def read_cap(table: Table) -> Points:
    """Read rows of `Type,x,y,z,name`."""
    kinds = [cell.casefold() for cell in table.texts(0)]
    for row, kind in zip(table.rows, kinds, strict=True):
        if kind not in ELECTRODES | OTHER_POINTS:
            raise InputError(
                f"{table.path}, line {row.line}: '{row.cells[0]}' is not a SimNIBS type, "
                "such as Electrode, ReferenceElectrode or Fiducial"
            )
    names = [_name(table, row) for row in table.rows]
    return Points(names, table.numbers(coordinate_columns(table) or [1, 2, 3]), kinds)


def _name(table: Table, row: Row) -> str:
    """The name follows the position, or a second point that gives the electrode's direction."""
    directed = len(row.cells) >= 7 and all(map(is_number, row.cells[4:7]))
    return table.text(row, 7 if directed else 4)
