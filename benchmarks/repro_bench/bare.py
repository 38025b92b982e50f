"""A recording with channel names alone: the template route beside `mne.fit_dipole` on a sphere.

One source is simulated in a subject's head, with the subject's own electrodes. Every method sees
only the names. The truth is brought to MNI coordinates by aligning the two brains, so the error
includes what the cap's standard places and the template's anatomy get wrong.
"""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import mne
import numpy as np
from scipy import optimize

from repro.arrays import Array
from repro.common.files import template
from repro.common.files.quiet import quietly
from repro.forward.head import PAPER_NODES, conductor, sources
from repro.forward.head.electrodes import attach
from repro.forward.head.leadfield import lead_field
from repro.forward.head.tissues import PAPER_CONDUCTIVITIES, Tissues
from repro.forward.head.volume import Volume
from repro.seeds import stream
from repro_bench.table import Row, timed
from repro_pipeline.experiments.intervals import median_interval
from repro_pipeline.experiments.sources.head import anatomy
from repro_tools.eeg.estimate import run as run_steps
from repro_tools.eeg.options import choose
from repro_tools.eeg.template.cap import cap_for
from repro_tools.eeg.template.field import template_field

_RATE, _N_BASELINE = 250.0, 50
_COURSE = np.hanning(13)[1:-1]
_NOISE, _SIGNAL = 0.05, 1e-6  # a share of the signal's RMS in the window, and that in V
_BLUR = 4.0  # mm: the brains are aligned by their outlines, not their folds
_SHELLS = {
    "MNE's conductivities": (0.33, 1.0, 0.004, 0.33),
    "the true conductivities": tuple(PAPER_CONDUCTIVITIES.values())[::-1],
}


def run(quick: bool, seed: int, head: Path | None = None) -> Iterator[Row]:
    """Simulate in the m2m folder `head`. Without one the template stands in, which flatters us."""
    name, labels, _, cap = anatomy(head)
    names, rng = cap.names or [], stream(seed, "bare")
    body = conductor.from_labels(labels, Tissues(), 20_000 if quick else PAPER_NODES)
    points = sources.random_positions(body, 3 if quick else 50, rng)
    contacts = attach(cap.positions, names, body.mesh)
    gain = lead_field(body.mesh, body.conductivity, contacts.sampling, points)
    standard = cap_for(names, None, None).positions
    truth = points if head is None else to_mni(labels, contacts.positions, standard, points)
    evokeds = [_recording(block, names, rng) for block in gain.transpose(1, 0, 2)]
    template_field()

    def row(method: str, found: Array, seconds: float, extra: dict[str, float]) -> Row:
        errors = np.linalg.norm(found - truth, axis=1)
        median, low, high = median_interval(errors)
        figures: dict[str, float | str] = {
            "95 % interval": f"{low:.1f} to {high:.1f}",
            "worst": float(errors.max()),
        }
        task, is_ours = f"one source in {name}, names only", "fit_dipole" not in method
        each = seconds / len(truth)
        return Row(task, method, is_ours, each, median, "median error (mm)", {**figures, **extra})

    for method in ("uge-bayes", "uge"):
        (places, counts), seconds = timed(partial(_ours, evokeds, method))
        yield row(method, places, seconds, {"one source (%)": 100 * float(np.mean(counts == 1))})
    # `fit_dipole` takes one sample at a time, so it gets each window weighted by the true course.
    fields = np.column_stack([evoked.data[:, _N_BASELINE:] @ _COURSE for evoked in evokeds])
    for kind, sigmas in _SHELLS.items():
        places, seconds = timed(partial(fit_on_sphere, fields, names, standard, sigmas))
        yield row(f"mne.fit_dipole, {kind}", places, seconds, {})


def to_mni(labels: Volume, electrodes: Array, standard: Array, points: Array) -> Array:
    """Return `points` under the affine map that lays the brain of `labels` on the template's."""
    own, goal = (
        volume.depth_in(np.isin(volume.values, (1, 2)), _BLUR)
        for volume in (labels, template.template_labels())
    )
    near_edge = np.argwhere(np.abs(own.values[::4, ::4, ::4]) < 2 * _BLUR)
    probes = own.to_space(4.0 * near_edge)
    depths, centre = own.at(probes), probes.mean(axis=0)

    def terms(places: Array) -> Array:
        return np.c_[(places - centre) / 50, np.ones(len(places))]  # 1 in x then moves about 1 mm

    def misfit(x: Array) -> Array:
        return goal.at(terms(probes) @ x.reshape(4, 3), order=1, outside=-3 * _BLUR) - depths

    start = np.linalg.lstsq(terms(electrodes), standard)[0].ravel()
    fit = optimize.least_squares(misfit, start, lambda x: optimize.approx_fprime(x, misfit, 0.05))
    return terms(points) @ fit.x.reshape(4, 3)


def fit_on_sphere(fields: Array, names: list[str], places: Array, sigmas: Any) -> Array:
    """Return MNE-Python's dipole for each column of `fields`, in the frame of `places` (mm)."""
    with quietly():
        info = mne.create_info(names, _RATE, "eeg")
        by_name = dict(zip(names, places / 1000, strict=True))
        info.set_montage(mne.channels.make_dig_montage(by_name, coord_frame="head"))
        evoked = mne.EvokedArray(fields, info).set_eeg_reference(projection=True)
        sphere = mne.make_sphere_model("auto", "auto", info, sigmas=sigmas)
        dipoles = mne.fit_dipole(evoked, mne.make_ad_hoc_cov(info), sphere, min_dist=0)[0]
    return 1000 * dipoles.pos


def _recording(block: Array, names: list[str], rng: np.random.Generator) -> mne.Evoked:
    clean = np.outer(block @ rng.standard_normal(3), _COURSE)
    data = np.pad(clean / np.sqrt(np.mean(clean**2)), ((0, 0), (_N_BASELINE, 0)))
    data += _NOISE * rng.standard_normal(data.shape)
    with quietly():
        info = mne.create_info(names, _RATE, "eeg")
        return mne.EvokedArray(_SIGNAL * data, info, tmin=-_N_BASELINE / _RATE)


def _ours(evokeds: list[mne.Evoked], method: str) -> tuple[Array, Array]:
    """Return the place of each recording's strongest source, and how many sources each has."""
    options = choose("template", method, None, window=(0, evokeds[0].times[-1]))
    places, counts = np.full((len(evokeds), 3), np.inf), np.zeros(len(evokeds))
    for draw, evoked in enumerate(evokeds):
        if found := run_steps("template", evoked, options).estimate.sources:
            places[draw] = max(found, key=lambda source: np.linalg.norm(source.moment)).position
            counts[draw] = len(found)
    return places, counts
