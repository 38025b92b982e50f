"""What each release offered is still there. Additions are free."""

import dataclasses
import inspect
import json
import runpy
from pathlib import Path

import click
import pytest
import yaml

import repro
from repro.cli import main
from repro.inverse.image.methods import METHODS as IMAGE_METHODS
from repro_bench.command import RECORDED, SUITES
from repro_pipeline.config.resolve import Config, resolve
from repro_pipeline.experiments.kinds import KINDS
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.figures.catalogue import DRAWINGS
from repro_pipeline.files import CONFIG, ROOT

SURFACES = {
    file.parent.name: yaml.safe_load(file.read_text())
    for file in sorted(Path(__file__).parent.glob("*/surface.yaml"))
}


@pytest.fixture(params=SURFACES)
def surface(request):
    return SURFACES[request.param]


def metrics_of(surface):
    return [f"{row}/{name}" for row, names in surface["metrics"].items() for name in names]


def lost(released, present):
    return sorted(set(released) - set(present))


def test_python_names(surface):
    assert lost(surface["python"], [name for name in repro.__all__ if hasattr(repro, name)]) == []
    assert issubclass(repro.InputError, ValueError)


@pytest.mark.parametrize(("name", "needed"), [("Estimate", 6), ("Source", 3)])
def test_records_keep_their_fields_in_order(surface, name, needed):
    record, released = getattr(repro, name), surface["fields"][name]
    assert [field.name for field in dataclasses.fields(record)][: len(released)] == released
    inspect.signature(record).bind(*range(needed))


def test_estimate_takes_every_argument_and_needs_no_new_one(surface):
    signature = inspect.signature(repro.estimate)
    signature.bind(**dict.fromkeys(surface["estimate"]))
    assert signature.bind("gain", "data").arguments == {"gain": "gain", "data": "data"}


@pytest.mark.parametrize("name", SURFACES["a9bfe92"]["commands"])
def test_commands_keep_their_options_and_need_no_new_one(surface, name):
    released = surface["commands"][name]
    options = {
        flag if isinstance(option, click.Option) else "ARGUMENT": option
        for option in main.get_command(None, name).params
        for flag in option.opts
    }
    assert lost(released, options) == []
    for flag, was in released.items():
        option = options[flag]
        assert (0 if getattr(option, "is_flag", False) else option.nargs) == was["values"], flag
        assert option.multiple or not was.get("multiple"), flag
        for choice in was.get("choices", []):
            option.type.convert(choice, option, None)
    needed = [options[flag] for flag, was in released.items() if was.get("required")]
    assert [flag for flag, x in options.items() if x.required and x not in needed] == []


@pytest.mark.parametrize("kind", SURFACES["a9bfe92"]["config_keys"])
def test_config_keys(surface, kind):
    keys = runpy.run_path(str(ROOT / "docs/generate.py"))["_keys"]
    section = Config if kind == "Top level" else KINDS[kind]
    assert (
        lost(surface["config_keys"][kind], [row[0].strip("`") for row in keys(section, "")]) == []
    )


def test_benchmark_suites(surface):
    assert lost(surface["commands"]["bench"]["ARGUMENT"]["choices"], [*SUITES, *RECORDED]) == []


def test_image_methods(surface):
    assert lost(surface["commands"]["reconstruct"]["--method"]["choices"], IMAGE_METHODS) == []


def test_what_version_0_2_adds():
    inspect.signature(repro.estimate).bind("gain", "data", mirrored=True, minus="standard")
    inspect.signature(repro.Estimate.save).bind("self", "folder", force=True)
    for method in (repro.Estimate.to_dipole, repro.Estimate.to_stc):
        inspect.signature(method).bind("self")
    options = {option.opts[0]: option for option in main.get_command(None, "estimate").params}
    assert options["--mirrored"].is_flag and options["--data"].multiple and "--minus" in options
    readings = ["uge-mean", "ec-mean", "ec-mean-shrink", "uge-shrink", "ec-shrink"]
    assert lost(readings, IMAGE_METHODS) == []
    assert lost(["readings", "sensors"], DRAWINGS) == []
    powers = [f"exp{name}-power" for name in ("2a", "2b", "2c", "2-depth", "3")]
    assert lost(["exp3-sensors", "exp3-recording", *powers], resolve()["experiments"]) == []


def test_drawings(surface):
    assert lost(surface["drawings"], DRAWINGS) == []


def test_metric_names_of_the_full_build(surface):
    assert lost(metrics_of(surface), read_metrics(CONFIG / "baselines/full.csv")) == []


def test_a_build_has_every_metric_claim_and_figure(surface, quick):
    assert lost(metrics_of(surface), read_metrics(quick / "metrics.csv")) == []
    claims = json.loads((quick / "claims.json").read_text())
    assert lost(surface["claims"], [claim["id"] for claim in claims]) == []
    assert [lost(surface["claim_fields"], claim) for claim in claims] == [[]] * len(claims)
    assert lost(surface["figures"], [file.stem for file in quick.glob("figures/*.png")]) == []
