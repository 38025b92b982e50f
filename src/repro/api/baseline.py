"""What the baseline says about the noise."""

import numpy as np

from repro.api.options import Options
from repro.api.projection import remove
from repro.api.records import Measurements, Noise, Reference
from repro.arrays import Array
from repro.errors import InputError
from repro.inverse.covariance import brain_covariance, colouring, cosine_terms, learn_covariance
from repro.inverse.whitening import whitener

LEAST_SAMPLES = 5
MAX_SAMPLES = 2048  # of one trial; the latest are taken
MAX_VALUES = 2e7  # of all trials together
_OPTIONS = "--noise-std, --noise-cov and --noise-percent (noise_std=, noise_cov=, noise_percent=)"


def noise_segments(measured: Measurements) -> Array | None:
    """Return noise alone, (n_segments, n_channels, n_samples), at the level of the average's.

    These are the single trials' baselines where there are trials. None means too few samples.
    """
    if measured.baseline is None:
        return None
    n_times = measured.epoch.shape[1]
    times = np.arange(n_times) if measured.epoch_times is None else measured.epoch_times
    slack = 1e-3 * np.ptp(times) / n_times
    inside = (times >= measured.baseline[0] - slack) & (times <= measured.baseline[1] + slack)
    # A span that reaches into the response serves to subtract a mean, but is not all noise.
    if times[inside].min(initial=0) < 0:
        inside &= times < max(times[measured.chosen[0]], slack)
    elif len(measured.chosen) < n_times or inside.all():
        inside[measured.chosen] = False
    span = np.flatnonzero(inside)[-MAX_SAMPLES:]
    if measured.trials is None or len(measured.trials) < 2:
        segments = measured.epoch[None, :, span]
    else:
        step = 1 + int(measured.trials[:, :, 0].size * len(span) / MAX_VALUES)
        segments = measured.trials[::step, :, span] / np.sqrt(measured.n_averages)
    if len(segments) * (len(span) - 1) < LEAST_SAMPLES - 1 or not np.isfinite(segments).all():
        return None
    return segments if np.ptp(segments, axis=2).any() else None


def noise_from_baseline(measured: Measurements, reference: Reference, options: Options) -> Noise:
    """Return the noise of one sample of the average."""
    if (segments := noise_segments(measured)) is None:
        raise InputError(
            f"there is no baseline to learn the noise from ({LEAST_SAMPLES} or more samples, not "
            f"all equal, before time 0 or within --baseline): give exactly one of {_OPTIONS}"
        )
    n_trials, _, n_times = segments.shape
    note = f"the noise was learnt from {n_times} samples of the baseline"
    note += f" in each of {n_trials} trials" if n_trials > 1 else ""
    variances = remove(reference.removed, segments).var(axis=2).mean(axis=0)
    for kind in np.unique(measured.match.kinds):
        rows = measured.match.kinds == kind
        if not (typical := np.median(variances[rows])) > 0:
            raise InputError(f"most {kind} channels are flat in the baseline: give {_OPTIONS}")
        variances[rows] = typical
    covariance = np.diag(variances)
    # uge-bayes learns the rest itself, at the frequencies that matter to it.
    if options.method != "uge-bayes":
        white = whitener(covariance, reference.removed if reference.removed.size else None)
        sample = measured.gain[:, :: 1 + measured.gain.shape[1] // 2000]
        brain = brain_covariance(sample.transpose(1, 2, 0) @ white.T)
        colour = colouring(white)
        learnt = learn_covariance(cosine_terms(white @ segments), brain)
        covariance = colour @ learnt.covariance @ colour.T
    return Noise(covariance, "baseline", n_trials * n_times, notes=(note,))
