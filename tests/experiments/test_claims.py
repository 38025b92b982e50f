import numpy as np
import pytest

from repro.errors import InputError
from repro.experiments.claims import Claim, judge
from repro.experiments.summary import summarise
from repro.experiments.theorems.study import study
from repro.io.stored.metrics_table import read_metrics
from repro.workflow.config import read_claims
from repro.workflow.files import CONFIG
from repro.workflow.validation import validated

WORDS = {"id": "x", "place": "Section 1", "statement": "So it is.", "paper": "0.3"}
CHECKS = {"band": "0.2 <= e/c/m/a < 0.4", "order": "e/c/m/a < 0.5 * e/c/m/b"}


@pytest.mark.parametrize(
    ("a", "b", "verdict"),
    [
        (0.3, 1, "holds"),
        (0.3, 0.5, "holds in part"),
        (0.4, 0.5, "fails"),
        (np.nan, 1, "not testable"),
    ],
)
def test_the_verdict_follows_the_metrics(a, b, verdict):
    claim = validated(Claim, WORDS | {"checks": CHECKS}, "claim")
    assert judge(claim, {"e/c/m/a": a, "e/c/m/b": b})["verdict"] == verdict


@pytest.mark.parametrize(
    "extra", [{"checks": CHECKS, "verdict": "holds"}, {"checks": {"x": "1 < 2"}}, {}]
)
def test_a_verdict_cannot_be_typed_in(extra):
    with pytest.raises(InputError):
        validated(Claim, WORDS | extra, "claim")


def test_every_claim_reads_metrics_that_the_full_build_has():
    metrics, claims = read_metrics(CONFIG / "baselines/full.csv"), read_claims()
    assert len({claim["id"] for claim in claims}) == len(claims) >= 30
    for claim in claims:
        assert (judge(claim, metrics)["verdict"] == "not testable") == bool(claim["not_testable"])


def test_the_counter_examples_meet_the_conditions_that_they_refute():
    numbers = {
        name: x["check"] for name, x in study(seed=1, repeats=4, samples=500)["metrics"].items()
    }
    for name in ("lemma3.2", "corollary3.3"):
        assert numbers[name]["example_coherence"] <= numbers[name]["example_bound"]
        assert numbers[name]["example_solutions"] == 2
    for name in ("theorem3.1", "lemma3.2"):
        assert numbers[name]["example_allowed_sources"] >= 2


def test_differences_are_paired():
    spread = np.arange(50.0)
    metrics = summarise(
        {"a": {"dle": spread}, "b": {"dle": spread + 1}}, compared=["dle"], shown=True
    )
    assert metrics["b"]["dle_minus_a_low"] == metrics["b"]["dle_minus_a_high"] == 1
    assert metrics["b"]["dle_low"] < metrics["a"]["dle_high"]
