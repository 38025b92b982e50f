"""A recording whose source is known: current through two contacts inside a patient's brain.

It is run 7 of subject 1 of Localize-MI (Mikulan et al. 2020, Scientific Data 7:127, CC BY-NC-SA),
with its lead field, as the source distribution of sesameeg 0.0.3 holds it. Times are CPU time on
one thread.
"""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import mne
import numpy as np
from threadpoolctl import threadpool_limits

import repro
from repro.arrays import Array
from repro.common.files.guard import check_file, parsing
from repro.errors import InputError
from repro.inverse.model import forget_model
from repro_bench.heads import HeadModel
from repro_bench.peers.dipole_fit import DipoleFit
from repro_bench.peers.sesame import sesame_class
from repro_bench.table import Row, require, timed
from repro_tools.formats.programs.matlab import read_matlab

SITE_MM = np.array([34.775, -3.36, 39.735])
BASELINE, WINDOW = (0, 11), (12, 24)  # samples; the window is that of sesameeg's example
PARTICLES = (10, 100)  # as in that example, and SESAME's default
_VARIABLES = ("LF", "evoked", "src_coo", "ch_coo", "good_chs")


def run(quick: bool, seed: int, recording: Path) -> Iterator[Row]:
    """Yield each method's distance from the site, for its strongest or first source."""
    require("sesameeg")
    head, data = read_run(recording)
    with threadpool_limits(1), mne.use_log_level("error"), warnings.catch_warnings(action="ignore"):
        yield _ours(head, data, seed)
        baseline, window = (data[:, first : last + 1] for first, last in (BASELINE, WINDOW))
        window = window - baseline.mean(axis=1, keepdims=True)
        std = float(np.sqrt(baseline.var(axis=1, ddof=1).mean()))
        for name, sphere in (("fit_dipole", False), ("fit_dipole, sphere", True)):
            fit = partial(DipoleFit(head, sphere=sphere), window, std, 1)
            fit()  # imports
            yield _row(name, fit)
        for n_particles in PARTICLES[:1] if quick else PARTICLES:
            np.random.seed(seed % 2**32)  # noqa: NPY002  (SESAME draws from the global generator)
            yield _row(
                f"SESAME, {n_particles} particles", partial(_sesame, head, data, n_particles)
            )


def read_run(path: Path) -> tuple[HeadModel, Array]:
    """Return the head, in mm, and the data of the good channels."""
    check_file(path)
    variables = read_matlab(path)
    if missing := [name for name in _VARIABLES if name not in variables]:
        raise InputError(
            f"{path} has no {', '.join(missing)}: give examples/data/sub-01_run-07_data.mat from "
            "the source distribution of sesameeg 0.0.3"
        )
    with parsing(path, "the Localize-MI run"):
        gain, data, positions, electrodes, good = (
            np.asarray(variables[name], dtype=float) for name in _VARIABLES
        )
        rows = good.ravel().astype(int) - 1
        gain = gain[rows].reshape(len(data), len(positions), 3)
        head = HeadModel(
            gain, 1000 * positions, 1000 * electrodes[rows], [f"E{k + 1}" for k in rows]
        )
    return head, data


def _ours(head: HeadModel, data: Array, seed: int) -> Row:
    def estimate() -> repro.Estimate:
        forget_model()
        return repro.estimate(
            head.gain, data, positions=head.positions, method="uge-bayes", n_sources="auto",
            head_error="individual", baseline=BASELINE, window=WINDOW, seed=seed,
        )  # fmt: skip

    estimate()  # imports and compiling
    found, seconds = timed(estimate, time.process_time)
    extra: dict[str, float | str] = {"sources": len(found.sources)}
    error = math.nan
    for source in found.sources[:1]:
        assert source.region is not None and source.position is not None
        error = float(np.linalg.norm(source.position - SITE_MM))
        nearest = np.linalg.norm(head.positions - SITE_MM, axis=1).argmin()
        reach = np.linalg.norm(head.positions[source.region] - source.position, axis=1).max()
        extra |= {"site_in_region": "yes" if nearest in source.region else "no"}
        extra |= {"region_radius_mm": float(reach)}
    return Row("Localize-MI", "uge-bayes", True, seconds, error, "error (mm)", extra)


def _row(name: str, locate: Callable[[], Array]) -> Row:
    found, seconds = timed(locate, time.process_time)
    error = float(np.linalg.norm(found[0] - SITE_MM)) if len(found) else math.nan
    return Row("Localize-MI", name, False, seconds, error, "error (mm)", {"sources": len(found)})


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
