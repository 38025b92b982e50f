"""Total variation against PyLops and SigPy: the time to reach one error on the noisy phantom."""

import importlib.util
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.forward.fourier import radial_mask, sample
from repro.forward.noise import noise_std
from repro.forward.phantom import shepp_logan
from repro.forward.random_field import draw_field, noise_spectrum
from repro.inverse.image import tv
from repro.inverse.image.problem import ImageProblem
from repro.seeds import stream
from repro_bench.table import Row, timed
from repro_bench.tv_peers import pylops_split_bregman, sigpy_primal_dual

SIZE = 256
NOISE_PERCENT = 30
ITERATIONS = 100
# The error to reach, relative to the highest final error of the three.
MARGIN = 1.1


@dataclass(frozen=True)
class _Task:
    """The peers' settings come from a grid search for speed on this task. Ours runs as shipped."""

    lines: int
    weight: float  # in noise standard deviations
    pylops_threshold: float
    pylops_inner: int
    sigpy_step: float


_TASKS = (_Task(22, 0.26, 0.2, 4, 2.8), _Task(320, 0.72, 0.16, 1, 0.3))


def run(quick: bool, seed: int) -> list[Row]:
    """Return a row per task and solver. Times include the set-up, but not imports or compiling."""
    for peer in ("pylops", "sigpy"):
        if importlib.util.find_spec(peer) is None:
            raise InputError(f"this benchmark needs {peer}: install repro with the extra [bench]")
    tasks, repeats = (_TASKS[:1], 1) if quick else (_TASKS, 5)
    return [row for task in tasks for row in _compare(task, repeats, seed)]


def _compare(task: _Task, repeats: int, seed: int) -> Iterator[Row]:
    rng = stream(seed, "bench", "tv", task.lines)
    truth, mask = shepp_logan(SIZE), radial_mask(SIZE, task.lines)
    std = noise_std(truth, NOISE_PERCENT)
    spectrum = noise_spectrum(truth.shape, std, 0)
    problem = ImageProblem(sample(truth + draw_field(spectrum, rng), mask), mask, spectrum)
    weight = task.weight * std
    solvers: dict[str, Callable[[], Iterator[Array]]] = {
        "tv": partial(tv.iterate, problem, rng, iterations=ITERATIONS),
        "PyLops Split Bregman": partial(
            pylops_split_bregman, problem, weight, weight / task.pylops_threshold, task.pylops_inner
        ),
        "SigPy primal-dual": partial(sigpy_primal_dual, problem, weight, task.sigpy_step),
    }

    def errors(iterates: Iterator[Array]) -> Array:
        distances = [np.linalg.norm(next(iterates) - truth) for _ in range(ITERATIONS)]
        return np.array(distances) / np.linalg.norm(truth)

    curves = {name: errors(start()) for name, start in solvers.items()}
    target = MARGIN * max(curve[-1] for curve in curves.values())
    for name, start in solvers.items():
        needed = int(np.argmax(curves[name] <= target)) + 1
        yield Row(
            task=f"TV, {SIZE}², {task.lines} lines, {NOISE_PERCENT} % noise",
            method=name,
            ours=name == "tv",
            seconds=min(timed(partial(_advance, start, needed))[1] for _ in range(repeats)),
            error=float(curves[name][needed - 1]),
            error_name="relative error",
            extra={
                "iterations": needed,
                "target_error": float(target),
                "final_error": float(curves[name][-1]),
            },
        )


def _advance(start: Callable[[], Iterator[Array]], steps: int) -> None:
    iterates = start()
    for _ in range(steps):
        next(iterates)
