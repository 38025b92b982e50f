"""The few numbers of each experiment that a reader wants first."""

import re
from collections.abc import Mapping

from repro.inverse.own import is_own
from repro_pipeline.report.text import Table

Cells = dict[tuple[str, str], dict[str, float]]

_SOURCE_COLUMNS = {"dle": "DLE", "emd": "EMD", "dipole_error": "dipole error"}
_INTERVALS = "medians over the draws"
_PLAIN = {
    "depth": {
        "upper_half_probability": "near half",
        "lower_half_probability": "far half",
        "mean_gap": "mean gap to UGE",
    },
    "snr": {
        "crossing_snr": "SNR where fewest and most sensors cross",
        "fewest_over_most_lead": "best lead of the fewest over the most",
        "fewer_sensors_lead": "of any over a larger array",
        "mean_gap": "mean gap to UGE",
    },
}


def headline_tables(experiment: str, kind: str, metrics: Mapping[str, float]) -> list[Table]:
    """Return the summary of one experiment. Every number is a row of metrics.csv."""
    cells: Cells = {}
    for key, value in metrics.items():
        name, case, method, metric = key.split("/")
        if name == experiment:
            cells.setdefault((case, method), {})[metric] = value
    if kind == "images":
        return [
            _medians(f"{experiment}: {_INTERVALS}", cells, {"relative_error": "relative error"})
        ]
    heads = ", ".join(
        dict.fromkeys(x.partition(";")[0] for x, method in cells if method == "model")
    )
    if kind in ("disk", "head"):
        where = f"head: {heads}, in mm" if kind == "head" else "in radii"
        digits = ".1f" if kind == "head" else ".3f"
        return [_medians(f"{experiment} ({where}): {_INTERVALS}", cells, _SOURCE_COLUMNS, digits)]
    if kind == "sensors":
        return [_by_cap(f"{experiment} (head: {heads}): share found, measured (predicted)", cells)]
    if columns := _PLAIN.get(kind):
        rows = [
            [*key, *(f"{values[name]:.3g}" if name in values else "" for name in columns)]
            for key, values in cells.items()
            if not columns.keys().isdisjoint(values)
        ]
        return [Table(experiment, ["case", "method", *columns.values()], rows)]
    rows = [
        [case, name, f"{x:.5g}"]
        for (case, _), values in cells.items()
        for name, x in values.items()
    ]
    return [Table(experiment, ["case", "metric", "value"], rows)]


def _medians(title: str, cells: Cells, columns: dict[str, str], digits: str = ".3f") -> Table:
    def cell(case: str, values: dict[str, float], name: str) -> str:
        median, low, high = (
            format(values[f"{name}_{end}"], digits) for end in ("median", "low", "high")
        )
        n_draws = values.get("n_draws", cells.get((case, "data"), {}).get("n_draws"))
        return f"{median} (one draw)" if n_draws == 1 else f"{median} ({low}–{high})"

    rows = [
        [case, _label(method, values), *(cell(case, values, name) for name in columns)]
        for (case, method), values in cells.items()
        if all(f"{name}_median" in values for name in columns)
    ]
    return Table(
        title, ["case", "method", *(f"{x} (95 % interval)" for x in columns.values())], rows
    )


def _by_cap(title: str, cells: Cells) -> Table:
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (case, method), values in cells.items():
        for name, rate in values.items():
            if method == "uge" and (found := re.fullmatch(r"m(\d+)_[a-z]+(.+)_rate", name)):
                text = f"{rate:.2f} ({cells[case, 'predicted'][name]:.2f})"
                rows.setdefault((case, found[2]), {})[f"{found[1]} electrodes"] = text
    caps = list(dict.fromkeys(cap for row in rows.values() for cap in row))
    lines = [[*key, *(row.get(cap, "") for cap in caps)] for key, row in rows.items()]
    return Table(title, ["case", "noise in µV, or SNR", *caps], lines)


def _label(method: str, values: dict[str, float]) -> str:
    notes = []
    if is_own(method):
        notes.append("user's")
    elif method == "uge-bayes":
        notes.append("ours")
    if "n_draws" in values:
        notes.append(f"{values['n_draws']:g} draws")
    return f"{method} ({', '.join(notes)})" if notes else method
