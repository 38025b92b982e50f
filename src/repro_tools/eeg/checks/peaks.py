"""Where an epoch that was fitted whole stands out of the noise: windows to try next."""

from typing import Any

import numpy as np
from scipy import ndimage

from repro.arrays import Array
from repro_tools.eeg.steps.group import FEW_PEOPLE
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.reference import remove

_FALSE_ALARMS = 0.05  # per epoch of noise alone, at most
_SMOOTHING = 0.01  # of a second, or of the epoch if that is shorter
_LEAST_SAMPLES, _MOST_PEAKS, _MOST_VALUES = 20, 5, 4e6
_UNEVEN = 2.0  # a baseline, less its own mean, shows about half of the noise's power after it


def find_peaks(problem: Problem) -> list[dict[str, Any]] | None:
    """Return each peak's `time`, its `window` at half height and its `power` over the noise's.

    The strongest is first. None means that a window was chosen, or that nothing shows the noise.
    """
    options, measured, times = problem.options, problem.measured, problem.measured.epoch_times
    is_chosen = options.window is not None or options.time is not None
    if is_chosen or times is None or len(times) < _LEAST_SAMPLES:
        return None
    step = np.ptp(times) / (len(times) - 1)
    width = max(1, round(_SMOOTHING * min(np.ptp(times), 1) / step))
    # One scale for each channel makes volts and teslas comparable.
    scales = np.sqrt(np.diag(problem.noise.covariance))[:, None]
    if not (scales > 0).all():
        return None

    def seen(values: Array) -> Array:
        referenced = remove(problem.reference.removed, values) / scales
        return ndimage.uniform_filter1d(referenced, width)

    field = seen(measured.epoch)
    if measured.trials is not None and len(measured.trials) >= FEW_PEOPLE:
        stride = min(
            1 + int(measured.trials.size / _MOST_VALUES), len(measured.trials) // FEW_PEOPLE
        )
        power, covariance = _against_trials(
            field, seen(measured.trials[::stride]), measured.n_averages
        )
    elif np.sum(times < 0) >= FEW_PEOPLE and problem.noise.origin == "baseline":
        power, covariance = _against_baseline(field, times < 0)
    else:
        removed = problem.reference.removed
        covariance = (
            remove(removed, remove(removed, problem.noise.covariance).T) / scales / scales.T
        )
        power = np.sum(field**2, axis=0) / np.trace(covariance)
    if times[-1] > 0:
        power[times < 0] = 0
    return _peaks(power, _limit(covariance, len(times) / width), times)


def peaks_note(peaks: list[dict[str, Any]]) -> str:
    """Return the note on an epoch that was fitted whole."""
    start = "no window was given, so the whole epoch was fitted"
    if not peaks:
        return f"{start}, and no peak in it stands out of the noise"
    return (
        f"{start}. Peaks that stand out of the noise: {', '.join(p['option'] for p in peaks)}. "
        "A window chosen from the data flatters the result: confirm it on other data"
    )


def _against_trials(field: Array, trials: Array, n_averages: float) -> tuple[Array, Array]:
    """Return the field's power over its squared standard error, and the noise's covariance.

    Both are taken after a whitening that is regularised, since it is learnt from these trials.
    """
    scatter = (trials - trials.mean(axis=0)) / np.sqrt(n_averages * (len(trials) - 1))
    covariance = np.tensordot(scatter, scatter, ((0, 2), (0, 2)))
    values, vectors = np.linalg.eigh(covariance)
    white = vectors.T / np.sqrt(np.abs(values) + np.abs(values).mean() + 1e-300)[:, None]
    noise = np.sum((white @ scatter) ** 2, axis=(0, 1))
    noise = np.maximum(noise, np.median(noise)) + 1e-300  # few trials agree by chance at times
    return np.sum((white @ field) ** 2, axis=0) / noise, white @ covariance @ white.T


def _against_baseline(field: Array, is_baseline: Array) -> tuple[Array, Array]:
    """Return the field's power over the noise's, which drift raises through most of the epoch."""
    power = np.sum(field**2, axis=0)
    noise = max(_UNEVEN * power[is_baseline].mean(), np.median(power))
    return power / (noise or np.inf), field[:, is_baseline] @ field[:, is_baseline].T


def _limit(covariance: Array, n_looks: float) -> float:
    """Return the power that Gaussian noise seldom passes, by Laurent and Massart's (2000) bound."""
    shares = np.linalg.eigvalsh(covariance) / (np.trace(covariance) or np.inf)
    x = np.log(n_looks / _FALSE_ALARMS)
    return float(1 + 2 * np.sqrt(x * shares @ shares) + 2 * x * shares.max())


def _peaks(power: Array, limit: float, times: Array) -> list[dict[str, Any]]:
    from scipy import signal  # slow to import

    padded = np.pad(power, 1)  # so that a peak may lie at an end
    tops, found = signal.find_peaks(padded, height=limit, prominence=padded / 2)
    order = np.argsort(-found["peak_heights"])[:_MOST_PEAKS]
    _, _, lefts, rights = signal.peak_widths(padded, tops[order], rel_height=0.5)
    digits = max(3, int(np.ceil(-np.log10(np.diff(times).min() / 2))))
    peaks = []
    for top, left, right in zip(tops[order] - 1, lefts - 1, rights - 1, strict=True):
        ends = times[[int(np.ceil(left)), int(right)]]
        # Rounded outward, but for the error of times in single precision, to hold both samples.
        start, end = np.round(ends * 10**digits, 3)
        window = [np.floor(start).item() / 10**digits + 0.0, np.ceil(end).item() / 10**digits + 0.0]
        option = f"--window {window[0]:.10g} {window[1]:.10g}"
        peaks.append(
            {
                "time": float(times[top]),
                "window": window,
                "power": float(power[top]),
                "option": option,
            }
        )
    return peaks
