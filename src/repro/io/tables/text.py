"""Text files as editors and spreadsheets save them."""

import codecs
from pathlib import Path

from repro.errors import InputError
from repro.io.guard import check_file
from repro.io.limits import MAX_TEXT_BYTES, check_bytes

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """Return the text of a UTF-8, UTF-16 or UTF-32 file, with "\\n" as the line end."""
    check_file(path)
    check_bytes(path, path.stat().st_size, MAX_TEXT_BYTES)
    raw = path.read_bytes()
    encoding = _encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or b"\0" in raw:
            raise InputError(f"{path} is cut off or is not a text file") from None
        line = len(raw[: error.start + 1].splitlines())
        raise InputError(
            f"{path}, line {line}: byte 0x{raw[error.start]:02x} is not UTF-8, and its meaning "
            "depends on the code page: save the file with the UTF-8 encoding"
        ) from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    # Ctrl-Z ends the files of some DOS-era exporters.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # UTF-16 without a mark shows as a zero in every second byte of Latin text.
    even, odd = raw[0:2000:2], raw[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) and 10 * low.count(0) < len(low):
            return encoding
    return "utf-8"
