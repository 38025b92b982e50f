import re
from string import Template

import numpy as np
import pytest

from repro.errors import InputError
from repro_pipeline.config.resolve import read_claims
from repro_pipeline.config.validation import validated
from repro_pipeline.experiments.claims import Claim, judge, shown_verdict, tally_by_kind
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.experiments.remarks import on_sources
from repro_pipeline.experiments.summary import summarise
from repro_pipeline.files import CONFIG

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
        entry = judge(claim, metrics)
        assert (entry["verdict"] == "not testable") == bool(claim["not_testable"])
        assert len(entry["beside"]) >= len(claim["beside"])
        assert not entry["completed"] or entry["completed"]["checks"]
        if entry["verdict"] == "fails" and entry["kind"] in ("theorem", "erratum"):
            assert entry["repaired"]["verdict"] == "holds"


def judged(metrics, **fields):
    return judge(validated(Claim, WORDS | fields, "claim"), metrics)


def test_a_theorem_fails_on_one_counter_example_and_its_repair_is_checked():
    repaired = {"statement": "Less is so.", "checks": {"band": CHECKS["band"]}}
    for a, verdict in ((0.3, "holds"), (0.4, "fails")):
        metrics = {"e/c/m/a": a, "e/c/m/b": 0.5}
        entry = judged(metrics, kind="theorem", checks=CHECKS, repaired=repaired)
        assert (entry["verdict"], entry["repaired"]["verdict"]) == ("fails", verdict)


def test_a_shared_flaw_points_to_a_theorem_that_fails_on_its_own():
    metrics = read_metrics(CONFIG / "baselines/full.csv")
    failed = [x for claim in read_claims() if (x := judge(claim, metrics))["verdict"] == "fails"]
    shared = [x for x in failed if x["same_flaw_as"]]
    assert shared
    for entry in shared:
        assert entry["same_flaw_as"] in {x["place"] for x in failed if x not in shared}
        assert entry["same_flaw_as"] in entry["remark"]


@pytest.mark.parametrize(
    ("ours", "elsewhere", "verdict"),
    [(0.5, 0, "holds"), (0.1, 1, "holds in part"), (0, 0.1, "holds in part"), (0.01, 0, "fails")],
)
def test_a_picture_fails_only_if_it_is_all_but_never_seen(ours, elsewhere, verdict):
    metrics = {"e/c/m/x_rate": ours, "e/d/m/x_rate": elsewhere, "e/c/data/n_draws": 200}
    entry = judged(metrics, kind="picture", checks={"seen": "e/c/m/x_rate or e/d/m/x_rate"})
    assert entry["verdict"] == verdict
    assert f"{100 * ours:g} % of 200 draws" in entry["measured"]


@pytest.mark.parametrize(
    ("low", "high", "below", "above"),
    [(-2, -1, "yes", "no"), (-1, 0, "tie", "tie"), (0, 0, "tie", "tie"), (1, 2, "no", "yes")],
)
def test_an_interval_that_holds_zero_is_a_tie(low, high, below, above):
    stem = "e/c/m/dle_minus_n"
    metrics = {f"{stem}_low": low, f"{stem}_median": low, f"{stem}_high": high}
    for check, outcome in ((f"{stem}_high < 0", below), (f"{stem}_low > 0", above)):
        entry = judged(metrics, checks={"lead": check})
        assert entry["checks"][0]["outcome"] == outcome
        assert (entry["verdict"] == "fails") == (outcome == "no")


def test_our_completion_is_named_and_does_not_change_the_verdict():
    fields = {"checks": {"error": "e/c/printed/a < 0.4"}, "completed": {"printed": "ours"}}
    for ours in (0.3, 0.5):
        entry = judged({"e/c/printed/a": 0.5, "e/c/ours/a": ours}, **fields)
        assert entry["verdict"] == "fails"
        assert entry["measured"].startswith("Only our completed variant") == (ours < 0.4)


def test_a_verdict_is_given_for_each_value_of_a_range():
    across = {"name": "length", "values": {"short": {"case": "c"}, "long": {"case": "d"}}}
    entry = judged({"e/c/m/a": 0, "e/d/m/a": 2}, checks={"x": "e/$case/m/a < 1"}, across=across)
    assert (entry["verdict"], entry["across"]) == (
        "holds in part",
        {"short": "holds", "long": "fails"},
    )
    with pytest.raises(InputError, match=r"does not define \$kase"):
        judged({}, checks={"x": "e/$kase/m/a < 1"}, across=across)


def test_a_value_that_was_not_built_is_named_and_left_out():
    across = {"name": "noise", "values": {"low": {"run": "e"}, "high": {"run": "f"}}}
    fields = {"checks": {"x": "$run/c/m/a < 1"}, "across": across}
    entry = judged({"e/c/m/a": 0}, **fields)
    assert (entry["verdict"], entry["remark"]) == ("holds", "Not run for this noise: high.")
    assert shown_verdict(judged({}, **fields)) == "not run"


@pytest.mark.parametrize(("other", "verdict"), [(0.3, "holds"), (0.6, "fails")])
def test_a_claim_fails_only_if_no_reading_reaches_it(other, verdict):
    fields = {"checks": {"error": "e/c/m/a < 0.4"}, "readings": {"one": {}, "two": {"m": "n"}}}
    entry = judged({"e/c/m/a": 0.5, "e/c/n/a": other}, basis="calibrated", **fields)
    assert (entry["verdict"], entry["readings"]) == (verdict, {"one": "fails", "two": verdict})
    assert ("holds (two)" in entry["remark"]) == ("agreement" in entry["remark"]) == (other < 0.4)


def test_every_theorem_that_fails_has_its_example_written_out():
    metrics = read_metrics(CONFIG / "baselines/full.csv")
    entries = [judge(claim, metrics) for claim in read_claims() if claim["kind"] == "theorem"]
    assert all(bool(x["example"]) == (x["verdict"] == "fails") for x in entries)


def test_claims_without_a_kind_are_counted_as_results():
    entries = [
        judged({}, checks=CHECKS),
        {"verdict": "holds"},
        {"verdict": "fails", "kind": "erratum"},
    ]
    counts = {kind: list(x.values()) for kind, x in tally_by_kind(entries).items()}
    assert counts == {"result": [1, 0, 0, 0, 1], "erratum": [0, 0, 1, 0, 0]}


def test_our_methods_decide_no_verdict():
    for claim in read_claims():
        assert claim["kind"]
        assert claim["basis"]
        values = claim["across"]["values"].values() if claim["across"] else [{}]
        checks = " ".join(
            Template(x).substitute(v) for x in claim["checks"].values() for v in values
        )
        read = {method for reading in claim["readings"].values() for method in reading.values()}
        assert not re.search(r"uge-bayes|exp1\w/[^/]+/(uge|ec|tv)/", checks), claim["id"]
        assert read.isdisjoint({"uge-bayes", "uge", "ec", "tv"}), claim["id"]


def test_remarks_compare_draw_by_draw_and_leave_our_method_out():
    def columns(*errors):
        return {"dipole_error": np.array(errors), "angle_error": np.zeros(4)}

    draws = {
        "mne": columns(1, 1, 1, 1),
        "uge": columns(0, 1, 2, 2),
        "uge-bayes": columns(0, 0, 0, 0),
    }
    rates = on_sources(draws, 0.1)
    assert {method: x["closest_rate"] for method, x in rates.items()} == {"mne": 0.75, "uge": 0.5}
    assert [x["closest_alone_rate"] for x in rates.values()] == [0.5, 0.25]  # one draw is a tie
    assert [x["best_oriented_alone_rate"] for x in rates.values()] == [0, 0]


def test_differences_are_paired():
    spread = np.arange(50.0)
    metrics = summarise(
        {"a": {"dle": spread}, "b": {"dle": spread + 1}}, compared=["dle"], shown=True
    )
    assert metrics["b"]["dle_minus_a_low"] == metrics["b"]["dle_minus_a_high"] == 1
    assert metrics["b"]["dle_low"] < metrics["a"]["dle_high"]
