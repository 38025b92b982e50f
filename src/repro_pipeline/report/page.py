"""The report: one page that needs no other file, in the order of the paper."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2
import yaml

from repro_pipeline.experiments.claims import NOT_RUN, Entry, basis_of, kind_of, shown_verdict
from repro_pipeline.figures.catalogue import DRAWINGS
from repro_pipeline.report import verdicts
from repro_pipeline.report.findings import findings
from repro_pipeline.report.pictures import Picture, embedded
from repro_pipeline.report.tables import headline_tables
from repro_pipeline.report.text import Table

SECTIONS = {
    "2": "One source",
    "3": "Several sources without noise",
    "4": "Noisy data",
    "5": "The phantom and its samples",
    "6.1": "Images",
    "6.2": "Sources in the disk",
    "6.3": "Sources in the head",
    "7": "Discussion",
    "": "Further results",
}
# Our own experiments that the findings speak of, with the topic of each.
_FINDING_OF = {"exp3-mismatch": "mismatch", "exp3-sensors": "sensors"}
_SECTION_OF_KIND = {
    "images": "6.1",
    "disk": "6.2",
    "depth": "6.2",
    "snr": "6.2",
    "head": "6.3",
    "sensors": "6.3",
}


@dataclass
class Panel:
    """A figure, with what stands beside it."""

    name: str
    title: str
    number: str | None
    picture: Picture
    caption: str
    tables: list[Table]
    folded: bool
    finding: str | None
    claims: list[Entry] = field(default_factory=list)


@dataclass
class Part:
    """A section of the paper. Its own claims are those that speak of no figure."""

    title: str
    panels: list[Panel] = field(default_factory=list)
    claims: list[Entry] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def render(
    *,
    claims: list[dict[str, Any]],
    metrics: Mapping[str, float],
    pictures: Mapping[str, bytes],
    figures: Mapping[str, Any],
    config: dict[str, Any],
    built_with: Mapping[str, str],
) -> str:
    """Return the HTML: findings, the paper's sections, errata, then how it was all made."""
    claims = [
        claim | {"kind": kind_of(claim), "basis": basis_of(claim), "shown": shown_verdict(claim)}
        for claim in claims
    ]
    experiments, found, small = config["experiments"], findings(claims, metrics), embedded(pictures)
    built = {name: experiments[name] for name in experiments if _has_rows(name, metrics)}
    tables = {name: headline_tables(name, x["kind"], metrics) for name, x in built.items()}
    parts = {number: Part(title) for number, title in SECTIONS.items()}
    for name, figure in figures.items():
        first = figure["experiments"][0]
        number = re.match(r"fig(\d+)", name)
        drawing = DRAWINGS[figure["draw"]]
        if number:
            title = f"Figure {number[1]}: {drawing.heading}"
        elif len(figure["experiments"]) > 1:
            title = f"Supplement: {drawing.heading}"
        else:
            title = f"{experiments[first].get('title') or name}: {drawing.heading}"
        parts[_SECTION_OF_KIND.get(experiments[first]["kind"], "")].panels.append(
            Panel(
                name,
                title,
                number[1] if number else None,
                small[name],
                drawing.caption,
                [table for x in figure["experiments"] for table in tables.get(x, [])],
                folded=name not in config["figures"]
                and figure["draw"] not in ("mismatch", "sensors"),
                finding=found.get(_FINDING_OF.get(first, "")),
            )
        )
    numbered = {x.number: x for part in parts.values() for x in part.panels if x.number}
    for claim in claims:
        cited = re.search(r"Figures? (\d+)", claim["place"])
        ((cited and numbered.get(cited[1])) or parts[_section(claim)]).claims.append(claim)
    drawn = {experiment for figure in figures.values() for experiment in figure["experiments"]}
    parts[""].tables = [table for name in tables if name not in drawn for table in tables[name]]
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    return jinja2.Template(source, autoescape=True, undefined=jinja2.StrictUndefined).render(
        findings=found.values(),
        reduced=[name for name, experiment in built.items() if _is_reduced(experiment)],
        unjudged=sum(shown_verdict(claim) == NOT_RUN for claim in claims),
        tally=verdicts.tally_table(claims),
        readings=verdicts.readings_table(claims),
        first=numbered.get("9"),
        parts={k: x for k, x in parts.items() if x.panels or x.claims or x.tables},
        errata=[claim for claim in claims if claim["kind"] == "erratum"],
        verdicts=verdicts,
        seed=config["seed"],
        config=yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True),
        built_with=built_with,
    )


def _has_rows(experiment: str, metrics: Mapping[str, float]) -> bool:
    return any(key.startswith(f"{experiment}/") for key in metrics)


def _section(claim: Entry) -> str:
    """Return the first section that the claim's place names. Theorem 3.1 is in Section 3."""
    named = re.match(
        r"(?:Sections?|Theorem|Lemma|Corollary|Definition) ((\d+)[.\d]*)", claim["place"]
    )
    return next((number for number in named.groups() if number in SECTIONS), "") if named else ""


def _is_reduced(experiment: Mapping[str, Any]) -> bool:
    """Say whether a phantom or a grid is well below the size of the paper's."""
    least = 500 if experiment["kind"] in ("disk", "depth", "snr") else 5000
    coarse = experiment.get("model", {}).get("n_positions", least) < least
    return coarse or any(x.get("size", 128) < 128 for x in experiment.get("cases", {}).values())
