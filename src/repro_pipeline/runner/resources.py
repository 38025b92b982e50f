"""Generous estimates of what a job needs, for a cluster's scheduler."""

from typing import NamedTuple

from repro.inverse.own import is_own
from repro_pipeline.config.nested import Nested

# For figures and tables.
LIGHT = {"mem_mb": 2000, "runtime": 15}


class Needs(NamedTuple):
    """Megabytes beyond the libraries', and the expected seconds, by which long jobs start first."""

    megabytes: float
    seconds: float

    @property
    def mem_mb(self) -> int:
        """The memory to ask for."""
        return int(700 + self.megabytes)

    @property
    def runtime(self) -> int:
        """The limit in minutes."""
        return 5 + int(3 * self.seconds / 60)


def lead_field(model: Nested) -> Needs:
    """For the finite elements of a disk or a head."""
    nodes = model.get("n_nodes", 0)
    mesh = 0.015 * nodes + 0.01 * max(model.get("forward_rings", 0), model.get("rings", 0)) ** 2
    return Needs(_gain_megabytes(model) + mesh, 30 + 1e-3 * nodes)


def holding_draws(experiment: Nested, n_draws: int | None = None) -> Needs:
    """For simulating or scoring `n_draws`; by default, all of them."""
    draws = n_draws or _n_draws(experiment)
    model, pixels = experiment.get("model", {}), _pixels(experiment)
    positions, at_once = model.get("n_positions", 0), min(draws, experiment["draws_per_job"])
    megabytes = pixels * (1e-3 + 3e-5 * draws) + 2e-5 * positions * at_once
    seconds = 1e-3 * draws * (1 + positions / 100 + pixels / 1000)
    return Needs(_gain_megabytes(model) + megabytes, seconds)


def estimating(experiment: Nested, method: str, n_draws: int) -> Needs:
    """For one method on `n_draws`."""
    base = holding_draws(experiment, n_draws)
    if is_own(method):  # of which nothing is known
        each = 60.0 if "cases" in experiment else 2.0
        return Needs(base.megabytes + 3000, base.seconds + n_draws * each)
    if "cases" in experiment:
        steps = max(case[method].get("windows", 100) for case in experiment["cases"].values())
        each = 2e-7 * _pixels(experiment) * steps
    elif method == "uge-bayes":
        each = 0.5 * len(experiment["sources"])
    elif len(experiment["sources"]) > 2:
        each = 30
    else:
        each = 2e-8 * experiment["model"]["n_positions"] ** 2 if method == "uge" else 0
    return Needs(base.megabytes, base.seconds + n_draws * each)


def wrong_heads(experiment: Nested) -> Needs:
    """For solving each placement in each head."""
    one, blocks = lead_field(experiment["model"]), 1 + experiment["random_repeats"] / 16
    draws = holding_draws(experiment)
    megabytes = one.megabytes + draws.megabytes + 0.5 * _n_draws(experiment)
    return Needs(megabytes, one.seconds * (1 + blocks * len(experiment["data_heads"]) / 5))


def study(experiment: Nested) -> Needs:
    """For a job that draws, estimates and counts."""
    model, repeats = experiment.get("model", {}), experiment["repeats"]
    positions = model.get("n_positions", 0)
    megabytes = 2e-4 * repeats * positions + 1e-3 * experiment.get("samples", 0)
    return Needs(_gain_megabytes(model) + megabytes, repeats * (0.05 + 1e-7 * positions**2))


def _n_draws(experiment: Nested) -> int:
    each = experiment["repeats"] + experiment.get("random_repeats", 0)
    return int(each * (len(experiment.get("data_heads", [])) or 1))


def _gain_megabytes(model: Nested) -> float:
    return float(2e-4 * model.get("n_positions", 0) * model.get("n_sensors", 128))


def _pixels(experiment: Nested) -> int:
    return int(max((case["size"] ** 2 for case in experiment.get("cases", {}).values()), default=0))
