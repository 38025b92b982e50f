"""From the weighed explanations to one answer, with what else it may be."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import logsumexp, softmax

from repro.arrays import Array
from repro.bayes import regions
from repro.bayes.analysis import Analysis, Findings, Weighed
from repro.bayes.constants import (
    APART,
    DOUBT_ODDS,
    FALSE_RATE,
    FURTHER_ODDS,
    HEAD_ERRORS,
    RIVAL_ODDS,
)
from repro.bayes.continuum import Continuum, Mirrored, mirrored
from repro.bayes.posterior import Cloud, cloud
from repro.errors import InputError
from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.request import Doubts, Request
from repro.inverse.result import Estimate
from repro.threads import serial_blas

# The places of the dipoles, and the log of their odds against the reported ones.
Alternative = tuple[Array, float]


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
            outcome, alternatives = _outcome(found, found.best, clouds, space)
            peaks = zip(clouds, best.fit.places, strict=True)
            centres = np.array([regions.centre(*each, space.extent) for each in peaks])
            places = space.clip(best.likelihood.space.dipoles(centres).reshape(-1, space.n_axes))

    info: dict[str, Any] = {
        "head_error": doubts.head_error,
        "outcome": outcome if found.chance < FALSE_RATE else "none",
        "lone_and_deep": len(places) == 1 and space.is_deep(places[0]),
        "p_value": found.chance,
        "alternatives": _listed(alternatives),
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
            share, its_space = (
                np.exp(rival.log_odds - best.log_odds),
                rival.explanation.likelihood.space,
            )
            for each in rival.explanation.clouds:
                others += regions.draws(each, its_space, share)
    shared = regions.share_out(np.vstack(others), best.explanation.places, space.extent)
    error = HEAD_ERRORS[doubts.head_error]
    if error.shift_mm:
        error = error._replace(shift_mm=np.hypot(error.shift_mm, doubts.cap_error_mm))
    if not doubts.has_eeg:
        error = error._replace(stretch=0, lift=0)
    parts = zip(own, shared, strict=True)
    return np.array([regions.cell_counts(np.vstack(each), error, space) for each in parts])


def _outcome(
    found: Findings, best: Weighed, clouds: list[Cloud], space: Continuum
) -> tuple[str, list[Alternative]]:
    """Say whether the response is focal, bilateral or widespread, and what else it may be."""
    places, apart = best.explanation.places, APART * space.extent
    is_pair = isinstance(best.explanation.likelihood.space, Mirrored)
    is_lone_and_deep = len(places) == 1 and space.is_deep(places[0])
    alternatives, pair_odds = [], -np.inf
    for source, each in enumerate(clouds):
        place, log_share = _elsewhere(each, best.explanation.fit.places[[source]], 2 * apart)
        moved = best.explanation.fit.places.copy()
        moved[source] = place
        dipoles = best.explanation.likelihood.space.dipoles(moved).reshape(places.shape)
        alternatives.append((dipoles, log_share - np.log1p(1e-12 - np.exp(log_share))))
    for rival in found.weighed:
        its_space, log_odds = rival.explanation.likelihood.space, rival.log_odds - best.log_odds
        if isinstance(its_space, Mirrored) and len(places) == 1:
            # Only a pair of which the lone source is no member tells another story.
            members = its_space.dipoles(places[0])
            place, log_share = _elsewhere(rival.explanation.clouds[0], members, apart)
            pair, pair_odds = its_space.dipoles(place), log_odds + log_share
        elif (
            rival.counts and rival is not best and _differ(rival.explanation.places, places, apart)
        ):
            alternatives.append((rival.explanation.places, log_odds))
    alternatives = [each for each in alternatives if each[1] > np.log(RIVAL_ODDS)]

    widespread_odds = found.widespread - best.explanation.log_evidence
    if pair_odds > np.log(DOUBT_ODDS if is_lone_and_deep else RIVAL_ODDS):
        alternatives.append((pair, pair_odds))
        is_pair = True
    if widespread_odds > (np.log(DOUBT_ODDS) if is_lone_and_deep and not is_pair else 0):
        return "widespread", alternatives
    return "bilateral" if is_pair else "focal", alternatives


def _elsewhere(cloud: Cloud, places: Array, distance: float) -> tuple[Array, float]:
    """Return the best point further than `distance` from all `places`, and the log share there."""
    is_far = np.linalg.norm(cloud.points[:, None] - places, axis=2).min(axis=1) > distance
    if not is_far.any():
        return places[0], -np.inf
    place = cloud.points[is_far][cloud.log_likelihoods[is_far].argmax()]
    is_there = is_far & (np.linalg.norm(cloud.points - place, axis=1) < distance)
    return place, float(logsumexp(cloud.log_weights[is_there]) - logsumexp(cloud.log_weights))


def _differ(these: Array, those: Array, distance: float) -> bool:
    gaps = np.linalg.norm(these[:, None] - those, axis=2)
    return len(these) != len(those) or bool(gaps.min(axis=1).max() > distance)


def _listed(alternatives: list[Alternative]) -> list[dict[str, Any]]:
    """Return plain values, likeliest first. With the reported one, the probabilities sum to 1."""
    ranked = sorted(alternatives, key=lambda each: -each[1])
    shares = softmax([0, *(log_odds for _, log_odds in ranked)])[1:]
    return [
        {"probability": float(share), "positions": places.tolist(), "labels": None}
        for (places, _), share in zip(ranked, shares, strict=True)
    ]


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
    return {
        str(size): float(share) for size, share in enumerate(np.r_[none, (1 - none) * shares[1:]])
    }
