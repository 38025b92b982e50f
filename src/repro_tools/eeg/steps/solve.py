"""The step of `repro.estimate` that whitens the problem and runs the estimator."""

from dataclasses import dataclass, field, replace

import numpy as np

from repro.arrays import Array
from repro.bayes.covariance import colouring
from repro.inverse.methods import solve
from repro.inverse.model import cached_model
from repro.inverse.request import Doubts
from repro.inverse.result import Estimate
from repro.inverse.whitening import whitener
from repro_tools.eeg.checks.estimate_quality import caveats
from repro_tools.eeg.steps.noise_from_baseline import noise_alone
from repro_tools.eeg.steps.problem import Problem
from repro_tools.formats.inputs import ELECTRIC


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

    fit = result.fit
    assert fit is not None
    notes, warnings = caveats(problem, result, doubts, len(white))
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
    covariance, n_stated = problem.noise.covariance, 0.0
    if problem.noise.origin == "covariance" and np.triu(covariance, 1).any():
        n_stated = problem.noise.n_samples or np.inf
    return Doubts(
        baseline=noise_alone(problem.measured),
        head_error=options.head_error or default,
        has_eeg=bool(np.isin(problem.measured.match.kinds, ELECTRIC).any()),
        max_sources=options.max_sources,
        mirrored=options.mirrored,
        n_stated=n_stated,
        cap_error_mm=0 if lead.cap is None else lead.cap.uncertainty_mm,
    )
