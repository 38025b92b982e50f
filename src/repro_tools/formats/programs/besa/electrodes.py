"""Electrodes as two angles: BESA's .elp files, and the theta-phi tables of cap makers."""

from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Points
from repro.common.files.numerals import is_number, is_numbering, parse_number
from repro.common.files.table import Table
from repro.common.files.text import read_text
from repro.errors import InputError

SPHERE_RADIUS = 0.095  # m: MNE-Python's head size, for files that hold directions only
_TYPES = {
    "eeg": "", "scp": "", "ref": "", "fid": "fiducial",
    **dict.fromkeys(("pol", "pgr", "icr", "meg", "com", "ctr"), "not EEG"),
}  # fmt: skip


def read_elp(path: Path) -> Points:
    """Read lines of `[type] [label] θ φ [radius]`. The median radius becomes 95 mm."""
    text = read_text(path)
    if "%N" in text and "//" in text:
        raise InputError(f"{path} is a Polhemus probe file, not BESA's: save x, y, z as a table")
    lines = [(number, line.split()) for number, line in enumerate(text.split("\n"), start=1)]
    # A lone word is the count of the electrodes, or the reference's label.
    lines = [(n, words) for n, words in lines if len(words) > 1 and words[0][0] not in "#%"]
    kinds = [_TYPES.get(words[0].lower()) for _, words in lines]
    rows = [words[kind is not None :] for (_, words), kind in zip(lines, kinds, strict=True)]
    is_numbered = all(len(row) > 2 for row in rows) and is_numbering([row[0] for row in rows])

    names, angles = [], []
    for (number, words), row in zip(lines, rows, strict=True):
        has_label = is_numbered or len(row) == 4 or not is_number(row[0])
        values = [parse_number(word.replace(",", ".")) for word in row[has_label:]]
        if None in values or len(values) not in (0, 2, 3):
            raise InputError(f"{path}, line {number}: expected [type] [label] theta phi [radius]")
        names.append(row[0] if has_label else words[0] if words[0].lower() == "ref" else "")
        angles.append([*(values or [np.nan, np.nan]), np.nan][:3])
    theta, phi, radius = np.array(angles, dtype=float).reshape(-1, 3).T
    scale = radius / np.median(radius[radius > 0]) if (radius > 0).any() else radius
    positions = _on_sphere(theta, phi) * np.where(scale > 0, scale, 1)[:, None]
    return Points(names, positions, [kind or "" for kind in kinds])


def is_theta_phi(table: Table) -> bool:
    """Tell a table whose header names angles and no Cartesian coordinates."""
    return table.column("theta") is not None and table.column("x") is None


def read_theta_phi(table: Table) -> Points:
    """Read a table with a name, `Theta` and `Phi` in each row."""
    theta, phi = table.column("theta"), table.column("phi")
    if theta is None or phi is None:
        raise InputError(f"{table.path} has a column theta, but none for phi")
    name = table.column("name", "label", "site", "channel") or 0
    names = table.texts(None if name in (theta, phi) else name)
    return Points(names, _on_sphere(*table.numbers([theta, phi]).T))


def _on_sphere(theta: Array, phi: Array) -> Array:
    """θ is counted from the vertex, negative on the left, and φ from the line of the ears."""
    theta, phi = np.radians(theta), np.radians(phi)
    directions = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    return SPHERE_RADIUS * np.column_stack(directions)
