"""The step of `repro.estimate` that whitens the problem and runs the estimator."""

from dataclasses import dataclass, field

import numpy as np

from repro.api.records import Problem
from repro.arrays import Array
from repro.inverse.methods import solve
from repro.inverse.model import cached_model
from repro.inverse.result import Estimate
from repro.inverse.whitening import whitener

POOR_FIT = 2.0


@dataclass(frozen=True)
class Solution:
    """The estimate, and how it sees the sensors.

    `whitener` is (rank, n_channels). `fields` (n_sources, n_channels, d) is each source's lead
    field, not referenced. Both cover all matched channels, also those that `dropped` lists by
    reason and that the whitener therefore ignores.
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
    )

    notes, warnings = [], []
    has_regions = any(source.region is not None for source in result.sources)
    if has_regions and (misfit := result.info["residual_to_noise"]) > POOR_FIT:
        notes.append(
            f"the residual has {misfit:.3g} times the noise's power, so the regions are "
            "likely too small: check the baseline, the noise level and the head model"
        )
    if not result.info.get("converged", True):
        warnings.append("the sampler has not converged: compare other seeds")
    fields = measured.gain[:, [source.index for source in result.sources]].transpose(1, 0, 2)
    return Solution(result, white, fields, notes=tuple(notes), warnings=tuple(warnings))
