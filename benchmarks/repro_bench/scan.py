"""The pair scan against the bare matrix product that it would need, and the search for three."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

import repro
from repro.arrays import Array
from repro.inverse.model import SourceModel, forget_model
from repro.inverse.search.pairs import weigh_pairs
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro.threads import n_threads
from repro_bench.heads import HeadModel, subject
from repro_bench.scenes import Scene, draw
from repro_bench.table import Row, timed

PRODUCT_TILE = 1500
SIZES, QUICK_SIZES = (10_000, 100_000), (800, 2400)


class _Case(NamedTuple):
    name: str
    search: Callable[[HeadModel, Array, float, int], dict[str, float]]
    head: HeadModel
    scene: Scene


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Time `repro.estimate` on a new lead field and on a known one. Compiling is not timed."""
    template, rng = subject(None, quick), stream(seed, "scan")
    usual, fine = (template.assumed(size, rng) for size in (QUICK_SIZES if quick else SIZES))
    yield from compare(usual, fine, template.actual(rng), 2 if quick else 9, seed)


def compare(
    usual: HeadModel, fine: HeadModel, true: HeadModel, n_draws: int, seed: int
) -> Iterator[Row]:
    """Run each case once a round, so that all meet the same load.

    On the `fine` grid the product's time is scaled up from the `usual` one's, not measured.
    """
    n_sensors = len(usual.gain)
    model = SourceModel(usual.gain, whitener(np.eye(n_sensors), np.ones((n_sensors, 1))))
    product = partial(half_gram, model.svd.ut.reshape(-1, model.rank))

    def known(head: HeadModel, data: Array, std: float, n: int) -> dict[str, float]:
        return repro.estimate(head.gain, data, method="uge", n_sources=n, noise_std=std).info

    def new(head: HeadModel, data: Array, std: float, n: int) -> dict[str, float]:
        forget_model()
        return known(head, data, std, n)

    def unpruned(head: HeadModel, data: Array, std: float, n: int) -> dict[str, float]:
        return weigh_pairs(model, model.whitener @ data / std, prune=False)[1]

    cases = [
        *(_Case("new lead field", new, usual, Scene(2, percent)) for percent in (300, 30, 15, 5)),
        _Case("same lead field", known, usual, Scene(2, 5)),
        _Case("pruning off", unpruned, usual, Scene(2, 5)),
        _Case("new lead field", new, fine, Scene(2, 5)),
        _Case("new lead field", new, usual, Scene(3, 5)),
    ]

    def attempt(case: _Case, k: int) -> tuple[dict[str, float], float]:
        _, data, std = draw(true, case.scene, stream(seed, "scan", str(case.scene), k))
        return timed(partial(case.search, case.head, data, std, case.scene.n_sources))

    for case in cases[-2:]:  # compiling
        attempt(case, 0)
    products, rounds = np.empty(n_draws), []
    for k in range(n_draws):
        products[k] = timed(product)[1]
        rounds.append([attempt(case, k) for case in cases])

    task, median = f"pairs of {model.n_positions:,} positions", float(np.median(products))
    yield Row(task, "bare float64 product", False, median, math.nan, "", {"threads": n_threads()})
    for case, results in zip(cases, zip(*rounds, strict=True), strict=True):
        infos, seconds = zip(*results, strict=True)
        size = len(case.head.positions)
        extra: dict[str, float | str] = {"slowest_seconds": max(seconds)}
        if case.scene.n_sources == 2:
            task, shares = f"pairs of {size:,} positions", seconds / products
            extra["share_of_product"] = np.median(shares) * (model.n_positions / size) ** 2
            extra["pairs_evaluated"] = np.median([info["sets_evaluated"] for info in infos])
        else:
            task = f"triples of {size:,} positions, sampled"
            extra["converged"] = np.mean([info.get("converged", True) for info in infos])
        name = f"{case.name}, {case.scene.percent:g} % noise"
        yield Row(task, name, True, np.median(seconds), math.nan, "", extra)


def half_gram(columns: Array) -> None:
    """Multiply out the upper tiles of columns · columnsᵀ, into one buffer, and keep nothing."""
    tiles = [
        columns[start : start + PRODUCT_TILE] for start in range(0, len(columns), PRODUCT_TILE)
    ]
    buffer = np.empty(PRODUCT_TILE**2)
    for first, left in enumerate(tiles):
        for right in tiles[first:]:
            np.matmul(left, right.T, out=buffer[: len(left) * len(right)].reshape(len(left), -1))
