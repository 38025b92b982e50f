"""An estimate as MNE-Python's source estimate and dipoles, and as their files."""

from pathlib import Path
from typing import Any

import mne
import numpy as np

from repro.arrays import Array
from repro.common.files.quiet import warn
from repro.errors import InputError
from repro.inverse.result import Estimate
from repro_tools.eeg.output.head_frame import to_head
from repro_tools.eeg.output.mne_volume import VolumeEstimate, volume_space
from repro_tools.formats.inputs import FRAMES, LeadField, SourceSpace

_MAX_VALUES = 5e7  # of a source estimate with every sample: 200 MB on disk
_ONE_FRAME = "the window is too long for .stc, which holds its norm only"


def to_dipole(result: Estimate) -> mne.Dipole:
    """Do the work of `Estimate.to_dipole`."""
    dipoles, notes = _dipoles(result)
    warn(notes, stacklevel=4)
    return dipoles


def to_stc(result: Estimate) -> tuple[Any, mne.SourceSpaces]:
    """Do the work of `Estimate.to_stc`: on a Forward's own source space, or else on voxels."""
    src = _lead(result).mne_spaces
    if src is None or src.kind == "discrete":  # which MNE-Python cannot make an image of
        stc, src = _on_voxels(result)
    else:
        kinds = {"surface": mne.SourceEstimate, "mixed": mne.MixedSourceEstimate}
        frames, timing = _timed_frames(result, len(result.score))
        vertices = [space["vertno"].copy() for space in src]
        subject, src = src[0].get("subject_his_id"), src.copy()
        stc = kinds.get(src.kind, mne.VolSourceEstimate)(frames, vertices, *timing, subject)
    warn([_ONE_FRAME] if len(stc.times) < len(_times(result)) else [], stacklevel=4)
    return stc, src


def write_for_mne(folder: Path, result: Estimate) -> list[str]:
    """Write the maps, their source space and the dipoles. Return notes on what these lack."""
    lead, sizes = _lead(result), [len(result.score)]
    _write_maps(folder / "estimate", result, lead)
    if lead.mne_spaces is not None:
        lead.mne_spaces.save(folder / "estimate-src.fif", verbose="error")
    elif _is_placed(result):
        stc, src = _on_voxels(result)
        stc.save(folder / "estimate-volume-vl.stc", verbose="error")
        src.save(folder / "estimate-volume-src.fif", verbose="error")
        sizes.append(len(stc.data))
    notes = [_ONE_FRAME] if max(sizes) * len(_times(result)) > _MAX_VALUES else []
    if not result.sources:  # MNE-Python opens no empty .dip
        return notes
    try:
        dipoles, assumed = _dipoles(result)
    except InputError as error:
        return [*notes, f"no .dip is written: {error}"]
    dipoles.save(folder / "estimate.dip", verbose="error")
    return notes + assumed


def _write_maps(stem: Path, result: Estimate, lead: LeadField) -> None:
    """Write the map at each position and sample. Its norm over the samples is `score * scale`.

    A cortex goes to STEM-lh.stc and STEM-rh.stc, a volume to STEM-vl.stc, and further volumes of a
    mixed source space to STEM-2-vl.stc and so on.
    """
    frames, timing = _timed_frames(result, len(result.score))
    spaces = lead.spaces or (SourceSpace("vl", np.arange(len(result.score))),)
    ends = np.cumsum([len(space.vertices) for space in spaces])
    maps = np.split(frames, ends[:-1])
    parts = [(space.kind, space.vertices, part) for space, part in zip(spaces, maps, strict=True)]

    cortex = sorted((part for part in parts if part[0] != "vl"), key=lambda part: part[0])
    if cortex:
        _, vertices, values = zip(*cortex, strict=True)
        mne.SourceEstimate(np.vstack(values), list(vertices), *timing).save(stem, verbose="error")
    for number, (_, nodes, volume) in enumerate((p for p in parts if p[0] == "vl"), start=1):
        name = f"{stem}-vl.stc" if number == 1 else f"{stem}-{number}-vl.stc"
        mne.VolSourceEstimate(volume, [nodes], *timing).save(name, verbose="error")


def _on_voxels(result: Estimate) -> tuple[VolumeEstimate, mne.SourceSpaces]:
    if result.positions is None or not _is_placed(result):
        raise InputError("a source space needs positions in three dimensions (positions=)")
    src, nearest = volume_space(result.positions, result.score, result.frame == "mni")
    frames, timing = _timed_frames(result, len(nearest))
    subject = src[0]["subject_his_id"]
    return VolumeEstimate(frames[nearest], [src[0]["vertno"]], *timing, subject), src


def _dipoles(result: Estimate) -> tuple[mne.Dipole, list[str]]:
    """Return a row for each sample and source, all with the whole estimate's goodness of fit."""
    lead, times = _lead(result), _times(result)
    has_directions = lead.gain.shape[2] == 3 or lead.directions is not None
    if not (_is_placed(result) and has_directions and lead.is_si):
        raise InputError("a dipole needs a position and a direction in space, and a moment in A·m")
    transform, how = to_head(result.origin.problem)
    if transform is None:
        raise InputError(
            f"the positions are in {FRAMES[lead.frame]}, and only the data's own sensors could "
            "take them to MNE-Python's head coordinates: give an MNE object or file with a montage"
        )
    moments: Array = np.empty((len(times), len(result.sources), 3))
    for k, source in enumerate(result.sources):
        directions = np.eye(3) if lead.directions is None else lead.directions[source.index]
        moments[:, k] = source.moment.reshape(len(directions), -1).T @ directions
    moments = moments.reshape(-1, 3) @ transform[:3, :3].T
    amplitudes = np.linalg.norm(moments, axis=1)
    places = np.array([source.position for source in result.sources]).reshape(-1, 3) / 1e3
    dipoles = mne.Dipole(
        times=np.repeat(times, len(result.sources)),
        pos=np.tile(places @ transform[:3, :3].T + transform[:3, 3], (len(times), 1)),
        amplitude=amplitudes,
        ori=moments / np.where(amplitudes > 0, amplitudes, 1)[:, None],
        gof=np.full(len(moments), 100 * result.goodness_of_fit),
        name=result.method,
    )
    return dipoles, [f"the dipoles for MNE-Python have its head coordinates {how}"] if how else []


def _timed_frames(result: Estimate, n_rows: int) -> tuple[Array, tuple[float, float]]:
    """Return the map, with its first time and step. If too large, one frame holds its norm."""
    times = _times(result)
    if n_rows * len(times) > _MAX_VALUES:
        times = times.mean(keepdims=True)
    step = np.ptp(times) / (len(times) - 1) if len(times) > 1 else 1e-3
    return _frames(result, len(times)), (float(times[0]), float(step))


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


def _lead(result: Estimate) -> LeadField:
    return result.origin.problem.lead


def _is_placed(result: Estimate) -> bool:
    return result.positions is not None and result.positions.shape[1] == 3


def _times(result: Estimate) -> Array:
    n_times = len(result.origin.problem.measured.chosen)
    return np.array(result.info["times"] or 1e-3 * np.arange(n_times))
