"""The order of work: screen the channels, find sources roughly, fit the errors to them, sample."""

from typing import Any, NamedTuple

import numpy as np

from repro.arrays import Array
from repro.bayes import bad_channels, posterior
from repro.bayes.chains import Chains
from repro.bayes.continuum import SmoothModel
from repro.bayes.counting import LEAST_SHARES, counted
from repro.bayes.covariance import MAX_JUDGED_SAMPLES, cosine_terms, sensor_units
from repro.bayes.evidence import (
    Evidence,
    gather_evidence,
    inverse_root,
    without,
)
from repro.bayes.head_error import (
    ANY_SOURCE_SHARE,
    HEAD_ERRORS,
    Dipoles,
    SensorErrors,
    any_dipoles,
)
from repro.bayes.kernels import Continuum, Target, Trace
from repro.inverse.request import Baseline, Request
from repro.inverse.search.tempering import CONVERGED_BELOW

# Dense arrays are sampled in the directions that hold this much of the lead field, and no fewer.
KEPT_SHARE, LEAST_RANK = 0.999, 80
# With a real head, a weaker pattern than this share of the first's power is mostly its distortion.
LEAST_SHARE = 0.01
PILOT_SAMPLES = 40
# Where no shift of the head widens a 95 % region, it needs the tails, and so a stricter R̂.
TAILS_BELOW = 1.02


class Posterior(NamedTuple):
    """Samples, the `evidence` that they explain, and the channels that were left out of it."""

    trace: Trace
    evidence: Evidence
    bad_rows: list[int]
    info: dict[str, Any]


class Analysis:
    """One estimate's work. `smooth` and `request` are in the coordinates of `whitener`."""

    def __init__(self, smooth: SmoothModel, whitener: Array, request: Request) -> None:
        self.smooth, self.request = smooth, request
        self.errors = SensorErrors(smooth, whitener, HEAD_ERRORS[request.doubts.head_error])
        self.baseline = request.doubts.baseline and request.doubts.baseline.seen_through(whitener)
        self.is_real = request.doubts.head_error != "none"
        self.channels = whitener / sensor_units(whitener)
        self.bad_rows: list[int] = []
        self.even = np.eye(len(whitener))  # evens out the noise of the channels that are kept

    def run(self, sizes: range) -> Posterior:
        """Sample a number of sources in `sizes`, and their places."""
        anywhere = any_dipoles(self.smooth)
        if self.baseline is not None:
            self._screen(self.baseline.segments)
        while True:
            evidence = self._evidence(self.baseline)
            if self._drop_outlier(evidence):
                continue
            general = self.errors.covariance(anywhere, evidence.transform)
            space, target = self._target(evidence, general, sizes)
            chains = Chains(self.smooth, space, target, self.request.seed)
            pilot = chains.pilot()
            if np.mean(pilot.sizes > 0) < 0.2:
                break
            dipoles = self._dipoles(pilot, evidence, general)
            error = self.errors.covariance(dipoles, evidence.transform)
            error += ANY_SOURCE_SHARE * (general - error)
            if not self._drop_outlier(evidence, error + _reach(dipoles, evidence.transform)):
                space, target = self._target(evidence, error, sizes)
                chains.retarget(space, target)
                break
        trace, info = chains.sample(CONVERGED_BELOW if self.is_real else TAILS_BELOW)
        if self.is_real and len(sizes) > 1:
            faintest = LEAST_SHARES[self.request.doubts.head_error]
            trace = counted(trace, self.smooth.grid, space, target, faintest)
        info["n_components"] = evidence.components.shape[1]
        return Posterior(trace, evidence, self.bad_rows, info)

    def _evidence(self, baseline: Baseline | None) -> Evidence:
        kept = without(self.even @ self.channels[:, self.bad_rows]) @ self.even
        least_share = LEAST_SHARE * (self.is_real and self.request.n_sources == Request.AUTO)
        return gather_evidence(
            self.request.data, baseline, self.smooth, kept, least_share, is_real=self.is_real
        )

    def _target(self, evidence: Evidence, error: Array, sizes: range) -> tuple[Continuum, Target]:
        brain = evidence.brain
        strengths, vectors = np.linalg.eigh(brain)
        needed = np.sum(np.cumsum(strengths) > (1 - KEPT_SHARE) * strengths.sum())
        kept = vectors[:, -max(needed, LEAST_RANK) :].T
        variances, axes = np.linalg.eigh(kept @ error @ kept.T)
        kept = axes.T @ kept
        target = posterior.build_target(
            evidence._replace(components=kept @ evidence.components, brain=kept @ brain @ kept.T),
            np.maximum(variances, 1e-12),  # the rounding of the float32 blocks
            self._noise_prior(),
            sizes,
            self.smooth.space.axes.shape[1],
        )
        return self.smooth.transformed(posterior.padded((kept @ evidence.transform).T).T), target

    def _noise_prior(self) -> posterior.NoisePrior:
        if self.baseline is None:
            return posterior.STATED if self.is_real else posterior.SIMULATED
        if self.baseline.scatter is not None:
            return posterior.FROM_TRIALS
        # The more a window outlasts its baseline, the less of its background that has seen.
        seen = self.baseline.segments[:, 0].size / self.request.data.shape[1]
        decays = posterior.STATED.background_decay, posterior.FROM_BASELINE.background_decay
        return posterior.FROM_BASELINE._replace(background_decay=np.interp(seen, (0, 1), decays))

    def _dipoles(self, pilot: Trace, evidence: Evidence, error: Array) -> Dipoles:
        """Fit moments to some of the pilot's samples, one set for each component."""
        patterns, rank = evidence.components.T, len(error)
        powers = np.sum(patterns**2, axis=1) / (1 + np.trace(error))
        precisions = np.linalg.inv(np.eye(rank) + powers[:, None, None] * error)
        parts = []
        held = np.flatnonzero(pilot.sizes)
        for sample in held[:: 1 + len(held) // PILOT_SAMPLES]:
            blocks, gradients = self.smooth.local(pilot.places[sample, : pilot.sizes[sample]])
            rows = blocks.reshape(-1, blocks.shape[2]) @ evidence.transform.T
            # The ridge keeps sources that cancel, or that are almost silent, from growing huge.
            ridges = np.sum(rows**2) / len(rows) / powers[:, None, None] * np.eye(len(rows))
            weighted = rows @ precisions
            moments = np.linalg.solve(weighted @ rows.T + ridges, weighted @ patterns[:, :, None])
            for moment, power in zip(moments, powers, strict=True):
                parts.append((blocks, gradients, moment.reshape(len(blocks), -1) / power**0.25))
        return Dipoles(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))

    def _screen(self, baseline: Array) -> None:
        """Drop bad channels before a covariance would take them for normal; level the others."""
        terms = np.hstack(list(cosine_terms(baseline)))
        terms = terms[:, :: 1 + terms.shape[1] // MAX_JUDGED_SAMPLES]
        while terms.shape[1] >= bad_channels.LEAST_SAMPLES:
            kept = without(self.channels[:, self.bad_rows])
            brain = kept @ self.smooth.brain @ kept.T
            seen = kept @ terms, kept @ self.channels, brain
            if not self._drop(bad_channels.noisy_or_dead(*seen)):
                self.even += kept.T @ (bad_channels.levelling(*seen) - np.eye(len(kept))) @ kept
                break
        while True:
            plain = self._evidence(None)
            strongest = plain._replace(components=plain.components[:, :1])
            if not self._drop_outlier(strongest, limit=bad_channels.FAR_OUTLYING):
                break

    def _drop_outlier(
        self, evidence: Evidence, spread: Array | None = None, limit: float = bad_channels.OUTLYING
    ) -> bool:
        """`spread` is the data's covariance per unit of power; by default, that of any sources."""
        transform, d = evidence.transform, self.smooth.space.axes.shape[1]
        blocks = self.smooth.space.blocks.reshape(len(self.smooth.norms), d, -1)
        found = set[int]()
        originals = np.linalg.lstsq(transform, evidence.components)[0]
        for pattern, original in zip(evidence.components.T, originals.T, strict=True):
            if spread is None:
                root = bad_channels.smooth_root(pattern[:, None], evidence.brain)
            else:
                root = inverse_root(np.eye(len(spread)) + pattern @ pattern * spread)
            found.update(
                bad_channels.outliers(original, root @ transform, self.channels, blocks, limit)
            )
        return sum(map(self._drop, sorted(found))) > 0

    def _drop(self, row: int | None) -> bool:
        if row is None or len(self.bad_rows) + 1 > bad_channels.MAX_SHARE * len(self.channels):
            return False
        self.bad_rows.append(row)
        return True


def _reach(dipoles: Dipoles, transform: Array) -> Array:
    """Return the covariance, per unit of power, of sources like these within about a centimetre."""
    norms = np.linalg.norm(dipoles.moments, axis=1)[:, None, None]
    rows = np.hstack([norms * dipoles.blocks, 5 * dipoles.slopes()]) @ transform.T
    covariance: Array = np.tensordot(rows, rows, ((0, 1), (0, 1)))
    return covariance / np.sum((dipoles.fields() @ transform.T) ** 2)
