import struct

import pytest

from repro_tools.formats.programs.gmsh import read_gmsh

# A surface of no physical group, and volumes 1 and 2 of the groups 7 and 5: codes and values.
BOX = ("6d", *[0] * 6)
SAVE_ALL = {
    "Entities": [
        ("4Q", 0, 0, 1, 2),
        *[("i", 1), BOX, ("2Q", 0, 0)],
        *[("i", 1), BOX, ("QiQi", 1, 7, 1, 1)],
        *[("i", 2), BOX, ("QiQ", 1, 5, 0)],
    ],
    "Nodes": [
        ("4Q", 1, 5, 1, 5),
        ("3iQ5Q", 3, 1, 0, 5, 1, 2, 3, 4, 5),
        ("15d", 0, 0, 0, 90, 0, 0, 0, 90, 0, 0, 0, 90, 0, 0, -90),
    ],
    "Elements": [
        ("4Q", 3, 3, 1, 3),
        ("3iQ4Q", 2, 1, 2, 1, 1, 1, 2, 3),
        ("3iQ5Q", 3, 1, 4, 1, 2, 1, 2, 3, 4),
        ("3iQ5Q", 3, 2, 4, 1, 3, 1, 2, 3, 5),
    ],
}


@pytest.mark.parametrize("binary", [False, True])
def test_entities_of_no_physical_group(tmp_path, binary):
    def encode(codes, *values):
        text = " ".join(map(str, values)) + "\n"
        return struct.pack(f"={codes}", *values) if binary else text.encode()

    content = b"$MeshFormat\n4.1 %d 8\n%b$EndMeshFormat\n" % (binary, b"\1\0\0\0\n" * binary)
    for name, rows in SAVE_ALL.items():
        body = b"".join(encode(*row) for row in rows) + b"\n" * binary
        content += f"${name}\n".encode() + body + f"$End{name}\n".encode()
    (tmp_path / "a.msh").write_bytes(content)
    _, elements, tags = read_gmsh(tmp_path / "a.msh")
    assert (elements.tolist(), tags.tolist()) == ([[0, 1, 2, 3], [0, 1, 2, 4]], [7, 5])
