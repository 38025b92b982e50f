import numpy as np
import pytest

from exact_disk import exact_lead_field
from repro.forward.disk import sensor_angles
from repro.inverse.methods import solve
from repro.inverse.search.every_set import best_single_positions
from repro_pipeline.experiments.probability import trials
from repro_pipeline.experiments.sources.disk import build_disk
from repro_pipeline.experiments.sources.simulate import simulate

SOURCES = [
    {"position": [-0.6, 0.6], "orientation": [-1, 1], "depth": [0, 0.25]},
    {"position": [0.6, 0.6], "orientation": None, "depth": [0.5, 1]},
]


@pytest.mark.parametrize("scale", ["rms", "max"])
def test_data_hold_orthogonal_equal_signals_and_the_stated_noise(scale):
    model = build_disk(
        seed=1, n_sensors=32, n_positions=50, max_radius=0.95, rings=20, forward_rings=60
    )
    noise = {"percent": 5, "scale": scale}
    observed, truth = simulate(
        model,
        seed=1,
        name="x",
        sources=SOURCES,
        noise=noise,
        repeats=300,
        random_repeats=20,
        min_separation=0.6,
    )
    data = observed.data[:300]
    gain = exact_lead_field(sensor_angles(32), truth.positions[0])
    first, second = np.einsum("mkd,kd->km", gain, truth.moments[0])
    assert abs(first @ second) < 0.01 * (first @ first)
    assert first @ first == pytest.approx(second @ second, rel=0.01)
    size = (
        np.sqrt(np.mean((first + second) ** 2)) if scale == "rms" else np.abs(first + second).max()
    )
    assert np.std(data - first - second) == pytest.approx(0.05 * size, rel=0.03)
    gaps = np.linalg.norm(np.diff(truth.positions[300:], axis=1), axis=2)
    assert gaps.min() > 0.6
    assert len(np.unique(gaps)) == 20


def test_the_batch_of_trials_runs_the_real_estimator():
    model = trials.disk_model(n_sensors=16, n_positions=80, max_radius=0.9, rings=20)
    data = np.random.default_rng(2).normal(size=(16, 30))
    one_by_one = [solve(model, column, "uge", 1).sources[0].index for column in data.T]
    assert best_single_positions(model.svd.ut, model.whitener @ data).tolist() == one_by_one
