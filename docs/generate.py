"""Write the pages that are made from code or from results.

python docs/generate.py keys
python docs/generate.py results TEMPLATE_RESULTS ERNIE_RESULTS
"""

import fnmatch
import json
import sys
import typing
from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import BaseModel

from repro_pipeline.config.resolve import Config, read_claims, read_config
from repro_pipeline.experiments.checks import YES
from repro_pipeline.experiments.claims import FAILS, Entry, by_verdict, judge
from repro_pipeline.experiments.kinds import KINDS
from repro_pipeline.experiments.metrics_table import read_metrics
from repro_pipeline.report import verdicts
from repro_pipeline.report.findings import findings
from repro_pipeline.report.tables import headline_tables
from repro_pipeline.report.text import Table, markdown

DOCS = Path(__file__).parent


def keys_page() -> str:
    """Return the reference of every config key."""
    parts = [
        "# Config keys",
        "Written by `python docs/generate.py keys`. Defaults are those of a new "
        "experiment; the packaged ones set their own values. "
        "[Configuration](configuration.md) says how to change them.",
    ]
    for title, section in (
        {"Top level": Config} | {f"`kind: {k}`": s for k, s in KINDS.items()}
    ).items():
        parts += [
            f"## {title}",
            markdown(Table("", ["Key", "Default", "Meaning"], list(_keys(section, "")))),
        ]
    return "\n\n".join(parts) + "\n"


def _keys(section: type[BaseModel], prefix: str) -> Iterator[list[str]]:
    for name, field in section.model_fields.items():
        container = {list: ".0", dict: ".NAME"}.get(typing.get_origin(field.annotation), "")
        inner = typing.get_args(field.annotation)[-1] if container else field.annotation
        if (
            isinstance(inner, type)
            and not typing.get_origin(inner)
            and issubclass(inner, BaseModel)
        ):
            yield from _keys(inner, f"{prefix}{name}{container}.")
        elif name != "kind":
            default = "required" if field.is_required() else f"`{json.dumps(field.default)}`"
            yield [f"`{prefix}{name}`", default, field.description or ""]


def results_page(template: Path, ernie: Path) -> str:
    """Return the verdicts and headline metrics of a full build, and those of exp3 on Ernie."""
    metrics, subject = (read_metrics(folder / "metrics.csv") for folder in (template, ernie))
    config, claims = read_config(template / "resolved.yaml"), read_claims()
    entries = [judge(claim, metrics) for claim in claims]
    on_ernie = {claim["id"]: judge(claim, subject) for claim in claims}
    found = findings(entries, metrics)
    parts = [
        "# Measured results",
        "Written by `python docs/generate.py results results results-ernie`, after `make` "
        "and `repro run exp3 exp3-power --head m2m_ernie --results results-ernie`. "
        f"The seed is {config['seed']}.",
        "## Findings",
        "\n".join(f"- {text}" for topic, text in found.items() if topic != "mismatch"),
        "The head is the template. On Ernie, the paper's subject: " + findings([], subject)["head"],
        "## Verdicts",
        markdown(verdicts.tally_table(entries)),
        "[Interpretation](interpretation.md#how-a-verdict-is-reached) explains kinds, bases and "
        "verdicts. The criteria are in `config/claims.yaml`, and `repro claims --details` shows "
        "every number. A check is written as the claim needs it, with our numbers filled in. For a "
        "picture it is a share of draws, with that for random sources in brackets.",
    ]
    for kind, heading in verdicts.KIND_NAMES.items():
        rows = [_row(x, on_ernie[x["id"]]) for x in entries if x["kind"] == kind]
        header = ["Claim", "Statement", "Verdict", "What we measure"]
        parts += [f"### {heading.capitalize()}", markdown(Table("", header, rows))]
        if kind == "erratum":
            slips = (f"- {place}. {slip}" for place, slip in verdicts.SLIPS.items())
            parts += ["Slips that no number can check:", "\n".join(slips)]
    parts += ["### Every reading of the images", markdown(verdicts.readings_table(entries))]
    parts.append("## Counter-examples")
    parts += [f"**{x['place']}, `{x['id']}`.** {x['example']}" for x in entries if x["example"]]
    for name, experiment in config["experiments"].items():
        if experiment["kind"] == "theorems" or name.endswith("-power"):
            continue  # their numbers stand with the verdicts
        parts.append(f"## {experiment['title']}")
        if name == "exp3-mismatch":
            parts += [found["mismatch"], markdown(_medians(name, "dle", ".1f", metrics))]
        elif experiment["kind"] == "images":
            parts.append(markdown(_medians(name, "relative_error", ".3f", metrics)))
        else:
            for source in (metrics, subject) if name == "exp3" else (metrics,):
                for table in headline_tables(name, experiment["kind"], source):
                    rows = [row for row in table.rows if "one draw" not in row[-1]]
                    parts.append(markdown(table._replace(rows=rows)))
    parts.append("## Questions that only the author can settle")
    parts.append("\n".join(f"{k}. {text}" for k, text in enumerate(verdicts.QUESTIONS, 1)))
    return "\n\n".join(parts) + "\n"


def _medians(experiment: str, metric: str, digits: str, metrics: Mapping[str, float]) -> Table:
    """Return one metric of an experiment with many cases: cases down, and methods across."""
    rows: dict[str, dict[str, str]] = {}
    for key in fnmatch.filter(metrics, f"{experiment}/*/{metric}_median"):
        _, case, method, _ = key.split("/")
        rows.setdefault(case, {})[method] = format(metrics[key], digits)
    methods = list(dict.fromkeys(method for row in rows.values() for method in row))
    lines = [[case, *(row.get(method, "") for method in methods)] for case, row in rows.items()]
    return Table(f"{experiment}: median `{metric}`", ["case", *methods], lines)


def _row(entry: Entry, on_ernie: Entry) -> list[str]:
    verdict, lines = entry["verdict"], _numbers(entry)
    if entry["basis"] != "printed":
        verdict += f" ({entry['basis']})"
    if len(set(entry["across"].values())) > 1:
        lines.append(f"It {by_verdict(entry['across'])}.")
    if entry["verdict"] == FAILS and entry["same_flaw_as"]:
        lines.append(f"It shares the flaw of {entry['same_flaw_as']}.")
    if repair := entry["repaired"]:
        lines.append(f"Repaired ({repair['verdict']}): {repair['statement']}")
    if on_ernie["checks"]:
        verdict += f"<br>Ernie: {on_ernie['verdict']}"
        if on_ernie["verdict"] != entry["verdict"]:
            lines += [f"Ernie, {line}" for line in _numbers(on_ernie)]
    place = f"`{entry['id']}`<br>{entry['place']}"
    return [place, entry["statement"], verdict, "<br>".join(lines) or entry["measured"]]


def _numbers(entry: Entry) -> list[str]:
    """Give each check a line, and count those that are repeated or many."""
    if shares := verdicts.shares(entry):
        return [line.removesuffix(" of draws.") for line in shares]
    groups = verdicts.grouped(entry["checks"])
    if len(groups) > 4:
        groups = {"checks": entry["checks"]}
    lines = []
    for name, checks in groups.items():
        if len(checks) == 1:
            lines.append(f"{name}: {checks[0]['measured']} ({checks[0]['outcome']})")
        else:
            lines.append(
                f"{name}: {sum(x['outcome'] == YES for x in checks)} of {len(checks)} pass"
            )
    return lines


if __name__ == "__main__":
    if sys.argv[1:] == ["keys"]:
        (DOCS / "config-keys.md").write_text(keys_page(), encoding="utf-8")
    elif len(sys.argv) == 4 and sys.argv[1] == "results":
        (DOCS / "results.md").write_text(results_page(*map(Path, sys.argv[2:])), encoding="utf-8")
    else:
        sys.exit(__doc__)
