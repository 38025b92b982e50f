"""The first step of `repro.estimate`: files, arrays and other tools' objects become records."""

from dataclasses import replace
from typing import Any

from repro.api.options import Options, wants_template
from repro.api.recording import load, prepare
from repro.api.records import Inputs
from repro.api.screening import refuse_derived
from repro.api.units import doubt_si, doubt_volts, times_in_seconds
from repro.errors import InputError
from repro.io.covariances import load_covariance
from repro.io.gain_layout import Layout
from repro.io.lead_fields import load_lead_field

_ABOUT_A_LEAD_FIELD = ("positions", "channels", "n_components", "columns")


def read(gain: Any, data: Any, options: Options) -> tuple[Inputs, Options]:
    """Return the lead field, the whole epoch less its baseline, and the covariance if given.

    The options come back with their times in seconds.
    """
    _check_route(gain, options)
    recording = doubt_volts(load(data, options))
    covariance = None if options.noise_cov is None else load_covariance(options.noise_cov)
    if covariance and recording.from_mne and recording.unit is None:
        covariance = replace(covariance, is_si=False)  # it was made from the same numbers
    if wants_template(gain):
        from repro.api.template import template_lead_field  # the head's code is slow to import

        lead = template_lead_field(recording, options.electrodes)
    else:
        said = (options.n_components, options.columns, options.positions, options.fixed)
        lead = load_lead_field(gain, Layout(*said, recording.values.shape), options.channels)
        refuse_derived(recording.channels, lead.channels)
    options, recording = times_in_seconds(options, recording)
    recording = prepare(recording, lead.channels.count, wants_template(gain), options)
    if options.unit is None and recording.unit is None:
        lead, recording = doubt_si(lead, recording)
    return Inputs(lead, recording, covariance), options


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
