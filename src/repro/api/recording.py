"""The user's data on their way from a file or an object to the epoch that is explained."""

from dataclasses import replace
from typing import Any

import numpy as np

from repro.api.options import Options
from repro.api.samples import whole_epoch, with_default_baseline
from repro.api.screening import with_warnings
from repro.errors import InputError
from repro.io.recordings import load_recording
from repro.io.records import Recording, real_array


def load(data: Any, options: Options) -> Recording:
    """Return the chosen condition, having read no more than the options call for."""
    spans = {"a window": options.window, "a baseline": options.baseline, "an epoch": options.epoch}
    for name, span in spans.items():
        ends = real_array((0, 0) if span is None else span, name)
        if ends.shape != (2,) or not np.isfinite(ends).all() or ends[0] > ends[1]:
            raise InputError(f"{name} is a start and a later end, not {span}")
    if options.time is not None and not np.isfinite(real_array(options.time, "the time")).all():
        raise InputError(f"time {options.time} is outside the data")
    given = [span for span in (options.time, options.window, options.baseline) if span is not None]
    covered = (float(np.hstack(given).min()), float(np.hstack(given).max())) if given else None
    epoch = None if options.epoch is None else (options.epoch[0], options.epoch[1])
    return load_recording(data, options.condition, epoch, covered)


def prepare(
    recording: Recording, n_channels: int, on_template: bool, options: Options
) -> Recording:
    """Return the whole epoch less its baseline, with warnings of what may spoil the answer.

    An average that comes with its own lead field and noise level is taken as it is.
    """
    states_noise = any(
        noise is not None for noise in (options.noise_std, options.noise_cov, options.noise_percent)
    )
    is_bare = on_template or not states_noise or recording.baseline is not None
    recording = whole_epoch(recording, n_channels, options.baseline)
    if is_bare and options.baseline is None:
        recording = with_default_baseline(recording, options.time, options.window)
    if recording.times is None and recording.values.size > len(recording.values):
        last = options.time if options.window is None else options.window[1]
        if last is not None and last % 1:
            doubt = (
                f"the data have no times, so {last:g} counts samples from 0 and not seconds: "
                "give them a column or a variable named 'time'"
            )
            recording = replace(recording, warnings=(*recording.warnings, doubt))
    is_screened = is_bare or recording.trials is not None
    return with_warnings(recording, options) if is_screened else recording
