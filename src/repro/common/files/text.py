"""Text files as editors and spreadsheets save them."""

import codecs
import re
from pathlib import Path

from repro.common.files.guard import check_file
from repro.common.files.limits import MAX_TEXT_BYTES, check_bytes
from repro.errors import InputError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# The signs that have the same byte in Windows's code pages 1250 to 1258, such as µ, ° and ±.
_SAME_SIGNS = b"\x85\x91\x92\x93\x94\x95\x96\x97\xa0\xa7\xa9\xab\xae\xb0\xb1\xb5\xb7\xbb"
_OTHER_SIGN = re.compile(b"[^\x00-\x7f" + _SAME_SIGNS + b"]")
# In "(µV)", the μ of DOS and of the Greek, Japanese, Chinese and Korean code pages.
_MICRO = re.compile(rb"(?<=[(\[])(?:\xe6|\xec|\x83\xca|\xa6\xcc|\xa3\x67|\xa5\xec)(?=V[)\]])")
_WESTERN = {0xDC00 + b: bytes([b]).decode("cp1252", "backslashreplace") for b in range(128, 256)}


def read_text(path: Path, exact: bool = False) -> str:
    """Return the text of a file in Unicode or a Windows code page, with "\\n" as the line end.

    A letter that depends on the code page is read as Western European, or refused if `exact`.
    At worst that misspells a channel's name: the numbers are the same in every code page.
    """
    check_file(path)
    check_bytes(path, path.stat().st_size, MAX_TEXT_BYTES)
    raw = path.read_bytes()
    encoding = _encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8" or b"\0" in raw:
            raise InputError(f"{path} is cut off or is not a text file") from None
        text = _from_code_page(path, _MICRO.sub(b"\xb5", raw), exact)
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    # Ctrl-Z ends the files of some DOS-era exporters.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _from_code_page(path: Path, raw: bytes, exact: bool) -> str:
    if exact and (found := _OTHER_SIGN.search(raw)):
        raise InputError(
            f"{path}, line {len(raw[: found.end()].splitlines())}: byte 0x{found[0].hex()} is not "
            "UTF-8, and its meaning depends on the code page: save the file with the UTF-8 encoding"
        )
    return raw.decode(errors="surrogateescape").translate(_WESTERN)  # what is UTF-8 stays so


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
