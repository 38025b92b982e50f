"""MNE-Python's distributed, sparse and scanning estimators."""

from typing import Any

import mne
import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro_bench.heads import HeadModel
from repro_bench.peers.merging import strongest_groups


def mne_info(head: HeadModel) -> Any:
    """Return the head's cap as MNE-Python describes it."""
    places = dict(zip(head.channels, head.electrodes / 1000, strict=True))
    montage = mne.channels.make_dig_montage(places, coord_frame="head")
    return mne.create_info(head.channels, 1000.0, "eeg").set_montage(montage)


def mne_inputs(info: Any, data: Array, std: float) -> tuple[Any, Any]:
    """Return the average-referenced Evoked, and the Covariance of white noise."""
    evoked = mne.EvokedArray(data.copy(), info).set_eeg_reference(projection=True)
    return evoked, mne.make_ad_hoc_cov(evoked.info, std={"eeg": std})


class MneSolvers:
    """Each call includes MNE-Python's own preparation of the forward model."""

    def __init__(self, head: HeadModel) -> None:
        self.positions, self.gain, self.info = head.positions, head.gain, mne_info(head)
        self.nearby = KDTree(self.positions).query(self.positions, 27)[1]
        # A sphere only provides the container: its gain is replaced.
        points = {"rr": self.positions / 1000, "nn": np.tile([0.0, 0, 1], (len(self.positions), 1))}
        space = mne.setup_volume_source_space(pos=points)
        sphere = mne.make_sphere_model((0, 0, np.pi / 1000), 0.2)  # no source at its centre
        self.forward = mne.make_forward_solution(self.info, None, space, sphere, meg=False)
        flat = self.gain.reshape(len(self.gain), -1)
        self.forward["sol"]["data"], self.forward["_orig_sol"] = flat.copy(), flat.copy()

    def sloreta(self, data: Array, std: float, n: int) -> Array:
        """The highest local maxima, with λ² = 1 / SNR² from the data's power."""
        evoked, cov = mne_inputs(self.info, data, std)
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
        evoked, cov = mne_inputs(self.info, data, std)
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
        evoked, cov = mne_inputs(self.info, data, std)
        stc = mne.inverse_sparse.mixed_norm(
            evoked, self.forward, cov, alpha=20, loose=1.0, depth=1.0, n_mxne_iter=10,
            pick_ori="vector", active_set_size=20, maxit=1000,
        )  # fmt: skip
        return self._strongest(stc, n)

    def trap_music(self, data: Array, std: float, n: int) -> Array:
        """Needs a window."""
        evoked, cov = mne_inputs(self.info, data, std)
        dipoles = mne.beamformer.trap_music(evoked, self.forward, cov, n_dipoles=n)
        return 1000 * np.array([dipole.pos[0] for dipole in dipoles])

    def _strongest(self, stc: Any, n: int) -> Array:
        active = stc.vertices[0]
        return strongest_groups(self.positions[active], self.gain[:, active], stc.data, n)
