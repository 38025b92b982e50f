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

from repro.experiments.claims import judge, tally
from repro.experiments.kinds import KINDS
from repro.io.stored.metrics_table import read_metrics
from repro.report.tables import headline_tables
from repro.report.text import Table, markdown
from repro.workflow.config import Config, read_claims, read_config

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
    entries, rows = [judge(claim, metrics) for claim in claims], []
    for claim, entry in zip(claims, entries, strict=True):
        verdict = entry["verdict"] + ("\\*" if entry["interpretation"] else "")
        if any("exp3/" in check for check in claim["checks"].values()):
            verdict += f" (Ernie: {judge(claim, subject)['verdict']})"
        against = [f"{c['name']}: {c['measured']}" for c in entry["checks"] if not c["passed"]]
        rows.append(
            [
                entry["place"],
                entry["statement"],
                verdict,
                claim["not_testable"] or "; ".join(against),
            ]
        )
    parts = [
        "# Measured results",
        "Written by `python docs/generate.py results results results-ernie`, after `make` "
        "and `repro run exp3 --head m2m_ernie --results results-ernie`. "
        f"The seed is {config['seed']}.",
        "## Verdicts",
        "; ".join(f"{verdict}: {count}" for verdict, count in tally(entries).items()) + ".",
        "\\* marks a verdict that depends on [how we read the paper](interpretation.md). The "
        "criteria are in `config/claims.yaml`; `repro claims --details` "
        "also shows the checks that pass.",
        markdown(Table("", ["Place", "Claim", "Verdict", "Checks that come out false"], rows)),
    ]
    for name, experiment in config["experiments"].items():
        parts.append(f"## {experiment['title']}")
        for source in (metrics, subject) if experiment["kind"] == "head" else (metrics,):
            parts += map(markdown, headline_tables(name, experiment["kind"], source))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] == ["keys"]:
        (DOCS / "config-keys.md").write_text(keys_page(), encoding="utf-8")
    elif len(sys.argv) == 4 and sys.argv[1] == "results":
        (DOCS / "results.md").write_text(results_page(*map(Path, sys.argv[2:])), encoding="utf-8")
    else:
        sys.exit(__doc__)
