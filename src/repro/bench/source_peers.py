"""MNE-Python's source estimators and SESAME, on our lead field.

Each is told the noise level and, if it can use it, the number of sources. Positions are in mm.
The settings did best in a small search on other draws, which docs/benchmarks.md lists.
"""

import contextlib
import importlib.util
import io
import sys
from collections.abc import Iterator
from typing import Any
from unittest import mock

import mne
import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.inverse.whitening import whitener
from repro.io.stored.hdf5 import Tree

# Sparse solvers split a source over neighbours. Those this close count as one, at their mean.
MERGE_MM = 20.0
SESAME_PARTICLES = 100


class Peers:
    """Holds what does not depend on the data, so that it is not timed."""

    def __init__(self, head: Tree) -> None:
        self.positions, self.gain = head["positions"], head["gain"]
        self.nearby = KDTree(self.positions).query(self.positions, 27)[1]
        self.info = mne.create_info(head["channels"], 1000.0, "eeg")
        places = dict(zip(head["channels"], head["electrodes"] / 1000, strict=True))
        self.info.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
        # A sphere only provides the container: its gain is replaced.
        points = {"rr": self.positions / 1000, "nn": np.tile([0.0, 0, 1], (len(self.positions), 1))}
        space = mne.setup_volume_source_space(pos=points)
        sphere = mne.make_sphere_model((0, 0, np.pi / 1000), 0.2)  # no source at its centre
        self.forward = mne.make_forward_solution(self.info, None, space, sphere, meg=False)
        flat = self.gain.reshape(len(self.gain), -1)
        self.forward["sol"]["data"], self.forward["_orig_sol"] = flat.copy(), flat.copy()
        self._sesame_moves = _sesame_moves(self.positions / 1000, self.nearby)

    def sloreta(self, data: Array, std: float, n: int) -> Array:
        """The highest local maxima, with λ² = 1 / SNR² from the data's power."""
        evoked, cov = self._inputs(data, std)
        inverse = mne.minimum_norm.make_inverse_operator(
            evoked.info, self.forward, cov, loose=1.0, depth=None
        )
        lambda2 = std**2 / np.mean(data**2)
        stc = mne.minimum_norm.apply_inverse(evoked, inverse, lambda2, "sLORETA")
        score = np.linalg.norm(stc.data, axis=1)
        peaks = np.flatnonzero(score >= score[self.nearby].max(axis=1))
        found: Array = self.positions[peaks[np.argsort(-score[peaks])[:n]]]
        return found

    def gamma_map(self, data: Array, std: float, n: int) -> Array:
        """`alpha` is the noise variance of the whitened data, which is 1."""
        evoked, cov = self._inputs(data, std)
        stc = mne.inverse_sparse.gamma_map(
            evoked,
            self.forward,
            cov,
            alpha=1.0,
            loose=1.0,
            depth=1.0,
            pick_ori="vector",
            tol=1e-4,
            maxit=1000,
        )
        return self._strongest(stc, n)

    def mxne(self, data: Array, std: float, n: int) -> Array:
        """Mixed norm, iteratively reweighted. `alpha` is in % of the value that silences all."""
        evoked, cov = self._inputs(data, std)
        stc = mne.inverse_sparse.mixed_norm(
            evoked, self.forward, cov, alpha=20, loose=1.0, depth=1.0, n_mxne_iter=10,
            pick_ori="vector", active_set_size=20, maxit=1000,
        )  # fmt: skip
        return self._strongest(stc, n)

    def trap_music(self, data: Array, std: float, n: int) -> Array:
        """Needs a window."""
        evoked, cov = self._inputs(data, std)
        dipoles = mne.beamformer.trap_music(evoked, self.forward, cov, n_dipoles=n)
        return 1000 * np.array([dipole.pos[0] for dipole in dipoles])

    def sesame(self, data: Array, std: float, n: int) -> Array:
        """SESAME counts the sources itself. If it finds too many, each true one takes its best."""
        white = whitener(np.eye(len(data)), np.ones((len(data), 1)))
        gain = white @ self.gain.reshape(len(data), -1)
        with _sesame_class() as sesame:
            sampler = sesame(
                self.positions / 1000, gain, white @ data, n_parts=SESAME_PARTICLES,
                noise_std=std, **self._sesame_moves,
            )  # fmt: skip
            self._sesame_moves["np_matrix"] = sampler.neigh_p
            sampler.apply_sesame(estimate_dip_mom=False)
        found: Array = self.positions[np.asarray(sampler.est_locs[-1], dtype=int)]
        return found

    def _inputs(self, data: Array, std: float) -> tuple[Any, Any]:
        evoked = mne.EvokedArray(data.copy(), self.info).set_eeg_reference(projection=True)
        return evoked, mne.make_ad_hoc_cov(evoked.info, std={"eeg": std})

    def _strongest(self, stc: Any, n: int) -> Array:
        active = stc.vertices[0]
        signals = np.einsum("mkd,kdt->kmt", self.gain[:, active], stc.data)
        strengths, places, groups = np.linalg.norm(signals, axis=(1, 2)), self.positions[active], []
        while strengths.any():
            weights = strengths * (
                np.linalg.norm(places - places[strengths.argmax()], axis=1) < MERGE_MM
            )
            groups.append((weights.sum(), weights @ places / weights.sum()))
            strengths = strengths - weights
        return np.array([place for _, place in sorted(groups, key=lambda group: -group[0])[:n]])


def _sesame_moves(positions: Array, nearby: Array) -> Tree:
    """Return SESAME's neighbours, nearest first. Its own search refuses a grid with a lone point.

    They lie within its default of 1 cm, or more on a coarse grid. Each point is also joined, both
    ways, to its two nearest.
    """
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
def _sesame_class() -> Iterator[Any]:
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
