"""Run every check."""

from repro.seeds import stream
from repro_pipeline.experiments.scores import Scores
from repro_pipeline.experiments.theorems import (
    exact_recovery,
    known_strengths,
    noisy,
    one_source,
    phantom,
)


def study(*, seed: int, repeats: int, samples: int) -> Scores:
    """Return each statement's numbers as a case of its own."""
    checks = {
        "section2": (one_source.scalar_recovery, repeats),
        "theorem2.1": (one_source.block_recovery, repeats),
        "theorem3.1": (exact_recovery.unique_support, repeats),
        "lemma3.2": (known_strengths.two_sources, repeats),
        "corollary3.3": (known_strengths.three_sources, repeats),
        "section3": (known_strengths.equal_strengths, repeats),
        "strength": (known_strengths.strength_of_a_source, repeats),
        "orientation": (one_source.noisy_orientation, samples),
        "depth": (noisy.equal_snr, samples),
        "section4": (noisy.standardised_data, samples),
        "theorem4.1": (noisy.inexact_amplitudes, repeats),
        "lemma4.4": (noisy.lemma_probability, samples),
        "theorem4.5": (noisy.theorem_probability, samples),
        "bounds": (noisy.bounds_on_the_disk, samples),
    }
    numbers = {name: check(count, stream(seed, name)) for name, (check, count) in checks.items()}
    numbers |= {"definition4.3": noisy.series(), "phantom": phantom.facts()}
    return Scores(metrics={name: {"check": values} for name, values in numbers.items()})
