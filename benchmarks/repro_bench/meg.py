"""MEG lead fields: Neuromag's planar gradiometers over a spherical conductor, by MNE-Python."""

import mne
import numpy as np
from scipy.spatial.transform import Rotation

from repro.arrays import Array
from repro_bench.heads import N_TRUE_POSITIONS, HeadModel

SHELL_MM = (30.0, 72.0)  # of the true sources: nearer to the centre, MEG sees almost nothing
GRID_MM, GRID_RADIUS_MM = 6.0, 78.0
COREGISTRATION_MM, COREGISTRATION_DEGREES = 4.0, 2.0
CENTRE_MM = 5.0  # a head is no sphere: the one that fits best lies elsewhere
GAIN_ERROR = 0.01


def assumed(step: float = GRID_MM) -> HeadModel:
    """Return the lead field on a lattice, with the head in the middle of the helmet."""
    axis = np.arange(-GRID_RADIUS_MM, GRID_RADIUS_MM, step) + step / 2
    points = np.stack(np.meshgrid(axis, axis, axis[axis > -30]), axis=-1).reshape(-1, 3)
    return _solve(points[np.linalg.norm(points, axis=1) < GRID_RADIUS_MM], np.eye(4), np.zeros(3))


def actual(rng: np.random.Generator, n_positions: int = N_TRUE_POSITIONS) -> HeadModel:
    """Return the lead field at random places, for a head and sensors that are a little off."""
    directions = rng.standard_normal((n_positions + 3, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    (shift, axis, centre), points = directions[:3], directions[3:]
    points[:, 2] = np.abs(points[:, 2])
    points *= np.cbrt(rng.uniform(SHELL_MM[0] ** 3, SHELL_MM[1] ** 3, (n_positions, 1)))
    moved = np.eye(4)
    moved[:3, :3] = Rotation.from_rotvec(np.radians(COREGISTRATION_DEGREES) * axis).as_matrix()
    moved[:3, 3] = COREGISTRATION_MM / 1000 * shift
    head = _solve(points, moved, CENTRE_MM * centre)
    head.gain[:] *= 1 + GAIN_ERROR * rng.standard_normal((len(head.gain), 1, 1))
    return head


def _solve(points: Array, device_to_head: Array, centre: Array) -> HeadModel:
    with mne.use_log_level("error"):
        info = mne.channels.read_meg_canonical_info("neuromag")
        info = mne.pick_info(info, mne.pick_types(info, meg="grad"))
        info["dev_head_t"] = mne.Transform("meg", "head", device_to_head)
        upward = np.tile([0.0, 0, 1], (len(points), 1))
        space = mne.setup_volume_source_space(pos={"rr": points / 1000, "nn": upward})
        sphere = mne.make_sphere_model(centre / 1000, None)
        gain = mne.make_forward_solution(info, None, space, sphere, eeg=False)["sol"]["data"]
    sensors = 1000 * np.array([channel["loc"][:3] for channel in info["chs"]])
    return HeadModel(gain.reshape(len(gain), -1, 3), points, sensors, info.ch_names)
