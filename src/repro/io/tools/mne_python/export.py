"""An estimate as files that MNE-Python opens: a source estimate and dipoles."""

from pathlib import Path

import mne
import numpy as np

from repro.arrays import Array
from repro.inverse.result import Estimate
from repro.io.records import LeadField, SourceSpace


def write_source_estimate(stem: Path, result: Estimate, lead: LeadField) -> None:
    """Write the map in the method's units, as one frame in the middle of the window.

    A cortex goes to STEM-lh.stc and STEM-rh.stc, a volume to STEM-vl.stc, and further volumes of a
    mixed source space to STEM-2-vl.stc and so on.
    """
    spaces = lead.spaces or (SourceSpace("vl", np.arange(len(result.score))),)
    ends = np.cumsum([len(space.vertices) for space in spaces])
    maps = np.split(result.scale * result.score[:, None], ends[:-1])
    parts = [(space.kind, space.vertices, part) for space, part in zip(spaces, maps, strict=True)]
    frame = {"tmin": float(np.mean(_times(result))), "tstep": 1e-3}

    cortex = sorted((part for part in parts if part[0] != "vl"), key=lambda part: part[0])
    if cortex:
        _, vertices, values = zip(*cortex, strict=True)
        mne.SourceEstimate(np.vstack(values), list(vertices), **frame).save(stem, verbose="error")
    for number, (_, nodes, volume) in enumerate((p for p in parts if p[0] == "vl"), start=1):
        name = f"{stem}-vl.stc" if number == 1 else f"{stem}-{number}-vl.stc"
        mne.VolSourceEstimate(volume, [nodes], **frame).save(name, verbose="error")


def has_dipoles(lead: LeadField) -> bool:
    """Tell whether the sources have the position, direction and unit that a .dip file needs."""
    is_placed = lead.positions is not None and lead.positions.shape[1] == 3
    return is_placed and lead.is_si and (lead.gain.shape[2] == 3 or lead.directions is not None)


def write_dipoles(path: Path, result: Estimate, lead: LeadField) -> None:
    """Write a row for each sample and source. All carry the whole estimate's goodness of fit."""
    times = _times(result)
    moments: Array = np.empty((len(times), len(result.sources), 3))
    for k, source in enumerate(result.sources):
        directions = np.eye(3) if lead.directions is None else lead.directions[source.index]
        moments[:, k] = source.moment.reshape(len(directions), -1).T @ directions
    moments = moments.reshape(-1, 3)
    amplitudes = np.linalg.norm(moments, axis=1)
    mne.Dipole(
        times=np.repeat(times, len(result.sources)),
        pos=np.tile(np.array([source.position for source in result.sources]), (len(times), 1))
        / 1e3,
        amplitude=amplitudes,
        ori=moments / np.where(amplitudes > 0, amplitudes, 1)[:, None],
        gof=np.full(len(moments), 100 * result.goodness_of_fit),
        name=result.method,
    ).save(path, verbose="error")


def _times(result: Estimate) -> Array:
    moment = result.sources[0].moment
    return np.array(result.info["times"] or 1e-3 * np.arange(moment.size // len(moment)))
