"""Whether a response is focal, bilateral or widespread, and what else may explain it."""

from typing import Any

import numpy as np
from scipy.special import logsumexp, softmax

from repro.arrays import Array
from repro.bayes.analysis import Findings, Weighed
from repro.bayes.constants import APART, DOUBT_ODDS, RIVAL_ODDS
from repro.bayes.continuum import Continuum, Mirrored
from repro.bayes.posterior import Cloud

# The places of the dipoles, and the log of their odds against the reported ones.
Alternative = tuple[Array, float]


def classify(
    found: Findings, best: Weighed, clouds: list[Cloud], space: Continuum
) -> tuple[str, list[Alternative]]:
    """Return the outcome, and the other explanations that are about as likely as `best`."""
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
        elif rival.counts and _differ(rival.explanation.places, places, apart):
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


def listed(alternatives: list[Alternative]) -> list[dict[str, Any]]:
    """Return plain values, likeliest first. With the reported one, the probabilities sum to 1."""
    ranked = sorted(alternatives, key=lambda each: -each[1])
    shares = softmax([0, *(log_odds for _, log_odds in ranked)])[1:]
    return [
        {"probability": float(share), "positions": places.tolist(), "labels": None}
        for (places, _), share in zip(ranked, shares, strict=True)
    ]
