"""The sizes that a FIF file declares, read without its values, which may be compressed."""

import gzip
import struct
from pathlib import Path

from mne.io.constants import FIFF

from repro.common.files.limits import MAX_CHANNELS, check_bytes, check_limit

_HEADER = struct.Struct(">iiii")  # a tag's kind, type, size, and the place of the next
_COUNTS = (FIFF.FIFF_NCHAN, FIFF.FIFF_MNE_COV_DIM)


def check_tags(path: Path) -> None:
    """Refuse too many channels or unpacked bytes. A damaged file is for its reader to describe."""
    check_bytes(path, path.stat().st_size)
    with gzip.open(path) if path.suffix.lower() == ".gz" else path.open("rb") as file:
        while len(header := file.read(_HEADER.size)) == _HEADER.size:
            kind, _, size, following = _HEADER.unpack(header)
            if size < 0 or following != FIFF.FIFFV_NEXT_SEQ:
                return
            check_bytes(path, end := file.tell() + size)
            if kind in _COUNTS:
                check_limit(int.from_bytes(file.read(4)), MAX_CHANNELS, f"channels in {path}")
            file.seek(end)
