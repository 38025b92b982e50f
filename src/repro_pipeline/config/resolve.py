"""Lay the defaults, the quick preset, a user's file and single settings into one typed config."""

import itertools
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from repro.errors import InputError, nearest, unknown
from repro_pipeline.config.nested import Nested, difference, lower_keys, merged, with_value
from repro_pipeline.config.validation import validated
from repro_pipeline.config.yaml_file import parse_yaml, read_yaml
from repro_pipeline.experiments.claims import Claim
from repro_pipeline.experiments.kinds import KINDS
from repro_pipeline.experiments.schema import Name, Section, one_of
from repro_pipeline.figures.catalogue import DRAWINGS
from repro_pipeline.files import CONFIG

CONFIG_FORMAT = 1
MAX_SWEEP = 1000


class FigureConfig(Section):
    """A figure that draws on one or more experiments."""

    draw: Annotated[str, one_of("drawing", DRAWINGS)] = Field(description=", ".join(DRAWINGS) + ".")
    experiments: list[str] = Field(min_length=1, description="In the order of the panels.")


class Config(Section):
    """The top level."""

    format_version: int = Field(CONFIG_FORMAT, ge=1, description="Of the config format.")
    seed: int = Field(ge=0, lt=2**63, description="Every random stream derives from it and a name.")
    experiments: dict[Name, dict[str, Any]] = Field(description="By name.")
    figures: dict[Name, FigureConfig]


def resolve(
    user: Nested | None = None,
    *,
    quick: bool = False,
    settings: Sequence[str] = (),
    chosen: Sequence[str] = (),
) -> Nested:
    """Return the checked config. A setting that names no experiment applies to those `chosen`."""
    config = merged(read_config(CONFIG), read_config(CONFIG / "quick.yaml") if quick else {})
    config = _top_level(merged(config, user or {}))
    known = config["experiments"]
    config["experiments"] = {name: _checked(name, _extended(name, known), known) for name in known}
    for setting in settings:
        config = _apply(config, setting, chosen)
    config = _top_level(config)
    known = config["experiments"]
    config["experiments"] = {name: _checked(name, values, known) for name, values in known.items()}
    for name, figure in config["figures"].items():
        for experiment in select(config, figure["experiments"]):
            if known[experiment]["kind"] not in DRAWINGS[figure["draw"]].kinds:
                raise InputError(f"figures.{name}: '{figure['draw']}' cannot draw {experiment}")
    return config


def read_config(path: Path) -> Nested:
    """Read a config, with the experiments/ folder beside a config.yaml, or one experiment."""
    path = path / "config.yaml" if path.is_dir() else path
    values = _read_mapping(path)
    if "kind" in values or "extends" in values:
        values = {"experiments": {path.stem.lower(): values}}
    if path.name == "config.yaml":
        files = sorted(path.parent.glob("experiments/[!.]*.y*ml"), key=lambda file: file.stem)
        values = merged(
            {"experiments": {file.stem.lower(): _read_mapping(file) for file in files}}, values
        )
    return values


def read_changes(path: Path | None, *, quick: bool = False) -> Nested:
    """Read a user's config. Of a folder from `repro init`, only the edits count.

    A size that an earlier release wrote there is no edit, so the `quick` preset shrinks it too.
    """
    if path is None:
        return {}
    if not (_folder_of(path) or path).joinpath("experiments").is_dir():
        return read_config(path)
    edits = difference(read_config(path), read_config(CONFIG))
    return difference(edits, read_config(CONFIG / "released_sizes.yaml")) if quick else edits


def read_claims(config_path: Path | None = None) -> list[Nested]:
    """Read the claims.yaml beside a user's config.yaml, or else the packaged one."""
    path = (_folder_of(config_path) or CONFIG) / "claims.yaml"
    path = path if path.exists() else CONFIG / "claims.yaml"
    claims = read_yaml(path)
    if not isinstance(claims, list):
        raise InputError(f"{path} must hold a list of claims")
    return [validated(Claim, claim, f"claims.{number}") for number, claim in enumerate(claims)]


def select(config: Nested, names: Sequence[str]) -> list[str]:
    """Return the experiments that `names` ask for; none or `all` is every one."""
    for name in names:
        if name not in (*config["experiments"], "all"):
            raise unknown("experiment", name, [*config["experiments"], "all"])
    return list(config["experiments"] if "all" in names or not names else dict.fromkeys(names))


def variants(name: str, experiment: Nested) -> dict[str, Nested]:
    """Return each point of the sweep by its label; without a sweep, the experiment under ''."""
    sweep, points = experiment["sweep"], {}
    if math.prod(map(len, sweep.values())) > MAX_SWEEP:
        raise InputError(f"{name}.sweep has more than {MAX_SWEEP} points")
    for values in itertools.product(*sweep.values()):
        point: Nested = experiment | {"sweep": {}}
        for key, value in zip(sweep, values, strict=True):
            point = with_value(point, key, value)
        label = ";".join(
            f"{key}={value}".replace(" ", "") for key, value in zip(sweep, values, strict=True)
        )
        points[label] = validated(KINDS[experiment["kind"]], point, name)
    return points


def _folder_of(path: Path | None) -> Path | None:
    if path is None or path.is_dir():
        return path
    return path.parent if path.name == "config.yaml" else None


def _top_level(values: Nested) -> Nested:
    if isinstance(version := values.get("format_version"), int) and version > CONFIG_FORMAT:
        raise InputError(f"the config has format_version {version}: upgrade repro")
    return validated(Config, values, "")


def _read_mapping(path: Path) -> Nested:
    values = read_yaml(path) or {}
    if not isinstance(values, dict):
        raise InputError(f"{path} must hold keys and values, such as 'seed: 1'")
    return lower_keys(values)


def _extended(name: str, known: Nested, seen: tuple[str, ...] = ()) -> Nested:
    values = dict(known[name])
    if (parent := values.pop("extends", None)) is None:
        return values
    if str(parent) not in known:
        raise InputError(f"{name}.extends: {unknown('experiment', str(parent), known)}")
    if parent in seen:
        raise InputError(f"{name}.extends leads back to itself")
    return merged(_extended(parent, known, (*seen, name)), values)


def _checked(name: str, values: Nested, known: Nested) -> Nested:
    if name == "all":
        raise InputError("an experiment cannot be called 'all'")
    if "kind" not in values:
        other = nearest(name, set(known) - {name})
        raise InputError(
            f"unknown experiment '{name}': did you mean '{other}'? A new one needs `kind`"
        )
    if str(values["kind"]) not in KINDS:
        raise InputError(f"{name}.kind: {unknown('kind', str(values['kind']), KINDS)}")
    experiment = validated(KINDS[values["kind"]], values, name)
    variants(name, experiment)
    return experiment


def _apply(config: Nested, setting: str, chosen: Sequence[str]) -> Nested:
    key, equals, text = setting.partition("=")
    if not (key and equals):
        raise InputError(f"--set needs key=value, not '{setting}'")
    key, value = key.strip().lower(), lower_keys(parse_yaml(text, f"--set {key}"))
    first, known = key.partition(".")[0], config["experiments"]
    owners = [name for name in select(config, chosen) if first in known[name]]
    if first in Config.model_fields:
        keys = [key]
    elif first in known:
        keys = [f"experiments.{key}"]
    elif owners:
        keys = [f"experiments.{name}.{key}" for name in owners]
    else:
        valid = [
            *Config.model_fields,
            *known,
            *(k for name in select(config, chosen) for k in known[name]),
        ]
        raise InputError(
            f"unknown key '{key}': did you mean '{nearest(first, valid)}{key[len(first) :]}'?"
        )
    for full in keys:
        config = with_value(config, full, value)
    return config
