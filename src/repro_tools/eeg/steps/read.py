"""The first step of `repro.estimate`: the user's inputs become records.

`load` reads one condition of a recording, `prepare` subtracts its baseline and checks it, and
`read` does both and adds the lead field and the covariance.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.checks.data_quality import refuse_derived, with_warnings
from repro_tools.eeg.options import Options, wants_template
from repro_tools.eeg.steps.common_channels import rows_in_use
from repro_tools.eeg.steps.problem import Inputs
from repro_tools.eeg.steps.units import doubt_si, doubt_volts, times_in_seconds
from repro_tools.eeg.steps.window import whole_epoch, with_default_baseline
from repro_tools.formats.covariances import load_covariance
from repro_tools.formats.gain_layout import Layout
from repro_tools.formats.inputs import Channels, LeadField, Recording, real_array
from repro_tools.formats.lead_fields import load_lead_field
from repro_tools.formats.recordings import load_recording
from repro_tools.formats.trials import remarked, with_kinds

_ABOUT_A_LEAD_FIELD = ("positions", "channels", "n_components", "columns")


def read(gain: Any, data: Any, options: Options) -> tuple[Inputs, Options]:
    """Return the lead field, the whole epoch less its baseline, and the covariance if given.

    The options come back with their times in seconds.
    """
    _check_route(gain, options)
    recording = doubt_volts(load(data, options, gain))
    covariance = None if options.noise_cov is None else load_covariance(options.noise_cov)
    if covariance and recording.from_mne and recording.unit is None:
        covariance = replace(covariance, is_si=False)  # it was made from the same numbers
    lead = _lead_field(gain, recording, options)
    options, recording = times_in_seconds(options, recording)
    others = [lead.channels, *([covariance.channels] if covariance else [])]
    recording = prepare(recording, lead.channels.count, wants_template(gain), options, others)
    if options.unit is None and recording.unit is None:
        lead, recording = doubt_si(lead, recording)
    return Inputs(lead, recording, covariance), options


def _lead_field(gain: Any, recording: Recording, options: Options) -> LeadField:
    if wants_template(gain):
        # The head's code is slow to import.
        from repro_tools.eeg.template.lead_field import template_lead_field

        return template_lead_field(recording, options.electrodes)
    said = (options.n_components, options.columns, options.positions, options.fixed)
    lead = load_lead_field(gain, Layout(*said, recording.values.shape), options.channels)
    refuse_derived(recording.channels, lead.channels)
    return lead


def _check_route(gain: Any, options: Options) -> None:
    if not wants_template(gain):
        if options.electrodes is not None:
            raise InputError(
                "--electrodes (electrodes=) places a cap on the template head: a lead field of "
                "your own has its electrodes built in"
            )
        return
    given = [name for name in _ABOUT_A_LEAD_FIELD if getattr(options, name) is not None]
    if given or options.fixed:
        raise InputError(
            f"the option '{[*given, 'fixed'][0]}' describes a lead field of your own: give that "
            "with --leadfield, or leave the option out to use the template"
        )


def load(data: Any, options: Options, gain: Any = None) -> Recording:
    """Return the chosen condition, having read no more than the options call for.

    A fault costs no trial if it is in a channel that is bad, excluded, or unknown to `gain`.
    """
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

    def in_use(blank: Recording) -> Array:
        blank = _named_by_cap(blank, options.electrodes)
        others = [] if gain is None else [_lead_field(gain, blank, options).channels]
        if options.noise_cov is not None:
            others.append(load_covariance(options.noise_cov).channels)
        return rows_in_use(blank.channels, options.exclude, others)

    recording = load_recording(data, options.condition, epoch, covered, in_use)
    return _named_by_cap(recording, options.electrodes)


def _named_by_cap(recording: Recording, electrodes: Any) -> Recording:
    """Give rows without names those of the electrodes, which also tell the EOG from the EEG."""
    if recording.channels.names or electrodes is None:
        return recording
    from repro_tools.eeg.template.cap import load_cap

    cap, source = load_cap(electrodes)
    if cap.names is None:
        return recording
    turned = whole_epoch(recording, len(cap.names), None)
    if turned.channels.count != len(cap.names):
        return recording
    channels = with_kinds(replace(turned.channels, names=tuple(cap.names)))
    note = f"no channel names in the data: rows are taken in the order of {source}"
    return remarked(replace(turned, channels=channels), [note])


def prepare(
    recording: Recording,
    n_channels: int,
    on_template: bool,
    options: Options,
    others: Sequence[Channels] = (),
) -> Recording:
    """Return the whole epoch less its baseline, with warnings of what may spoil the answer.

    An average that comes with its own lead field and noise level is taken as it is. Channels that
    one of the `others` lacks are not checked.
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
            recording = remarked(recording, warnings=[doubt])
    if recording.is_screened or (not is_bare and recording.trials is None):
        return recording
    return with_warnings(
        recording, options, rows_in_use(recording.channels, options.exclude, others)
    )
