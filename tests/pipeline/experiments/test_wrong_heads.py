import numpy as np
import pytest
from scipy.spatial import ConvexHull

from repro.errors import InputError
from repro_pipeline.config.resolve import resolve
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.experiments.sources.scene import Forward, Potentials, TrueSources
from repro_pipeline.experiments.sources.wrong_heads import displaced
from repro_pipeline.runner.selection import Point
from repro_pipeline.runner.stored import load


def test_electrodes_move_along_the_scalp_by_the_stated_distance():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(4000, 3))
    nodes = points / np.linalg.norm(points, axis=1, keepdims=True) * [70, 100, 85]
    cap = nodes[:20]
    moved = displaced(cap, 5, rng.normal(size=(3, 20, 3)), nodes, ConvexHull(nodes).simplices)
    steps = moved.positions.reshape(3, 20, 3) - cap
    np.testing.assert_allclose(np.linalg.norm(steps, axis=2), 5, rtol=0.01)
    assert np.linalg.norm(steps.mean(axis=(0, 1))) < 1.5


def test_direct_solves_agree_with_the_lead_field_only_in_the_same_head(quick):
    forward = load(Forward, next(quick.glob("models/head-*.h5")))
    observed = load(Potentials, quick / "observations/exp3-mismatch.h5")
    truth = load(TrueSources, quick / "truth/exp3-mismatch.h5")
    places = np.linalg.norm(truth.positions[:, :, None] - forward.forward_positions, axis=3)
    predicted = np.einsum("mnsd,nsd->nm", forward.forward_gain[:, places.argmin(2)], truth.moments)
    heads = np.array([case.partition(";")[2] for case in truth.case])
    misfit = (observed.data - predicted) / observed.noise_std[:, None]
    assert misfit[heads == "exact"].std() == pytest.approx(1, abs=0.1)
    for head in set(heads) - {"exact"}:
        assert misfit[heads == head].std() > 1.3, head
    half, exact, double = (
        observed.noise_std[heads == head] for head in ("skull-half", "exact", "skull-double")
    )
    assert np.all((half < exact) & (exact < double))  # a better conductor lets more through


def test_a_recording_has_a_baseline_of_correlated_noise_and_then_a_response(quick):
    observed = load(Potentials, quick / "observations/exp3-recording.h5")
    for data, std in zip(observed.data, observed.noise_std, strict=True):
        baseline, window = np.hsplit(data / std, [observed.n_baseline])
        assert baseline.std() == pytest.approx(1, abs=0.2)
        assert window.std(axis=0).max() == pytest.approx(10, rel=0.2)  # the noise is 10 %
        assert np.corrcoef(baseline[:, 1:].ravel(), baseline[:, :-1].ravel())[0, 1] > 0.8
        assert np.linalg.eigvalsh(np.corrcoef(baseline))[-1] > len(data) / 5


def test_a_recording_needs_a_head_to_come_from():
    with pytest.raises(InputError, match="recording needs data_heads"):
        resolve(settings=["exp3.recording=true"])


def test_a_slow_method_takes_the_first_draws_of_each_case(quick):
    config = {"repeats": 5, "random_repeats": 2, "draws_per_job": 4, "fewer_draws": {"slow": 3}}
    point = Point("x", "", config | {"data_heads": {"a": {}, "b": {}}}, None, None, {})
    assert point.batches("fast") == {0: 4, 4: 8, 8: 12, 12: 14}
    assert point.batches("slow") == {0: 3, 5: 7, 7: 10, 12: 14}

    metrics = read_metrics(quick / "metrics.csv")  # one draw, so the paired median is that draw's
    ours, papers = (metrics[f"exp2c/fixed/{method}/dle"] for method in ("uge-bayes", "uge"))
    assert metrics["exp2c/fixed/uge-bayes/dle_minus_uge_median"] == pytest.approx(ours - papers)
