"""A whitened lead field, and all that follows from it without the data."""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from repro.arrays import Array
from repro.inverse.blocks import BlockSvd, block_svd, transform_blocks

T = TypeVar("T")


class SourceModel:
    """The blocks C^(-1/2) L_k. Keep one for repeated draws or samples: it remembers its work.

    `gain` is (n_sensors, n_positions, d), `whitener` (rank, n_sensors) and `positions`
    (n_positions, n_dimensions).
    """

    def __init__(self, gain: Array, whitener: Array, positions: Array | None = None) -> None:
        self.whitener = np.array(whitener, dtype=float)
        self.positions = None if positions is None else np.array(positions, dtype=float)
        self.rank = len(whitener)
        n_sensors, self.n_positions, self.d = gain.shape
        columns = gain.reshape(n_sensors, -1).T @ self.whitener.T
        self.blocks: Array = columns.reshape(self.n_positions, self.d, self.rank)
        self._derived: dict[Callable[..., Any], Any] = {}
        self._building: dict[Callable[..., Any], threading.Lock] = {}

    @cached_property
    def svd(self) -> BlockSvd:
        """U_k, S_k and V_k of each whitened block."""
        return block_svd(self.blocks)

    @cached_property
    def leading_directions(self) -> Array:
        """Rows that order the sensor space by how much of the U_k lies along them."""
        sample = self.svd.ut[:: max(1, self.n_positions // 1500)].reshape(-1, self.rank)
        return np.linalg.eigh(sample.T @ sample)[1].T[::-1].copy()

    @cached_property
    def signatures(self) -> Array:
        """A few coordinates per position, close where the blocks span nearly the same space."""
        bases = transform_blocks(self.leading_directions[:12], self.svd.ut)
        projectors = (bases.mT @ bases).reshape(self.n_positions, -1)
        projectors -= projectors.mean(axis=0)
        return projectors @ np.linalg.eigh(projectors.T @ projectors)[1][:, -10:]

    def derived(self, build: Callable[["SourceModel"], T]) -> T:
        """Return `build(self)`, computed once. Threads share it, so it must not be changed."""
        with self._building.setdefault(build, threading.Lock()):
            if build not in self._derived:
                self._derived[build] = build(self)
        return self._derived[build]


_latest: list[tuple[tuple[Array | None, ...], SourceModel]] = []
_latest_lock = threading.Lock()


def cached_model(gain: Array, whitener: Array, positions: Array | None = None) -> SourceModel:
    """Return the model of the previous call if its arrays held the same values, else a new one."""
    given = (whitener, positions, gain)
    with _latest_lock:
        for kept, model in _latest.copy():
            if all(np.array_equal(old, new) for old, new in zip(kept, given, strict=True)):  # type: ignore[arg-type]
                return model
        forget_model()
        model = SourceModel(gain, whitener, positions)
        _latest.append(((model.whitener, model.positions, gain.copy()), model))
    return model


def forget_model() -> None:
    """Free the memory of the model that `cached_model` holds."""
    _latest.clear()
