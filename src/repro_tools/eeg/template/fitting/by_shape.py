"""Fitting a cap whose names say nothing: by its shape, its coverage and its landmarks."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, spatial
from scipy.spatial.transform import Rotation

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.template.fitting.by_name import MIRRORED, bend
from repro_tools.eeg.template.fitting.geometry import fit_sphere, is_sphere, lengths, unit
from repro_tools.eeg.template.fitting.placement import Placement, StandardHead

_LEAST_ELECTRODES = 12
_QUARTER_TURNS = Rotation.create_group("O").as_matrix()
_MOST_WEIGHED, _STEP = 90, 1e-6
_SAME_WAY = np.radians(40)

# The spreads that weigh a fit. A head departs from the template's scalp smoothly, by _SMOOTH mm
# with a correlation length of _REACH radii, and each electrode by a further _ROUGH mm: the maximum
# likelihood values of three heads whose MRIs tell where their electrodes belong.
_SMOOTH, _REACH, _ROUGH = 5.0, 2.5, 1.7
_SCALE, _STRETCH, _SHIFT, _LANDMARK = 0.1, 0.04, 15.0, 10.0  # two logarithms, and two in mm
# The mean direction of a cap's electrodes leans back a little, since the face is bare.
_LEAN, _LEAN_SPREAD = np.array([0, -0.04]), np.array([0.04, 0.06])
# How far sources move, in mm along each axis, from where the MRI's own placement puts them.
_SOURCE_SHIFT, _SOURCE_SHIFT_WITH_LANDMARKS = 5.0, 4.0

_ADD_LANDMARKS = "add the nasion, LPA and RPA to the electrodes, or give them 10-20 names"
_UNCHECKED = (
    "no names or landmarks tell the cap's left from its right: its axes are taken to be "
    "right-handed, and if they are not, every source is on the wrong side"
)
_HALF_SPHERE = (
    "the spherical cap ends at its equator: if that runs through the nasion and the ears, and not "
    "through Fpz, T7 and Oz, the electrodes are about 30 mm too high. Give them 10-20 names"
)
_OVERRULED = "the cap's shape shows that its axes are not those that its file gives: it was turned"


@dataclass(frozen=True)
class _Pose:
    points: Array
    axes: Array  # rows: right, forward and up, in the cap's own frame
    cost: float  # χ²

    def beats(self, other: "_Pose") -> bool:
        return self.cost + 5 < other.cost  # twelve times as likely


def fit_by_shape(
    points: Array, landmarks: Array | None, head: StandardHead, facing: Array | None = None
) -> Placement:
    """Fit by the nasion, LPA and RPA, or else from the cap's rough axes `facing`, if given."""
    if len(points) < _LEAST_ELECTRODES:
        raise InputError(
            f"{len(points)} electrodes with unknown names are too few to fit to the template's "
            f"scalp: it takes {_LEAST_ELECTRODES}, or 10-20 names"
        )
    centre, radius = fit_sphere(points)
    cap = (points - centre) / radius
    stated, measured = facing, None
    if landmarks is not None:
        stated = _axes(landmarks)
        if np.median((points - landmarks.mean(axis=0)) @ stated[2]) < 0:
            raise InputError(MIRRORED.format("landmarks"))
        if not _are_nominal(landmarks):
            measured = (landmarks - centre) / radius

    doubts = []
    if is_sphere(points):
        axes = _sphere_axes(unit(cap), stated) if measured is None else _axes(measured)
        directions = unit(cap) @ axes.T
        placed = bend(head.on_sphere, head.on_scalp, directions)
        if directions[:, 2].min() > -0.01:
            doubts.append(_HALF_SPHERE)
        method = "a spherical layout whose equator is taken to pass through Fpz, T7 and Oz"
    else:
        pose = _best_pose(cap, stated, measured, head)
        placed, axes = pose.points, pose.axes
        method = "fitted by the cap's shape" + ("" if measured is None else " and landmarks")
    if stated is None:
        doubts.append(_UNCHECKED)
    elif _angle(stated, axes) > _SAME_WAY:
        doubts += [_OVERRULED, _UNCHECKED]
    shift = _SOURCE_SHIFT if measured is None else _SOURCE_SHIFT_WITH_LANDMARKS
    return Placement(placed, method, warnings=tuple(doubts), uncertainty_mm=shift)


def _axes(landmarks: Array) -> Array:
    nasion, lpa, rpa = landmarks
    right = unit(rpa - lpa)
    up = unit(np.cross(right, nasion - lpa))
    if lengths(up) < 0.5:
        raise InputError("the nasion, LPA and RPA lie on one line")
    return np.array([right, np.cross(up, right), up])


def _are_nominal(landmarks: Array) -> bool:
    """Tell the stand-ins that MNE-Python makes up, which only state the axes, from measurements."""
    radii = lengths(landmarks - landmarks[1:].mean(axis=0))
    return bool(np.ptp(radii) < 1e-3 * radii[0])


def _angle(first: Array, second: Array) -> float:
    return float(np.arccos(np.clip((np.sum(first * second) - 1) / 2, -1, 1)))


def _sphere_axes(directions: Array, stated: Array | None) -> Array:
    """Return the quarter turn of the file's axes under which the cap is upright and symmetric."""
    tree = spatial.KDTree(directions)
    fitting = []
    for axes in _QUARTER_TURNS:
        _, forward, up = axes @ directions.mean(axis=0)
        reflected = directions - 2 * np.outer(directions @ axes[0], axes[0])
        is_symmetric = np.quantile(tree.query(reflected)[0], 0.75) < 0.03
        # An electrode on the pole shows that the axis is the layout's own.
        most_lean = 1.0 if tree.query(axes[2])[0] < 0.03 else 0.35
        if is_symmetric and 0.02 < -forward < most_lean * up:
            fitting.append(axes)
    if len(fitting) == 1:
        return fitting[0]
    if stated is not None and directions.mean(axis=0) @ stated[2] > 0:
        return stated
    raise InputError(f"cannot tell which way this spherical cap faces: {_ADD_LANDMARKS}")


def _best_pose(
    cap: Array, stated: Array | None, measured: Array | None, head: StandardHead
) -> _Pose:
    """Return the pose that the landmarks give or, failing that, the one that clearly fits best."""
    principal = np.linalg.eigh(np.cov(cap.T))[1].T
    starts = _QUARTER_TURNS @ (principal * np.linalg.det(principal))
    top = unit(cap).mean(axis=0)
    poses = [_settle(cap, start, None, head) for start in starts if start[2] @ top > 0]
    best, *others = sorted((p for p in poses if p.axes[2] @ top > 0), key=lambda p: p.cost) or poses
    if stated is not None:
        own = _settle(cap, stated, measured, head)
        is_overruled = _angle(best.axes, own.axes) > _SAME_WAY and best.beats(own)
        if _angle(stated, own.axes) < _SAME_WAY and not is_overruled:
            return own
        if measured is not None:
            raise InputError(
                "the cap is rotated against its landmarks: by its shape, the nasion is not at the "
                "front. Check which of them is the nasion, the LPA and the RPA"
            )
    if all(best.beats(pose) for pose in others if _angle(best.axes, pose.axes) > _SAME_WAY):
        return best
    raise InputError(f"the cap's shape does not show which way it faces: {_ADD_LANDMARKS}")


def _settle(cap: Array, start: Array, landmarks: Array | None, head: StandardHead) -> _Pose:
    """Turn, scale, stretch and shift the cap from the axes `start` until it lies on the scalp."""
    centre, radius = head.sphere
    mean = unit(cap).mean(axis=0)
    some = cap[np.linspace(0, len(cap) - 1, min(len(cap), _MOST_WEIGHED)).astype(int)]
    correlation = np.exp(-lengths(unit(some)[:, None] - unit(some)) / _REACH)
    covariance = _SMOOTH**2 * correlation + _ROUGH**2 * np.eye(len(some))
    whitener = np.linalg.inv(np.linalg.cholesky(covariance))

    # Each takes parameters (n, 10), so that one call gives all the differences for a Jacobian.
    def axes(x: Array) -> Array:
        return Rotation.from_rotvec(x[:, :3]).as_matrix() @ start

    def moved(points: Array, x: Array) -> Array:
        scales = radius * np.exp(_SCALE * x[:, 3:4] + _STRETCH * x[:, 4:7])
        return points @ axes(x).mT * scales[:, None] + (centre + _SHIFT * x[:, None, 7:])

    def residuals(x: Array) -> Array:
        heights = head.scalp.height(moved(some, x).reshape(-1, 3)).reshape(len(x), -1)
        heights /= np.exp(_SCALE * x[:, 3:4])  # in the cap's own scale, or shrinking would help
        if landmarks is None:
            bearing = (axes(x)[:, :2] @ mean - _LEAN) / _LEAN_SPREAD
        else:
            bearing = (moved(landmarks, x) - head.landmarks).reshape(len(x), -1) / _LANDMARK
        return np.hstack([heights @ whitener.T, x[:, 3:], bearing])

    def jacobian(x: Array) -> Array:
        values = residuals(x + _STEP * np.eye(11, 10))
        return (values[:-1] - values[-1]).T / _STEP

    found = optimize.least_squares(
        lambda x: residuals(x[None])[0], np.zeros(10), jacobian, method="lm", ftol=1e-3, max_nfev=30
    )
    # The landmarks' expected share is taken off, so that poses with and without them compare.
    cost = 2 * found.cost - (0 if landmarks is None else landmarks.size)
    return _Pose(moved(cap, found.x[None])[0], axes(found.x[None])[0], cost)
