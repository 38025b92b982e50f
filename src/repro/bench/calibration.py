"""Do the regions of `uge-bayes` hold the truth as often as they say, and is N right?"""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from repro.bench.scenes import Scene, draw, template
from repro.bench.table import Row, timed
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener
from repro.io.stored.hdf5 import Tree
from repro.metrics.localisation import match
from repro.seeds import stream

# Noise in %, whether N is given, the true skull's conductivity over the model's, and draws per N.
CONDITIONS = (
    (5, False, 1.0, 67),
    (15, True, 1.0, 67),
    (15, False, 1.0, 20),
    (5, True, 0.5, 10),
    (5, True, 2.0, 10),
)


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Run on 1 to 3 random sources off the grid. A source that `auto` misses is judged as well."""
    assumed = template(quick, seed)
    n_sensors = len(assumed["gain"])
    white = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
    model = SourceModel(assumed["gain"], white, assumed["positions"])
    for percent, given, skull, n_draws in CONDITIONS[:1] if quick else CONDITIONS:
        actual = assumed if skull == 1 else template(quick, seed, skull)
        task = f"{percent} % noise, N {'given' if given else 'auto'}" + (
            f", true skull × {skull:g}" if skull != 1 else ""
        )
        trials = {
            f"N = {n}": [
                _trial(model, actual, Scene(n, percent), given, seed, k)
                for k in range(2 if quick else n_draws)
            ]
            for n in (1, 2, 3)
        }
        trials["all"] = [trial for group in trials.values() for trial in group]
        yield from (_summary(task, name, group) for name, group in trials.items())


def _trial(
    model: SourceModel, head: Tree, scene: Scene, given: bool, seed: int, number: int
) -> Tree:
    truth, data, std = draw(head, scene, stream(seed, "calibration", str(scene), number))
    count = scene.n_sources if given else "auto"
    found, seconds = timed(lambda: solve(model, data / std, "uge-bayes", count, seed=number))
    order, distances = match(truth, np.array([source.position for source in found.sources]))
    regions = [np.asarray(found.sources[k].region) for k in order]
    nearest = KDTree(model.positions).query(truth)[1]
    return {
        "seconds": [seconds],
        "distances": distances,
        "covered": [k in region for k, region in zip(nearest, regions, strict=True)],
        "sizes": [len(region) for region in regions],
        "right": [len(found.sources) == scene.n_sources],
        "converged": [found.info["converged"]],
    }


def _summary(task: str, name: str, trials: list[Tree]) -> Row:
    pooled = {key: np.concatenate([trial[key] for trial in trials]) for key in trials[0]}
    extra: dict[str, float | str] = {
        "draws": len(trials),
        "coverage": pooled["covered"].mean(),
        "median_region": np.median(pooled["sizes"]),
        "count_right": pooled["right"].mean(),
        "converged": pooled["converged"].mean(),
    }
    seconds, error = (float(np.median(pooled[key])) for key in ("seconds", "distances"))
    return Row(task, name, True, seconds, error, "median error (mm)", extra)
