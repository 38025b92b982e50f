"""The pair scan against the bare matrix product that it would need, and the search for three."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import repro
from repro.arrays import Array
from repro.bench.heads import Head, subject
from repro.bench.scenes import Scene, draw
from repro.bench.table import Row, timed
from repro.inverse.model import SourceModel, forget_model
from repro.inverse.search.pairs import weigh_pairs
from repro.inverse.whitening import whitener
from repro.seeds import stream
from repro.threads import n_threads

PRODUCT_TILE = 1500
SIZES, QUICK_SIZES = (10_000, 100_000), (800, 2400)

Search = Callable[[Head, Array, float], dict[str, float]]


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Time `repro.estimate` on a new lead field and on a known one. Compiling is not timed."""
    template, rng = subject(None, quick), stream(seed, "scan")
    usual, fine = (template.assumed(size, rng) for size in (QUICK_SIZES if quick else SIZES))
    yield from compare(usual, fine, template.actual(rng), 2 if quick else 9, seed)


def compare(usual: Head, fine: Head, true: Head, n_draws: int, seed: int) -> Iterator[Row]:
    """On the `fine` grid the product's time is scaled up from the `usual` one's, not measured."""
    n_sensors = len(usual.gain)
    model = SourceModel(usual.gain, whitener(np.eye(n_sensors), np.ones((n_sensors, 1))))
    columns = model.svd.ut.reshape(-1, model.rank)
    product = min(timed(partial(half_gram, columns))[1] for _ in range(3))

    def measure(name: str, scene: Scene, work: Search, head: Head = usual) -> Row:
        draws = [draw(true, scene, stream(seed, "scan", str(scene), k))[1:] for k in range(n_draws)]
        work(head, *draws[0])
        infos, seconds = zip(*(timed(partial(work, head, *data)) for data in draws), strict=True)
        median, size = float(np.median(seconds)), len(head.positions)
        extra: dict[str, float | str] = {"slowest_seconds": max(seconds)}
        if scene.n_sources == 2:
            extra["share_of_product"] = median / (product * (size / model.n_positions) ** 2)
            extra["pairs_evaluated"] = float(np.median([info["sets_evaluated"] for info in infos]))
        else:
            extra["converged"] = float(np.mean([info["converged"] for info in infos]))
        task = f"pairs of {size:,} positions" if scene.n_sources == 2 else "three sources, sampled"
        return Row(task, f"{name}, {scene.percent:g} % noise", True, median, math.nan, "", extra)

    def known(head: Head, data: Array, std: float, n: int = 2) -> dict[str, float]:
        return repro.estimate(head.gain, data, method="uge", n_sources=n, noise_std=std).info

    def new(head: Head, data: Array, std: float) -> dict[str, float]:
        forget_model()
        return known(head, data, std)

    def unpruned(head: Head, data: Array, std: float) -> dict[str, float]:
        return weigh_pairs(model, model.whitener @ data / std, prune=False)[1]

    task = f"pairs of {model.n_positions:,} positions"
    yield Row(task, "bare float64 product", False, product, math.nan, "", {"threads": n_threads()})
    for percent in (5, 15, 30, 300):
        yield measure("new lead field", Scene(2, percent), new)
    yield measure("same lead field", Scene(2, 5), known)
    yield measure("pruning off", Scene(2, 5), unpruned)
    yield measure("new lead field", Scene(2, 5), new, fine)
    yield measure("uge", Scene(3, 5), partial(known, n=3))


def half_gram(columns: Array) -> None:
    """Multiply out the upper tiles of columns · columnsᵀ, into one buffer, and keep nothing."""
    tiles = [
        columns[start : start + PRODUCT_TILE] for start in range(0, len(columns), PRODUCT_TILE)
    ]
    buffer = np.empty(PRODUCT_TILE**2)
    for first, left in enumerate(tiles):
        for right in tiles[first:]:
            np.matmul(left, right.T, out=buffer[: len(left) * len(right)].reshape(len(left), -1))
