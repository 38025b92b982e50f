"""Where an epoch that was fitted whole stands out of the noise: windows to try next."""

from typing import Any

import numpy as np
from scipy import ndimage

from repro.arrays import Array
from repro_tools.eeg.steps.group import FEW_PEOPLE
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.reference import remove

_FALSE_ALARMS = 0.05  # per epoch of noise alone, for each smoothing
_SMOOTHINGS = (0.01, 0.04, 0.16)  # of a second, or of the epoch if that is shorter
_LEAST_SAMPLES, _MOST_PEAKS, _MOST_VALUES, _N_FLIPS = 20, 5, 4e6, 200
_UNEVEN = 2.0  # a baseline, less its own mean, shows about half of the noise's power after it


def find_peaks(problem: Problem) -> list[dict[str, Any]] | None:
    """Return each peak's `time`, `window` at half height, `option` and `power` over the noise's.

    The strongest is first. None means that a window was chosen, or that the data are no epoch.
    """
    options, times = problem.options, problem.measured.epoch_times
    is_chosen = options.window is not None or options.time is not None
    if is_chosen or times is None or len(times) < _LEAST_SAMPLES:
        return None
    per_second = (len(times) - 1) / max(np.ptp(times), 1)
    peaks: list[dict[str, Any]] = []
    for width in sorted({max(1, round(share * per_second)) for share in _SMOOTHINGS}):
        power, limit = _power(problem, times, width)
        if times[-1] > 0:
            power[times < 0] = 0
        # A broader smoothing only adds the slow waves that the finer ones missed.
        for peak in _peaks(power, limit, times):
            start, end = peak["window"]
            if all(end <= known["window"][0] or known["window"][1] <= start for known in peaks):
                peaks.append(peak)
    return sorted(peaks, key=lambda peak: -peak["power"])[:_MOST_PEAKS]


def peaks_note(peaks: list[dict[str, Any]]) -> str:
    """Return the note on an epoch that was fitted whole."""
    start = "no window was given, so the whole epoch was fitted"
    if not peaks:
        return f"{start}, and no peak in it stands out of the noise"
    return (
        f"{start}. Peaks that stand out of the noise: {', '.join(p['option'] for p in peaks)}. "
        "A window chosen from the data flatters the result: confirm it on other data"
    )


def _power(problem: Problem, times: Array, width: int) -> tuple[Array, float]:
    """Return the smoothed field's power over the noise's, and what noise alone seldom passes."""
    measured, removed = problem.measured, problem.reference.removed
    scales = np.sqrt(np.diag(problem.noise.covariance))[:, None]  # of volts and teslas alike
    scales = np.where(scales > 0, scales, np.inf)

    def smoothed(values: Array) -> Array:
        return ndimage.uniform_filter1d(remove(removed, values) / scales, width)

    field, trials, is_baseline = smoothed(measured.epoch), measured.trials, times < 0
    if trials is not None and len(trials) >= FEW_PEOPLE:
        stride = min(1 + int(trials.size / _MOST_VALUES), len(trials) // FEW_PEOPLE)
        return _against_trials(field, smoothed(trials[::stride]), measured.n_averages)
    power = np.sum(field**2, axis=0)
    if problem.noise.origin == "baseline" and is_baseline.sum() > _LEAST_SAMPLES / 4:
        # Unsmoothed, since a baseline is too short to show the noise's slow part.
        baseline = remove(removed, measured.epoch[:, is_baseline]) / scales
        covariance = _UNEVEN * baseline @ baseline.T / is_baseline.sum()
    else:
        covariance = (
            remove(removed, remove(removed, problem.noise.covariance).T) / scales / scales.T
        )
    return power / (np.trace(covariance) or np.inf), _limit(covariance, len(times) / width)


def _against_trials(field: Array, trials: Array, n_averages: float) -> tuple[Array, float]:
    """Take the noise at each time from the trials' scatter, and the limit from flipping signs."""
    count, mean = len(trials), trials.mean(axis=0)
    if not np.ptp(trials, axis=0).any():
        return np.zeros(field.shape[1]), np.inf
    # A partial whitening. One by few people's scatter, without their mean, would favour that mean.
    values, vectors = np.linalg.eigh(np.tensordot(trials, trials, ((0, 2), (0, 2))))
    white = vectors.T / np.sqrt(values + values.mean())[:, None]
    scatter = white @ (trials - mean)
    noise = np.sum(scatter**2, axis=(0, 1)) / (count - 1)
    noise = np.maximum(noise, noise.mean() / 2)  # few trials agree by chance at times
    signs = np.random.default_rng(0).choice([-1.0, 1.0], (_N_FLIPS // 10, 10, count))
    sums = np.vstack([np.sum(np.tensordot(some, scatter, 1) ** 2, axis=1) for some in signs])
    chance = sums / (count - 1) / noise
    chance *= (count - 1) / np.maximum(count - chance, 1)  # as if the noise were estimated anew
    power = n_averages * np.sum((white @ field) ** 2, axis=0) / noise
    return power, float(np.quantile(chance.max(axis=1), 1 - _FALSE_ALARMS))


def _limit(covariance: Array, n_looks: float) -> float:
    """Return the power that Gaussian noise seldom passes, by Laurent and Massart's (2000) bound."""
    shares = np.linalg.eigvalsh(covariance) / (np.trace(covariance) or np.inf)
    x = np.log(n_looks / _FALSE_ALARMS)
    return float(1 + 2 * np.sqrt(x * shares @ shares) + 2 * x * shares.max())


def _peaks(power: Array, limit: float, times: Array) -> list[dict[str, Any]]:
    from scipy import signal  # slow to import

    padded = np.pad(power, 1)  # so that a peak may lie at an end
    tops, _ = signal.find_peaks(padded, height=limit, prominence=padded / 3)
    tops = tops[np.argsort(-padded[tops])]
    _, _, lefts, rights = signal.peak_widths(padded, tops, rel_height=0.5)
    scale = 10 ** max(3, int(np.ceil(-np.log10(np.diff(times).min() / 2))))
    peaks = []
    for top, left, right in zip(tops - 1, lefts - 1, rights - 1, strict=True):
        # Rounded outward, but for the error of times in single precision, to hold both samples.
        start, end = np.round(scale * times[[int(np.ceil(left)), int(right)]], 3)
        window = [int(np.floor(start)) / scale, int(np.ceil(end)) / scale]
        option = f"--window {window[0]:.10g} {window[1]:.10g}"
        peaks.append(
            {
                "time": float(times[top]),
                "window": window,
                "option": option,
                "power": float(power[top]),
            }
        )
    return peaks
