"""How often does the default find a source in real EEG that holds no response?

Stretches of a continuous recording, taken at random times, are averaged as if they were trials.
"""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import mne
import numpy as np

import repro
from repro.arrays import Array
from repro.common.files.guard import check_file, parsing
from repro.errors import InputError
from repro.metrics.statistics import rate_interval
from repro.seeds import stream
from repro_bench.table import Row, timed

N_DRAWS, N_TRIALS = 50, 30
# The baseline's length before time 0, and the window, in seconds.
SPANS = ((0.2, 0.1, 0.14), (0.2, 0.3, 0.4), (0.1, 0.0, 0.2), (0.1, 0.3, 0.5))
ARTEFACT = 2.0  # times the median stretch's largest swing: a user would reject such a trial


def run(quick: bool, seed: int, recording: Path) -> Iterator[Row]:
    """Yield the share of draws with a source, given only the average or the single trials too."""
    check_file(recording)
    with mne.use_log_level("error"), parsing(recording, "continuous EEG"):
        raw = mne.io.read_raw(recording).pick("eeg", exclude="bads")
        values, rate = raw.get_data(), raw.info["sfreq"]
    for before, *window in SPANS[:1] if quick else SPANS:
        length, first = round((before + window[1]) * rate) + 2, -round(before * rate) / rate
        if values.shape[1] < 4 * N_TRIALS * length:
            raise InputError(f"{recording} is too short to draw {N_TRIALS} trials from at random")
        results: dict[str, list[tuple[bool, bool, float]]] = {"average": [], "trials": []}
        for number in range(1 if quick else N_DRAWS):
            trials = _stretches(values, length, stream(seed, "empty", number, length))
            epochs = mne.EpochsArray(trials, raw.info, tmin=first, verbose="error")
            for name, data in (("average", epochs.average()), ("trials", epochs)):
                estimate = partial(repro.estimate, "template", data, window=(window[0], window[1]))
                with warnings.catch_warnings(action="ignore"):
                    found, seconds = timed(estimate, time.process_time)
                is_false = bool(found.sources)
                is_doubted = any("baseline is too short" in x for x in found.info["warnings"])
                results[name].append((is_false, is_false and not is_doubted, seconds))
        for name, outcomes in results.items():
            share, unwarned, seconds = np.mean(outcomes, axis=0)
            low, high = rate_interval(share, len(outcomes))
            task = f"{before} s of baseline, {window[0]} to {window[1]} s"
            extra: dict[str, float | str] = {"interval": f"{100 * low:.0f} to {100 * high:.0f}"}
            extra["without_warning"] = 100 * unwarned
            yield Row(task, name, True, seconds, 100 * share, "false sources (%)", extra)


def _stretches(values: Array, length: int, rng: np.random.Generator) -> Array:
    """Return N_TRIALS stretches (n_trials, n_channels, length) that do not overlap."""
    starts = length * rng.choice(values.shape[1] // length - 1, 2 * N_TRIALS, replace=False)
    trials = values[:, (starts + rng.integers(length))[:, None] + np.arange(length)].swapaxes(0, 1)
    swings = np.ptp(trials, axis=2).max(axis=1)
    kept: Array = trials[swings <= ARTEFACT * np.median(swings)][:N_TRIALS]
    return kept
