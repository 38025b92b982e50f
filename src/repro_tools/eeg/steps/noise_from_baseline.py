"""What the baseline says about the noise."""

import numpy as np

from repro.arrays import Array
from repro.bayes.covariance import brain_covariance, colouring, cosine_terms, learn_covariance
from repro.errors import InputError
from repro.inverse.request import Baseline
from repro.inverse.whitening import whitener
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.problem import Measurements, Noise, Reference
from repro_tools.eeg.steps.reference import remove

LEAST_SAMPLES = 5
MANY_TRIALS = 10
MAX_SAMPLES = 2048  # of one trial; the latest are taken
MAX_VALUES = 2e7  # of all trials together
_OPTIONS = "--noise-std, --noise-cov and --noise-percent (noise_std=, noise_cov=, noise_percent=)"


def noise_alone(measured: Measurements) -> Baseline | None:
    """Return the baseline of each trial, or else of the average. None means too few samples."""
    span, chosen = _baseline_samples(measured), measured.chosen
    trials, level = measured.epoch[None], 1.0
    if measured.trials is not None and len(measured.trials) > 1:
        step = 1 + int(measured.trials[:, :, 0].size * (len(span) + len(chosen)) / MAX_VALUES)
        trials, level = measured.trials[::step], measured.n_averages**-0.5
    segments, n_trials = level * trials[:, :, span], len(trials)
    is_usable = n_trials * (len(span) - 1) >= LEAST_SAMPLES - 1 and np.isfinite(segments).all()
    if not (is_usable and np.ptp(segments, axis=2).any()):
        if not measured.are_people:
            return None
        segments, span = np.zeros((*trials.shape[:2], 1)), chosen  # people need no baseline
    gap = max(chosen[0] - span[-1] - 1, span[0] - chosen[-1] - 1, 0)
    scatter = level * (trials[:, :, chosen] - trials[:, :, chosen].mean(axis=0))
    are_copies = scatter.std() <= 1e-6 * segments.std()
    if are_copies or (n_trials < MANY_TRIALS and not measured.are_people):
        return Baseline(segments, gap) if segments.any() else None
    scatter *= np.sqrt(n_trials / (n_trials - 1))
    return Baseline(segments, gap, scatter, measured.are_people)


def _baseline_samples(measured: Measurements) -> Array:
    if measured.baseline is None:
        return np.empty(0, int)
    n_times = measured.epoch.shape[1]
    times = np.arange(n_times) if measured.epoch_times is None else measured.epoch_times
    slack = 1e-3 * np.ptp(times) / n_times
    inside = (times >= measured.baseline[0] - slack) & (times <= measured.baseline[1] + slack)
    # A span that reaches into the response serves to subtract a mean, but is not all noise.
    if times[inside].min(initial=0) < 0:
        inside &= times < max(times[measured.chosen[0]], slack)
    elif len(measured.chosen) < n_times or inside.all():
        inside[measured.chosen] = False
    return np.flatnonzero(inside)[-MAX_SAMPLES:]


def noise_from_baseline(measured: Measurements, reference: Reference, options: Options) -> Noise:
    """Return the noise of one sample of the average. A group's is how its people differ."""
    if (baseline := noise_alone(measured)) is None:
        raise InputError(
            f"there is no baseline to learn the noise from ({LEAST_SAMPLES} or more samples, not "
            f"all equal, before time 0 or within --baseline): give exactly one of {_OPTIONS}"
        )
    n_trials, _, n_times = baseline.segments.shape
    if baseline.are_people and baseline.scatter is not None:
        origin, terms, n_times = "people", baseline.scatter, baseline.scatter.shape[2]
        note = f"the noise was learnt from how the {n_trials} people differ"
    else:
        origin, terms = "baseline", cosine_terms(baseline.segments)
        note = f"the noise was learnt from {n_times} samples of the baseline"
        note += f" in each of {n_trials} trials" if n_trials > 1 else ""
    variances = np.sum(remove(reference.removed, terms) ** 2, axis=2).mean(axis=0) / n_times
    for kind in np.unique(measured.match.kinds):
        rows = measured.match.kinds == kind
        if not (typical := np.median(variances[rows])) > 0:
            raise InputError(f"most {kind} channels are flat in the baseline: give {_OPTIONS}")
        variances[rows] = typical
    covariance = np.diag(variances)
    # uge-bayes learns the rest itself, at the frequencies that matter to it. People differ
    # most in the response itself, which their covariance would therefore cancel.
    if options.method != "uge-bayes" and origin == "baseline":
        white = whitener(covariance, reference.removed if reference.removed.size else None)
        sample = measured.gain[:, :: 1 + measured.gain.shape[1] // 2000]
        brain = brain_covariance(sample.transpose(1, 2, 0) @ white.T)
        colour = colouring(white)
        learnt = learn_covariance(white @ terms, brain)
        covariance = colour @ learnt.covariance @ colour.T
    return Noise(covariance, origin, n_trials * n_times, notes=(note,))
