"""Write the pages that are made from code or from results.

python docs/generate.py keys
python docs/generate.py results TEMPLATE_RESULTS ERNIE_RESULTS
"""

import json
import sys
import typing
from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from repro_pipeline.config.resolve import Config, read_claims, read_config
from repro_pipeline.experiments.checks import YES
from repro_pipeline.experiments.claims import Entry, judge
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
        "and `repro run exp3 --head m2m_ernie --results results-ernie`. "
        f"The seed is {config['seed']}.",
        "## Findings",
        "\n".join(f"- {text}" for topic, text in found.items() if topic != "mismatch"),
        "The head is the template. On Ernie, the paper's subject: " + findings([], subject)["head"],
        "## Verdicts",
        markdown(verdicts.tally_table(entries)),
        "[Interpretation](interpretation.md#how-a-verdict-is-reached) explains kinds, bases and "
        "verdicts. The criteria are in `config/claims.yaml`, and `repro claims --details` shows "
        "every number.",
    ]
    for kind, heading in verdicts.KIND_NAMES.items():
        rows = [_row(x, on_ernie[x["id"]]) for x in entries if x["kind"] == kind]
        header = ["Claim", "Statement", "Verdict", "Basis", "What we measure"]
        parts += [f"### {heading.capitalize()}", markdown(Table("", header, rows))]
        if kind == "erratum":
            slips = (f"- {place}. {slip}" for place, slip in verdicts.SLIPS.items())
            parts += ["Slips that no number can check:", "\n".join(slips)]
    for name, experiment in config["experiments"].items():
        if experiment["kind"] == "theorems":
            continue  # its numbers stand with the verdicts
        parts.append(f"## {experiment['title']}")
        if name == "exp3-mismatch":
            parts.append(found["mismatch"])
        for source in (metrics, subject) if name == "exp3" else (metrics,):
            parts += map(markdown, headline_tables(name, experiment["kind"], source))
    return "\n\n".join(parts) + "\n"


def _row(entry: Entry, on_ernie: Entry) -> list[str]:
    """Show a long list of checks by those that do not pass."""
    checks, verdict = entry["checks"], entry["verdict"]
    if on_ernie["checks"]:
        verdict += f" (Ernie: {on_ernie['verdict']})"
    shown = checks if len(checks) <= 5 else [x for x in checks if x["outcome"] != YES]
    lines = [f"{x['name']}: {x['measured']} ({x['outcome']})" for x in shown]
    if len(shown) < len(checks):
        lines.append(f"{len(checks) - len(shown)} of {len(checks)} checks pass.")
    lines += [line for line in verdicts.notes(entry) if not line.startswith("Seen")]
    if on_ernie["checks"] and on_ernie["verdict"] != entry["verdict"]:
        lines += [f"Ernie, {x['name']}: {x['measured']}" for x in on_ernie["checks"]]
        lines += [f"Ernie, {x['name']}: {x['measured']}" for x in on_ernie["beside"]]
    measured = "<br>".join(lines) or entry["measured"]
    place = f"`{entry['id']}`<br>{entry['place']}"
    return [place, entry["statement"], verdict, entry["basis"], measured]


if __name__ == "__main__":
    if sys.argv[1:] == ["keys"]:
        (DOCS / "config-keys.md").write_text(keys_page(), encoding="utf-8")
    elif len(sys.argv) == 4 and sys.argv[1] == "results":
        (DOCS / "results.md").write_text(results_page(*map(Path, sys.argv[2:])), encoding="utf-8")
    else:
        sys.exit(__doc__)
