"""An estimate beside the data that it explains: what the summary, the picture and the page show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from repro.arrays import Array
from repro.inverse.result import Estimate, Source
from repro_tools.eeg.options import LINEAR_METHODS
from repro_tools.eeg.output.sensor_groups import SensorGroup, sensor_groups
from repro_tools.eeg.steps.describe import Origin, peak_moment
from repro_tools.formats.inputs import LeadField


@dataclass(frozen=True)
class Findings:
    """`measured` and `fitted` (n_channels, n_epoch) lack what the whitener removes.

    `window` holds the numbers of the samples that were explained, and `peak` the strongest's.
    """

    result: Estimate
    origin: Origin
    groups: list[SensorGroup]
    measured: Array
    fitted: Array
    window: Array
    peak: int

    @property
    def lead(self) -> LeadField:
        """The lead field's positions, frame and units."""
        return self.origin.problem.lead

    @property
    def is_distributed(self) -> bool:
        """Whether the map is the method's answer, and the dipoles only stand at its peaks."""
        return self.result.method in LINEAR_METHODS

    @property
    def moment_unit(self) -> tuple[str, float]:
        """The unit that moments are shown in, and the factor that takes them there."""
        return ("nA·m", 1e9) if self.lead.is_si else ("arbitrary units", 1.0)

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a grid point to those around it."""
        assert self.result.positions is not None
        return grid_spacing(self.result.positions)

    def explained(self, group: SensorGroup) -> float:
        """Return the share of these sensors' power in the window that the dipoles explain."""
        part = np.ix_(group.rows, self.window)
        residual = self.measured[part] - self.fitted[part]
        return float(1 - np.sum(residual**2) / (np.sum(self.measured[part] ** 2) or np.inf))

    def peak_moment(self, source: Source) -> Array:
        """Return the source's strongest moment (d,) in the window."""
        return peak_moment(source)

    def direction(self, source: Source) -> Array | None:
        """Return the unit vector of the peak moment in the positions' frame, if that is known."""
        vector = self.peak_moment(source)
        if self.lead.directions is not None:
            vector = vector @ self.lead.directions[source.index]
        if source.position is None or len(vector) != len(source.position) or not vector.any():
            return None
        return vector / np.linalg.norm(vector)


def gather(result: Estimate) -> Findings:
    """Return the estimate with the measured and the fitted field over the whole epoch."""
    origin: Origin = result.origin
    problem, measured, white = origin.problem, origin.problem.measured, origin.whitener
    groups = sensor_groups(problem, np.isin(measured.match.names, result.info["channels"]))
    # One weight for each kind of sensor makes volts and teslas comparable.
    weights = np.ones(white.shape[1])
    for group in groups:
        weights[group.rows] = np.linalg.norm(white[:, group.rows]) / np.sqrt(len(group.rows)) or 1
    seen = np.linalg.pinv(white / weights, rcond=1e-10) @ white / weights[:, None]

    field = seen @ _with_gaps(measured.epoch)
    fitted = np.zeros_like(field)
    for columns, source in zip(origin.fields, result.sources, strict=True):
        assert source.time_course is not None
        fitted += seen @ columns @ _with_gaps(source.time_course)
    strength = np.linalg.norm(weights[:, None] * field[:, measured.chosen], axis=0)
    peak = int(measured.chosen[strength.argmax()])
    return Findings(result, origin, groups, field, fitted, measured.chosen, peak)


def grid_spacing(grid: Array) -> float:
    """Return the usual distance from a grid point to those around it."""
    some = grid[:: 1 + len(grid) // 1000]
    return float(np.median(KDTree(grid).query(some, [min(5, len(grid))])[0]))


def _with_gaps(values: Array) -> Array:
    """Turn infinities, which may lie outside the window, into the NaN that is drawn as a gap."""
    return np.where(np.isfinite(values), values, np.nan)
