"""The pair scan's shortcuts against plain least squares, on grids made to break them."""

import math

import numpy as np
import pytest

from repro.inverse.model import SourceModel
from repro.inverse.search import pairs
from repro.inverse.search.pair_kernels import LANES
from repro.inverse.search.screen import _enclose, _mix, _orthonormalise, build_screen, subspace
from repro.inverse.search.tree import tree_order

N = 270  # fills no tile, cluster or group
FIRST, SECOND = np.triu_indices(N, 1)
GRIDS = ["fine", "duplicates", "low rank", "silent", "tangential", "fixed", "random", "few sensors"]


def make_gain(ball, kind, rng):
    """Two dense clumps, as on a very fine grid, and a few positions anywhere."""
    centres = np.repeat([[-35.0, 3, 30], [20, -12, 4], [0, 0, 0]], [120, 120, 30], axis=0)
    spread = np.repeat([4, 4, 20], [120, 120, 30])[:, None]
    gain = ball(rng.permutation(centres + spread * rng.uniform(-1, 1, (N, 3))))
    if kind == "duplicates":
        gain[:, :40] = gain[:, 40:80] @ rng.normal(size=(3, 3))
        gain[:, 80:120] = gain[:, 120, None]
    if kind == "low rank":
        gain[:, ::3, 2] = gain[:, ::3, 0]
        gain[:, ::7, 1:] = 0
    if kind == "silent":
        gain[:, rng.random(N) < 0.4] = 0
    if kind == "tangential":
        gain[:, :, 2] = gain[:, :, 0] + gain[:, :, 1]
    if kind == "fixed":
        gain = gain[:, :, :1] * rng.choice([-1, 1], (N, 1))
    if kind == "random":
        gain = rng.normal(size=gain.shape)
    return gain[::4] if kind == "few sensors" else gain


def make_data(gain, rng, percent, n_times=1):
    audible = np.flatnonzero(gain.any(axis=(0, 2)))
    parts = [gain[:, k] @ rng.normal(size=(gain.shape[2], n_times)) for k in rng.choice(audible, 2)]
    clean = sum(part / np.linalg.norm(part) for part in parts)
    data = clean / (percent / 100 * np.sqrt(np.mean(clean**2))) + rng.normal(size=clean.shape)
    left, strengths, _ = np.linalg.svd(data, full_matrices=False)
    return left * strengths


def every_energy(ut, data):
    """Project on each pair's span, by an SVD."""
    _, strengths, rows = np.linalg.svd(np.hstack([ut[FIRST], ut[SECOND]]), full_matrices=False)
    return np.sum((rows @ data) ** 2 * (strengths > 1e-6 * strengths[:, :1])[:, :, None], (1, 2))


def doubtful_pairs(screen):
    lists, lengths = np.empty((LANES, N), np.uint32), np.empty(LANES, np.int64)
    listed = np.zeros((N, N), int)
    for strip in range(math.ceil(N / LANES)):
        screen.list_doubtful(strip, lists, lengths)
        for row, member in enumerate(screen.order[strip * LANES : (strip + 1) * LANES]):
            np.add.at(listed[member], lists[row, : lengths[row]], 1)
    assert not listed.diagonal().any()
    return (listed + listed.T)[FIRST, SECOND]


@pytest.mark.parametrize("kind", GRIDS)
def test_no_pair_within_the_limit_is_dismissed_and_the_omitted_weight_is_a_bound(
    ball, monkeypatch, kind
):
    rng = np.random.default_rng(GRIDS.index(kind))
    gain = make_gain(ball, kind, rng)
    model = SourceModel(gain, np.eye(len(gain)))
    data, ut = make_data(gain, rng, 2), model.svd.ut
    energies = every_energy(ut, data)
    shares = 1 - energies / np.sum(data**2)
    rows = subspace(model.leading_directions, data[:, 0])
    assert sorted(tree_order(model)) == list(range(N))

    for order in (tree_order(model), rng.permutation(N).astype(np.uint32)):
        for share in np.minimum(np.quantile(shares, [0.001, 0.05, 0.3]), 0.98):
            for size in (8, len(rows)):
                listed = doubtful_pairs(build_screen(ut, rows[:size], share, order, (128, 32, 8)))
                assert listed.max() == 1
                assert listed[shares < share - 1e-8].all()

    monkeypatch.setattr(pairs, "PRUNE_FROM", 0)
    monkeypatch.setattr(pairs, "FEWEST_CLUSTERS", 1)
    monkeypatch.setattr(pairs, "PILOT_POSITIONS", N)
    mixture, info = pairs.weigh_pairs(model, data)
    h = np.exp((energies - energies.max()) / 2)
    expected = (np.bincount(FIRST, h, N) + np.bincount(SECOND, h, N)) / h.sum()
    np.testing.assert_allclose(mixture.probability(), expected, atol=1e-7)
    margin = 2 * math.log(len(h) / pairs.OMITTED_WEIGHT)
    assert h[energies < energies.max() - margin].sum() / h.sum() <= info["omitted_weight"] < 1e-9


@pytest.mark.parametrize("d", [1, 2, 3])
@pytest.mark.parametrize("spread", [0, 0.003, 0.03, 0.08])
def test_a_cluster_is_never_easier_to_pass_than_a_member(d, spread):
    rng, n_dimensions, size, n_clusters = np.random.default_rng(d), 9, 8, 20
    a = rng.normal(size=(d, n_dimensions, 1, n_clusters))
    a = a + spread * rng.normal(size=(d, n_dimensions, size, n_clusters))
    a[:, 0] *= rng.uniform(0, 0.7, n_clusters)
    a = a.reshape(d, n_dimensions, -1)
    provable = _orthonormalise(a, -1.0, 1e-8).all(axis=0)
    x = _mix(a, a[:, 0], np.ones(a.shape[2])).reshape(d, n_dimensions, size, n_clusters)
    f, kappa, exists = _enclose(x, provable.reshape(size, -1), 0.01)

    # Each test asks that a quadratic form be positive. One implies the other if, for some factor,
    # their difference is positive semidefinite (the S-lemma); its least eigenvalue is concave.
    metric = np.diag([-1.0, *np.ones(n_dimensions - 1)])
    members = metric - np.einsum("apsc,aqsc->scpq", *[a.reshape(x.shape)] * 2)
    cluster = metric - np.einsum("apc,aqc->cpq", f, f)
    cluster[:, 0, 0] -= kappa
    low, width = np.zeros((size, n_clusters, 1, 1)), 1.0
    for _ in range(30):
        values, vectors = np.linalg.eigh(members - (low + width / 2) * cluster)
        width /= 2
        low += width * (vectors[..., :1].mT @ cluster @ vectors[..., :1] < 0)
    assert exists.mean() > 0.7
    assert values[:, exists, 0].min() > -1e-8


def test_clusters_dismiss_most_pairs_of_a_fine_grid(ball):
    gain = ball(ball.grid(6))
    model = SourceModel(gain, np.eye(40))
    data = make_data(gain[:, [400, 3300]], np.random.default_rng(1), 2)
    rows = subspace(model.leading_directions, data[:, 0])[:16]
    screen = build_screen(model.svd.ut, rows, 0.002, tree_order(model), (8,))
    # Once the first strip's positions prove nothing, only their clusters can dismiss a pair.
    first_group = screen.levels[-1, 1] // 8
    screen.records[first_group : first_group + LANES // 8, -1] = 1e4
    lists, lengths = np.empty((LANES, model.n_positions), np.uint32), np.empty(LANES, np.int64)
    screen.list_doubtful(0, lists, lengths)
    assert 0.01 < lengths.mean() / model.n_positions < 0.5
