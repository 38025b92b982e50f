"""Data from heads that differ from the one that is inverted.

Every head sees the same dipoles and the same standard normal noise. Few placements are needed, so
each is solved for directly: that is cheaper than a lead field, and any electrodes can sample it.
"""

from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from repro.arrays import Array
from repro.forward.head import conductor, electrodes, leadfield
from repro.forward.head.block_kernels import WIDTH
from repro.forward.head.mesh import SKULL, Mesh
from repro.forward.head.multigrid import BlockSolver
from repro.forward.head.tissues import Tissues
from repro.forward.noise import noise_std
from repro.seeds import stream
from repro_pipeline.experiments.sources.head import anatomy
from repro_pipeline.experiments.sources.recording import N_BASELINE, recorded
from repro_pipeline.experiments.sources.scene import Forward, Potentials, TrueSources
from repro_pipeline.experiments.sources.simulate import simulate

SOLVER_TOLERANCE = 1e-6  # far below any noise


def simulate_wrong_heads(
    forward: Forward,
    *,
    model: dict[str, Any],
    data_heads: dict[str, dict[str, float]],
    recording: bool = False,
    **setup: Any,
) -> tuple[Potentials, TrueSources]:
    """Return the draws of `simulate(forward, **setup)` once for each head, as cases `CASE;HEAD`."""
    _, truth = simulate(forward, **setup)
    labels = anatomy(Path(model["head"]) if model["head"] else None)[1]
    tissues = Tissues(conductivities=model["conductivities"])
    head = conductor.from_labels(labels, tissues, model["n_nodes"])
    mesh, n_draws, key = head.mesh, len(truth.case), (setup["seed"], setup["name"])
    surface = electrodes.outer_surface(mesh)
    turns = stream(*key, "electrodes").standard_normal((n_draws, *forward.electrodes.shape))
    caps = {
        shift: displaced(forward.electrodes, shift, turns, mesh.nodes, surface).sampling
        for shift in {x["electrode_shift"] for x in data_heads.values()}
    }
    clean = {}
    for factor in {x["skull_factor"] for x in data_heads.values()}:
        conductivity = head.conductivity * np.where(mesh.compartment == SKULL, factor, 1)
        for shift, potentials in _potentials(mesh, conductivity, truth, caps).items():
            clean[factor, shift] = potentials
    signals = np.vstack(
        [clean[x["skull_factor"], x["electrode_shift"]] for x in data_heads.values()]
    )
    stds = np.array(
        [noise_std(y, setup["noise"]["percent"], setup["noise"]["scale"]) for y in signals]
    )
    n_heads = len(data_heads)
    if recording:
        rngs = [stream(*key, "background", draw) for _ in data_heads for draw in range(n_draws)]
        draws = zip(signals, stds, rngs, strict=True)
        data = np.array([recorded(y, std, forward.forward_gain, rng) for y, std, rng in draws])
    else:
        noise = stream(*key, "noise").standard_normal((n_draws, len(forward.electrodes)))
        data = signals + stds[:, None] * np.vstack([noise] * n_heads)
    return Potentials(data, stds, N_BASELINE if recording else 0), TrueSources(
        np.vstack([truth.positions] * n_heads),
        np.vstack([truth.moments] * n_heads),
        [f"{case};{name}" for name in data_heads for case in truth.case],
    )


def displaced(
    cap: Array, shift: float, turns: Array, nodes: Array, surface: Array
) -> electrodes.Contacts:
    """Move each electrode `shift` mm along the scalp, in each draw's random direction `turns`."""
    start = np.tile(cap, (len(turns), 1))
    outward = start - nodes.mean(axis=0)
    step = np.cross(turns.reshape(-1, 3), outward)
    for _ in range(3):  # the first step is only roughly along the scalp
        step *= shift / np.maximum(np.linalg.norm(step, axis=1, keepdims=True), 1e-12)
        contacts = electrodes.project(start + step, nodes, surface)
        step = contacts.positions - start
    return contacts


def _potentials(
    mesh: Mesh, conductivity: Array, truth: TrueSources, caps: dict[float, sparse.csr_array]
) -> dict[float, Array]:
    """Return referenced potentials (n_draws, n_electrodes) for caps whose rows run draw by draw."""
    dipoles = np.stack([truth.positions, truth.moments], axis=1)
    dipoles, placement = np.unique(dipoles, axis=0, return_inverse=True)
    solver = BlockSolver(leadfield.system_matrix(mesh, conductivity))
    unit_loads = leadfield.source_loads(mesh, conductivity, dipoles[:, 0].reshape(-1, 3))
    loads = sparse.block_diag([[moments.ravel()] for moments in dipoles[:, 1]], "csr") @ unit_loads
    sampled = {
        shift: np.empty(cap.shape[0]).reshape(len(placement), -1) for shift, cap in caps.items()
    }
    for start in range(0, len(dipoles), WIDTH):
        fields = solver.solve(loads[start : start + WIDTH].T.toarray(), SOLVER_TOLERANCE)
        (draws,) = np.nonzero((start <= placement) & (placement < start + WIDTH))
        for shift, cap in caps.items():
            every = (cap @ fields).reshape(*sampled[shift].shape, -1)
            sampled[shift][draws] = every[draws, :, placement[draws] - start]
    return {shift: y - y.mean(axis=1, keepdims=True) for shift, y in sampled.items()}
