"""The arrays that a MATLAB v5 to v7 file declares, also inside a struct, where SciPy sees none."""

import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

_COMPRESSED = 15
_CELL, _STRUCT, _CHAR, _LAST_NUMERIC = 1, 2, 4, 15  # classes of array
_CHUNK = 1 << 16

Shapes = Iterator[tuple[str, tuple[int, ...]]]


def variables(path: Path) -> Iterator[tuple[int, Shapes]]:
    """Yield each variable's unpacked size in bytes, and its numeric arrays' names and shapes.

    A cell of matrices counts as one array (rows, 1, columns), after the first of them.
    """
    with path.open("rb") as file:
        order = {b"IM": "<", b"MI": ">"}[file.read(128)[126:]]
        while tag := file.read(8):
            kind, size = struct.unpack(f"{order}II", tag)
            end = file.tell() + size
            stream = _Stream(file, order, kind == _COMPRESSED)
            size = stream.integers(8)[1] if kind == _COMPRESSED else size
            yield size, _arrays(stream)
            file.seek(end)


class _Stream:
    """One variable's bytes, read forward only, so that what is skipped is never held."""

    def __init__(self, file: IO[bytes], order: str, is_packed: bool) -> None:
        self.file, self.order, self.at = file, order, 0
        self.inflater = zlib.decompressobj() if is_packed else None

    def read(self, count: int) -> bytes:
        if count > 16 * _CHUNK:
            raise ValueError("too long for a header")
        self.at += count
        if self.inflater is None:
            return self.file.read(count)
        data = b""
        while len(data) < count:
            packed = self.inflater.unconsumed_tail or self.file.read(_CHUNK)
            data += (part := self.inflater.decompress(packed, count - len(data)))
            if not part and (self.inflater.eof or not packed):
                raise EOFError
        return data

    def integers(self, n_bytes: int) -> tuple[int, ...]:
        return struct.unpack(f"{self.order}{n_bytes // 4}I", self.read(n_bytes))

    def element(self) -> bytes:
        if short := self.integers(4)[0] >> 16:  # up to four bytes share the tag
            return self.read(4)[:short]
        (size,) = self.integers(4)
        return self.read(size + -size % 8)[:size]

    def header(self) -> tuple[int, tuple[int, ...], str]:
        """Return the class, the shape and the name of the array that starts here."""
        kind = self.integers(16)[2] & 0xFF
        if kind > _LAST_NUMERIC:  # functions and objects are laid out otherwise
            return kind, (), ""
        sizes = self.element()
        shape = struct.unpack(f"{self.order}{len(sizes) // 4}I", sizes)
        return kind, shape, self.element().decode("latin-1")

    def children(self, count: int) -> Iterator[int]:
        """Stop at the start of each of `count` arrays that is not empty, and yield its number."""
        end = self.at
        for number in range(count):
            while self.at < end:
                self.read(min(end - self.at, 16 * _CHUNK))
            size = self.integers(8)[1]
            end = self.at + size
            if size:
                yield number


def _arrays(stream: _Stream, field: str | None = None) -> Shapes:
    kind, shape, name = stream.header()
    if kind == _STRUCT and field is None and math.prod(shape) == 1:
        (width,) = struct.unpack(f"{stream.order}I", stream.element())
        names = stream.element().decode("latin-1")
        for number in stream.children(len(names) // max(width, 1)):
            yield from _arrays(stream, names[number * width :][:width].partition("\0")[0])
    elif kind == _CELL:
        for _ in stream.children(math.prod(shape)):
            kind, shape, _name = stream.header()
            if math.prod(shape) > 1:
                if kind > _CHAR and len(shape) == 2:
                    yield field or name, (shape[0], 1, shape[1])
                break
    elif _CHAR < kind <= _LAST_NUMERIC:
        yield field or name, shape
