"""How often does the default find a source in real EEG with no response, and with a planted one?

Stretches of a continuous recording, taken at random times, are averaged as if they were trials.
A planted response is a random dipole of the template, the same in every trial.
"""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
from scipy.optimize import brentq

import repro
from repro.arrays import Array
from repro.bayes.constants import FALSE_RATE
from repro.common.files.guard import check_file, parsing
from repro.errors import InputError
from repro.seeds import stream
from repro_bench.heads import HeadModel, template_under
from repro_bench.table import Row, timed
from repro_pipeline.experiments.intervals import rate_interval

N_DRAWS, N_TRIALS = 50, 30
# The baseline's length before time 0, and the window, in seconds.
SPANS = ((0.2, 0.1, 0.14), (0.2, 0.3, 0.4), (0.1, 0.0, 0.2), (0.1, 0.3, 0.5))
ARTEFACT = 2.0  # times the median stretch's largest swing: a user would reject such a trial
POWERS = (0.25, 0.6, 0.9)  # the shares of planted responses that the sign-flip test should find
N_PLANTED, N_PILOT = (
    25,
    100,
)  # for each span: draws of each size, and other draws that set the sizes
N_FLIPS = 999
STATISTICS = ("max |t|", "global field power")
_ERROR_NAME = "false sources (%)"


class Verdict(NamedTuple):
    """`is_doubted` tells of a warning that the baseline is too short."""

    is_found: bool
    seconds: float
    is_doubted: bool = False


class Draw(NamedTuple):
    """`noise` (n_trials, n_channels, n_times), and a `response` with an RMS of 1 at its peak."""

    noise: Array
    response: Array
    signs: Array


class Span:
    """Trials with `before` seconds of baseline and a `window`, from a Raw's `values`."""

    def __init__(self, values: Array, info: Any, before: float, start: float, end: float) -> None:
        window = start, end
        self.values, self.info, self.window, rate = values, info, window, info["sfreq"]
        self.name = f"{before} s of baseline, {window[0]} to {window[1]} s"
        self.times = (
            np.arange(round((before + window[1]) * rate) + 2) - round(before * rate)
        ) / rate
        self.inside = (self.times >= window[0]) & (self.times <= window[1])

    def draw(self, head: HeadModel, rng: np.random.Generator) -> Draw:
        """The response is a half sine over the window."""
        noise = _stretches(self.values, len(self.times), rng)
        field = head.gain[:, rng.integers(len(head.positions))] @ rng.standard_normal(3)
        course = self.inside * np.sin(np.pi * (self.times - self.window[0]) / np.ptp(self.window))
        response = np.zeros(noise.shape[1:])
        response[self._rows(head)] = np.outer(field / field.std(), course)
        return Draw(noise, response, rng.choice([-1.0, 1.0], (N_FLIPS, len(noise))))

    def estimated(self, trials: Array) -> dict[str, Verdict]:
        """Run the default on the trials' average, and on the trials."""
        epochs, verdicts = (
            mne.EpochsArray(trials, self.info, tmin=self.times[0], verbose="error"),
            {},
        )
        for name, data in (("average", epochs.average()), ("trials", epochs)):
            estimate = partial(repro.estimate, "template", data, window=self.window)
            with warnings.catch_warnings(action="ignore"):
                found, seconds = timed(estimate, time.process_time)
            is_doubted = any("baseline is too short" in x for x in found.info["warnings"])
            verdicts[name] = Verdict(bool(found.sources), seconds, is_doubted)
        return verdicts

    def means(self, head: HeadModel, data: Array) -> Array:
        """Return the window's mean less the baseline's, (..., n_channels), average-referenced."""
        means = data[..., self.inside].mean(axis=-1) - data[..., self.times <= 0].mean(axis=-1)
        means = means[..., self._rows(head)]
        return means - means.mean(axis=-1, keepdims=True)

    def sizes(self, head: HeadModel, draws: list[Draw]) -> list[float]:
        """Return the sizes of which the sign-flip test finds the shares POWERS in these draws."""
        parts = [(self.means(head, x.noise), self.means(head, x.response), x.signs) for x in draws]
        scale = float(np.std([noise for noise, _, _ in parts]))

        def excess(size: float, power: float) -> float:
            chances = [sign_flip(noise + size * unit, signs) for noise, unit, signs in parts]
            return float(np.mean(np.array(chances) <= FALSE_RATE, axis=0).max()) - power

        return [brentq(excess, 0, 10 * scale, (power,), xtol=scale / 100) for power in POWERS]

    def _rows(self, head: HeadModel) -> list[int]:
        return [self.info.ch_names.index(name) for name in head.channels]


def run(quick: bool, seed: int, paths: list[Path]) -> Iterator[Row]:
    """Yield the false sources of each span, then the responses found of each size in all spans."""
    check_file(recording := paths[0])
    with mne.use_log_level("error"), parsing(recording, "continuous EEG"):
        raw = mne.io.read_raw(recording).pick("eeg", exclude="bads")
        values = raw.get_data()
    spans = [Span(values, raw.info, *each) for each in (SPANS[:1] if quick else SPANS)]
    if values.shape[1] < 4 * N_TRIALS * max(len(span.times) for span in spans):
        raise InputError(f"{recording} is too short to draw {N_TRIALS} trials from at random")
    for span in spans:
        yield from false_sources(span, 1 if quick else N_DRAWS, seed)
    start = mne.EvokedArray(values[:, : len(spans[0].times)], raw.info, verbose="error")
    yield from planted(spans, template_under(start), 1 if quick else N_PLANTED, seed)


def false_sources(span: Span, n_draws: int, seed: int) -> Iterator[Row]:
    """Yield the share of draws with a source, given only the average or the single trials too."""
    length = len(span.times)
    results = [
        span.estimated(_stretches(span.values, length, stream(seed, "empty", number, length)))
        for number in range(n_draws)
    ]
    for name in results[0]:
        verdicts = [each[name] for each in results]
        percent, seconds, interval = _pooled(verdicts)
        unwarned = 100 * float(np.mean([x.is_found and not x.is_doubted for x in verdicts]))
        extra: dict[str, float | str] = {"interval": interval, "without_warning": unwarned}
        yield Row(span.name, name, True, seconds, percent, _ERROR_NAME, extra)


def planted(spans: list[Span], head: HeadModel, n_draws: int, seed: int) -> Iterator[Row]:
    """Yield the share found by us, and by the better statistic of the sign-flip test."""
    sizes = [
        span.sizes(
            head, [span.draw(head, stream(seed, "pilot", span.name, k)) for k in range(N_PILOT)]
        )
        for span in spans
    ]
    for power, by_span in zip(POWERS, np.transpose(sizes), strict=True):
        results = []
        for (span, size), number in product(zip(spans, by_span, strict=True), range(n_draws)):
            draw = span.draw(head, stream(seed, "planted", span.name, str(power), number))
            trials = draw.noise + size * draw.response
            chances, seconds = timed(partial(sign_flip, span.means(head, trials), draw.signs))
            flips = {
                x: Verdict(p <= FALSE_RATE, seconds)
                for x, p in zip(STATISTICS, chances, strict=True)
            }
            results.append(span.estimated(trials) | flips)
        pooled = {name: _pooled([each[name] for each in results]) for name in results[0]}
        better = max(STATISTICS, key=lambda name: pooled[name][0])
        task = f"Planted, {1e6 * by_span.min():.2g} to {1e6 * by_span.max():.2g} µV"
        for name in ("average", "trials", better):
            (percent, seconds, interval), is_ours = pooled[name], name != better
            extra: dict[str, float | str] = {"found (%)": percent, "found_interval": interval}
            method = name if is_ours else f"sign flips, {name}"
            yield Row(task, method, is_ours, seconds, np.nan, _ERROR_NAME, extra)


def sign_flip(means: Array, signs: Array) -> Array:
    """Return the p-values of the STATISTICS for `means` (n_trials, n_channels).

    `signs` (n_flips, n_trials) are random. Flips keep a channel's sum of squares, so its |t| rises
    with the sum over the root of that.
    """
    sums = np.vstack([np.ones(len(means)), signs]) @ means
    largest = np.max(np.abs(sums) / np.linalg.norm(means, axis=0), axis=1)
    statistics = np.array([largest, np.linalg.norm(sums, axis=1)])
    return np.mean(statistics >= statistics[:, :1], axis=1)


def _pooled(verdicts: list[Verdict]) -> tuple[float, float, str]:
    """Return the percentage found, the mean time, and the percentage's 95 % interval."""
    share, seconds, _ = np.mean(verdicts, axis=0)
    low, high = rate_interval(share, len(verdicts))
    return 100 * share, seconds, f"{100 * low:.0f} to {100 * high:.0f}"


def _stretches(values: Array, length: int, rng: np.random.Generator) -> Array:
    """Return N_TRIALS stretches (n_trials, n_channels, length) that do not overlap."""
    starts = length * rng.choice(values.shape[1] // length - 1, 2 * N_TRIALS, replace=False)
    trials = values[:, (starts + rng.integers(length))[:, None] + np.arange(length)].swapaxes(0, 1)
    swings = np.ptp(trials, axis=2).max(axis=1)
    kept: Array = trials[swings <= ARTEFACT * np.median(swings)][:N_TRIALS]
    return kept
