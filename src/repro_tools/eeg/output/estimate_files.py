"""An estimate as estimate.json and estimate.h5, and a group's amplitudes as people.csv."""

import csv
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files import hdf5
from repro.common.files.atomic import write_text
from repro.common.files.format_version import FORMAT_VERSION
from repro.inverse.result import Estimate, Source
from repro.version import __version__
from repro_tools.eeg.output.sentences import printable
from repro_tools.formats.inputs import LeadField

PEOPLE_HEADER = "person,trials"


def write_json(path: Path, result: Estimate, lead: LeadField, settings: Mapping[str, Any]) -> None:
    """Write the sources first, and the maps, which are long, last and on a line each."""
    document = {
        "format_version": FORMAT_VERSION,
        "package_version": __version__,
        **_summary(result, lead),
        "sources": [_source(source, lead) for source in result.sources],
        "settings": settings,
        "info": result.info,
        "epoch_times": result.epoch_times,
        "score": result.score,
        "probability": result.probability,
    }
    write_text(path, _laid_out(_plain(document)) + "\n")


def write_hdf5(path: Path, result: Estimate, lead: LeadField, settings: Mapping[str, Any]) -> None:
    """Write the same as `write_json`, and the positions that the maps belong to."""
    tree = {
        **_summary(result, lead),
        "sources": {str(k): _source(source, lead) for k, source in enumerate(result.sources)},
        "info": json.dumps(_plain(result.info), allow_nan=False),
        "score": result.score,
        "probability": result.probability,
        "positions": lead.positions,
        "grid_index": lead.grid_index,
        "channels": result.info["channels"],
        "times": result.info["times"],
        "epoch_times": result.epoch_times,
    }
    hdf5.save(path, tree, config=settings, seed=settings.get("seed"))


def write_people(path: Path, result: Estimate, lead: LeadField) -> None:
    """Write a row for each person, with each dipole's mean moment over the window."""
    people = result.info["people"]
    unit, factor = ("_nAm", 1e9) if lead.is_si else ("", 1.0)
    counts = ["trials_subtracted"] if len(people[0]["n_trials"]) > 1 else []
    sources = [f"source_{number}{unit}" for number in range(1, len(result.sources) + 1)]
    text = io.StringIO()
    text.write(",".join([PEOPLE_HEADER, *counts, *sources, "stands_out"]) + "\n")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    for person in people:
        name = printable(person["name"])
        if name.lstrip().startswith(tuple("=+-@")):  # a spreadsheet would run it
            name = f"'{name}"
        amplitudes = [factor * amplitude for amplitude in person["amplitudes"]]
        writer.writerow([name, *person["n_trials"], *amplitudes, int(bool(person["stands_out"]))])
    write_text(path, text.getvalue())


def _summary(result: Estimate, lead: LeadField) -> dict[str, Any]:
    return {
        "method": result.method,
        "units": {"position": "mm", "moment": "A*m" if lead.is_si else "arbitrary", "time": "s"},
        "frame": result.frame,
        "goodness_of_fit": result.goodness_of_fit,
        "scale": result.scale,
    }


def _source(source: Source, lead: LeadField) -> dict[str, Any]:
    fields = {
        "index": source.index,
        "position": source.position,
        "mni": source.mni,
        "label": source.label,
        "areas": source.areas,
        "moment": source.moment,
        "region": source.region,
        "time_course": source.time_course,
    }
    if lead.grid_index is not None:
        fields["grid_index"] = lead.grid_index[source.index]
    return fields


def _laid_out(value: Any, indent: str = "") -> str:
    """Return JSON with a line for each key, but one line for a whole array."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{json.dumps(k)}: {_laid_out(item, inner)}" for k, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | str):
        lines = [inner + _laid_out(item, inner) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)


def _plain(value: Any) -> Any:
    """Return what strict JSON can hold: an infinite diagnostic becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not np.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value
