"""Does `uge-bayes` count the sources right, and do its regions hold them as often as they say?"""

import math
import re
import time
import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

import repro
from repro.arrays import Array
from repro.metrics.localisation import match
from repro.seeds import stream
from repro_bench import heads, meg
from repro_bench.heads import HeadModel
from repro_bench.simulated_recordings import Kind, Simulated, is_deep, simulate
from repro_bench.table import Row, timed
from repro_pipeline.experiments.intervals import median_interval, rate_interval
from repro_pipeline.experiments.sources.recording import N_BASELINE, N_WINDOW

COUNTS = (0, 1, 2, 3)
DRAWS_PER_COUNT = 26
OUTCOMES = ("none", "focal", "bilateral", "widespread")
SKULLS_AND_CAPS = (
    (0.5, "each"),
    (2, "each"),
    (0.7, "cap"),
    (1.4, "each"),
    (2, "cap"),
    (0.5, "cap"),
)

# The head that is inverted, and the one that makes the data, in the first one's frame.
Pair = tuple[HeadModel, HeadModel]


class Condition(NamedTuple):
    """One row of the table. Its draws take turns among the `pairs`."""

    name: str
    pairs: Callable[[], list[Pair]]
    head_error: str
    kind: Kind


class Trial(NamedTuple):
    """One draw. `errors` and `covered` are per true source, `places` and `radii` per found one.

    `is_warned` tells of a warning that the response is, or may be, bilateral or widespread.
    """

    seconds: float
    errors: Array
    covered: Array
    places: Array = np.empty((0, 3))
    radii: Array = np.empty(0)
    converged: bool = True
    outcome: str = "none"
    is_warned: bool = False


def run(quick: bool, seed: int, head: Path | None = None) -> Iterator[Row]:
    """Yield each condition's rows. A quick run has the first of each shape."""
    chosen = conditions(quick, seed, head)
    if quick:
        shapes = [each.kind.shape for each in chosen]
        chosen = [chosen[shapes.index(shape)] for shape in dict.fromkeys(shapes)]
    for condition in chosen:
        if condition.kind.shape == "dipoles":
            yield from by_count(condition.name, partial(trial, condition, seed=seed), quick)
        else:
            draws = range(1 if quick else len(COUNTS) * DRAWS_PER_COUNT)
            yield not_focal(condition, [trial(condition, 1, k, seed) for k in draws])


def by_count(task: str, draw: Callable[[int, int], Trial], quick: bool) -> Iterator[Row]:
    """Yield a row for each true number of sources, and one for all: `draw(n_sources, number)`."""
    numbers = range(1 if quick else DRAWS_PER_COUNT)
    trials = {f"N = {n}": [draw(n, k) for k in numbers] for n in COUNTS}
    trials["all"] = [each for group in trials.values() for each in group]
    yield from (summary(task, name, group) for name, group in trials.items())


def conditions(quick: bool, seed: int, other: Path | None) -> list[Condition]:
    """Return the rows. Without an `other` head, bent copies of the template stand in for one."""
    assumed = partial(heads.assumed_head, quick=quick, seed=seed)

    @cache
    def actual(folder: Path | None) -> HeadModel:
        return heads.subject(folder, quick).actual(stream(seed, "exact"), n_positions=20_000)

    def exact() -> list[Pair]:
        return [(assumed(None), actual(None))]

    @cache
    def own() -> list[Pair]:
        subject, rng = heads.subject(None, quick), stream(seed, "own")
        return [(assumed(None), subject.actual(rng, *errors)) for errors in SKULLS_AND_CAPS]

    @cache
    def foreign(inverted: Path | None, true: Path | None) -> list[Pair]:
        if other is None:
            subject, rng = heads.subject(None, quick), stream(seed, "strangers")
            return [(assumed(None), subject.stranger(rng, 20_000)) for _ in range(6)]
        return [(assumed(inverted), actual(true).seen_from(assumed(inverted)))]

    @cache
    def helmets() -> list[Pair]:
        inverted, rng = meg.assumed(), stream(seed, "helmets")
        return [(inverted, meg.actual(rng)) for _ in range(6)]

    def either() -> list[Pair]:
        return foreign(None, other) + foreign(other, None)

    name = "Other heads" if other is None else other.resolve().name
    on_template, noisy = partial(foreign, None, other), Kind(20, background=True)
    reverse = Condition(
        f"The template on {name}", partial(foreign, other, None), "template", Kind()
    )
    return [
        Condition("The exact model", exact, "none", Kind()),
        Condition("Background activity", exact, "none", noisy),
        Condition("Skull and electrodes wrong", own, "individual", Kind()),
        Condition(f"{name} on the template", on_template, "template", Kind()),
        *([reverse] if other else []),
        Condition("Another head, patches", either, "template", Kind(patches=True)),
        Condition("Another head, two bad channels", either, "template", Kind(n_bad=2)),
        Condition("Another head, background", either, "template", noisy),
        Condition("A bilateral pair", on_template, "template", noisy._replace(shape="pair")),
        Condition("Widespread activity", on_template, "template", noisy._replace(shape="sheet")),
        Condition("MEG, head and sensors off", helmets, "individual", Kind()),
        Condition("MEG, three bad channels", helmets, "individual", Kind(n_bad=3)),
    ]


def drawn(
    condition: Condition, n_sources: int, number: int, seed: int
) -> tuple[HeadModel, Simulated]:
    """Return the head to invert, and the data of one draw."""
    pairs = condition.pairs()
    assumed, actual = pairs[number % DRAWS_PER_COUNT * len(pairs) // DRAWS_PER_COUNT]
    rng = stream(seed, "calibration", condition.name, n_sources, number)
    return assumed, simulate(actual, condition.kind, n_sources, rng)


def trial(condition: Condition, n_sources: int, number: int, seed: int) -> Trial:
    """Make one draw, and score it."""
    assumed, (truth, data, std, _) = drawn(condition, n_sources, number, seed)
    estimate = partial(repro.estimate, assumed.gain, data, noise_std=std)
    if condition.kind.background:
        spans = (0, N_BASELINE - 1), (N_BASELINE, N_BASELINE + N_WINDOW - 1)
        estimate = partial(repro.estimate, assumed.gain, data, baseline=spans[0], window=spans[1])
    options = {"positions": assumed.positions, "channels": assumed.channels}
    return scored(partial(estimate, head_error=condition.head_error, **options), truth)


def scored(estimate: Callable[..., repro.Estimate], truth: Array) -> Trial:
    """Run `estimate` as `uge-bayes` with `auto`, and judge it by the true positions (n, 3).

    A source that it misses is judged against the nearest one found, or else is uncovered.
    """
    with warnings.catch_warnings(action="ignore"):
        found, seconds = timed(
            partial(estimate, method="uge-bayes", n_sources="auto"), time.process_time
        )
    grid, info = np.asarray(found.positions), found.info
    places = np.array([source.position for source in found.sources]).reshape(-1, 3)
    regions = [np.asarray(source.region) for source in found.sources]
    radii = np.array(
        [np.linalg.norm(grid[region] - places[j], axis=1).max() for j, region in enumerate(regions)]
    )
    errors, covered = np.full(len(truth), np.inf), np.zeros(len(truth), bool)
    if len(truth) and regions:
        order, errors = match(truth, places)
        nearest = KDTree(grid).query(truth)[1]
        covered = np.array([k in regions[j] for k, j in zip(nearest, order, strict=True)])
    is_warned = any(re.search("bilateral|widespread", text) for text in info["warnings"])
    return Trial(
        seconds, errors, covered, places, radii, info["converged"], info["outcome"], is_warned
    )


def summary(task: str, name: str, trials: list[Trial]) -> Row:
    """Pool the trials, with 95 % intervals. Those on coverage take the sources as independent."""
    errors = np.concatenate([each.errors for each in trials])
    radii = np.concatenate([each.radii for each in trials])
    extra: dict[str, float | str] = {
        "draws": len(trials),
        "count_right": _share([len(each.places) == len(each.errors) for each in trials]),
        "too_many": float(np.mean([len(each.places) > len(each.errors) for each in trials])),
        "coverage": _share([held for each in trials for held in each.covered]),
        "median_radius": float(np.median(radii)) if len(radii) else math.nan,
        "converged": float(np.mean([each.converged for each in trials])),
        "one_called_focal": _share([x.outcome == "focal" for x in trials if len(x.errors) == 1]),
    }
    error = math.nan
    if len(errors):
        error, low, high = median_interval(errors)
        extra["error_interval"] = f"{low:.1f} to {high:.1f}"
    seconds = float(np.median([each.seconds for each in trials]))
    return Row(task, name, True, seconds, error, "median error (mm)", extra)


def not_focal(condition: Condition, trials: list[Trial]) -> Row:
    """Add how often a pair or a sheet passes for one source with no warning, and for a deep one."""
    row, head = summary(condition.name, "all", trials), condition.pairs()[0][0]
    if condition.kind.shape == "sheet":  # no count is right
        del row.extra["count_right"], row.extra["too_many"]
    lone = np.array([len(each.places) == 1 and not each.is_warned for each in trials])
    deep = np.array([is_deep(head, each.places).any() for each in trials])
    row.extra["lone_deep_unwarned"] = _share(list(lone & deep))
    row.extra["lone_unwarned"] = _share(list(lone))
    for outcome in OUTCOMES:
        row.extra[outcome] = float(np.mean([each.outcome == outcome for each in trials]))
    return row


def _share(outcomes: list[bool]) -> str:
    if not outcomes:
        return ""
    low, high = rate_interval(rate := float(np.mean(outcomes)), len(outcomes))
    return f"{100 * rate:.0f} % ({100 * low:.0f} to {100 * high:.0f})"
