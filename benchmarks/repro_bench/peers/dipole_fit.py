"""`mne.fit_dipole`, which fits one dipole to one sample, at any point in space.

It takes a sphere or a boundary-element model, never a lead field. So that it need not lose for
having a worse head than the others, its forward routine can be replaced by their lead field.
"""

from contextlib import ExitStack
from typing import Any
from unittest import mock

import mne
import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro_bench.heads import HeadModel
from repro_bench.peers.mne_solvers import mne_info, mne_inputs

N_NEIGHBOURS = 30
REACH_MM = 12.0  # how far from the grid a dipole may go; less makes the optimiser stall


class DipoleFit:
    """A window is reduced to its strongest component first."""

    def __init__(self, head: HeadModel, *, sphere: bool) -> None:
        self.head, self.info, self.tree = head, mne_info(head), KDTree(head.positions)
        self.on_sphere = sphere
        self.sphere = mne.make_sphere_model("auto", "auto", self.info)
        if not sphere:  # it then only bounds the search
            centre = (head.positions.min(axis=0) + head.positions.max(axis=0)) / 2000
            radius = np.linalg.norm(head.positions / 1000 - centre, axis=1).max()
            self.sphere = mne.make_sphere_model(centre, (radius + 0.01) / 0.9)

    def __call__(self, data: Array, std: float, n: int) -> Array:
        left, strengths, _ = np.linalg.svd(data - data.mean(axis=0), full_matrices=False)
        return self.fit(*mne_inputs(self.info, left[:, :1] * strengths[0], std))

    def fit(self, evoked: Any, cov: Any) -> Array:
        """Return the position in mm for each sample of an Evoked."""
        with ExitStack() as patches:
            if not self.on_sphere:
                patches.enter_context(mock.patch("mne.dipole._compute_forwards_meeg", self._fields))
            found: Array = 1000 * mne.fit_dipole(evoked, cov, self.sphere)[0].pos
        return found if self.on_sphere else self._within_reach(found)

    def _within_reach(self, points: Array) -> Array:
        distances, nearest = self.tree.query(points)
        anchors = self.head.positions[nearest]
        shares = REACH_MM / np.maximum(distances, REACH_MM)
        moved: Array = anchors + shares[:, None] * (points - anchors)
        return moved

    def _fields(self, points: Array, **_: Any) -> dict[str, Array]:
        """Interpolate by moving least squares: quadratics, with weights that fade to nothing."""
        points = self._within_reach(1000 * points)
        distances, near = self.tree.query(points, N_NEIGHBOURS)
        offsets = (self.head.positions[near] - points[:, None]) / distances[:, -1:, None]
        linear = np.concatenate([np.ones((*near.shape, 1)), offsets], axis=2)
        first, second = np.triu_indices(4)
        terms = linear[..., first] * linear[..., second]
        weighted = terms * (1 - np.sum(offsets**2, axis=2, keepdims=True)) ** 2
        ridge = np.diag(1e-4 * (second > 0))
        shares = np.linalg.solve(weighted.mT @ terms + ridge, weighted.mT)[:, 0]
        fields = np.einsum("pk,mpkd->pdm", shares, self.head.gain[:, near])
        return {"eeg": fields.reshape(-1, len(self.head.gain))}
