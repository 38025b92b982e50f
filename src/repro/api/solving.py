"""The step of `repro.estimate` that whitens the problem and runs the estimator."""

from dataclasses import dataclass, field, replace

import numpy as np

from repro.api.baseline import noise_alone
from repro.api.records import Problem
from repro.arrays import Array
from repro.inverse.covariance import colouring
from repro.inverse.methods import solve
from repro.inverse.model import cached_model
from repro.inverse.request import Doubts
from repro.inverse.result import Estimate
from repro.inverse.whitening import whitener
from repro.io.records import ELECTRIC

POOR_FIT = 2.0  # the residual's power over the noise's
PILED_UP = 0.25  # the probability of the most sources allowed
# A baseline of so few seconds may miss alpha, which can have this many times its power.
SHORT_BASELINE, BURST = 0.15, 10.0


@dataclass(frozen=True)
class Solution:
    """The estimate, and how it sees the sensors.

    `whitener` is (rank, n_channels). `fields` (n_sources, n_channels, d) is each source's lead
    field, up to what the whitener removes. Both cover all matched channels, also those that
    `dropped` lists by reason and that the whitener therefore ignores.
    """

    estimate: Estimate
    whitener: Array
    fields: Array
    dropped: dict[str, list[str]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def solve_problem(problem: Problem) -> Solution:
    """Run the chosen method on the chosen samples."""
    options, measured, removed = problem.options, problem.measured, problem.reference.removed
    doubts = _doubts(problem) if options.method == "uge-bayes" else Doubts()
    white = whitener(problem.noise.covariance, removed if removed.size else None)
    model = cached_model(measured.gain, white, problem.lead.positions)
    prior_variance = options.prior_variance
    if options.lambda2 is not None:
        # MNE-Python scales its prior R to trace(W L R Lᵀ Wᵀ) = rank, and θI is R / λ².
        power = float(np.vdot(model.blocks, model.blocks))
        prior_variance = len(white) / (options.lambda2 * power) if power else None
    result = solve(
        model,
        measured.samples,
        options.method,
        options.n_sources,
        prior_variance=prior_variance,
        seed=options.seed,
        doubts=doubts,
    )

    fit, notes, warnings = result.fit, [], []
    assert fit is not None
    if options.method == "uge-bayes":
        notes, warnings = (
            _assumptions(problem, doubts) + _limits(result, doubts),
            _misgivings(result),
        )
        warnings += _short_baseline(problem, result, doubts)
    if not result.info.get("converged", True):
        warnings.append("the sampler has not converged: compare other seeds")
    if 0 < len(result.sources) * measured.gain.shape[2] == len(white):
        warnings.append(
            f"the data have rank {len(white)}, so dipoles anywhere explain them fully: the "
            "positions mean little without more channels"
        )
    bad = [measured.match.names[row] for row in sorted(fit.bad_rows)]
    return Solution(
        replace(result, fit=None, info=result.info | {"noise_source": problem.noise.origin}),
        fit.whitener,
        colouring(fit.whitener) @ fit.blocks.mT,
        {"found bad": bad} if bad else {},
        tuple(notes),
        tuple(warnings),
    )


def _doubts(problem: Problem) -> Doubts:
    lead, options = problem.lead, problem.options
    default = "template" if lead.is_template else "individual" if lead.is_eeg_or_meg else "none"
    return Doubts(
        baseline=noise_alone(problem.measured),
        head_error=options.head_error or default,
        has_eeg=bool(np.isin(problem.measured.match.kinds, ELECTRIC).any()),
        max_sources=options.max_sources,
    )


def _assumptions(problem: Problem, doubts: Doubts) -> list[str]:
    if doubts.baseline is not None:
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
