"""The mean over people, whose averages stand in for trials: the noise is how they differ."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro_tools.eeg.steps.align import Dropped, align, finished
from repro_tools.formats.channel_names import abridged
from repro_tools.formats.inputs import ELECTRIC, Recording

FEW_PEOPLE = 5
_MOST_LOST = 0.25  # of the channels; past that, those that few people lack are filled in
_MOST_LACKING = 0.25  # of the people, for a channel that is filled in


def mean_of_people(people: dict[str, Recording], unit: str | None) -> tuple[Recording, Dropped]:
    """Return the mean over people, with each one's average as a trial."""
    aligned = align(people, unit)
    good, first = aligned.good, aligned.recordings[0]
    stack = np.array([_projected(person) for person in aligned.recordings])
    notes = [f"the mean of {len(people)} people, each counting once"]
    kept, mostly = aligned.common, good.mean(axis=0) >= 1 - _MOST_LACKING
    if kept.sum() < (1 - _MOST_LOST) * mostly.sum():
        kept = mostly
        _fill(stack, good, kept, np.isin(aligned.kinds, ELECTRIC))
    projectors, n_own = _shared_projectors(aligned.recordings, aligned.common)
    if n_own:
        notes.append(
            f"{n_own} people have projectors or removed components of their own: the lead field "
            "cannot follow those, so they count as differences between people"
        )
    mean = stack.mean(axis=0).reshape(first.values.shape)
    result = replace(first, values=mean, trials=stack, n_averages=len(people))
    result, dropped = finished(result, aligned, kept, projectors, notes)

    # What is said of only some people stays with them; their warnings name them.
    said = Counter(note for person in people.values() for note in set(person.notes))
    by_text = defaultdict(list)
    for name, person in people.items():
        for text in person.warnings:
            by_text[text].append(name)
    warnings = [f"{abridged(names)}: {text}" for text, names in by_text.items()]
    warnings += aligned.warnings + _few_or_copied(list(people), stack)
    notes = [note for note in result.notes if said[note] in (0, len(people))]
    return replace(result, notes=tuple(notes), warnings=tuple(warnings)), dropped


def _few_or_copied(names: list[str], stack: Array) -> list[str]:
    alike = defaultdict(list)
    for name, values in zip(names, stack, strict=True):
        alike[hash(values.tobytes())].append(name)
    warnings = [
        f"{abridged(copies)} hold the same data, which understates how people differ"
        for copies in alike.values()
        if len(copies) > 1
    ]
    if len(names) < FEW_PEOPLE:
        warnings.append(
            f"{len(names)} people are too few to show how people differ: the answer is about "
            "these alone"
        )
    return warnings


def _projected(person: Recording) -> Array:
    """Return the average (n_channels, n_times) with its projectors applied."""
    values = person.values.reshape(len(person.values), -1)
    vectors = [v / np.linalg.norm(v) for v in person.channels.projectors if v.any()]
    if person.channels.are_applied or not vectors:
        return values
    rows = np.array(vectors)
    return values - rows.T @ np.linalg.pinv(rows @ rows.T, 1e-4) @ (rows @ values)


def _shared_projectors(people: list[Recording], rows: Array) -> tuple[list[Array], int]:
    """Return the projectors that all have on these rows, and how many people have others.

    Removing everyone's from all would leave nothing of the data.
    """

    def is_in(vector: Array, others: Sequence[Array]) -> bool:
        pairs = ((vector[rows], other[rows]) for other in others)
        return any((a @ b) ** 2 > 0.999 * (a @ a) * (b @ b) for a, b in pairs)

    sets = [[v for v in person.channels.projectors if v[rows].any()] for person in people]
    shared = [vector for vector in sets[0] if all(is_in(vector, own) for own in sets)]
    n_own = sum(
        any(np.ptp(v[v != 0]) > 1e-6 and not is_in(v, shared) for v in own)  # not a reference
        for own in sets
    )
    return shared, n_own


def _fill(stack: Array, good: Array, kept: Array, is_electric: Array) -> None:
    """Give a person's lacking channels the others' mean, in that person's own reference."""
    gaps = ~good & kept
    anchors = good & kept & is_electric
    weights = anchors / np.maximum(anchors.sum(axis=1, keepdims=True), 1)
    mean = np.zeros(stack.shape[1:])
    for _ in range(8):  # the references and the mean are fitted in turn, and settle quickly
        references = np.einsum("pc,pct->pt", weights, stack - mean)
        offsets = references[:, None] * is_electric[:, None]
        mean = np.einsum("pc,pct->ct", good / np.maximum(good.sum(axis=0), 1), stack - offsets)
    stack[gaps] = (mean + offsets)[gaps]
