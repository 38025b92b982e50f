"""Does `uge-bayes` count the sources right, and do its regions hold them as often as they say?"""

import math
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
from repro.metrics.statistics import median_interval, rate_interval
from repro.seeds import stream
from repro_bench import heads, meg
from repro_bench.heads import HeadModel
from repro_bench.simulated_recordings import N_BASELINE, N_WINDOW, Kind, Simulated, simulate
from repro_bench.table import Row, timed

COUNTS = (0, 1, 2, 3)
DRAWS_PER_COUNT = 26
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
    """One draw. The arrays have an entry for each true source, or for each found one."""

    n_true: int
    n_found: int
    seconds: float
    errors: Array
    covered: Array
    radii: Array
    converged: bool


def run(quick: bool, seed: int, head: Path | None = None) -> Iterator[Row]:
    """Yield each condition's result for each true number of sources, and for all together."""
    for condition in conditions(quick, seed, head)[: 1 if quick else None]:
        draws = range(1 if quick else DRAWS_PER_COUNT)
        trials = {f"N = {n}": [trial(condition, n, k, seed) for k in draws] for n in COUNTS}
        trials["all"] = [each for group in trials.values() for each in group]
        yield from (summary(condition.name, name, group) for name, group in trials.items())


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
    reverse = Condition(
        f"The template on {name}", partial(foreign, other, None), "template", Kind()
    )
    return [
        Condition("The exact model", exact, "none", Kind()),
        Condition("Background activity", exact, "none", Kind(20, background=True)),
        Condition("Skull and electrodes wrong", own, "individual", Kind()),
        Condition(f"{name} on the template", partial(foreign, None, other), "template", Kind()),
        *([reverse] if other else []),
        Condition("Another head, patches", either, "template", Kind(patches=True)),
        Condition("Another head, two bad channels", either, "template", Kind(n_bad=2)),
        Condition("Another head, background", either, "template", Kind(20, background=True)),
        Condition("MEG, head and sensors off", helmets, "individual", Kind()),
        Condition("MEG, three bad channels", helmets, "individual", Kind(n_bad=3)),
    ]


def drawn(
    condition: Condition, n_sources: int, number: int, seed: int
) -> tuple[HeadModel, Simulated]:
    """Return the head to invert, and the data of one draw."""
    pairs = condition.pairs()
    assumed, actual = pairs[number * len(pairs) // DRAWS_PER_COUNT]
    rng = stream(seed, "calibration", condition.name, n_sources, number)
    return assumed, simulate(actual, condition.kind, n_sources, rng)


def trial(condition: Condition, n_sources: int, number: int, seed: int) -> Trial:
    """A source that `auto` misses is judged against the nearest one found, or else uncovered."""
    assumed, (truth, data, std, _) = drawn(condition, n_sources, number, seed)
    estimate = partial(repro.estimate, assumed.gain, data, noise_std=std)
    if condition.kind.background:
        spans = (0, N_BASELINE - 1), (N_BASELINE, N_BASELINE + N_WINDOW - 1)
        estimate = partial(repro.estimate, assumed.gain, data, baseline=spans[0], window=spans[1])
    with warnings.catch_warnings(action="ignore"):
        found, seconds = timed(
            lambda: estimate(
                method="uge-bayes",
                n_sources="auto",
                positions=assumed.positions,
                channels=assumed.channels,
                head_error=condition.head_error,
                seed=number,
            ),
            time.process_time,
        )
    places = np.array([source.position for source in found.sources])
    regions = [np.asarray(source.region) for source in found.sources]
    radii = [
        np.linalg.norm(assumed.positions[region] - place, axis=1).max()
        for region, place in zip(regions, places, strict=True)
    ]
    errors, covered = np.full(n_sources, np.inf), [False] * n_sources
    if n_sources and regions:
        order, errors = match(truth, places)
        nearest = KDTree(assumed.positions).query(truth)[1]
        covered = [k in regions[j] for k, j in zip(nearest, order, strict=True)]
    converged = found.info["converged"]
    return Trial(
        n_sources, len(regions), seconds, errors, np.array(covered), np.array(radii), converged
    )


def summary(task: str, name: str, trials: list[Trial]) -> Row:
    """Pool the trials, with 95 % intervals. Those on coverage take the sources as independent."""
    errors = np.concatenate([each.errors for each in trials])
    radii = np.concatenate([each.radii for each in trials])
    extra: dict[str, float | str] = {
        "draws": len(trials),
        "count_right": _share([each.n_found == each.n_true for each in trials]),
        "too_many": float(np.mean([each.n_found > each.n_true for each in trials])),
        "coverage": _share([held for each in trials for held in each.covered]),
        "median_radius": float(np.median(radii)) if len(radii) else math.nan,
        "converged": float(np.mean([each.converged for each in trials])),
    }
    error = math.nan
    if len(errors):
        error, low, high = median_interval(errors)
        extra["error_interval"] = f"{low:.1f} to {high:.1f}"
    seconds = float(np.median([each.seconds for each in trials]))
    return Row(task, name, True, seconds, error, "median error (mm)", extra)


def _share(outcomes: list[bool]) -> str:
    if not outcomes:
        return ""
    low, high = rate_interval(rate := float(np.mean(outcomes)), len(outcomes))
    return f"{100 * rate:.0f} % ({100 * low:.0f} to {100 * high:.0f})"
