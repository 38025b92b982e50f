"""What a source estimator returns."""

import os
import pkgutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.inverse.request import Request

NO_AREA = "no labelled area"


@dataclass(frozen=True)
class Source:
    """One dipole.

    `index` is its grid position and `position` its coordinates, if the grid's were given; a method
    may place it between grid points. `moment` has shape (d,) for one sample and (d, n_times) for a
    window. `region` lists the grid positions of a 95 % credible region, where the method has one.

    `time_course` (d, n_epoch) is the moment at every sample of the epoch. Where the frame is MNI,
    `mni` repeats the position, `label` names the anatomy there, and `areas` gives the share of the
    region in each area, largest first.
    """

    index: int
    position: Array | None
    moment: Array
    region: Array | None = None
    time_course: Array | None = None
    mni: Array | None = None
    label: str | None = None
    areas: dict[str, float] | None = None


@dataclass(frozen=True)
class SampleMaps:
    """A map that is linear in the data: `z` (n_positions, d, k) answers `request.components()`."""

    z: Array
    request: Request

    def magnitudes(self) -> Array:
        """Return ‖z_k(t)‖ (n_positions, n_times), which can be far larger than `z`."""
        mixing = np.linalg.lstsq(self.request.components(), self.request.data, rcond=None)[0]
        return np.sqrt(sum((rows @ mixing) ** 2 for rows in self.z.transpose(1, 0, 2)))


@dataclass(frozen=True)
class Fit:
    """The `whitener` (rank, n_sensors) and whitened `blocks` (n_sources, d, rank) of the moments.

    `bad_rows` are the channels that the method left out.
    """

    whitener: Array
    blocks: Array
    bad_rows: tuple[int, ...] = ()


@dataclass(frozen=True)
class Estimate:
    """A map over the grid and the dipoles read from it, strongest signal first; there may be none.

    `score` (n_positions,) has maximum 1, unless it is all zero; `score * scale` is the map in the
    method's own units. `probability[k]` is the summed weight of the source sets that hold k. A
    linear method has no weights: it puts 1 on its chosen set. `goodness_of_fit` is the share of
    whitened power that the dipoles explain. `info` holds plain values that say how the estimate was
    found.

    `positions` is the grid, in the coordinate `frame`. `epoch_times` are the seconds that the
    sources' time courses belong to. `sample_maps`, `fit` and `origin` are internal.
    """

    method: str
    score: Array
    scale: float
    probability: Array
    sources: tuple[Source, ...]
    goodness_of_fit: float
    info: dict[str, Any] = field(default_factory=dict)
    positions: Array | None = None
    frame: str | None = None
    epoch_times: Array | None = None
    sample_maps: SampleMaps | None = field(default=None, repr=False, compare=False)
    fit: Fit | None = field(default=None, repr=False, compare=False)
    origin: Any = field(default=None, repr=False, compare=False)

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> list[Path]:
        """Write and list what `repro estimate` writes. Only `force` replaces an earlier one."""
        return self._output("folder:save", Path(folder), force)

    def to_dipole(self) -> Any:
        """Return an `mne.Dipole` in head coordinates, with a row for each sample and source."""
        return self._output("mne_objects:to_dipole")

    def to_stc(self) -> tuple[Any, Any]:
        """Return the map as MNE-Python's source estimate, and the source space that it is on."""
        return self._output("mne_objects:to_stc")

    def _output(self, function: str, *arguments: Any) -> Any:
        if self.origin is None:
            raise InputError("only an estimate that this version's repro.estimate made can do that")
        return pkgutil.resolve_name(f"repro_tools.eeg.output.{function}")(self, *arguments)
