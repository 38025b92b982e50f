"""Theorem 3.1 and the remarks after it, on random problems and on built counter-examples."""

import itertools

import numpy as np

from repro.arrays import Array
from repro.theory import uniqueness
from repro_pipeline.experiments.theorems import examples


def unit_columns(m: int, n: int, rng: np.random.Generator) -> Array:
    """Return a random (m, n) matrix whose columns have norm 1."""
    matrix = rng.standard_normal((m, n))
    return matrix / np.linalg.norm(matrix, axis=0)


def _count_supports(bases: Array, data: Array, size: int) -> int:
    """Count the sets of `size` blocks of `bases` (m, n, d) that explain `data` exactly."""
    sets = list(itertools.combinations(range(bases.shape[1]), size))
    matrices = bases[:, sets].transpose(1, 0, 2, 3).reshape(len(sets), len(data), -1)
    residuals = data - (matrices @ np.linalg.pinv(matrices)) @ data
    return int(np.sum(np.linalg.norm(residuals, axis=1) < 1e-9))


def unique_support(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Theorem 3.1, its use on Fourier matrices of prime size, and the remark on overlaps."""
    unique, split = [], []
    for repeat in range(repeats):
        d = 1 + repeat % 2
        bases = unit_columns(8, 16, rng).reshape(8, -1, d)[:, :10]
        size = uniqueness.max_unique_sources(8, d)
        data = np.einsum("mkd,kd->m", bases[:, :size], rng.standard_normal((size, d)))
        unique.append(_count_supports(bases, data, size) == 1)
        pair, w = unit_columns(8, 2, rng), rng.standard_normal(2)
        split.append(np.allclose(np.linalg.lstsq(pair, pair @ w)[0], w))

    matrix, data = examples.sparse_null_vector()
    fourier = np.fft.fft(np.eye(11))[rng.choice(11, 4, replace=False)]
    return {
        "generic_unique_rate": float(np.mean(unique)),
        "example_allowed_sources": uniqueness.max_unique_sources(
            int(np.linalg.matrix_rank(matrix))
        ),
        "example_solutions": _count_supports(matrix[:, :, None], data, 2),
        "prime_spark_minus_rows": uniqueness.spark(fourier) - len(fourier),
        "overlap_split_rate": float(np.mean(split)),
        "shared_direction_split_rate": _shared_direction_split_rate(repeats, rng),
    } | _by_spark(repeats, rng)


def _by_spark(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Plant a null vector, and put the sources on its entries, where a rival is nearest."""
    within: list[bool] = []
    beyond: list[bool] = []
    for repeat in range(repeats):
        matrix, k = unit_columns(6, 8, rng), 2 + repeat % 4
        matrix[:, k] = matrix[:, :k].sum(axis=1)
        matrix[:, k] /= np.linalg.norm(matrix[:, k])
        allowed = uniqueness.max_unique_sources(uniqueness.spark(matrix) - 1)
        for size, unique in ((allowed, within), (allowed + 1, beyond)):
            data = matrix[:, :size].sum(axis=1)
            unique.append(_count_supports(matrix[:, :, None], data, size) == 1)
    return {
        "spark_unique_rate": float(np.mean(within)),
        "beyond_spark_unique_rate": float(np.mean(beyond)),
    }


def _shared_direction_split_rate(repeats: int, rng: np.random.Generator) -> float:
    """Return how often the data fix the strengths of two planes that have a line in common."""
    split = []
    for _ in range(repeats):
        columns = unit_columns(8, 3, rng)
        pair = np.hstack([np.linalg.qr(columns[:, plane])[0] for plane in ([0, 1], [2, 0])])
        w = rng.standard_normal(4)
        split.append(np.allclose(np.linalg.lstsq(pair, pair @ w, rcond=1e-10)[0], w))
    return float(np.mean(split))
