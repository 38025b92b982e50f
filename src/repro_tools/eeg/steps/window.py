"""Choosing the sample or the window to explain."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.common.files.limits import MAX_SAMPLES, check_limit
from repro.errors import InputError
from repro_tools.formats.inputs import Channels, Recording
from repro_tools.formats.trials import Span, less_baseline

_LEAST_BASELINE = 5  # samples


def whole_epoch(recording: Recording, n_channels: int, baseline: Span | None) -> Recording:
    """Return the data with a row for each channel, less each channel's mean over `baseline`."""
    recording = _channels_first(recording, n_channels)
    if baseline is None:
        return recording
    return less_baseline(recording, chosen_samples(recording, None, baseline))


def with_default_baseline(
    recording: Recording, time: float | None, window: Span | None
) -> Recording:
    """Return the data less each channel's mean before time 0, if they begin early enough."""
    times = recording.times
    if times is None or len(times) < 2:
        return recording
    before = np.flatnonzero(times < -1e-3 * (times[1] - times[0]))
    # A window before time 0 should not be its own baseline.
    earlier = before[before < chosen_samples(recording, time, window)[0]]
    span = earlier if len(earlier) >= _LEAST_BASELINE else before
    if len(span) < _LEAST_BASELINE and recording.baseline is None:
        return recording
    start, end = times[span[[0, -1]]]
    note = f"each channel's mean from {start:.4g} to {end:.4g} s was subtracted"
    return replace(less_baseline(recording, span), notes=(*recording.notes, note))


def _channels_first(recording: Recording, n_channels: int) -> Recording:
    """Transpose a bare matrix that fits the lead field only that way, and say so."""
    values = recording.values
    is_bare = values.ndim == 2 and not recording.channels.names and recording.times is None
    if not is_bare or values.shape[1] != n_channels:
        return recording
    note = "the data are square: rows are taken as channels"
    if len(values) != n_channels:
        note = f"the data, {values.shape}, were transposed to have a row per channel"
        trials = None if recording.trials is None else recording.trials.mT
        recording = replace(
            recording, values=values.T, trials=trials, channels=Channels(n_channels)
        )
    return replace(recording, notes=(*recording.notes, note))


def chosen_samples(recording: Recording, time: float | None, window: Span | None) -> Array:
    """Return the numbers of the sample nearest to `time`, of those within `window`, or of all.

    Data without times are counted in samples from 0.
    """
    n_samples = recording.values.size // len(recording.values)
    times = np.arange(n_samples, dtype=float) if recording.times is None else recording.times
    step = float(np.diff(times).min()) if n_samples > 1 else 1e-3
    if time is not None and window is not None:
        raise InputError("give a time or a window, not both")
    for moment in [time] if time is not None else [] if window is None else window:
        if not times[0] - step / 2 <= moment <= times[-1] + step / 2:
            unit = "s" if recording.times is not None else "(sample numbers: there are no times)"
            raise InputError(
                f"time {moment:g} is outside the data, which span "
                f"{times[0]:g} to {times[-1]:g} {unit}"
            )

    chosen = np.arange(n_samples)
    if time is not None:
        chosen = np.argmin(np.abs(times - time), keepdims=True)
    elif window is not None:
        slack = 1e-3 * step  # FIF keeps times in single precision
        chosen = np.flatnonzero((times >= window[0] - slack) & (times <= window[1] + slack))
        if len(chosen) == 0:
            raise InputError(f"no sample lies between {window[0]:g} and {window[1]:g}")
    check_limit(len(chosen), MAX_SAMPLES, "samples in one window")
    return chosen
