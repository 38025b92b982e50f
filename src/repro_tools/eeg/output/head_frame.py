"""From a lead field's coordinates to MNE-Python's head coordinates, where it keeps dipoles."""

from pathlib import Path

import mne
import numpy as np
from scipy.spatial.transform import Rotation

from repro.arrays import Array
from repro_tools.eeg.steps.problem import DATA, Problem

_FSAVERAGE = Path(mne.__file__).parent / "data" / "fsaverage" / "fsaverage-trans.fif"
_CTF_TO_HEAD = mne.transforms.rotation(z=np.pi / 2)
_WORST_FIT = 0.02  # m, RMS: a standard cap lies this near to a person's own


def to_head(problem: Problem) -> tuple[Array | None, str | None]:
    """Return the transform (4, 4) in m, or None if nothing tells it, and what it assumes."""
    frame = problem.lead.frame
    if frame == "head":
        return np.eye(4), None
    if frame == "mni":
        return _from_fsaverage(), None
    if (fitted := _by_sensors(problem)) is not None:
        return fitted, "by laying the lead field's sensors on the data's"
    if frame == "ctf":
        return _CTF_TO_HEAD, "by turning CTF's axes, whose origin may lie a few mm from its own"
    if frame in ("acpc", "talairach"):
        return _from_fsaverage(), "as on fsaverage, which is only roughly this head"
    if frame == "unknown":
        return np.eye(4), "by taking the lead field's positions to be in them already"
    return None, None


def _from_fsaverage() -> Array:
    return np.linalg.inv(mne.read_trans(_FSAVERAGE, verbose="error")["trans"])


def _by_sensors(problem: Problem) -> Array | None:
    """Return the rigid motion from the lead field's sensors to the same in MNE-Python's data."""
    setup, measured = problem.inputs.recording.channels.setup, problem.measured
    if measured.sensors is None or setup is None or setup.tool != "MNE" or setup.places is None:
        return None
    pairs = np.stack([measured.sensors, setup.places[measured.match.rows[DATA]]]) / 1e3
    ours, theirs = pairs[:, np.isfinite(pairs).all(axis=(0, 2))]
    if len(ours) < 4 or np.linalg.matrix_rank(ours - ours.mean(axis=0), tol=0.01) < 2:
        return None
    turn, misfit = Rotation.align_vectors(theirs - theirs.mean(axis=0), ours - ours.mean(axis=0))
    if misfit > _WORST_FIT * np.sqrt(len(ours)):
        return None
    transform = np.eye(4)
    transform[:3, :3] = turn.as_matrix()
    transform[:3, 3] = theirs.mean(axis=0) - turn.apply(ours.mean(axis=0))
    return transform
