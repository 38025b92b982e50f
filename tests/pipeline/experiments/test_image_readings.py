from collections import Counter

import numpy as np
import pytest

from repro.metrics.images import relative_error
from repro_pipeline.config.resolve import read_claims
from repro_pipeline.experiments.claims import HOLDS, judge
from repro_pipeline.experiments.images import looks
from repro_pipeline.experiments.images.config import ImageCase, options_of
from repro_pipeline.experiments.images.estimate import estimate
from repro_pipeline.experiments.images.readings import READINGS
from repro_pipeline.experiments.images.score import score
from repro_pipeline.experiments.images.simulate import simulate
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.figures import images
from repro_pipeline.files import CONFIG

PRINTED = ("uge-printed", "ec-printed")
ON_IMAGES = [
    claim for claim in read_claims() if "exp1" in str(claim["checks"]) and "6.1" in claim["place"]
]


def scored(methods, percent=30, repeats=1):
    noise = {"percent": percent, "correlation_length": 2}
    short = {name: {"windows": 4} for name in methods if "-" in name}
    small = {"window_size": 96, "windows": 4}
    case = ImageCase(size=128, lines=22, noise=noise, **short, uge=small, ec=small).model_dump()
    setup = {"seed": 1, "name": "test"}
    observed, truth = simulate(**setup, size=128, lines=22, noise=case["noise"], repeats=repeats)
    estimates = [
        estimate(observed, **setup, method=name, options=options_of(case, name), draws=[0, n])
        for name, n in zip(methods, [repeats, *[1] * len(methods)], strict=False)
    ]
    shown = {"lines": 22, "noise": case["noise"], "pictured": True, "window_size": 96}
    return score(observed, truth, estimates, case="test", **shown)


def lines_of(figure):
    return {line.get_label(): line for ax in figure.axes for line in ax.lines}


def test_every_claim_on_the_images_is_judged_in_every_reading():
    assert len(ON_IMAGES) > 10
    for claim in ON_IMAGES:
        judged = {
            name: tuple(x.get(m, m) for m in PRINTED) for name, x in claim["readings"].items()
        }
        assert judged == READINGS, claim["id"]


def test_the_figures_reading_meets_most_statements_in_the_full_build():
    metrics = read_metrics(CONFIG / "baselines/full.csv")
    verdicts = [judge(claim, metrics)["readings"] for claim in ON_IMAGES]
    held = Counter(name for row in verdicts for name in row if row[name] == HOLDS)
    first, *others = READINGS
    assert all(0 < held[name] < held[first] for name in others)


def test_curves_show_the_closest_reading_and_the_supplement_the_rest():
    case = scored(["tv", *PRINTED, "stvsb", "uge-mean", "ec-mean-shrink"])
    lines = lines_of(images.error_curves([case]))
    assert [name for name in lines if "Paper" not in name] == ["STVSB", "UGE", "EC Bayesian"]
    assert (lines["EC Bayesian"].get_ydata() == case.shown["ec-mean-shrink"].errors).all()
    assert lines["Paper: just under 0.4"].get_color() == lines["UGE"].get_color()
    pictures = [x.get_array() for ax in images.other_methods([case]).axes for x in ax.images]
    assert np.array_equal(pictures, [case.shown[name].image for name in (*PRINTED, "tv")])


def test_a_config_without_that_reading_gets_the_one_it_has_and_says_so():
    case = scored(["stvsb", *PRINTED])
    figure = images.error_curves([case])
    assert (lines_of(figure)["UGE"].get_ydata() == case.shown["uge-printed"].errors).all()
    assert figure.get_supxlabel() == "Reading: zero outside the window."


@pytest.mark.parametrize("draw", [images.reconstructions, images.other_methods])
def test_a_config_without_any_reading_still_gets_its_picture(draw):
    assert any(ax.images or ax.lines for ax in draw([scored(["tv"])]).axes)


def test_a_method_with_fewer_draws_is_compared_on_those():
    few, same = (scored(["stvsb", "uge-mean"], repeats=n).metrics["test"] for n in (3, 1))
    assert few["uge-mean"] == same["uge-mean"] | {"n_draws": 1}
    assert few["data"]["n_draws"] == 3


def test_the_papers_values_are_not_marked_in_another_setting():
    assert list(lines_of(images.error_curves([scored(["stvsb"], percent=20)]))) == ["STVSB"]


def test_image_scores_of_known_distortions():
    truth = np.pad(np.ones((4, 4)), 4)
    noise = np.random.default_rng(1).normal(size=truth.shape)
    assert relative_error(0.7 * truth, truth) == pytest.approx(0.3)
    assert looks.edge_contrast(0.7 * truth + 1, truth, 0.5) == pytest.approx(0.7)
    assert looks.noise_retained(truth + 0.25 * noise, truth, noise) == pytest.approx(0.25)
    assert looks.edge_error_share(0 * truth, truth) == 12 / 16
