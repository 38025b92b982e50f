"""What an estimate has assumed, and the reasons to doubt it."""

from repro.inverse.request import Doubts
from repro.inverse.result import Estimate
from repro_tools.eeg.steps.problem import Problem

POOR_FIT = 2.0  # the residual's power over the noise's
PILED_UP = 0.25  # the probability of the most sources allowed
# A baseline of so few seconds may miss alpha, which can have this many times its power.
SHORT_BASELINE, BURST = 0.15, 10.0


def caveats(
    problem: Problem, result: Estimate, doubts: Doubts, rank: int
) -> tuple[list[str], list[str]]:
    """Return the notes and the warnings, for data of this `rank`."""
    notes, warnings = [], []
    if problem.options.method == "uge-bayes":
        notes = _assumptions(problem, doubts) + _limits(result, doubts)
        warnings = _misgivings(result) + _short_baseline(problem, result, doubts)
    if not result.info.get("converged", True):
        warnings.append("the sampler has not converged: compare other seeds")
    if 0 < len(result.sources) * problem.measured.gain.shape[2] == rank:
        warnings.append(
            f"the data have rank {rank}, so dipoles anywhere explain them fully: the "
            "positions mean little without more channels"
        )
    return notes, warnings


def _assumptions(problem: Problem, doubts: Doubts) -> list[str]:
    if doubts.baseline is not None:
        if doubts.baseline.scatter is not None:
            return ["the noise in the window is how the trials differ there"]
        if problem.noise.origin == "baseline":
            return []
        return ["the stated noise was corrected by the baseline's level, spectrum and covariance"]
    assumed = []
    if len(problem.measured.chosen) > 1:
        assumed.append("the samples may be fully correlated, so only the fields' shapes count")
    if doubts.head_error != "none":
        assumed.append("background activity of half the stated noise's power is assumed too")
    return [f"with no baseline to learn the noise from, {', and '.join(assumed)}"] * bool(assumed)


def _short_baseline(problem: Problem, result: Estimate, doubts: Doubts) -> list[str]:
    baseline, times = doubts.baseline, problem.measured.epoch_times
    if baseline is None or baseline.scatter is not None or not result.sources:
        return []
    n_samples = baseline.segments[:, 0].size
    is_short = n_samples < baseline.gap + len(problem.measured.chosen) or (
        times is not None and n_samples * (times[1] - times[0]) < SHORT_BASELINE
    )
    is_weak = result.info["residual_to_noise"] < BURST * (1 - result.goodness_of_fit)
    if not (is_short and is_weak and problem.noise.origin == "baseline"):
        return []
    return [
        "the baseline is too short to tell so weak a response from background activity, such as "
        "drift or alpha: give a longer one, or the single trials"
    ]


def _limits(result: Estimate, doubts: Doubts) -> list[str]:
    misfit = result.info["residual_to_noise"]
    if not result.sources:
        needs_baseline = doubts.baseline is None and doubts.head_error != "none"
        return [
            "with a baseline (--baseline), weaker sources can be told from noise"
        ] * needs_baseline
    meaning = "fainter sources may be hidden in the head's error"
    if doubts.head_error == "none":
        meaning = "the regions take that as noise, and are too small if the head is wrong"
    return [f"the residual has {misfit:.3g} times the noise's power: {meaning}"] * (
        misfit > POOR_FIT
    )


def _misgivings(result: Estimate) -> list[str]:
    info, warnings = result.info, []
    if shares := info.get("n_sources_posterior"):
        most, share = list(shares.items())[-1]
        if share > PILED_UP:
            warnings.append(
                f"{most} is the most sources that --max-sources and the channels allow, and has "
                f"probability {share:.2f}: there may be more, or the activity is not a few dipoles"
            )
    for *places, share in result.fit.rivals if result.fit else ():
        here, there = (", ".join(f"{x:.3g}" for x in place) for place in places)
        warnings.append(
            f"the source at ({here}) may lie around ({there}) instead, with probability "
            f"{share:.1f}: read its region, not its position"
        )
    if not result.sources and (power := info["residual_to_noise"]) > POOR_FIT:
        warnings.append(
            f"the data have {power:.3g} times the noise's power, but no few dipoles explain them: "
            "the activity is widespread, or the noise is understated"
        )
    return warnings
