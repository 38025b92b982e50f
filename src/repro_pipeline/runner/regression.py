"""Compare metrics with their committed baselines."""

import math
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from pydantic import Field

from repro.errors import InputError, unknown
from repro.inverse.image.methods import METHODS as IMAGE_METHODS
from repro.inverse.methods import METHODS as SOURCE_METHODS
from repro.inverse.own import is_own
from repro_pipeline.config.nested import Nested
from repro_pipeline.config.resolve import read_config, resolve
from repro_pipeline.config.validation import validated
from repro_pipeline.config.yaml_file import read_yaml
from repro_pipeline.experiments.metrics_table import write_metrics
from repro_pipeline.experiments.schema import Section
from repro_pipeline.files import CONFIG
from repro_pipeline.runner.selection import RECORD

Metrics = Mapping[str, float]


class Tolerance(Section):
    """A metric may move by `absolute + relative * |baseline|`, up or down."""

    metrics: list[str]
    absolute: float = Field(0.0, ge=0)
    relative: float = Field(0.0, ge=0)
    reason: str = Field(min_length=1)


def read_tolerances(folder: Path | None = None) -> list[Nested]:
    """Read the folder's rules, or the packaged ones. The first that matches a metric applies."""
    own = folder and (folder / "tolerances.yaml").exists()
    rules = read_yaml((folder if folder and own else CONFIG / "baselines") / "tolerances.yaml")
    return [validated(Tolerance, rule, f"tolerances.{k}") for k, rule in enumerate(rules or [])]


def compare(metrics: Metrics, baselines: Metrics, tolerances: list[Nested]) -> list[str]:
    """Return a line for each metric that has moved, is missing, is not a number or is new."""
    moves = [
        f"{key}: {metrics[key]:.6g} has no baseline" for key in metrics if key not in baselines
    ]
    for key, expected in baselines.items():
        rule = next((r for r in tolerances if any(fnmatchcase(key, p) for p in r["metrics"])), None)
        if rule is None:
            raise InputError(f"no tolerance matches the metric {key}")
        allowed = rule["absolute"] + rule["relative"] * abs(expected)
        if key not in metrics:
            moves.append(f"{key}: missing, baseline {expected:.6g}")
        elif not abs(metrics[key] - expected) <= allowed:  # true for NaN too
            moves.append(
                f"{key}: {expected:.6g} -> {metrics[key]:.6g}, "
                f"allowed ±{allowed:.2g} ({rule['reason']})"
            )
    return moves


def update(file: Path, baselines: Metrics, metrics: Metrics, names: Sequence[str]) -> None:
    """Replace the baselines of these experiments, and keep the others'."""
    if absent := [name for name in names if not only(metrics, [name])]:
        raise InputError(f"these results hold no {absent[0]}, so its baselines cannot be updated")
    if broken := [key for key, value in metrics.items() if not math.isfinite(value)]:
        raise InputError(f"{broken[0]} is not a number, so it cannot be a baseline")
    merged = {key: x for key, x in baselines.items() if _experiment(key) not in names} | dict(
        metrics
    )
    write_metrics(
        file, {key: float(f"{merged[key]:.7g}") for key in sorted(merged, key=_experiment)}
    )


def only(metrics: Metrics, names: Sequence[str]) -> dict[str, float]:
    """Return the metrics of these experiments."""
    return {key: value for key, value in metrics.items() if _experiment(key) in names}


def left_out(results: Path, baselines: Metrics) -> dict[str, list[str]]:
    """Return, by experiment, the methods that have baselines but that its config did not list."""
    built, known = _recorded_config(results).get("experiments", {}), IMAGE_METHODS | SOURCE_METHODS
    absent: dict[str, list[str]] = {}
    for name, method in dict.fromkeys(tuple(key.split("/")[::2]) for key in baselines):
        if method in known and method not in built.get(name, {}).get("methods", known):
            absent.setdefault(name, []).append(method)
    return absent


def comparable(metrics: Metrics, absent: Mapping[str, list[str]]) -> dict[str, float]:
    """Drop the rows of a user's own methods, and all that may depend on the `absent` ones.

    That is their rows, differences from them, and rates, some of which rank the methods present.
    """

    def is_kept(name: str, _case: str, method: str, metric: str) -> bool:
        if is_own(method):
            return False
        return not any(
            method == other or f"_minus_{other}_" in metric or metric.endswith("_rate")
            for other in absent.get(name, [])
        )

    return {key: value for key, value in metrics.items() if is_kept(*key.split("/"))}


def scope(results: Path, asked: Sequence[str], metrics: Metrics, baselines: Metrics) -> list[str]:
    """Return the experiments to check: those asked for, or those that the build meant to hold."""
    known = list(dict.fromkeys(map(_experiment, [*baselines, *metrics])))
    for name in asked:
        if name not in (*known, "all"):
            raise unknown("experiment", name, known)
    built = list(_recorded_config(results).get("experiments", []))
    return known if "all" in asked else list(asked) or built or known


def preset_of(results: Path) -> str:
    """Say which preset the build is nearer to, by the number of settings that it shares."""
    built = _recorded_config(results).get("experiments")
    if not built:
        raise InputError(f"{results} does not say how it was built: add --preset quick or full")

    def shared(quick: bool) -> int:
        preset = resolve(quick=quick)["experiments"]
        return sum(
            preset.get(name, {}).get(key) == x for name in built for key, x in built[name].items()
        )

    return "quick" if shared(True) > shared(False) else "full"


def _recorded_config(results: Path) -> Nested:
    return read_config(results / RECORD) if (results / RECORD).exists() else {}


def _experiment(key: str) -> str:
    return key.partition("/")[0]
