"""Tagged tetrahedral meshes in Gmsh's formats 2.2 and 4.1, text or binary."""

import contextlib
import io
import mmap
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np

from repro.arrays import Array
from repro.common.files.guard import check_file, parsing
from repro.common.files.limits import check_limit
from repro.common.files.volumes import head_scale
from repro.errors import InputError
from repro.forward.head.tissues import MAX_TAG

MAX_COUNTS = {"Nodes": 2_000_000, "Elements": 10_000_000}


def read_gmsh(path: Path) -> tuple[Array, Array, Array]:
    """Return nodes (n, 3) in mm, tetrahedra (m, 4) and their tags. Surfaces are ignored."""
    check_file(path)
    # meshio prints its remarks on tags that it skips.
    with parsing(path, "a Gmsh mesh"), contextlib.redirect_stderr(io.StringIO()):
        _check_sections(path)
        mesh = _read_mesh(path)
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


def _read_mesh(path: Path) -> meshio.Mesh:
    """Read the mesh, also if it has entities of no physical group, on which meshio fails."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        data.seek(data.find(b"$MeshFormat"))
        data.readline()
        version, binary, size = data.readline().split()
        start, end = data.find(b"$Entities"), data.find(b"$EndEntities")
        if version != b"4.1" or start < 0:
            return meshio.gmsh.read(path)
        section = data[data.find(b"\n", start) + 1 : end]
        groups = dict(_physical_tags(section, binary != b"0", "Q" if size == b"8" else "I"))
        if all(groups.values()):
            return meshio.gmsh.read(path)
        with tempfile.TemporaryDirectory() as folder:
            with (copy := Path(folder) / "head.msh").open("wb") as out:
                out.write(data[:start])
                out.write(data[data.find(b"\n", end) + 1 :])
            mesh = meshio.gmsh.read(copy)
    mesh.cell_data["gmsh:physical"] = [
        np.full(len(entities), groups.get((block.dim, entities[0]), 0) if len(entities) else 0)
        for block, entities in zip(mesh.cells, mesh.cell_data["gmsh:geometrical"], strict=True)
    ]
    return mesh


def _physical_tags(
    section: bytes, is_binary: bool, count_code: str
) -> Iterator[tuple[tuple[int, int], int]]:
    """Yield each entity's dimension and number, with its first physical tag or else 0."""
    stream, words = io.BytesIO(section), iter(section.split())

    def take(code: str, count: int = 1) -> list[float]:
        if is_binary:
            layout = f"={count}{code}"
            return list(struct.unpack(layout, stream.read(struct.calcsize(layout))))
        return [float(next(words)) for _ in range(count)]

    def take_list() -> list[float]:
        return take("i", int(take(count_code)[0]))

    for dimension, n_entities in enumerate(take(count_code, 4)):
        for _ in range(int(n_entities)):
            number = int(take("i")[0])
            take("d", 6 if dimension else 3)
            yield (dimension, number), int([*take_list(), 0][0])
            if dimension:
                take_list()  # the entities that bound it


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
