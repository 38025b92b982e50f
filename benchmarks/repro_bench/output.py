"""A suite's rows as a table, and as a plot of error against time."""

import itertools
import math
from textwrap import fill

import matplotlib as mpl
from matplotlib.figure import Figure

from repro.common import style
from repro_bench.table import Row
from repro_pipeline.report.text import Table


def as_table(suite: str, rows: list[Row]) -> Table:
    """`time ratio` is over the first row of the same task."""
    extras = list(dict.fromkeys(key for row in rows for key in row.extra))
    first = {row.task: row.seconds for row in reversed(rows)}
    cells = [
        [row.task, row.method, *map(_cell, (row.seconds, row.seconds / first[row.task], row.error))]
        + [_cell(row.extra.get(key, "")) for key in extras]
        for row in rows
    ]
    return Table(
        suite, ["task", "method", "seconds", "time ratio", rows[0].error_name, *extras], cells
    )


def error_against_time(rows: list[Row]) -> Figure:
    """One panel per task. Ours are filled. A suite without errors is stacked in order."""
    if error_name := rows[0].error_name:
        rows = [row for row in rows if math.isfinite(row.error)] or rows
    tasks, methods = (
        list(dict.fromkeys(getattr(row, key) for row in rows)) for key in ("task", "method")
    )
    n_columns = min(len(tasks), 2 if len(tasks) == 4 else 3)
    n_rows = math.ceil(len(tasks) / n_columns)
    figure = style.new_figure(0.3 + 0.2 * math.ceil(len(methods) / 3) + 2.1 * n_rows)
    axes = figure.subplots(n_rows, n_columns, squeeze=False, sharex=True).ravel()
    colours = itertools.cycle(mpl.color_sequences["tab10"])
    looks = dict(zip(methods, zip(itertools.cycle("os^DvP<X"), colours), strict=False))
    handles = {}
    for task, ax in zip(tasks, axes, strict=False):
        for place, row in enumerate(row for row in rows if row.task == task):
            marker, colour = looks[row.method]
            height, filling = row.error if error_name else place, "full" if row.ours else "none"
            (handles[row.method],) = ax.plot(
                row.seconds, height, marker, color=colour, fillstyle=filling, clip_on=False
            )
            if "error_low" in row.extra:
                interval = [row.extra["error_low"], row.extra["error_high"]]
                ax.plot([row.seconds] * 2, interval, color=colour, linewidth=0.8)
        ax.set(xscale="log", xlabel="Seconds", ylabel=error_name, title=fill(task, 84 // n_columns))
        ax.set_ylim((0, 1.1 * ax.get_ylim()[1]) if error_name else (-0.5, place + 0.5))
        ax.tick_params(labelbottom=True, left=bool(error_name), labelleft=bool(error_name))
        ax.grid(alpha=0.25, axis="both" if error_name else "x")
        style.plain_log_ticks(ax.xaxis)
    decades = [math.log10(row.seconds) for row in rows]
    axes[0].set_xlim(10 ** math.floor(min(decades)), 10 ** math.ceil(max(decades)))
    for ax in axes[len(tasks) :]:
        ax.set_axis_off()
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=3)
    return figure


def _cell(value: float | str) -> str:
    if isinstance(value, str):
        return value
    return "" if math.isnan(value) else f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"
