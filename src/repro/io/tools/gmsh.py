"""Tagged tetrahedral meshes in Gmsh's formats 2.2 and 4.1, text or binary."""

import contextlib
import io
import mmap
import struct
from pathlib import Path

import meshio
import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.forward.head.tissues import MAX_TAG
from repro.io.guard import check_file, parsing
from repro.io.limits import check_limit
from repro.io.tools.volumes import head_scale

MAX_COUNTS = {"Nodes": 2_000_000, "Elements": 10_000_000}


def read_gmsh(path: Path) -> tuple[Array, Array, Array]:
    """Return nodes (n, 3) in mm, tetrahedra (m, 4) and their tags. Surfaces are ignored."""
    check_file(path)
    # meshio prints its remarks on tags that it skips.
    with parsing(path, "a Gmsh mesh"), contextlib.redirect_stderr(io.StringIO()):
        _check_sections(path)
        mesh = meshio.gmsh.read(path)
    solids = [index for index, block in enumerate(mesh.cells) if block.dim == 3]
    others = sorted({mesh.cells[index].type for index in solids} - {"tetra"})
    if others or not solids:
        found = f"{' and '.join(others)} elements" if others else "no volume elements"
        raise InputError(f"{path} has {found}, but a mesh of linear tetrahedra is needed")
    elements = np.concatenate([mesh.cells[index].data for index in solids], dtype=np.int32)
    if elements.min() < 0 or not np.isfinite(mesh.points).all():
        raise InputError(f"{path} is damaged: a node is missing or has no finite position")

    # Without physical groups, Gmsh tags each element only by its geometric volume.
    for kind in ("gmsh:physical", "gmsh:geometrical"):
        if kind in mesh.cell_data:
            tags = np.concatenate([mesh.cell_data[kind][index] for index in solids])
            if len(tags) != len(elements) or tags.min() < 0 or tags.max() > MAX_TAG:
                raise InputError(f"{path}: every tetrahedron needs a tag from 0 to {MAX_TAG}")
            if tags.any():
                return mesh.points * head_scale(path, np.ptp(mesh.points, axis=0)), elements, tags
    raise InputError(f"{path} has no tissue tags on its tetrahedra")


def _check_sections(path: Path) -> None:
    """Refuse a mesh that is too large or cut off, from its section headers alone."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:

        def enter(section: str) -> None:
            start = data.find(f"${section}".encode())
            if start < 0:
                raise InputError(f"{path} is cut off or is not a Gmsh mesh: it has no ${section}")
            data.seek(start)
            data.readline()

        enter("MeshFormat")
        version, binary, size = data.readline().split()
        for section, limit in MAX_COUNTS.items():
            enter(section)
            if version.startswith(b"2"):
                count = int(data.readline())
            elif binary == b"0":
                count = int(data.readline().split()[1])
            else:
                count = struct.unpack("2Q" if size == b"8" else "2I", data.read(2 * int(size)))[1]
            check_limit(count, limit, f"{section.lower()} in {path}")
            enter(f"End{section}")
