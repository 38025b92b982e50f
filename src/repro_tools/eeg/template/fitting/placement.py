"""The standard head that a cap is fitted to, and the account of a fit."""

from dataclasses import dataclass, field

import numpy as np

from repro.arrays import Array
from repro_tools.eeg.template.fitting.geometry import Scalp

TEN_FIVE = "10-5"


@dataclass(frozen=True)
class Layout:
    """The naming scheme `name`, and the `places` (n, 3) in it of some names: NaN for strangers.

    `is_certain` says that the names can hardly mean anything else.
    """

    name: str
    places: Array
    is_certain: bool


@dataclass(frozen=True)
class StandardHead:
    """A `scalp` in mm with x right, y forward and z up, and its `landmarks`: nasion, LPA, RPA.

    `sphere` is the centre and radius that fit the scalp above them. Directions `on_sphere` of an
    idealised cap belong at the points `on_scalp`.
    """

    scalp: Scalp
    landmarks: Array
    sphere: tuple[Array, float]
    on_sphere: Array
    on_scalp: Array


@dataclass(frozen=True)
class Placement:
    """`points` (n, 3) near the standard scalp, found by `method`.

    `rejected` gives the reason for each row that could not be placed.
    """

    points: Array
    method: str
    by_name: bool = False
    rejected: dict[int, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    uncertainty_mm: float = 0.0


@dataclass(frozen=True)
class CapFit:
    """How the electrodes `names` came to their `positions` (n, 3) on the template, in MNI mm.

    They were taken from `source` and fitted by `method`, which left them at `fitted`, just off the
    scalp. `standard` is where each name belongs, or NaN. `left_out` lists the others by reason.
    Without names to go by, sources shift by `uncertainty_mm`, a standard deviation along each axis.
    """

    names: tuple[str, ...]
    positions: Array
    fitted: Array
    standard: Array
    source: str
    method: str
    left_out: dict[str, list[str]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    uncertainty_mm: float = 0.0

    @property
    def moved(self) -> Array:
        """How far the fit left each electrode from the scalp, in mm."""
        return np.linalg.norm(self.positions - self.fitted, axis=1)

    def describe(self) -> str:
        """Return the fit in a sentence."""
        text = (
            f"{len(self.names)} electrodes from {self.source}, {self.method}; moved onto the "
            f"scalp by {np.median(self.moved):.1f} mm (median), at most {self.moved.max():.1f} mm"
        )
        apart = np.linalg.norm(self.fitted - self.standard, axis=1)
        if np.any(apart > 0.5):
            text += f"; {np.nanmedian(apart):.1f} mm (median) from their names' standard places"
        return text
