"""A table, and how it is written for a terminal or in Markdown."""

from typing import NamedTuple


class Table(NamedTuple):
    """Cells that are text already."""

    title: str
    header: list[str]
    rows: list[list[str]]


def aligned(table: Table) -> str:
    """Return the table in padded columns."""
    lines = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def markdown(table: Table) -> str:
    """Return the table under its title."""
    lines = [table.header, ["---"] * len(table.header), *table.rows]
    body = "\n".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
    )
    return f"{table.title}\n\n{body}".lstrip()
