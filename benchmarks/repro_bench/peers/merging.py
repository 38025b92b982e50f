"""Sparse solvers split a source over neighbouring positions. This puts it together again."""

import numpy as np

from repro.arrays import Array

MERGE_MM = 20.0


def strongest_groups(places: Array, gain: Array, moments: Array, n: int) -> Array:
    """Return the means of the `n` strongest groups, given `moments` (n_places, d, n_times)."""
    strengths = np.linalg.norm(np.einsum("mkd,kdt->kmt", gain, moments), axis=(1, 2))
    groups = []
    while strengths.any():
        near = np.linalg.norm(places - places[strengths.argmax()], axis=1) < MERGE_MM
        weights = strengths * near
        groups.append((weights.sum(), weights @ places / weights.sum()))
        strengths = strengths - weights
    return np.array([place for _, place in sorted(groups, key=lambda group: -group[0])[:n]])
