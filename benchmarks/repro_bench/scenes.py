"""The random off-grid sources that the source benchmarks share."""

from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.forward.noise import noise_std
from repro_bench.heads import HeadModel
from repro_pipeline.experiments.sources import placement

MIN_SEPARATION_MM = 30.0


class Scene(NamedTuple):
    """A kind of data. `correlation` is between the sources' time courses."""

    n_sources: int
    percent: float
    n_times: int = 1
    correlation: float = 0.0
    wrong_head: bool = False

    def __str__(self) -> str:
        time = "one sample" if self.n_times == 1 else f"{self.n_times} samples"
        time += f", r = {self.correlation:g}" if self.n_times > 1 and self.n_sources > 1 else ""
        where = ", wrong head" * self.wrong_head
        return f"N = {self.n_sources}, {self.percent:g} % noise, {time}{where}"


def draw(head: HeadModel, scene: Scene, rng: np.random.Generator) -> tuple[Array, Array, float]:
    """Return true positions in grey matter, data (n_sensors, n_times) and the noise std."""
    positions = head.positions
    anywhere = [np.arange(len(positions))] * scene.n_sources
    indices, orientations = placement.random(positions, anywhere, MIN_SEPARATION_MM, rng)
    signals = placement.equal_signals(head.gain, indices, orientations)[1]
    courses = np.ones((scene.n_sources, 1))
    if scene.n_times > 1:
        common, *own = np.linalg.qr(rng.standard_normal((scene.n_times, scene.n_sources + 1)))[0].T
        shared = scene.correlation
        courses = np.sqrt(shared) * common + np.sqrt(1 - shared) * np.array(own)
    clean = signals.T @ courses
    # 10 nA·m, a usual strength: some peers have absolute thresholds.
    clean *= 1e-8 * np.sqrt(scene.n_times)
    std = noise_std(clean, scene.percent)
    return positions[indices], clean + std * rng.standard_normal(clean.shape), std
