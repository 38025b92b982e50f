"""SESAME, the sequential Monte Carlo sampler of the package sesameeg."""

import contextlib
import importlib.util
import io
import sys
from collections.abc import Iterator
from typing import Any
from unittest import mock

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.inverse.whitening import whitener
from repro_bench.heads import HeadModel

N_PARTICLES = 100


class Sesame:
    """It counts the sources itself, and draws from NumPy's global generator."""

    def __init__(self, head: HeadModel) -> None:
        self.positions, n_sensors = head.positions, len(head.gain)
        self.reference = whitener(np.eye(n_sensors), np.ones((n_sensors, 1)))
        self.gain = self.reference @ head.gain.reshape(n_sensors, -1)
        self.moves = _moves(self.positions / 1000)

    def __call__(self, data: Array, std: float, n: int) -> Array:
        with sesame_class() as sesame:
            sampler = sesame(
                self.positions / 1000, self.gain, self.reference @ data, n_parts=N_PARTICLES,
                noise_std=std, **self.moves,
            )  # fmt: skip
            self.moves["np_matrix"] = sampler.neigh_p
            sampler.apply_sesame(estimate_dip_mom=False)
        found: Array = self.positions[np.asarray(sampler.est_locs[-1], dtype=int)]
        return found


def _moves(positions: Array) -> dict[str, Any]:
    """Return SESAME's neighbours, nearest first. Its own search refuses a grid with a lone point.

    They lie within its default of 1 cm, or more on a coarse grid. Each point is also joined, both
    ways, to its two nearest.
    """
    nearby = KDTree(positions).query(positions, 19)[1]
    reach = np.linalg.norm(positions[nearby[:, 18]] - positions, axis=1)
    radius = max(0.01, 1.01 * float(np.median(reach)))
    groups = [set(group) for group in KDTree(positions).query_ball_point(positions, radius)]
    for point, nearest in enumerate(nearby[:, 1:3]):
        for other in nearest:
            groups[point].add(other)
            groups[other].add(point)
    table = np.full((len(groups), max(map(len, groups))), -1)
    for point, group in enumerate(groups):
        members = np.array(list(group))
        distances = np.linalg.norm(positions[members] - positions[point], axis=1)
        table[point, : len(members)] = members[np.argsort(distances)]
    return {"n_matrix": table, "neigh_std": radius / 2}


@contextlib.contextmanager
def sesame_class() -> Iterator[Any]:
    """Run sesameeg 0.0.3 quietly, without its viewer, on a NumPy that has dropped `in1d`."""
    for viewer in ("pyvista", "pyvistaqt"):
        if importlib.util.find_spec(viewer) is None:
            sys.modules[viewer] = mock.MagicMock(
                __spec__=importlib.util.spec_from_loader(viewer, None)
            )
    with (
        mock.patch.object(np, "in1d", np.isin, create=True),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        yield importlib.import_module("sesameeg").Sesame
