# What all rules share. Each runs the script of its own name, which takes the inputs and outputs
# in the rule's order. Snakemake reruns it when its `settings` or its `code` change.

import re
import sys

from repro_pipeline.figures.catalogue import DRAWINGS
from repro_pipeline.files import PACKAGE, SCRIPTS
from repro_pipeline.runner import resources
from repro_pipeline.runner.code_hash import code_hash
from repro_pipeline.runner.selection import file_stem

PYTHON, LAUNCH = sys.executable, PACKAGE / "runner/launch.py"
SEED, WORKING_FOLDER = selection.config["seed"], selection.working_folder
config["captions"] = {name: DRAWINGS[x["draw"]].caption for name, x in selection.figures.items()}


wildcard_constraints:
    # A point of a sweep has a hash after the experiment's name.
    experiment=r"[\w-]+(\.[0-9a-f]{8})?",
    case=r"[\w-]+",
    method=r"[\w-]+",
    model=r"[0-9a-f]{8}",
    first_draw=r"\d+",


def run(script):
    """Not the script directive, which starts slowly and fails on a path with a space."""
    return (
        "printf '%s\\n' {params.settings:q} {params.code:q} | "
        "{PYTHON:q} -I -S {LAUNCH:q} {SCRIPTS:q}/"
        + script
        + " {log:q} {SEED} {WORKING_FOLDER:q} {output:q} -- {input:q}"
        " > {log:q} 2>&1"
    )


def code_of(script, *, and_method=False):
    """Hash the script and all that it imports. Snakemake itself sees no edit to the package."""

    def hashes(wildcards):
        method = point_of(wildcards).modules[method_name(wildcards)] if and_method else []
        return {name: code_hash(name) for name in [script, *method]}

    return hashes


def needs(estimate):
    """A job's resources, from a function of its wildcards that returns `Needs`."""
    return {
        "mem_mb": lambda wildcards: estimate(wildcards).mem_mb,
        "runtime": lambda wildcards: estimate(wildcards).runtime,
    }


def point_of(wildcards):
    return selection.points[wildcards.experiment]


def config_of(wildcards):
    return point_of(wildcards).config


def pick(values, *keys):
    return {key: values[key] for key in keys}


def method_order(wildcards):
    """Scores depend on it, but Snakemake compares inputs as a set."""
    return config_of(wildcards)["methods"]


def method_name(wildcards):
    """The wildcard {method} is a part of a file name, where `module:function` cannot stand."""
    return next(x for x in config_of(wildcards)["methods"] if file_stem(x) == wildcards.method)


def draws_of(wildcards):
    """The first draw of an estimating job, and the one after its last."""
    return [int(wildcards.first_draw), batches_of(wildcards)[int(wildcards.first_draw)]]


def batches_of(wildcards):
    return point_of(wildcards).batches(method_name(wildcards))


def estimates_in(folder):
    """Return an input function that lists every method's files."""
    return lambda wildcards: [
        f"{folder.format(**wildcards)}/{file_stem(method)}.{first_draw}.h5"
        for method in method_order(wildcards)
        for first_draw in point_of(wildcards).batches(method)
    ]


def estimating_needs(wildcards):
    first, stop = draws_of(wildcards)
    return resources.estimating(config_of(wildcards), method_name(wildcards), stop - first)


def data_needs(wildcards):
    return resources.holding_draws(config_of(wildcards))


def study_settings(wildcards):
    """A study draws, estimates and counts in one job, as its draws are too many to store."""
    values = {k: x for k, x in config_of(wildcards).items() if k not in ("kind", "title", "sweep")}
    if "model" in values:
        values["model"] = pick(values["model"], "n_sensors", "n_positions", "max_radius", "rings")
    return {"seed": SEED} | values


def study_needs(wildcards):
    return resources.study(config_of(wildcards))


def scores_of(point):
    kind = point.config["kind"]
    if kind == "images":
        return [f"scores/{point.stem}/{case}.h5" for case in point.config["cases"]]
    return [f"scores/{point.stem}.h5" if point.model else f"scores/{point.stem}.{kind}.h5"]


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def with_data_heads(has):
    """A wildcard constraint that admits the experiments with wrong heads, or those without."""
    return any_of(k for k, x in selection.points.items() if bool(x.config.get("data_heads")) == has)


def figures_of(family):
    """A wildcard constraint that admits the figures of one module of `repro_pipeline.figures`."""
    return any_of(k for k, x in selection.figures.items() if DRAWINGS[x["draw"]].family == family)


def figure_files():
    png = report("figures/{figure}.png", caption="../report/figure.rst", category="Figures")
    return [png, "figures/{figure}.pdf"]


def scores_drawn(wildcards):
    return [file for _, point in selection.panels(wildcards.figure) for file in scores_of(point)]


def figure_settings(wildcards):
    titles = [title for title, p in selection.panels(wildcards.figure) for _ in scores_of(p)]
    return selection.figures[wildcards.figure] | {"titles": titles}
