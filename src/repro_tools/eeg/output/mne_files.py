"""An estimate as files that MNE-Python opens: a source estimate and dipoles."""

from pathlib import Path

import mne
import numpy as np

from repro.arrays import Array
from repro.inverse.result import Estimate
from repro_tools.formats.inputs import LeadField, SourceSpace

_MAX_VALUES = 5e7  # of a source estimate with every sample: 200 MB on disk


def write_source_estimate(stem: Path, result: Estimate, lead: LeadField, n_times: int) -> None:
    """Write the map at each sample of the window. Its norm over them is `score * scale`.

    A cortex goes to STEM-lh.stc and STEM-rh.stc, a volume to STEM-vl.stc, and further volumes of a
    mixed source space to STEM-2-vl.stc and so on.
    """
    times = _times(result, n_times)
    if fits_every_sample(result, n_times):
        frames = _frames(result, n_times)
    else:
        frames, times = result.scale * result.score[:, None], times.mean(keepdims=True)
    spaces = lead.spaces or (SourceSpace("vl", np.arange(len(result.score))),)
    ends = np.cumsum([len(space.vertices) for space in spaces])
    maps = np.split(frames, ends[:-1])
    parts = [(space.kind, space.vertices, part) for space, part in zip(spaces, maps, strict=True)]
    step = np.ptp(times) / (len(times) - 1) if len(times) > 1 else 1e-3
    frame = {"tmin": float(times[0]), "tstep": float(step)}

    cortex = sorted((part for part in parts if part[0] != "vl"), key=lambda part: part[0])
    if cortex:
        _, vertices, values = zip(*cortex, strict=True)
        mne.SourceEstimate(np.vstack(values), list(vertices), **frame).save(stem, verbose="error")
    for number, (_, nodes, volume) in enumerate((p for p in parts if p[0] == "vl"), start=1):
        name = f"{stem}-vl.stc" if number == 1 else f"{stem}-{number}-vl.stc"
        mne.VolSourceEstimate(volume, [nodes], **frame).save(name, verbose="error")


def fits_every_sample(result: Estimate, n_times: int) -> bool:
    """Tell whether a frame per sample is of a bearable size. If not, one holds their norm."""
    return len(result.score) * n_times <= _MAX_VALUES


def has_dipoles(lead: LeadField) -> bool:
    """Tell whether the sources have the position, direction and unit that a .dip file needs."""
    is_placed = lead.positions is not None and lead.positions.shape[1] == 3
    return is_placed and lead.is_si and (lead.gain.shape[2] == 3 or lead.directions is not None)


def dipoles(result: Estimate, lead: LeadField, n_times: int, to_head: Array) -> mne.Dipole:
    """Return a row for each sample and source. All carry the whole estimate's goodness of fit."""
    times = _times(result, n_times)
    moments: Array = np.empty((len(times), len(result.sources), 3))
    for k, source in enumerate(result.sources):
        directions = np.eye(3) if lead.directions is None else lead.directions[source.index]
        moments[:, k] = source.moment.reshape(len(directions), -1).T @ directions
    moments = mne.transforms.apply_trans(to_head, moments.reshape(-1, 3), move=False)
    places = np.array([source.position for source in result.sources]) / 1e3
    amplitudes = np.linalg.norm(moments, axis=1)
    return mne.Dipole(
        times=np.repeat(times, len(result.sources)),
        pos=np.tile(mne.transforms.apply_trans(to_head, places), (len(times), 1)),
        amplitude=amplitudes,
        ori=moments / np.where(amplitudes > 0, amplitudes, 1)[:, None],
        gof=np.full(len(moments), 100 * result.goodness_of_fit),
        name=result.method,
    )


def _frames(result: Estimate, n_times: int) -> Array:
    """Return the map (n_positions, n_times) in the method's units."""
    whole = result.scale * result.score[:, None]
    if n_times == 1:
        return whole
    if result.sample_maps is not None:
        return result.sample_maps.magnitudes()
    if not result.sources or result.positions is None:
        return whole * np.full(n_times, n_times**-0.5)
    # A probability belongs to the whole window. It is shared out as the nearest dipole waxes.
    strengths = np.array([np.linalg.norm(source.moment, axis=0) for source in result.sources])
    strengths[~strengths.any(axis=1)] = 1
    strengths /= np.linalg.norm(strengths, axis=1, keepdims=True)
    places = np.array([source.position for source in result.sources])
    nearest = np.linalg.norm(result.positions[:, None] - places, axis=2).argmin(axis=1)
    return whole * strengths[nearest]


def _times(result: Estimate, n_times: int) -> Array:
    return np.array(result.info["times"] or 1e-3 * np.arange(n_times))
