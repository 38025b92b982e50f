"""Do the regions hold the sources when another head's cap must be placed without its names?

The template gets what a digitiser gives: numbered points in a frame of their own, in every other
draw with the nasion and the ears. The truth goes to MNI coordinates by aligning the two brains, so
the error includes that of the cap's placement.
"""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np
from scipy.spatial.transform import Rotation

import repro
from repro.arrays import Array
from repro.errors import InputError
from repro.forward.head import sources
from repro.forward.head.electrodes import outer_surface, project
from repro.forward.head.mesh import SKULL
from repro.seeds import stream
from repro_bench import heads
from repro_bench.bare import to_mni
from repro_bench.calibration import DRAWS_PER_COUNT, Trial, by_count, scored
from repro_bench.simulated_recordings import Kind, simulate
from repro_bench.table import Row
from repro_pipeline.experiments.sources.head import anatomy
from repro_tools.eeg.template.cap import cap_for, load_cap
from repro_tools.eeg.template.field import template_field
from repro_tools.eeg.template.fitting.by_name import bend
from repro_tools.eeg.template.fitting.geometry import fit_sphere
from repro_tools.eeg.template.places import landmark_rows, standard_head

NAME = "A measured cap with unknown names in another head"
_N_SESSIONS = 6
_M2M_CAP = "eeg_positions/EEG10-10_UI_Jurak_2007.csv"
# Standard deviations. The cap is worn askew by _PITCH_ROLL_YAW degrees. In mm, a stranger's scalp
# departs by _BENT, the digitiser errs by _PEN, each landmark is missed by _MISSED, and both ears
# are marked _EARS from the preauricular points, as conventions differ.
_PITCH_ROLL_YAW = np.array([6.0, 3, 3])
_BENT, _PEN, _MISSED, _EARS = 4.0, 1.5, 3.0, 8.0


class _Person(NamedTuple):
    """`landmarks` are the nasion, LPA and RPA; `affine` (4, 3) takes rows (x, y, z, 1) to MNI."""

    subject: heads.Subject
    landmarks: Array
    affine: Array


class _Session(NamedTuple):
    """A cap on a head. The `model`'s positions are in MNI; the rest is in the head's own frame."""

    model: heads.HeadModel
    landmarks: Array


def run(quick: bool, seed: int, head: Path | None = None) -> Iterator[Row]:
    """Yield the calibration's rows. Without an m2m folder `head`, bent templates stand in."""
    rng, count = stream(seed, "caps"), 1 if quick else _N_SESSIONS
    if head is None:
        people = [_stranger(quick, rng) for _ in range(count)]
    else:
        people = [_subject(head, quick)] * count
    sessions = [_session(person, rng) for person in people]
    template_field()
    yield from by_count(NAME, partial(_trial, sessions, seed=seed), quick)


def _subject(head: Path, quick: bool) -> _Person:
    subject = heads.subject(head, quick)
    if (landmarks := landmark_rows(load_cap(head / _M2M_CAP)[0])) is None:
        raise InputError(f"{head / _M2M_CAP} lacks the fiducials Nz, LPA and RPA")
    standard = cap_for(subject.channels, None, None).positions
    moved = to_mni(anatomy(head)[1], subject.electrodes, standard, subject.electrodes)
    return _Person(subject, landmarks, _affine(subject.electrodes, moved))


def _stranger(quick: bool, rng: np.random.Generator) -> _Person:
    """Bend the template, and give its skull another conductivity."""
    subject = heads.subject(None, quick)
    body, knots = subject.body, subject.electrodes[::4]
    bent = partial(bend, knots, knots + _BENT * rng.standard_normal(knots.shape))
    factors = np.where(body.mesh.compartment == SKULL, rng.lognormal(0, 0.5), 1)
    mesh = replace(body.mesh, nodes=bent(body.mesh.nodes))
    other = replace(body, mesh=mesh, conductivity=factors * body.conductivity)
    brain = sources.random_positions(body, 500, rng)
    return _Person(
        replace(subject, body=other, electrodes=bent(subject.electrodes)),
        bent(standard_head().landmarks),
        _affine(bent(brain), brain),
    )


def _affine(points: Array, targets: Array) -> Array:
    return np.linalg.lstsq(np.c_[points, np.ones(len(points))], targets)[0]


def _session(person: _Person, rng: np.random.Generator) -> _Session:
    subject, landmarks, affine = person
    centre, mesh = fit_sphere(subject.electrodes)[0], subject.body.mesh
    askew = Rotation.from_rotvec(_PITCH_ROLL_YAW * rng.standard_normal(3), degrees=True)
    cap = centre + askew.apply(subject.electrodes - centre)
    cap = project(cap, mesh.nodes, outer_surface(mesh)).positions
    model = replace(subject, electrodes=cap).actual(rng)
    return _Session(replace(model, positions=model.positions @ affine[:3] + affine[3]), landmarks)


def _digitised(session: _Session, has_landmarks: bool, rng: np.random.Generator) -> Any:
    """Return a DigMontage of numbered electrodes, in metres and in a random frame."""
    cap = rng.normal(session.model.electrodes, _PEN)
    marks = rng.normal(session.landmarks, _MISSED)
    marks[1:, 1:] += _EARS * rng.standard_normal(2)
    frame = Rotation.random(rng=rng).as_matrix() / 1000
    return mne.channels.make_dig_montage(
        {f"S{row + 1}": point for row, point in enumerate(cap @ frame)},
        *(marks @ frame if has_landmarks else ()),
    )


def _trial(sessions: list[_Session], n_sources: int, number: int, seed: int) -> Trial:
    """A cap whose shape does not show its front counts as a draw in which nothing was found."""
    session = sessions[number * len(sessions) // DRAWS_PER_COUNT]
    rng = stream(seed, "calibration", NAME, n_sources, number)
    truth, data, std, _ = simulate(session.model, Kind(), n_sources, rng)
    montage = _digitised(session, number % 2 == 0, rng)
    estimate = partial(repro.estimate, "template", data, electrodes=montage, noise_std=std)
    start = time.process_time()
    try:
        return scored(estimate, truth)
    except InputError as error:
        if "which way it faces" not in str(error):
            raise
    return Trial(time.process_time() - start, np.full(n_sources, np.inf), np.zeros(n_sources, bool))
