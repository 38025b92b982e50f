"""How far is each method's strongest source from the known one, in real recordings?

`uge-bayes` runs once, as a user would run it, and counts the sources. The plain fits are told that
there is one, and on each set get whichever of their settings does best there, which favours them.
Times are CPU time on one thread.
"""

import importlib.util
import math
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
from scipy.spatial.distance import cdist
from threadpoolctl import threadpool_limits

from repro.arrays import Array
from repro.inverse.model import forget_model
from repro_bench import known
from repro_bench.heads import HeadModel
from repro_bench.known import WINDOW, Case
from repro_bench.peers.sesame import sesame_class
from repro_bench.table import Row, timed

METHODS = ("uge-bayes", "uge", "fit_dipole")
PARTICLES = (10, 100)  # as in sesameeg's example, and SESAME's default


class Score(NamedTuple):
    """One method on one case. With no source, the `error` is infinite.

    `in_region` says whether the strongest source's region holds the truth.
    """

    error: float
    n_sources: int
    seconds: float
    in_region: bool = False


def run(quick: bool, seed: int, paths: list[Path]) -> Iterator[Row]:
    """Yield a row for each set and method, then each method's over all cases."""
    with threadpool_limits(1), mne.use_log_level("error"), warnings.catch_warnings(action="ignore"):
        sets: dict[str, list[Case]] = {}
        runs = [known.read_run(path) for path in paths if not path.is_dir()]
        if runs:
            sets["Localize-MI"] = [known.localize_mi(*each) for each in runs]
        for folder in filter(Path.is_dir, paths):
            for name, cases in known.in_folder(folder).items():
                sets.setdefault(name, []).extend(cases[:1] if quick else cases)

        pooled: dict[str, list[Score]] = {method: [] for method in METHODS}
        for name, cases in sets.items():
            for method in METHODS:
                setting, scores = _best(method, cases)
                pooled[method] += scores
                yield _row(name, method, scores, setting)
            if name == "Localize-MI" and importlib.util.find_spec("sesameeg"):
                for n in PARTICLES[:1] if quick else PARTICLES:
                    np.random.seed(seed % 2**32)  # noqa: NPY002  (SESAME's generator)
                    scores = [_peer(partial(_sesame, *x, n), known.SITE_MM[None]) for x in runs]
                    yield _row(name, f"SESAME, {n} particles", scores)
        if len(sets) > 1:
            yield from (_row("All cases", method, scores) for method, scores in pooled.items())


def _best(method: str, cases: list[Case]) -> tuple[str, list[Score]]:
    """Return the method's setting with the least median error on these cases, and its scores."""

    def score(case: Case, setting: str) -> Score:
        if method == "fit_dipole":
            return _peer(case.dipole_fits[setting], case.truth)
        noise = case.noises[setting]
        if method == "uge":
            return _ours(case, method=method, n_sources=1, **noise)
        return _ours(case, method=method, n_sources="auto", head_error=case.head_error, **noise)

    settings = list(cases[0].dipole_fits if method == "fit_dipole" else cases[0].noises)
    if method == "uge-bayes":
        settings = settings[:1]
    score(cases[0], settings[0])  # imports and compiling
    tried = {setting: [score(case, setting) for case in cases] for setting in settings}
    return min(tried.items(), key=lambda each: np.median([x.error for x in each[1]]))


def _ours(case: Case, **options: Any) -> Score:
    forget_model()
    found, seconds = timed(partial(case.estimate, **options), time.process_time)
    if not found.sources:
        return Score(math.inf, 0, seconds)
    source, in_region = found.sources[0], False
    if source.region is not None:
        nearest = cdist(case.truth, np.asarray(found.positions)).argmin(axis=1)
        in_region = bool(np.isin(nearest, source.region).any())
    error = np.linalg.norm(case.truth - source.position, axis=1).min()
    return Score(error, len(found.sources), seconds, in_region)


def _peer(locate: Callable[[], Array], truth: Array) -> Score:
    found, seconds = timed(locate, time.process_time)
    return Score(cdist(found[:1], truth).min(initial=math.inf), len(found), seconds)


def _row(task: str, method: str, scores: list[Score], setting: str = "") -> Row:
    errors = [each.error for each in scores]
    extra: dict[str, float | str] = {
        "worst_mm": max(errors),
        "cases": len(scores),
        "found": sum(each.n_sources > 0 for each in scores),
        "one_source": sum(each.n_sources == 1 for each in scores),
        "in_region": sum(x.in_region for x in scores) if method == "uge-bayes" else "",
        "setting": setting,
    }
    seconds, error = float(np.median([each.seconds for each in scores])), float(np.median(errors))
    return Row(task, method, method.startswith("uge"), seconds, error, "error (mm)", extra)


def _sesame(head: HeadModel, data: Array, n_particles: int) -> Array:
    """As its authors run it on this file: it sets its own noise level, and finds its neighbours."""
    with sesame_class() as sesame:
        sampler = sesame(
            head.positions / 1000, head.gain.reshape(len(data), -1), data, n_parts=n_particles,
            s_min=WINDOW[0], s_max=WINDOW[1],
        )  # fmt: skip
        sampler.apply_sesame(estimate_dip_mom=False)
    found: Array = head.positions[np.asarray(sampler.est_locs[-1], dtype=int)]
    return found
