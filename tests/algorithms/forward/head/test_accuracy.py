"""Meshing, electrodes, solver and dipoles together, against the series for concentric shells."""

from threading import get_ident

import numpy as np

from repro.forward.head import PAPER_NODES, conductor, leadfield
from repro.forward.head.electrodes import attach
from repro.forward.head.leadfield import lead_field
from repro.forward.head.tissues import Tissues
from shells import shell_lead_field

SIGMAS = (0.33, 1.79, 0.0103, 0.43)


def solve(head, electrodes, positions):
    sampling = attach(electrodes, None, head.mesh).sampling
    return lead_field(head.mesh, head.conductivity, sampling, positions)


def rdm_and_magnitude(gain, exact):
    size, exact_size = np.linalg.norm(gain, axis=0), np.linalg.norm(exact, axis=0)
    return np.linalg.norm(gain / size - exact / exact_size, axis=0), size / exact_size


def test_four_shells_and_their_convergence(ball, shell_labels, radii, directions):
    electrodes = 92 * directions(32, 1)
    positions = 78 * np.repeat([0.1, 0.5, 0.8, 0.9], 50)[:, None] * directions(200, 2)
    exact = shell_lead_field(electrodes, positions, radii, SIGMAS)
    fine = conductor.from_labels(shell_labels(radii, (2, 3, 4, 5), 1.0), Tissues(), PAPER_NODES)

    medians = []
    for head, most_rdm, most_magnitude in ((ball, 0.01, 0.035), (fine, 0.005, 0.02)):
        rdm, magnitude = rdm_and_magnitude(solve(head, electrodes, positions), exact)
        medians.append(np.median(rdm))
        assert np.median(rdm.reshape(4, -1), axis=1).max() < most_rdm
        assert rdm.max() < 0.03
        assert abs(magnitude - 1).max() < most_magnitude
    assert medians[1] < 0.6 * medians[0]


def test_dipoles_on_both_sides_of_a_jump_in_the_brain(shell_labels, radii, directions):
    """A dipole sees only its own tissue, and positions keep their order across tissues."""
    layers = (50.0, *radii)
    labels = shell_labels(layers, (1, 2, 3, 4, 5), 2.0)
    head = conductor.from_labels(labels, Tissues(by_tag={1: 0.11}), 20_000)
    electrodes = 92 * directions(16, 3)
    positions = np.tile([[68], [40]], (20, 1)) * directions(40, 4)

    gain = solve(head, electrodes, positions)

    exact = shell_lead_field(electrodes, positions[1::2], layers, (0.11, *SIGMAS))
    rdm, magnitude = rdm_and_magnitude(gain[:, 1::2], exact)
    assert np.median(rdm) < 0.02
    assert abs(np.median(magnitude) - 1) < 0.04
    np.testing.assert_allclose(solve(head, electrodes, positions[::2]), gain[:, ::2], atol=1e-8)


def test_gain_is_independent_of_threads_and_electrode_order(ball, directions, monkeypatch):
    electrodes, positions = 92 * directions(20, 5), 60 * directions(5, 6)
    gains, solving = [], set()
    currents = leadfield.electrode_currents
    monkeypatch.setattr(
        leadfield, "electrode_currents", lambda *x: solving.add(get_ident()) or currents(*x)
    )
    for n_threads in (1, 2):
        solving.clear()
        monkeypatch.setattr(leadfield, "n_threads", lambda n=n_threads: n)
        gains.append(solve(ball, electrodes, positions))
        assert len(solving) == n_threads
    np.testing.assert_array_equal(*gains)
    np.testing.assert_allclose(solve(ball, electrodes[::-1], positions)[::-1], gains[0], atol=1e-4)
