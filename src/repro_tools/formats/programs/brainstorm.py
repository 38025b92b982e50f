"""Brainstorm's head models, channel files, recordings and noise covariances."""

from dataclasses import replace
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Points
from repro.errors import InputError
from repro_tools.formats.gain_layout import Layout, arrange, fix_orientations
from repro_tools.formats.inputs import Channels, LeadField, real_array
from repro_tools.formats.linear_maps import changed_by
from repro_tools.formats.programs.variables import (
    Variables,
    channel_names,
    first_of,
    scalar,
    structs,
)

_KINDS = {"meg mag": "mag", "meg grad": "grad", "meg ref": "ref_meg"}
_ASK = "give Brainstorm's channel file with --channels (channels=)"


def is_head_model(variables: Variables) -> bool:
    """Tell a head model."""
    return "Gain" in variables and first_of(variables, "GridLoc") is not None


def read_lead_field(model: Variables, layout: Layout) -> LeadField:
    """Read `Gain`, interleaved and in SI units, at `GridLoc` in metres."""
    frame = "ctf" if layout.positions is None else "unknown"
    positions = 1000 * real_array(model["GridLoc"], "GridLoc")
    layout = layout.with_defaults(positions=positions, columns="interleaved")
    lead = arrange(model["Gain"], layout, channel_names(model))

    # Gain has a row for every channel of the recording, and NaN where nothing was modelled.
    has_meg, has_eeg = (first_of(model, name) is not None for name in ("MEGMethod", "EEGMethod"))
    kind = "unknown" if has_meg and has_eeg else "meg" if has_meg else "eeg"
    kinds = tuple("unmodelled" if np.isnan(row).all() else kind for row in lead.gain)
    lead = replace(lead, channels=replace(lead.channels, kinds=kinds), frame=frame, of_a_head=True)
    if not layout.has_channel_list and has_meg:
        cause = "reference sensors count as data, sensor types are pooled and SSP or ICA is lost"
        lead = replace(lead, warnings=(f"without the channel file, {cause}: {_ASK}",))
    elif not layout.has_channel_list:
        lead = replace(lead, notes=(*lead.notes, f"if SSP or ICA has cleaned the data, {_ASK}"))
    return fix_orientations(lead, first_of(model, "GridOrient")) if layout.fixed else lead


def read_channels(file: Variables) -> Channels:
    """Read a channel file's names, types and projectors."""
    entries = structs(file["Channel"])
    types = [(entry.get("Type") or "eeg").lower() for entry in entries]
    stored = first_of(file, "Projector")
    projectors = [{"Components": stored}] if isinstance(stored, np.ndarray) else structs(stored)
    return Channels(
        len(entries),
        tuple(entry.get("Name", "") for entry in entries),
        tuple(_KINDS.get(word, word) for word in types),
        projectors=tuple(v for entry in projectors for v in _patterns(entry, len(entries)).T),
        are_applied=True,
    )


def read_electrodes(file: Variables) -> Points:
    """Read the positions, in m, of a channel file's EEG channels and landmarks."""
    entries = structs(file["Channel"])
    names = [entry.get("Name", "") for entry in entries]
    kinds = ["" if entry.get("Type", "EEG").upper() == "EEG" else "not EEG" for entry in entries]
    places = [_point(entry.get("Loc")) for entry in entries]
    for landmarks in structs(file.get("SCS")):
        for name in ("NAS", "LPA", "RPA"):
            if np.abs(place := _point(landmarks.get(name))).max() < 0.5:  # else the MRI's, in mm
                names, kinds, places = [*names, name], [*kinds, "fiducial"], [*places, place]
    return Points(names, np.array(places).reshape(-1, 3), kinds)


def bad_rows(recording: Variables) -> frozenset[int]:
    """Return the rows that a recording's `ChannelFlag` marks as bad."""
    flags = first_of(recording, "ChannelFlag")
    return frozenset(() if flags is None else np.flatnonzero(np.ravel(flags) < 0).tolist())


def covariance_samples(file: Variables) -> float | None:
    """Return the least count in `nSamples`, which has one for each pair of channels."""
    counts = np.ravel(file.get("nSamples", ()))
    return float(counts[counts > 0].min()) if (counts > 0).any() else None


def _point(value: Any) -> Array:
    """Return the first column of a `Loc`. Brainstorm marks a missing one by zeros or nothing."""
    point = np.ravel(() if value is None else value, order="F")[:3].astype(float)
    return point if len(point) == 3 and point.any() else np.full(3, np.nan)


def _patterns(projector: Variables, n_channels: int) -> Array:
    """Return the directions (n_channels, k) that a projector has taken out of the data."""
    components, mask = first_of(projector, "Components"), first_of(projector, "CompMask")
    if components is None or scalar(projector, "Status") == 0:
        return np.empty((n_channels, 0))
    components = real_array(np.real(components), "a projector's Components")
    if len(components) != n_channels:
        raise InputError(f"a projector has {len(components)} rows for {n_channels} channels")
    if mask is None:  # a change of reference, or the old form I − UUᵀ
        return changed_by(components, "a projector of Brainstorm's channel file")
    labels = [projector.get(name) for name in ("Method", "SingVal")]
    if any(isinstance(label, str) and label.upper().startswith("ICA") for label in labels):
        used = components.any(axis=1)  # these are the rows of the unmixing matrix
        components = np.zeros_like(unmixing := components)
        components[used] = np.linalg.pinv(unmixing[used].T)
    return components[:, np.flatnonzero(np.ravel(mask))]
