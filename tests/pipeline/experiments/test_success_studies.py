import numpy as np
import pytest

from repro.errors import InputError
from repro.forward.noise import noise_std
from repro.inverse.methods import solve
from repro_pipeline.config.resolve import resolve
from repro_pipeline.experiments.probability import depth, sensors, snr, trials
from repro_pipeline.experiments.sources.placement import depth_pools

DISK = {"n_sensors": 32, "n_positions": 300, "max_radius": 0.95, "rings": 30}
NAMES = [f"E{k}" for k in range(24)]


def test_noise_as_a_share_of_the_power_gives_the_snrs_of_section_6_2():
    clean = np.random.default_rng(0).normal(size=32)
    for percent, ratio in ((100 / 3, 3), (100 / 7.5, 7.5), (5, 20)):
        std = noise_std(clean, percent, "power")
        assert clean @ clean / (32 * std**2) + 1 == pytest.approx(ratio)


@pytest.mark.parametrize("scale", ["rms", "power"])
def test_the_prediction_is_close_over_the_disk_where_the_formula_is_not(scale):
    metrics = depth.study(
        seed=7, model=DISK, noise_percents=[3], noise_scale=scale, repeats=100, tolerance=0.15
    ).metrics["noise3"]
    gaps = [x["mean_gap"] for method, x in metrics.items() if method.startswith("predicted")]
    assert len(gaps) == 4
    assert metrics["uge-near"]["sampling_gap"] < max(gaps) < 0.1 < metrics["formula"]["mean_gap"]


def test_only_the_curves_of_the_figure_make_three_parameters_much_harder():
    metrics = snr.study(
        seed=7,
        model=DISK,
        sensor_counts=[16, 32],
        parameter_counts=[1, 3],
        max_snr=9,
        measured_snrs=[1.3, 30],
        repeats=1000,
        tolerance=0.15,
    ).metrics
    half = {name: x.get("m16_half_snr") for name, x in metrics["d3"].items()}
    one = metrics["d1"]["formula-printed"]["m16_half_snr"]
    assert half["formula-proof"] < half["formula-printed"] < one < half["formula-block"]
    assert metrics["orthogonal-d3"]["predicted"]["mean_gap"] < 0.02
    assert metrics["disk-near"]["predicted"]["mean_gap"] < 0.1


@pytest.fixture(scope="module")
def head():
    """Dipoles in an unbounded conductor of 0.33 S/m, under a sphere of electrodes."""
    rng = np.random.default_rng(3)
    electrodes = rng.normal(size=(24, 3))
    electrodes *= 90 / np.linalg.norm(electrodes, axis=1, keepdims=True)
    places = rng.uniform(-40, 40, (1000, 3))
    offsets = (electrodes[:, None] - places) / 1000
    gain = offsets / np.linalg.norm(offsets, axis=2, keepdims=True) ** 3 / (4 * np.pi * 0.33)
    return sensors.NamedModel(
        name="ball",
        gain=gain[:, :800],
        positions=places[:800],
        forward_gain=gain[:, 800:],
        forward_positions=places[800:],
        electrodes=electrodes,
        channels=NAMES,
    )


def study(head, cap_steps):
    settings = {"moment": 10, "noise_stds": [0.05], "snrs": [20], "repeats": 400, "tolerance": 12}
    return sensors.study(head, seed=7, cap_steps=cap_steps, **settings)


@pytest.mark.parametrize("kind", ["noise", "snr"])
def test_the_rates_for_a_cap_are_those_of_the_estimator_in_volts(head, kind):
    scores = study(head, [[name.lower() for name in NAMES[4:16]]])
    assert scores.sensor_counts == [12, 24]
    rng, hits = np.random.default_rng(4), []
    model = trials.referenced_model(head.gain[4:16], head.positions)
    (pool,) = depth_pools(head.forward_positions, head.electrodes, [[0, 0.25]])
    for k in rng.choice(pool, 400):
        moment = rng.normal(size=3)
        volts = head.forward_gain[4:16, k] @ (1e-8 * moment / np.linalg.norm(moment))
        std = 5e-8 if kind == "noise" else noise_std(volts - volts.mean(), 5, "power")
        (found,) = solve(model, volts / std + rng.normal(size=12), "uge", 1).sources
        hits.append(np.linalg.norm(found.position - head.forward_positions[k]) <= 12)
    rates = scores.measured[f"cortical-{kind}"]
    assert 0.2 < np.mean(hits) < 0.85
    assert rates.rate[0, 0] == pytest.approx(np.mean(hits), abs=0.08)
    np.testing.assert_allclose(rates.predicted, rates.rate, atol=0.1)


def test_caps_that_cannot_be_compared_are_refused(head):
    with pytest.raises(InputError, match="'E99'"):
        study(head, [[*NAMES[:5], "E99"]])
    with pytest.raises(InputError, match="smaller than"):
        study(head, [NAMES])
    for steps, cause in (("[[a,b,c,d,e],[A]]", "twice"), ("[[a,b]]", "five electrodes")):
        with pytest.raises(InputError, match=cause):
            resolve(settings=[f"exp3-sensors.cap_steps={steps}"])


@pytest.mark.parametrize("quick", [False, True])
def test_the_head_experiments_share_one_lead_field(quick):
    experiments = resolve(quick=quick)["experiments"]
    assert experiments["exp3-sensors"]["model"] == experiments["exp3"]["model"]
