"""Text tables of numbers whose rows or columns may be named after channels."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files.numerals import is_number, parse_number
from repro.common.files.table import Row, Table, read_table, split_unit
from repro.errors import InputError
from repro_tools.formats.channel_names import kinds_by_name
from repro_tools.formats.units import VOLTS, unit_of

_TIME_TITLE = re.compile(r"(?:times?|latency|t)(?:(?: in)?[\s_/(\[]+(\w+)[)\]]?)?", re.IGNORECASE)
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3, "milliseconds": 1e-3}
_TIME_UNIT = re.compile(rf"(?<![a-z])({'|'.join(_SECONDS)})\W*$", re.IGNORECASE)
_CORNER_TITLES = ("", "channel", "channels", "name", "label", "electrode")
_COUNTER_TITLES = ("", "index", "sample")


@dataclass(frozen=True)
class ChannelTable:
    """`values` has a row for each of `names`, if there are any, and a column for each time.

    `unit` is the commonest that the titles state, and `factors` take each row to it. `times` are in
    seconds if `has_time_unit`. `empty` are the titles of channels that have no values.
    """

    values: Array
    names: tuple[str, ...] | None = None
    times: Array | None = None
    unit: str | None = None
    factors: Array | None = None
    has_time_unit: bool = False
    empty: tuple[str, ...] = ()


def read_channel_table(path: Path) -> ChannelTable:
    """Read a table with names down its first column, names across its header, or no names."""
    table = _with_time_title(read_table(path))
    titles = [*(table.header or ()), *table.rows[0].cells]
    stated = any(match and match[1] for match in map(_TIME_TITLE.fullmatch, titles))
    return replace(_from_table(table), has_time_unit=stated)


def _with_time_title(table: Table) -> Table:
    """Call the first column or row "time" if it alone rises in even steps, as no EEG does."""
    first, *rest = table.rows
    title, *others = titles = table.header or first.cells
    if is_number(title) or any(map(_TIME_TITLE.fullmatch, titles)) or kinds_by_name([title])[0]:
        return table
    if table.header:
        lines = table.texts(0), table.texts(1)
    else:
        lines = others, list(rest[0].cells[1:] if rest else ())
    step, beside = (_even_step(line, table.decimal) for line in lines)
    unit = _TIME_UNIT.search(unicodedata.normalize("NFKC", title))
    if not step or beside or (step == 1 and not unit):  # the last counts samples
        return table
    titles = (f"time ({unit[1]})" if unit else "time", *others)
    if table.header:
        return replace(table, header=titles)
    return replace(table, rows=(Row(first.line, titles), *rest))


def _even_step(cells: list[str], decimal: str) -> float | None:
    steps = np.diff(np.array([parse_number(cell, decimal) for cell in cells], dtype=float))
    return float(steps.mean()) if len(steps) >= 5 and np.ptp(steps) < steps.mean() / 2 else None


def _from_table(table: Table) -> ChannelTable:
    first, *rest = table.rows
    if not any(is_number(row.cells[0]) for row in table.rows[-2:]) and table.column("time") is None:
        return _by_row(table)
    if table.header is None and rest and _is_header(first):  # channels that are numbered
        table = replace(table, header=first.cells, rows=tuple(rest))
    if table.header is None or len(table.header) == 1:
        return ChannelTable(table.numbers())
    return _by_column(table, table.header)


def _is_header(row: Row) -> bool:
    return bool(_TIME_TITLE.fullmatch(row.cells[0])) or _counts_up(row.cells[not row.cells[0] :])


def _counts_up(titles: tuple[str, ...]) -> bool:
    """Tell the numbers that pandas gives to columns without names."""
    return len(titles) > 3 and titles == tuple(map(str, range(len(titles))))


def _seconds(table: Table, title: str) -> float | None:
    """Return the length of the unit of a time column, or None for any other title."""
    match = _TIME_TITLE.fullmatch(title)
    if match is None:
        return None
    unit = (match[1] or "s").lower()
    if unit not in _SECONDS:
        raise InputError(f"{table.path}: the unit of '{title}' is unknown: use s or ms")
    return _SECONDS[unit]


def _by_row(table: Table) -> ChannelTable:
    values = table.numbers(range(1, table.width))
    names = tuple(row.cells[0] for row in table.rows)
    unit = _seconds(table, names[0])
    if unit is None and names[0].lower() not in _CORNER_TITLES:
        return _named(values, names)
    return _named(values[1:], names[1:], values[0] * (unit or 1.0))


def _by_column(table: Table, header: tuple[str, ...]) -> ChannelTable:
    for row in table.rows:
        if len(row.cells) > len(header):
            raise InputError(
                f"{table.path}, line {row.line}: {len(row.cells)} cells under {len(header)} titles"
            )
    times, kept, empty = None, [], []
    for column, title in enumerate(header):
        unit = _seconds(table, title)
        has_numbers = any(is_number(table.text(row, column)) for row in table.rows)
        if unit is not None:
            times = unit * table.numbers([column])[:, 0]
        elif has_numbers and title.lower() not in _COUNTER_TITLES:
            kept.append(column)
        elif title.lower() not in _COUNTER_TITLES and (
            kinds_by_name([title]) == ["eeg"] or not any(table.texts(column))
        ):
            empty.append(title)
    named = _named(table.numbers(kept).T, tuple(header[column] for column in kept), times)
    return replace(named, empty=tuple(empty))


def _named(values: Array, titles: tuple[str, ...], times: Array | None = None) -> ChannelTable:
    if _counts_up(titles) and times is None:
        return ChannelTable(values)
    split = [split_unit(unicodedata.normalize("NFKC", title)) for title in titles]
    units = [unit_of(text) for _, text in split]
    if not (counts := Counter(unit for unit in units if unit)):
        return ChannelTable(values, titles, times)
    ((usual, _),) = counts.most_common(1)
    factors = np.array([VOLTS[unit or usual] / VOLTS[usual] for unit in units])
    names = (name if u else title for title, (name, _), u in zip(titles, split, units, strict=True))
    return ChannelTable(values, tuple(names), times, usual, factors)
