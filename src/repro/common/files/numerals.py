"""Numbers as people write them in tables."""

import re

_MISSING = frozenset({"n/a", "na", "#n/a"})
_TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u00a0": None, "\u202f": None})
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+\.\d*"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d*"),
}
_SUMMARY = re.compile(
    r"(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt|mean|average|median|count):?",
    re.IGNORECASE,
)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def parse_number(cell: str, decimal: str = ".") -> float | None:
    """Return the value of `cell` under this decimal mark: NaN for "n/a", None for other text."""
    text = cell.translate(_TYPOGRAPHY)
    if text.lower() in _MISSING:
        return float("nan")
    other = "," if decimal == "." else "."
    if _GROUPED[decimal].fullmatch(text):
        text = text.replace(other, "")
    if other in text or "_" in text:  # float() would take the label "1_2" for 12
        return None
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def is_number(cell: str) -> bool:
    """Tell whether `cell` is a number under either decimal mark."""
    return parse_number(cell) is not None or parse_number(cell, ",") is not None


def is_numbering(cells: list[str]) -> bool:
    """Tell whether the cells are rising whole numbers, as those that count rows are."""
    return all(cell.isdecimal() for cell in cells) and sorted(set(cells), key=int) == cells


def is_summary(cell: str) -> bool:
    """Tell the label of a row in which a spreadsheet sums up the others."""
    return _SUMMARY.fullmatch(cell) is not None


def may_be_thousands(cell: str) -> bool:
    """Tell whether the comma in `cell` could as well group thousands, as in "1,234"."""
    return _THOUSANDS.fullmatch(cell) is not None
