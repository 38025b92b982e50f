"""metrics.csv: one number per row, keyed here as experiment/case/method/metric."""

import csv
import io
import math
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from repro.common.files.atomic import write_text
from repro.common.files.text import read_text
from repro.errors import InputError

COLUMNS = ["experiment", "case", "method", "metric", "value"]


def metric_key(*cells: str) -> str:
    """Join the cells. A user's name can hold no slash, and cannot start a spreadsheet formula."""
    escaped = (
        quote(cell[:1]) + cell[1:] if cell.startswith(tuple("=+@\t\r")) else cell for cell in cells
    )
    return "/".join(
        ("%2D" + cell[1:] if cell[:1] == "-" else cell).replace("/", "%2F") for cell in escaped
    )


def write_metrics(path: Path, metrics: Mapping[str, float]) -> None:
    """Write the table atomically, with ten significant digits."""
    text = io.StringIO()
    rows = ([*key.split("/"), f"{value:.10g}"] for key, value in metrics.items())
    csv.writer(text, lineterminator="\n").writerows([COLUMNS, *rows])
    write_text(path, text.getvalue())


def read_metrics(path: Path) -> dict[str, float]:
    """Read the table. An empty value is NaN."""
    header, *rows = csv.reader(io.StringIO(read_text(path)))
    if header != COLUMNS:
        raise InputError(f"{path} must start with the line {','.join(COLUMNS)}, as repro writes it")
    metrics = {}
    for line, row in enumerate(rows, 2):
        try:
            if any(row):
                experiment, case, method, metric, value = row
                metrics[f"{experiment}/{case}/{method}/{metric}"] = float(value or math.nan)
        except ValueError:
            raise InputError(f"{path}, line {line}: expected four names and a number") from None
    return metrics
