"""The lead field of a recording's electrodes on the template head."""

from dataclasses import replace
from typing import Any

from repro.errors import InputError
from repro_tools.eeg.checks.data_quality import refuse_derived
from repro_tools.eeg.template.cap import cap_for, fit_electrodes, load_cap
from repro_tools.eeg.template.field import template_field
from repro_tools.eeg.template.fitting.placement import CapFit
from repro_tools.formats.channel_names import abridged
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels, LeadField, Recording
from repro_tools.formats.trials import with_kinds

_NOTE = "no lead field was given, so the head is the ICBM152 template and not the subject's own"


def template_lead_field(recording: Recording, electrodes: Any) -> LeadField:
    """Return the template's lead field for those of the recording's channels that have a place."""
    refuse_derived(recording.channels, None)
    if recording.channels.names:
        fit = cap_for(_eeg_names(recording.channels), recording.sensors, electrodes)
    else:
        fit = _in_order(recording, electrodes)
    lead = on_template(fit)
    return replace(lead, notes=(_NOTE, *lead.notes))


def on_template(fit: CapFit) -> LeadField:
    """Return the lead field of a fitted cap."""
    if len(fit.names) < 2:
        raise InputError(f"fewer than two EEG channels have a position in {fit.source}")
    field, notes = template_field()
    contacts = field.attach(fit.fitted)
    fit = replace(fit, positions=contacts.positions)
    n_channels = len(fit.names)
    return LeadField(
        field.gain(contacts),
        Channels(n_channels, fit.names, ("eeg",) * n_channels),
        field.positions.copy(),
        frame="mni",
        is_template=True,
        sensors=contacts.positions,
        eyes=field.eye_gain(contacts).reshape(n_channels, -1),
        cap=fit,
        notes=(fit.describe(), *notes),
        warnings=(
            *fit.warnings,
            *(f"not placed on the scalp ({why}): {abridged(n)}" for why, n in fit.left_out.items()),
        ),
    )


def _eeg_names(channels: Channels) -> list[str]:
    names, kinds = channels.names or (), with_kinds(channels).kinds or ()
    if eeg := [name for name, kind in zip(names, kinds, strict=True) if kind == "eeg"]:
        return eeg
    if any(kind in MAGNETIC for kind in kinds):
        raise InputError(
            "these are MEG data, and the template models only EEG: MEG needs the head's place "
            "among the sensors. Give a lead field with --leadfield"
        )
    if any(kind in ELECTRIC for kind in kinds):
        raise InputError(
            "these are intracranial data, and the template has electrodes only on its scalp: give "
            "a lead field with --leadfield"
        )
    raise InputError(f"none of the channels is EEG: {abridged(names)}")


def _in_order(recording: Recording, electrodes: Any) -> CapFit:
    """Return the fit for data without names, whose rows can only follow the electrodes' order."""
    if electrodes is None:
        raise InputError(
            "the data have neither channel names nor positions: give --electrodes (electrodes=) "
            "for the template head, or a lead field with --leadfield"
        )
    cap, source = load_cap(electrodes)
    if len(cap.positions) not in recording.values.shape:
        raise InputError(
            f"the data have {recording.channels.count} channels without names, and {source} has "
            f"{len(cap.positions)} electrodes: they cannot be matched"
        )
    fit = fit_electrodes(cap, source)
    for reason, names in fit.left_out.items():
        raise InputError(f"in {source}, {abridged(names)}: {reason}")
    return fit
