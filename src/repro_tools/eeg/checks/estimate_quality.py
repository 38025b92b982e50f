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
        warnings = _outcome(problem, result, doubts) + _choices(result)
        if _is_weak_after_short_baseline(problem, result, doubts):
            warnings.append(
                "the baseline is too short to tell so weak a response from background activity, "
                "such as drift or alpha: give a longer one, or the single trials"
            )
    if not result.info.get("converged", True):
        if result.info["search"] == "sampled":
            warnings.append("the sampler has not converged: compare other seeds")
        else:
            warnings.append("the search has not settled: other places may explain the data better")
    if 0 < len(result.sources) * problem.measured.gain.shape[2] == rank:
        warnings.append(
            f"the data have rank {rank}, so dipoles anywhere explain them fully: the "
            "positions mean little without more channels"
        )
    return notes, warnings


def _assumptions(problem: Problem, doubts: Doubts) -> list[str]:
    if doubts.baseline is None:
        if doubts.head_error == "none" or doubts.n_stated:
            if len(problem.measured.chosen) == 1:
                return []
            return ["with no baseline, the noise's level in the window was taken from the residual"]
        return [
            "with no baseline to learn the noise from, background activity of the stated "
            "noise's power is assumed too"
        ]
    if problem.noise.origin == "people":  # its own note says so
        return []
    if doubts.baseline.scatter is not None:
        who = "people" if problem.measured.are_people else "trials"
        return [f"the noise in the window is how the {who} differ there"]
    if problem.noise.origin == "baseline":
        return []
    if doubts.n_stated >= doubts.baseline.segments[:, 0].size:
        return ["the stated covariance was kept, and given the baseline's level and spectrum"]
    return ["the stated noise was corrected by the baseline's level, spectrum and covariance"]


def _limits(result: Estimate, doubts: Doubts) -> list[str]:
    misfit = result.info["residual_to_noise"]
    if not result.sources and doubts.baseline is None and doubts.head_error != "none":
        return ["with a baseline (--baseline), weaker sources can be told from noise"]
    if not result.sources or misfit <= POOR_FIT:
        return []
    meaning = "fainter sources may be hidden in the head's error"
    if doubts.head_error == "none":
        meaning = "the regions take that as noise, and are too small if the head is wrong"
    return [f"the residual has {misfit:.3g} times the noise's power: {meaning}"]


def _outcome(problem: Problem, result: Estimate, doubts: Doubts) -> list[str]:
    outcome, power = result.info["outcome"], result.info["residual_to_noise"]
    if outcome == "widespread":
        return [
            "the response is widespread, or too weak to show otherwise: activity over much of the "
            "brain explains it about as well as a few dipoles do, and these may only stand for it"
        ]
    if outcome == "bilateral" and len(result.sources) == 1:
        return [
            "the response may be bilateral: a mirrored pair in both hemispheres, or widespread "
            "activity, can look like this one source. If you expect a pair, give --mirrored"
        ]
    if outcome == "none" and result.sources:
        return ["no response stands out from the noise, so the sources may only fit noise"]
    if result.info["lone_and_deep"] and doubts.has_eeg and doubts.head_error != "none":
        return [
            "the one source is deep: at the scalp, widespread activity of the cortex above it "
            "gives almost the same field, and a head model that is not exact cannot tell which"
        ]
    is_explained = any("filter the data first" in text for text in problem.warnings)
    if outcome == "none" and power > POOR_FIT and not is_explained:
        return [
            f"the data have {power:.3g} times the noise's power, but no few dipoles explain them "
            "better than chance: the noise may be understated, or larger in this window"
        ]
    return []


def _choices(result: Estimate) -> list[str]:
    info, warnings = result.info, []
    if result.sources and (shares := info.get("n_sources_posterior")):
        most, share = list(shares.items())[-1]
        if share > PILED_UP:
            warnings.append(
                f"{most} is the most sources that --max-sources and the channels allow, and has "
                f"probability {share:.2f}: there may be more, or the activity is widespread"
            )
    for other in info["alternatives"]:
        places = [", ".join(f"{x:.3g}" for x in place) for place in other["positions"]]
        warnings.append(
            f"the activity may lie around ({') and ('.join(places)}) instead, with probability "
            f"{other['probability']:.2f}"
        )
    return warnings


def _is_weak_after_short_baseline(problem: Problem, result: Estimate, doubts: Doubts) -> bool:
    baseline, times = doubts.baseline, problem.measured.epoch_times
    if baseline is None or baseline.scatter is not None or not result.sources:
        return False
    n_samples = baseline.segments[:, 0].size
    is_short = n_samples < baseline.gap + len(problem.measured.chosen) or (
        times is not None and n_samples * (times[1] - times[0]) < SHORT_BASELINE
    )
    is_weak = result.info["residual_to_noise"] < BURST * (1 - result.goodness_of_fit)
    return is_short and is_weak and problem.noise.origin == "baseline"
