"""Pairs of heads: the one that is inverted, and a different one that makes the data."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from repro.arrays import Array
from repro.forward.head import PAPER_NODES, conductor, sources
from repro.forward.head.electrodes import attach, outer_surface, project
from repro.forward.head.leadfield import lead_field
from repro.forward.head.mesh import CSF, SCALP, SKULL
from repro.forward.head.tissues import Tissues
from repro.seeds import stream
from repro_pipeline.experiments.sources.head import anatomy
from repro_tools.eeg.estimate import run
from repro_tools.eeg.options import choose

ELECTRODE_SHIFT_MM = 5.0
N_TRUE_POSITIONS = 2000


@dataclass(frozen=True)
class HeadModel:
    """`gain` (n_electrodes, n_positions, 3) at `positions`, for these `electrodes`; all in mm."""

    gain: Array
    positions: Array
    electrodes: Array
    channels: list[str]

    def seen_from(self, other: "HeadModel") -> "HeadModel":
        """Restate the positions in `other`'s frame, by the affine map between the two caps."""
        theirs = other.electrodes[[other.channels.index(name) for name in self.channels]]
        affine = np.linalg.lstsq(np.c_[self.electrodes, np.ones(len(theirs))], theirs)[0]
        rows = [self.channels.index(name) for name in other.channels]
        positions = self.positions @ affine[:3] + affine[3]
        return HeadModel(self.gain[rows], positions, other.electrodes, other.channels)


@dataclass(frozen=True)
class Subject:
    """A meshed head with its cap, from which lead fields are made as they are or with errors."""

    body: conductor.Conductor
    electrodes: Array
    channels: list[str]

    def assumed(self, n_positions: int, rng: np.random.Generator) -> HeadModel:
        """Return the lead field on an even grid."""
        return self._solve(sources.even_positions(self.body, n_positions, rng))

    def actual(
        self,
        rng: np.random.Generator,
        skull: float = 1.0,
        electrodes: str | None = None,
        n_positions: int = N_TRUE_POSITIONS,
    ) -> HeadModel:
        """Return the lead field at random places, with the skull's conductivity times `skull`.

        `electrodes` are 5 mm off: "each" its own way along the scalp, or the "cap" as a whole.
        """
        places = self.electrodes
        if electrodes is not None:
            outward = places - (places.min(axis=0) + places.max(axis=0)) / 2
            axes = rng.standard_normal((len(places) if electrodes == "each" else 1, 3))
            along = np.cross(axes, outward)
            lengths = np.linalg.norm(along, axis=1, keepdims=True)
            scale = lengths if electrodes == "each" else np.sqrt(np.mean(lengths**2))
            places = places + ELECTRODE_SHIFT_MM * along / scale
        factors = np.where(self.body.mesh.compartment == SKULL, skull, 1.0)
        body = replace(self.body, conductivity=factors * self.body.conductivity)
        changed = replace(self, body=body, electrodes=places)
        head = changed._solve(sources.random_positions(body, n_positions, rng))
        return replace(head, electrodes=self.electrodes)

    def stranger(self, rng: np.random.Generator, n_positions: int = N_TRUE_POSITIONS) -> HeadModel:
        """Return the lead field of someone else, made by bending this head, in this one's frame.

        A layer's conductance varies smoothly over the head, which stands for its thickness too.
        """
        mesh, factors = self.body.mesh, np.ones(len(self.body.conductivity))
        centres = mesh.centroids()
        for layer, overall, local in ((SKULL, 0.5, 0.4), (CSF, 0.5, 0.5), (SCALP, 0.2, 0.3)):
            inside = mesh.compartment == layer
            varying = _smooth_field(centres[inside], 35.0, rng)[:, 0]
            factors[inside] = np.exp(overall * rng.standard_normal() + local * varying)
        positions = sources.random_positions(self.body, n_positions, rng)
        turn = Rotation.from_rotvec(np.radians(2) * rng.standard_normal(3))
        cap = turn.apply(self.electrodes) + 4 * _smooth_field(self.electrodes, 70.0, rng)
        cap += 2 * rng.standard_normal(cap.shape)
        points = np.vstack([mesh.nodes, positions, cap])
        points += 4 * _smooth_field(points, 60.0, rng)
        nodes, positions, cap = np.split(points, np.cumsum([len(mesh.nodes), len(positions)]))
        body = conductor.Conductor(
            replace(mesh, nodes=nodes), factors * self.body.conductivity, self.body.grey
        )
        head = Subject(body, cap, self.channels)._solve(positions)
        return head.seen_from(replace(head, electrodes=self.electrodes))

    def _solve(self, positions: Array) -> HeadModel:
        mesh = self.body.mesh
        contacts = project(self.electrodes, mesh.nodes, outer_surface(mesh))
        gain = lead_field(mesh, self.body.conductivity, contacts.sampling, positions)
        return HeadModel(gain, positions, contacts.positions, self.channels)


@cache
def subject(folder: Path | None, quick: bool) -> Subject:
    """Mesh a SimNIBS m2m folder, or the template."""
    _, labels, _, cap = anatomy(folder)
    body = conductor.from_labels(labels, Tissues(), 20_000 if quick else PAPER_NODES)
    return Subject(
        body, attach(cap.positions, cap.names, body.mesh).positions, [*(cap.names or ())]
    )


@cache
def assumed_head(folder: Path | None, quick: bool, seed: int) -> HeadModel:
    """Return the head to invert."""
    return subject(folder, quick).assumed(800 if quick else 10_000, stream(seed, "grid"))


def template_under(evoked: Any) -> HeadModel:
    """Return the template as `repro.estimate` fits it to an Evoked, on the channels in use."""
    options = choose("template", "uge", 1, noise_percent=100)
    problem = run("template", evoked, options).problem
    measured, positions = problem.measured, problem.lead.positions
    assert positions is not None and measured.sensors is not None
    return HeadModel(measured.gain, positions, measured.sensors, list(measured.match.names))


def _smooth_field(points: Array, length: float, rng: np.random.Generator) -> Array:
    """Draw three Gaussian fields of unit variance and this correlation length, as waves."""
    waves, phases = rng.standard_normal((3, 40)) / length, rng.uniform(0, 2 * np.pi, 40)
    field: Array = np.cos(points @ waves + phases) @ rng.standard_normal((40, 3)) / np.sqrt(20)
    return field
