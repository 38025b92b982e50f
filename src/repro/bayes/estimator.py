"""From the weighed explanations to an `Estimate`."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import softmax

from repro.arrays import Array
from repro.bayes import regions
from repro.bayes.analysis import Analysis, Findings, Weighed
from repro.bayes.constants import (
    FALSE_RATE,
    FURTHER_ODDS,
    HEAD_ERRORS,
)
from repro.bayes.continuum import Continuum, Mirrored, mirrored
from repro.bayes.outcome import Alternative, classify, listed
from repro.bayes.posterior import Cloud, cloud
from repro.errors import InputError
from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.request import Doubts, Request
from repro.inverse.result import Estimate
from repro.threads import serial_blas


def uge_bayes(model: SourceModel, request: Request) -> Estimate:
    """ŷ = Σ_s U(x_s) w_s + the model's error + noise, for N ≥ 0 places x_s anywhere in the grid.

    The prior is on the signals w_s, not on the moments, so it favours no depth.
    """
    (space, pairs), doubts = model.derived(_spaces), request.doubts
    if doubts.head_error != "none" and space.extent < 2:
        raise InputError(
            f"head_error '{doubts.head_error}' needs positions in mm, but these lie within "
            f"{space.extent:.2g} of their mean: convert them, or give --head-error none"
        )
    if doubts.mirrored and pairs is None:
        raise InputError("a mirrored pair needs a grid with a left and a right half, in 3-D")
    analysis = Analysis(space, pairs, model.whitener, request)
    places, counts = np.empty((0, space.n_axes)), np.empty((0, len(space.points)))
    outcome, alternatives, clouds = "none", list[Alternative](), list[Cloud]()
    with serial_blas():  # the matrices are small
        found = analysis.run()
        if found.best is not None:
            best = found.best.explanation
            clouds = [cloud(best.likelihood, best.fit, *each) for each in enumerate(best.clouds)]
            counts = _cell_counts(found, found.best, clouds, space, doubts)
            outcome, alternatives = classify(found, found.best, clouds, space)
            peaks = zip(clouds, best.fit.places, strict=True)
            centres = np.array([regions.centre(*each, space.extent) for each in peaks])
            places = space.clip(best.likelihood.space.dipoles(centres).reshape(-1, space.n_axes))

    info: dict[str, Any] = {
        "head_error": doubts.head_error,
        "outcome": outcome if found.chance < FALSE_RATE else "none",
        "lone_and_deep": len(places) == 1 and space.is_deep(places[0]),
        "p_value": found.chance,
        "alternatives": listed(alternatives),
        "n_components": found.n_patterns,
        "search": "summed",
        "converged": found.best is None or found.best.explanation.settled,
        "n_samples": sum(len(each.points) for each in clouds),
        "r_hat": 1.0,  # nothing is drawn, so all runs agree
    }
    if analysis.is_auto:
        info["n_sources_posterior"] = _size_posterior(found, analysis.sizes())
    probability = np.zeros(model.n_positions)
    probability[space.indices] = 1 - np.prod(1 - counts / counts.sum(axis=1, keepdims=True), axis=0)
    result = fit_dipoles(
        model,
        request,
        space.indices[space.grid.query(places)[1]],
        score=probability,
        probability=probability,
        info=info,
        off_grid=(places, space.blocks_at(places)) if len(places) else None,
        regions=[space.indices[regions.credible_region(each, space.grid)] for each in counts],
        transform=found.white,
    )
    assert result.fit is not None
    return replace(result, fit=replace(result.fit, bad_rows=tuple(found.bad_rows)))


def _spaces(model: SourceModel) -> tuple[Continuum, Mirrored | None]:
    space = Continuum(model)
    return space, mirrored(space)


def _cell_counts(
    found: Findings, best: Weighed, clouds: list[Cloud], space: Continuum, doubts: Doubts
) -> Array:
    """Return the posterior (n_dipoles, n_points) of each dipole, as counts of draws."""
    own = [x for each in clouds for x in regions.draws(each, best.explanation.likelihood.space)]
    others = [np.empty((0, space.n_axes))]
    for rival in found.weighed:
        if rival.counts and rival is not best:
            share = np.exp(rival.log_odds - best.log_odds)
            for each in rival.explanation.clouds:
                others += regions.draws(each, rival.explanation.likelihood.space, share)
    shared = regions.share_out(np.vstack(others), best.explanation.places, space.extent)
    error = HEAD_ERRORS[doubts.head_error]
    if error.shift_mm:
        error = error._replace(shift_mm=np.hypot(error.shift_mm, doubts.cap_error_mm))
    if not doubts.has_eeg:
        error = error._replace(stretch=0, lift=0)
    parts = zip(own, shared, strict=True)
    return np.array([regions.cell_counts(np.vstack(each), error, space) for each in parts])


def _size_posterior(found: Findings, sizes: range) -> dict[str, float]:
    """The odds of no source are the p-value over FALSE_RATE: even where the test just passes."""
    shares = np.zeros(sizes.stop)
    counted = [each for each in found.weighed if each.counts]
    if counted:
        counts = [len(each.explanation.places) for each in counted]
        np.add.at(shares, counts, softmax([each.log_odds for each in counted]))
    else:  # nothing was weighed, which leaves the prior
        shares[1:] = softmax(np.log(FURTHER_ODDS) * np.arange(1, sizes.stop))
    none = found.chance / (found.chance + FALSE_RATE)
    shares[0], shares[1:] = none, (1 - none) * shares[1:]
    return {str(size): float(share) for size, share in enumerate(shares)}
