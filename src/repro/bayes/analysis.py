"""The order of work: find the patterns, test for a response, and weigh its explanations."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from repro.arrays import Array
from repro.bayes import bad_channels, patterns, response
from repro.bayes.constants import (
    APART,
    DOUBT_ODDS,
    FALSE_RATE,
    FURTHER_ODDS,
    HEAD_ERRORS,
    MAX_AUTO_SOURCES,
    MAX_BAD_SHARE,
    NOISE_MARGIN,
    UNSEEN_BACKGROUND,
)
from repro.bayes.continuum import Continuum, Mirrored
from repro.bayes.covariance import cosine_terms, sensor_units
from repro.bayes.misfit import HeadTerms, Misfit
from repro.bayes.posterior import Explanation, explain
from repro.inverse.request import Request


class Weighed(NamedTuple):
    """An explanation with its log posterior, up to a constant. An answer is one that `counts`."""

    explanation: Explanation
    log_odds: float
    counts: bool = True


class Findings(NamedTuple):
    """`chance` is how often noise alone would give such data. Without a response, `best` is None.

    `widespread` is the log posterior of sources everywhere, and `white` whitens single samples.
    """

    chance: float
    best: Weighed | None
    weighed: list[Weighed]
    widespread: float
    bad_rows: list[int]
    white: Array
    n_patterns: int


class Analysis:
    """One estimate's work. `space` and `request` are in the coordinates of `whitener`."""

    def __init__(
        self, space: Continuum, pairs: Mirrored | None, whitener: Array, request: Request
    ) -> None:
        self.space, self.pairs, self.request, self.doubts = space, pairs, request, request.doubts
        self.head, self.error = HeadTerms(space, whitener), HEAD_ERRORS[self.doubts.head_error]
        self.baseline = self.doubts.baseline and self.doubts.baseline.seen_through(whitener)
        self.channels = whitener / sensor_units(whitener)
        self.is_auto = request.n_sources == Request.AUTO
        self.is_real = self.doubts.head_error != "none"
        self.bad_rows: list[int] = []

    def sizes(self) -> range:
        """Return the numbers of sources that may be the answer."""
        if not self.is_auto:
            return range(self.request.n_sources, self.request.n_sources + 1)
        _, d, rank = self.space.bases(self.space.probes[:1]).shape
        most = min(self.doubts.max_sources or MAX_AUTO_SOURCES, rank // (d + self.space.n_axes))
        return range(1 + max(most, 2 if self.doubts.mirrored else 1))

    def run(self) -> Findings:
        """Answer the three questions, and again whenever a channel turns out bad."""
        self._screen_baseline()
        while True:
            kept = bad_channels.without(self.channels[:, self.bad_rows])
            misfit = self._misfit(kept)
            chance, weighed = self._chance(misfit, kept), []
            if chance < FALSE_RATE or not self.is_auto:
                weighed = self._weigh(misfit)
            best = max((x for x in weighed if x.counts), key=lambda x: x.log_odds, default=None)
            # Bad channels can keep a true source from counting, and show only beside it.
            fullest = max(weighed, key=lambda x: x.log_odds, default=None)
            if not self._drop(self._outliers(misfit, best) or self._outliers(misfit, fullest)):
                break
        widespread, found = misfit.log_evidence_without_dipoles(), misfit.patterns
        return Findings(
            chance, best, weighed, widespread, self.bad_rows, found.sample_white, len(found.fields)
        )

    def _misfit(self, kept: Array) -> Misfit:
        data, brain, n_stated = self.request.data, self.space.brain, self.doubts.n_stated
        background = 0.0
        if self.baseline is not None:
            found = patterns.with_baseline(data, brain, kept, self.baseline, n_stated)
        else:
            found = patterns.without_baseline(data, brain, kept, is_real=self.is_real)
            if self.is_real and not n_stated:
                background = UNSEEN_BACKGROUND
        if self.is_auto:  # in a weaker pattern, no source could count
            powers = np.sum(found.fields**2, axis=1)
            matters = powers / powers[0] > self.error.least_share
            found = found._replace(fields=found.fields[matters], noise=found.noise[matters])
        return Misfit(self.head, self.error, found, background, self.baseline is not None)

    def _chance(self, misfit: Misfit, kept: Array) -> float:
        data, brain = kept @ self.request.data, kept @ self.space.brain @ kept.T
        if self.baseline is not None and self.baseline.scatter is not None:
            return response.trials_agree(data, self.baseline.seen_through(kept), brain)
        if self.baseline is None and not self.is_real:
            return response.dipole_stands_out(misfit, 1)
        chance = response.dipole_stands_out(misfit, NOISE_MARGIN)
        if self.baseline is None:
            return min(chance, response.power_stands_out(data, brain))
        return chance

    def _weigh(self, misfit: Misfit) -> list[Weighed]:
        """Add sources while that may pay, and try a mirrored pair in the place of one or two."""
        sizes, log_odds = self.sizes(), np.log(FURTHER_ODDS)
        if self.pairs is not None and self.doubts.mirrored:
            pair = explain(self.pairs, misfit)
            return [Weighed(pair, pair.log_evidence + log_odds)]
        lone = explain(self.space, misfit)
        best = Weighed(lone, lone.log_evidence, 1 in sizes)
        weighed = [best]
        for size in range(2, sizes.stop):
            fewer = weighed[-1].explanation
            more = explain(self.space, misfit, fewer)
            counts = self._earns(more, fewer, misfit) if self.is_auto else size in sizes
            weighed.append(Weighed(more, more.log_evidence + (size - 1) * log_odds, counts))
            if counts and (weighed[-1].log_odds > best.log_odds or not self.is_auto):
                best = weighed[-1]
            is_explained = self._left(more, misfit) < self.error.least_share
            is_hopeless = weighed[-1].log_odds < best.log_odds + np.log(DOUBT_ODDS)
            if self.is_auto and (is_explained or is_hopeless):
                break
        if self.pairs is not None and len(best.explanation.places) <= 2:
            pair = explain(self.pairs, misfit)
            counts = 2 in sizes and (not self.is_auto or self._earns(pair, lone, misfit))
            weighed.append(Weighed(pair, pair.log_evidence + log_odds, counts))
        return weighed

    def _earns(self, more: Explanation, fewer: Explanation, misfit: Misfit) -> bool:
        """Tell whether further dipoles explain more of the power than a wrong head can lend them.

        A lead field errs here and there by more than its covariance says, and a dipole then mends
        that. What is still left beyond the noise shows how large such errors are in these data.
        """
        if pdist(more.places).min() < APART / 2 * self.space.extent:  # parts of one patch
            return False
        left = self._left(more, misfit)
        least = max(self.error.least_share, np.trace(self.space.error), misfit.chance_share)
        least += max(left - misfit.noise_share, 0)
        return bool(self._left(fewer, misfit) - left > least)

    def _left(self, explanation: Explanation, misfit: Misfit) -> float:
        """Return the share of the power that a plain least-squares fit at these places leaves."""
        kept, fields = bad_channels.without(self.channels[:, self.bad_rows]), misfit.patterns.fields
        columns = kept @ explanation.dipoles.local[:, 0].reshape(-1, fields.shape[1]).T
        fitted = columns @ np.linalg.lstsq(columns, kept @ fields.T)[0]
        return float(1 - np.sum(fitted**2) / np.sum(fields**2))

    def _screen_baseline(self) -> None:
        """Drop bad channels before a learnt covariance would take them for normal."""
        if self.baseline is None:
            return
        terms = np.hstack(list(cosine_terms(self.baseline.segments)))
        while terms.shape[1] >= 10:  # fewer cannot compare the channels' noise
            kept = bad_channels.without(self.channels[:, self.bad_rows])
            brain = kept @ self.space.brain @ kept.T
            if not self._drop(
                bad_channels.noisy_or_dead(kept @ terms, kept @ self.channels, brain)
            ):
                break

    def _outliers(self, misfit: Misfit, best: Weighed | None) -> list[int]:
        dipoles, errors = None, misfit.widespread
        if best is not None:
            dipoles, errors = best.explanation.dipoles, best.explanation.likelihood.errors
        rows = []
        for j, field in enumerate(misfit.patterns.fields):
            white = misfit.if_sensors_were_good(j, dipoles, errors)
            rows += bad_channels.outliers(field, white, self.channels)
        return rows

    def _drop(self, rows: list[int]) -> bool:
        """Leave out as many of these channels as may go, and tell whether any did."""
        room = int(MAX_BAD_SHARE * len(self.channels)) - len(self.bad_rows)
        new = [row for row in dict.fromkeys(rows) if row not in self.bad_rows][:room]
        self.bad_rows += new
        return bool(new)
