"""Are fewer electrodes ever better? One source in the head, off the grid, under nested caps.

At equal noise, every electrode and source has the same noise in µV. At equal SNR, as in Figure 6,
the noise follows the signal that each source gives on each cap.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from repro.arrays import Array
from repro.errors import InputError, unknown
from repro.inverse.model import SourceModel
from repro.seeds import stream
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.probability.rates import Rates, SensorScores
from repro_pipeline.experiments.scores import Metrics, ModelFacts
from repro_pipeline.experiments.sources.placement import depth_pools
from repro_pipeline.experiments.sources.scene import Model

# Quantiles of the distance to the nearest electrode, as for the random sources of exp3.
DEPTHS = {"cortical": [0.0, 0.25], "deep": [0.75, 1.0]}
MICROVOLTS_PER_NANOVOLT = 1e-3


@dataclass(frozen=True, kw_only=True)
class NamedModel(Model):
    """What this study reads of a stored head."""

    channels: list[str]


def study(
    head: NamedModel,
    *,
    seed: int,
    cap_steps: list[list[str]],
    moment: float,
    noise_stds: list[float],
    snrs: list[float],
    repeats: int,
    tolerance: float,
) -> SensorScores:
    """Predict and measure how often UGE comes within `tolerance`. All caps see the same sources."""
    caps = _caps(cap_steps, head.channels)
    counts, stds, snrs = [len(cap) for cap in caps], sorted(noise_stds), sorted(snrs)
    pools = depth_pools(head.forward_positions, head.electrodes, list(DEPTHS.values()))
    sources = {
        depth: _sources(head, pool, moment, repeats, stream(seed, "sensors", depth))
        for depth, pool in zip(DEPTHS, pools, strict=True)
    }
    outcomes: dict[str, list[tuple[Array, Array]]] = {}
    for cap in caps:
        model = trials.referenced_model(head.gain[cap], head.positions)
        for depth, (places, potentials) in sources.items():
            signals = potentials[:, cap] @ model.whitener.T
            unit = signals / np.linalg.norm(signals, axis=1, keepdims=True)
            for case, scaled, factors in (
                (f"{depth}-noise", signals, [1 / std for std in stds]),
                (f"{depth}-snr", unit, [np.sqrt(len(cap) * (snr - 1)) for snr in snrs]),
            ):
                rng = stream(seed, "sensors", case, len(cap))
                outcome = _trials(model, scaled, factors, places, tolerance, rng)
                outcomes.setdefault(case, []).append(outcome)
    measured = {
        case: Rates.of(*map(np.array, zip(*by_cap, strict=True)))
        for case, by_cap in outcomes.items()
    }
    levels = {"noise": [f"noise{x:g}" for x in stds], "snr": [f"snr{x:g}" for x in snrs]}
    metrics: Metrics = {
        case: _describe(rates, counts, levels[case.partition("-")[2]])
        for case, rates in measured.items()
    }
    return SensorScores(
        metrics=metrics,
        model=ModelFacts(head.name, 3, {"n_positions": len(head.positions)}),
        noise_stds=np.array(stds),
        snrs=np.array(snrs),
        measured=measured,
        sensor_counts=counts,
        moment=moment,
        tolerance=tolerance,
    )


def _caps(steps: list[list[str]], channels: list[str]) -> list[list[int]]:
    """Return the rows of each cap, and last those of all electrodes."""
    rows = {name.lower(): row for row, name in enumerate(channels)}
    for name in itertools.chain(*steps):
        if name.lower() not in rows:
            raise unknown("electrode in cap_steps", name, channels)
    if len(steps[0]) == len(channels):
        raise InputError(f"the first of cap_steps must be smaller than all {len(rows)} electrodes")
    caps = itertools.accumulate([rows[name.lower()] for name in step] for step in steps)
    return [*(cap for cap in caps if len(cap) < len(channels)), list(range(len(channels)))]


def _sources(
    head: Model, pool: Array, moment: float, repeats: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Return random places (repeats, 3), and the potentials in µV of dipoles there."""
    chosen, directions = rng.choice(pool, repeats), rng.standard_normal((repeats, 3))
    moments = moment * directions / np.linalg.norm(directions, axis=1, keepdims=True)
    nanovolts = np.einsum("mnd,nd->nm", head.forward_gain[:, chosen], moments)
    return head.forward_positions[chosen], MICROVOLTS_PER_NANOVOLT * nanovolts


def _trials(
    model: SourceModel,
    signals: Array,
    factors: list[float],
    places: Array,
    tolerance: float,
    rng: np.random.Generator,
) -> tuple[Array, Array]:
    """Return the hits (n_factors, repeats) and predicted rates, for each factor on `signals`."""
    assert model.positions is not None
    found = np.array([trials.locate(model, factor * signals, rng) for factor in factors])
    hits = np.linalg.norm(model.positions[found] - places, axis=2) <= tolerance
    return hits, trials.predict(model, signals, places, [tolerance], factors)[0].mean(axis=1)


def _describe(rates: Rates, counts: list[int], levels: list[str]) -> dict[str, dict[str, float]]:
    def named(values: Array) -> dict[str, float]:
        return {f"m{counts[i]}_{levels[j]}_rate": x for (i, j), x in np.ndenumerate(values)}

    return {
        "uge": named(rates.rate) | rates.leads(),
        "predicted": named(rates.predicted) | rates.gaps(rates.predicted),
    }
