"""Choosing the sample or the window to explain."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.io.limits import MAX_SAMPLES, check_limit
from repro.io.records import Channels, Recording


def whole_epoch(
    recording: Recording, n_channels: int, baseline: tuple[float, float] | None
) -> Recording:
    """Return the data with a row for each channel, less each channel's mean over `baseline`."""
    recording = _channels_first(recording, n_channels)
    if baseline is None:
        return recording
    span = chosen_samples(recording, None, baseline)
    values, trials = recording.values, recording.trials
    mean = values.reshape(len(values), -1)[:, span].mean(axis=1)
    if trials is not None:
        trials = trials - trials[:, :, span].mean(axis=2, keepdims=True)
    return replace(recording, values=(values.T - mean).T, trials=trials, baseline=baseline)


def _channels_first(recording: Recording, n_channels: int) -> Recording:
    """Transpose a bare matrix that fits the lead field only that way, and say so."""
    values = recording.values
    is_bare = values.ndim == 2 and not recording.channels.names and recording.times is None
    if not is_bare or values.shape[1] != n_channels:
        return recording
    note = "the data are square: rows are taken as channels"
    if len(values) != n_channels:
        note = f"the data, {values.shape}, were transposed to have a row per channel"
        recording = replace(recording, values=values.T, channels=Channels(n_channels))
    return replace(recording, notes=(*recording.notes, note))


def chosen_samples(
    recording: Recording, time: float | None, window: tuple[float, float] | None
) -> Array:
    """Return the numbers of the sample nearest to `time`, of those within `window`, or of all.

    Data without times are counted in samples from 0.
    """
    n_samples = recording.values.size // len(recording.values)
    times = np.arange(n_samples, dtype=float) if recording.times is None else recording.times
    step = float(np.diff(times).min()) if n_samples > 1 else 1e-3
    if time is not None and window is not None:
        raise InputError("give a time or a window, not both")
    if window is not None and (np.shape(window) != (2,) or window[0] > window[1]):
        raise InputError(f"a window is a start and a later end, not {window}")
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
