import io
import re

import numpy as np
from PIL import Image

from repro_pipeline.config.resolve import read_claims, resolve
from repro_pipeline.experiments.claims import judge
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.files import CONFIG
from repro_pipeline.report.findings import findings
from repro_pipeline.report.page import render
from repro_pipeline.report.pictures import embedded

FULL = read_metrics(CONFIG / "baselines/full.csv")


def test_users_text_stays_text():
    attack = "<script>alert(1)</script>"
    claim = dict.fromkeys(
        ("id", "statement", "paper", "place", "interpretation", "measured"), attack
    )
    page = render(
        claims=[claim | {"verdict": "not testable", "checks": []}],
        metrics={"exp3/<b>head/model/n_nodes": 1},
        pictures={},
        figures={},
        config={
            "seed": 1,
            "figures": {},
            "experiments": {"exp3": {"kind": "head", "title": attack}},
        },
        built_with={},
    )
    assert "<script>" not in page
    assert "&lt;b&gt;head" in page


def picture(seed, side=40):
    file = io.BytesIO()
    noise = np.random.default_rng(seed).integers(256, size=(side, side, 3), dtype=np.uint8)
    Image.fromarray(noise).save(file, "PNG")
    return file.getvalue()


def page_of(metrics, *, quick=False):
    config, built = resolve(quick=quick), {key.partition("/")[0] for key in metrics}
    figures = {k: x for k, x in config["figures"].items() if built >= set(x["experiments"])}
    return render(
        claims=[judge(claim, metrics) for claim in read_claims()],
        metrics=metrics,
        pictures={name: picture(k) for k, name in enumerate(figures)},
        figures=figures,
        config=config,
        built_with={},
    )


def test_findings_come_first_and_claims_stand_beside_their_figures():
    page = page_of(FULL)
    assert page[page.index("<ol>") : page.index("</ol>")].count("<li>") == 6
    order = ["findings", "verdicts", "claim-theorem-3.1", "fig2_errors_22_lines", "claim-uge-22"]
    order += ["fig3_phantom_320_lines", "fig9_head", "claim-head-two-blobs", "section-7", "errata"]
    order += ["questions"]
    places = [page.index(f'id="{name}"') for name in order]
    assert places == sorted(places)
    assert places[1] < page.index('<img alt="Figure 9') < places[2]
    assert all(page.count(f'id="claim-{claim["id"]}"') == 1 for claim in read_claims())
    assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r'id="([^"]*)"', page))
    assert 'class="warning"' not in page
    assert "3e₁ + 8e₂ = 5u + 4e₂" in page


def test_a_partial_quick_build_says_so_and_claims_no_more_than_it_has():
    page = page_of({k: x for k, x in FULL.items() if k.startswith("exp2b/")}, quick=True)
    assert "reduced size" in page
    assert "lacks the metrics" in page
    assert "What we find" not in page


def test_findings_follow_the_numbers():
    flipped = {f"exp3/fixed/uge/dle_minus_sloreta_{end}": 1.0 for end in ("low", "median", "high")}
    assert "is more accurate" in findings([], FULL)["head"]
    assert "is less accurate" in findings([], FULL | flipped)["head"]
    lead = {"exp3-sensors/deep-snr/uge/fewer_sensors_lead": 0.1}
    assert findings([], FULL)["sensors"].endswith("in no setting.")
    assert findings([], FULL | lead)["sensors"].endswith("in 1 of 4 settings.")


def test_a_flaw_that_two_theorems_share_counts_once():
    failed = {"kind": "theorem", "verdict": "fails"}
    entries = [failed, failed, failed | {"same_flaw_as": "Theorem 1"}]
    assert "3 have a counter-example, from 2 distinct" in findings(entries, {})["theorems"]


def test_pictures_shrink_to_their_budget():
    pngs = {"noise": picture(0, 900)}
    assert embedded(pngs)["noise"].width == 900
    assert len(embedded(pngs, budget=250_000)["noise"].url) <= 250_000
