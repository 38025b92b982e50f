"""The count and the coverage of `uge-bayes` on whole studies, whose people differ."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import repro
from repro.arrays import Array
from repro.seeds import stream
from repro_bench import heads
from repro_bench.calibration import Trial, by_count, scored
from repro_bench.heads import HeadModel
from repro_bench.scenes import MIN_SEPARATION_MM
from repro_bench.simulated_recordings import SIGNAL_RMS
from repro_bench.table import Row
from repro_pipeline.experiments.sources import placement
from repro_pipeline.experiments.sources.recording import N_BASELINE, N_WINDOW, background

N_HEADS, N_PEOPLE = 16, 12
# How a person's source differs from the group's, as standard deviations.
PLACE_MM = 5.0  # along each axis
DIRECTION = 0.3  # along each axis of a unit vector: about 25° in all
LOG_STRENGTH = 0.4
LATENCY = 2.0  # samples


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Yield rows of the calibration table, for a clear response and a weak one."""
    subject, rng = heads.subject(None, quick), stream(seed, "study heads")
    pool = [subject.stranger(rng, 10_000) for _ in range(2 if quick else N_HEADS)]
    assumed = heads.assumed_head(None, quick, seed)
    for percent in (100,) if quick else (30, 100):
        task = f"{N_PEOPLE} people, {percent} % noise in each"
        yield from by_count(task, partial(trial, assumed, pool, percent, seed=seed), quick)


def trial(
    assumed: HeadModel,
    pool: list[HeadModel],
    percent: int,
    n_sources: int,
    number: int,
    seed: int,
) -> Trial:
    """Judge one study against the places that its people's sources scatter around."""
    rng = stream(seed, "study", percent, n_sources, number)
    people = [pool[k % len(pool)] for k in rng.permutation(max(len(pool), N_PEOPLE))[:N_PEOPLE]]
    truth, averages = simulate(people, percent, n_sources, rng)
    estimate = partial(
        repro.estimate,
        assumed.gain,
        averages,
        baseline=(0, N_BASELINE - 1),
        window=(N_BASELINE, N_BASELINE + N_WINDOW - 1),
        positions=assumed.positions,
        channels=assumed.channels,
        head_error="template",
    )
    return scored(estimate, truth)


def simulate(
    people: list[HeadModel], percent: float, n_sources: int, rng: np.random.Generator
) -> tuple[Array, list[Array]]:
    """Return the group's sources, which have equal signals, and each person's average.

    `percent` is the RMS of a person's background activity over that of one source at its peak.
    """
    first = people[0]
    indices, axes = np.empty(0, int), np.empty((0, 3))
    if n_sources:
        pools = [np.arange(len(first.positions))] * n_sources
        indices, axes = placement.random(first.positions, pools, MIN_SEPARATION_MM, rng)
    truth, axes = first.positions[indices], axes / np.linalg.norm(axes, axis=1, keepdims=True)
    strengths = SIGNAL_RMS / np.einsum("mkd,kd->mk", first.gain[:, indices], axes).std(axis=0)
    peaks, widths = rng.uniform([[5], [3]], [[N_WINDOW - 5], [7]], (2, n_sources))[:, :, None]

    averages = []
    for head in people:
        places = truth + PLACE_MM * rng.standard_normal(truth.shape)
        nearest = np.linalg.norm(head.positions - places[:, None], axis=2).argmin(axis=1)
        moments = axes + DIRECTION * rng.standard_normal(axes.shape)
        sizes = strengths * rng.lognormal(0, LOG_STRENGTH, n_sources)
        moments *= (sizes / np.linalg.norm(moments, axis=1))[:, None]
        delays = np.arange(N_WINDOW) - peaks - LATENCY * rng.standard_normal(peaks.shape)
        courses = np.exp(-((delays / widths) ** 2) / 2)
        response = np.einsum("mkd,kd->mk", head.gain[:, nearest], moments) @ courses
        noise = percent / 100 * SIGNAL_RMS * background(head.gain, N_BASELINE + N_WINDOW, rng)
        averages.append(np.pad(response, ((0, 0), (N_BASELINE, 0))) + noise)
    return truth, averages
