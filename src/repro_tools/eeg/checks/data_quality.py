"""What in a recording rules an estimate out, or may spoil it. Nothing is filtered or rejected."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.window import chosen_samples
from repro_tools.formats.channel_names import (
    abridged,
    bipolar,
    collapsed,
    electrode_keys,
    kinds_by_name,
)
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels, Recording
from repro_tools.formats.trials import with_kinds

_SHARE = 0.25  # of the window's field: a smaller disturbance is not worth a warning
_STRAIGHT = 0.8  # the share of a channel's variance that a line explains, if it drifts
_SLOW = 0.6  # the share of the trials' noise that parabolas explain, if they drift
_MAINS = (50, 60, 100, 120)  # Hz
_NARROW = 10.0  # times the power at the frequencies around it: a line in the spectrum
_OUT_OF_SCALE = 200.0  # times the median channel's swing, or as far below it
_OUTLYING, _GROSS = 3.0, 6.0  # times the median trial's largest swing


def refuse_derived(data: Channels, lead: Channels | None) -> None:
    """Refuse data that are not potentials at electrodes, unless the lead field is made for them."""
    names, kinds = data.names or (), data.kinds or ()
    n_usable = sum(kind in ELECTRIC + MAGNETIC for kind in kinds)
    if kinds.count("csd") > n_usable:
        raise InputError(
            "the data are current source densities (CSD, a surface Laplacian), and a lead field "
            "models potentials: give the data from before that transform"
        )
    if pairs := collapsed(names):
        keys = zip(electrode_keys(names), kinds_by_name(names), strict=True)
        if len(pairs) >= sum(kind in ("eeg", None) and key[-1:] != "z" for key, kind in keys):
            raise InputError(
                f"each of {abridged(pairs, 3)} mixes a pair of electrodes, as contralateral and "
                "ipsilateral waves do, and no source makes such a field: give the data from "
                "before the two sides were collapsed"
            )
    if kinds.count("bipolar") > n_usable:
        pairs = [name for name, kind in zip(names, kinds, strict=True) if kind == "bipolar"]
    else:
        pairs = bipolar(names)
        is_modelled = lead is not None and (not lead.names or bipolar(lead.names))
        if is_modelled or len(pairs) <= kinds_by_name(names).count("eeg"):
            return
    raise InputError(
        f"the data are bipolar ({abridged(pairs, 3)}): each channel has a reference of its own, "
        "and the lead field is for electrodes with one in common. Give the referential recording"
    )


def with_warnings(recording: Recording, options: Options, in_use: Array) -> Recording:
    """Return the recording with a warning for each fault in the rows that are `in_use`."""
    channels, times = recording.channels, recording.times
    if times is None or len(times) < 8 or not channels.names:
        return recording
    window = chosen_samples(recording, options.time, options.window)
    kinds = with_kinds(channels).kinds
    usable = in_use & np.isfinite(recording.values).all(axis=1)
    found = []
    for kind in ELECTRIC + MAGNETIC:
        if len(rows := np.flatnonzero(usable & (np.array(kinds) == kind))) < 2:
            continue
        names = [channels.names[row] for row in rows]
        found.append(_flat(recording.values[rows], kind, names))
        values = _referenced(recording.values[rows], kind)
        if kind in ELECTRIC:
            found.append(_out_of_scale(recording.values[rows], names))
        trials = None
        if recording.trials is not None and len(recording.trials) >= 4:
            trials = _referenced(recording.trials[:, rows], kind)
        drift = _drift(values, times, window, names)
        if trials is not None and not drift:
            drift = _wander(trials, values, times, window, recording.n_averages)
        found += [drift, _mains(values, trials, times, window, recording.n_averages)]
        if recording.baseline is None:
            found.append(_offset(values))
        if trials is not None:
            found.append(_outliers(trials, window, round(recording.n_averages / len(trials))))
    return replace(recording, warnings=(*recording.warnings, *dict.fromkeys(filter(None, found))))


def _referenced(values: Array, kind: str) -> Array:
    # The median does not spread one channel's fault over all.
    return values - np.median(values, axis=-2, keepdims=True) if kind in ELECTRIC else values


def _flat(values: Array, kind: str, names: list[str]) -> str | None:
    """Find dead channels. One flat electrode may be the reference, unless that is the average."""
    swings = np.ptp(values, axis=1)
    flat = [name for name, swing in zip(names, swings, strict=True) if swing <= 1e-9 * swings.max()]
    is_averaged = np.ptp(values.sum(axis=0)) < 1e-3 * np.median(swings)
    if not flat or (len(flat) == 1 and kind in ELECTRIC and not is_averaged) or not swings.any():
        return None
    return (
        f"{abridged(flat)} {'are' if flat[1:] else 'is'} flat, and would count as a measured zero: "
        "leave dead channels out with --exclude (exclude=)"
    )


def _out_of_scale(values: Array, names: list[str]) -> str | None:
    """Find channels in another unit, which differs by a factor of 1,000 or more."""
    swings = np.ptp(values, axis=1)
    if not (usual := np.median(swings)) > 0:
        return None
    is_small = (swings < usual / _OUT_OF_SCALE) & (swings > 1e-9 * swings.max())  # else it is flat
    if is_small.any() and 2 * np.linalg.matrix_rank(values) <= min(values.shape):
        is_small[:] = False  # without noise, a channel on the field's zero line is as small
    odd = np.flatnonzero(is_small | (swings > usual * _OUT_OF_SCALE))
    if not len(odd):
        return None
    return (
        f"the values of {abridged([names[row] for row in odd])} are {swings[odd[0]] / usual:.2g} "
        "times the other channels': they are in another unit, or faulty. Rescale them, or leave "
        "them out with --exclude (exclude=)"
    )


def _offset(values: Array) -> str | None:
    if np.linalg.norm(values.mean(axis=1)) <= 3 * np.linalg.norm(values.std(axis=1)):
        return None
    return (
        "constant offsets make up most of the data, and no baseline's mean was subtracted: give "
        "--baseline (baseline=), and an epoch that holds it"
    )


def _drift(values: Array, times: Array, window: Array, names: list[str]) -> str | None:
    """Find channels that follow one straight line through the epoch, from its very start."""
    quarter = len(times) // 4
    slopes, early = _slopes(values, times), _slopes(values[:, :quarter], times[:quarter])
    is_straight = slopes**2 * times.var() > _STRAIGHT * values.var(axis=1)
    drifting = is_straight & (early * slopes > 0.3 * slopes**2)
    since_baseline = times[window].mean() - times[0] / 2 if times[0] < 0 else np.ptp(times) / 2
    shifts = drifting * slopes * since_baseline
    size = _size(values, window)
    if np.linalg.norm(shifts) <= _SHARE * size:
        return None
    worst = [names[row] for row in np.argsort(-np.abs(shifts))[: drifting.sum()]]
    return (
        f"slow drifts in {abridged(worst, 5)} amount to {np.linalg.norm(shifts) / size:.0%} of "
        "the field in the window, and may hide a source or pass for one: high-pass filter the data "
        "first"
    )


def _wander(
    trials: Array, values: Array, times: Array, window: Array, n_averages: float
) -> str | None:
    """Find drifts that differ from trial to trial, of which the average keeps a part."""
    noise = trials - trials.mean(axis=0)
    basis = np.linalg.qr(np.vander(times - times.mean(), 3, increasing=True))[0][:, 1:]
    weights = noise @ basis
    if np.sum(weights**2) <= _SLOW * len(times) * noise.var(axis=2).sum():
        return None
    before = basis[times < 0].mean(axis=0) if times[0] < 0 else 0
    shifts = weights @ (basis[window].mean(axis=0) - before)
    share = np.linalg.norm(shifts) / np.sqrt(len(trials) * n_averages) / _size(values, window)
    if share <= _SHARE:
        return None
    return (
        f"slow drifts rule the trials. What averaging leaves of them is about {min(share, 1):.0%} "
        "of the field in the window, and may hide a source or pass for one: high-pass filter the "
        "data first"
    )


def _mains(
    values: Array, trials: Array | None, times: Array, window: Array, n_averages: float
) -> str | None:
    """Find a line at the mains' frequency in the average, or in the trials, where it is noise."""
    step, taper = np.ptp(times) / (len(times) - 1), np.hanning(len(times))
    width = max(2 / np.ptp(times), 1.0)  # Hz: how far the taper spreads a line
    parts = [(values[None], 1.0), *([] if trials is None else [(trials, n_averages)])]
    shares = {}
    for hertz in _MAINS:
        if width > hertz / 4 or hertz + width > 0.5 / step:
            continue
        around = hertz + width * np.array([0, -2, -1.5, 1.5, 2])
        waves = taper[:, None] * np.exp(2j * np.pi * np.outer(times, around)) / taper.sum()
        waves -= waves.mean(axis=0)  # blind to offsets
        for part, count in parts:
            squares = (part @ waves.real) ** 2 + (part @ waves.imag) ** 2
            line, *beside = 2 * squares.mean(axis=0).sum(axis=0) / count
            if line > _NARROW * np.median(beside):
                shares[np.sqrt(line) / _size(values, window)] = hertz
    if not shares or (share := max(shares)) <= 2 * _SHARE:
        return None
    return (
        f"mains noise at {shares[share]} Hz amounts to about {min(share, 1):.0%} of the field in "
        "the window, and may hide a source or pass for one: notch or low-pass filter the data first"
    )


def _size(values: Array, window: Array) -> float:
    """Return the field's root mean square norm over the window."""
    return float(np.linalg.norm(values[:, window]) / np.sqrt(len(window))) or np.inf


def _slopes(values: Array, times: Array) -> Array:
    centred = times - times.mean()
    return values @ centred / (centred @ centred)


def _outliers(trials: Array, window: Array, stride: int) -> str | None:
    """Find trials with far larger swings than the others, if they are gross or move the average."""
    swings = np.ptp(trials, axis=2).max(axis=1)
    if not (usual := np.median(swings)) > 0 or not (odd := swings > _OUTLYING * usual).any():
        return None
    fields = trials[:, :, window]
    clean = fields[~odd].mean(axis=0)
    change = np.linalg.norm(fields.mean(axis=0) - clean) / (np.linalg.norm(clean) or np.inf)
    if change <= _SHARE / 2 and swings.max() <= _GROSS * usual:
        return None
    numbers = abridged([str(stride * trial + 1) for trial in np.flatnonzero(odd)])
    return (
        f"{odd.sum()} of {len(trials)} trials are outlying (number {numbers}), with swings of up "
        f"to {swings.max() / usual:.0f} times the usual; they change the field in the window by "
        f"{change:.0%}: reject artefacts first"
    )
