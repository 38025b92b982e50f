"""What a build is asked for, in the terms of the rules' wildcards."""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from itertools import accumulate, pairwise
from typing import Any, Self

from repro_pipeline.config.nested import Nested

# The resolved config of the experiments in metrics.csv.
RECORD = "resolved.yaml"


def short_hash(values: Any) -> str:
    """Name plain values in a file name."""
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()[:8]


def file_stem(method: str) -> str:
    """Name a method in a file name. Not every file system takes a colon, or tells case apart."""
    if ":" not in method:
        return method
    readable = re.sub(r"\W", "-", method, flags=re.ASCII)[:60]
    return f"{readable}-{short_hash(method)}"


@dataclass(frozen=True)
class Point:
    """An experiment, or one point of its sweep.

    `model` names its lead field, if it has one, and `head_files` sums up a subject's files.
    `modules` names the code of each method, as `code_hash` takes it.
    """

    experiment: str
    label: str
    config: Nested
    model: str | None
    head_files: str | None
    modules: dict[str, list[str]]

    @property
    def stem(self) -> str:
        """The value of the wildcard {experiment}."""
        return f"{self.experiment}.{short_hash(self.label)}" if self.label else self.experiment

    def batches(self, method: str) -> dict[int, int]:
        """Map the first draw of each of a method's jobs to the draw after its last."""
        counts = [self.config["repeats"], self.config.get("random_repeats", 0)]
        ends = list(accumulate(counts * (len(self.config.get("data_heads", [])) or 1), initial=0))
        per_job = self.config["draws_per_job"]
        most = self.config.get("fewer_draws", {}).get(method.lower())  # keys are lower case
        runs = [range(*case)[:most] for case in pairwise(ends)] if most else [range(ends[-1])]
        return {first: min(first + per_job, run.stop) for run in runs for first in run[::per_job]}


@dataclass(frozen=True)
class Selection:
    """The experiments `chosen`, their figures, and the `points` of every one in metrics.csv.

    `working_folder` is where the user's own methods are looked for and run.
    """

    config: Nested
    claims: list[Nested]
    chosen: list[str]
    figures: dict[str, Nested]
    points: dict[str, Point]
    working_folder: str

    def to_json(self) -> str:
        """Return text, which Snakemake's config passes on unchanged."""
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        """Undo `to_json`."""
        values = json.loads(text)
        return cls(**values | {"points": {k: Point(**x) for k, x in values["points"].items()}})

    def targets(self) -> list[str]:
        """Return the files asked for. Only a build of everything ends in a report."""
        figures = [f"figures/{name}.{end}" for name in self.figures for end in ("png", "pdf")]
        if len(self.chosen) < len(self.config["experiments"]):
            return [*figures, "metrics.csv", RECORD]
        return [*figures, "metrics.csv", RECORD, "claims.json", "report.html"]

    def own(self, files: Iterable[str]) -> list[str]:
        """Return those of a results folder's files that belong to the chosen experiments."""
        targets = set(self.targets())
        names = {*self.chosen, *(p.model for name in self.chosen for p in self.sweep(name))}
        return [
            file
            for file in files
            if file in targets
            or (not file.startswith("figures/") and re.split(r"[./]", f"{file}.")[1] in names)
        ]

    def sweep(self, experiment: str) -> list[Point]:
        """Return the points of one experiment."""
        return [point for point in self.points.values() if point.experiment == experiment]

    def user_of(self, model: str) -> Point:
        """Return a point that has this lead field."""
        return next(point for point in self.points.values() if point.model == model)

    def digest(self, experiment: str) -> str:
        """Sum up all that decides an experiment's metrics, but for the code."""
        points = [asdict(point) for point in self.sweep(experiment)]
        return short_hash(json.dumps([self.config["seed"], points]))

    def tabulated(self) -> Nested:
        """Return the config of the experiments in metrics.csv."""
        names = {point.experiment for point in self.points.values()}
        held = {name: x for name, x in self.config["experiments"].items() if name in names}
        return self.config | {"experiments": held}

    def panels(self, figure: str) -> list[tuple[str, Point]]:
        """Return the title and point of each panel. Most drawings show a sweep's first point."""
        points = [self.sweep(name) for name in self.figures[figure]["experiments"]]
        if self.figures[figure]["draw"] == "sweep":
            return [(point.label, point) for sweep in points for point in sweep]
        titled = ((point.config["title"] or point.experiment, point) for point, *_ in points)
        return [(f"{title} ({p.label})" if p.label else title, p) for title, p in titled]
