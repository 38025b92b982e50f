"""The verdicts as text."""

from collections.abc import Mapping, Sequence
from typing import Any

from repro_pipeline.experiments.checks import NO, TIE, YES
from repro_pipeline.experiments.claims import NOT_TESTABLE, VERDICTS, kind_of, tally_by_kind
from repro_pipeline.report.text import Table

KIND_NAMES = {
    "theorem": "theorems and deductions",
    "result": "reported results",
    "picture": "remarks on one picture",
    "erratum": "errata",
    "conjecture": "conjectures",
}
BASES = {
    "printed": "the paper's own formula or algorithm",
    "calibrated": "we chose a reading because it gives the paper's figure",
    "ours": "rests on an algorithm or a placement of ours",
}
# Errata that no number can check.
SLIPS = {
    "Corollary 3.3": "The minimum is taken over ℝⁿ, where the lemma has dn unknowns. If dn is "
    "meant, the lemma's counter-example carries over.",
    "Section 4": "The covariance of the data is written with Γ for the prior covariance P.",
    "Section 5.3": "DLE and EMD are announced, but no values are printed.",
    "Sections 5.3 and 6.3": "A near and a far source is Experiment 2.C, not 2.B.",
    "Section 6.2": "The 61 sensors of the text are the 64 of Figure 6.",
}


def tally_table(entries: Sequence[Mapping[str, Any]]) -> Table:
    """Return a row of counts for each kind of claim, from the entries of claims.json."""
    tally = tally_by_kind(entries)
    rows = [[KIND_NAMES[kind], *map(str, counts.values())] for kind, counts in tally.items()]
    return Table("", ["kind", *next(iter(tally.values()), VERDICTS)], rows)


def details(entry: Mapping[str, Any]) -> list[tuple[str, list[str]]]:
    """Return all the numbers behind a verdict, as headings with their lines."""
    groups = [
        ("What it needs, and what we measure", _lines(entry["checks"]) or [entry["measured"]])
    ]
    for key, heading in (("repaired", "The repaired statement"), ("completed", "Our completions")):
        if part := entry.get(key):
            lines = _lines(part["checks"]) or [part["measured"]]
            groups.append((f"{heading} ({part['verdict']})", lines))
    if beside := entry.get("beside"):
        groups.append(("Beside the verdict", _lines(beside)))
    return groups


def notes(entry: Mapping[str, Any]) -> list[str]:
    """Return the sentences that must stand beside a verdict for it to be fair."""
    lines = [_shares(entry), entry.get("remark")]
    if (repair := entry.get("repaired")) and entry["verdict"] != NOT_TESTABLE:
        lines.append(f"Repaired ({repair['verdict']}): {repair['statement']}")
    if ties := sum(check.get("outcome") == TIE for check in entry["checks"]):
        lines.append(f"Ties: {ties} of {len(entry['checks'])} comparisons.")
    return [line for line in lines if line]


def _shares(entry: Mapping[str, Any]) -> str:
    seen = [x for x in entry["checks"] if "draws" in x["measured"]]
    if kind_of(entry) != "picture" or not seen:
        return ""
    if len(seen) > 3:
        values = sorted({x["measured"].split()[0] for x in seen}, key=float)
        return f"Seen in {' to '.join(dict.fromkeys((values[0], values[-1])))} % of draws."
    return "Seen: " + "; ".join(f"{x['name']}, {x['measured']}" for x in seen) + "."


def _lines(checks: Sequence[Mapping[str, Any]]) -> list[str]:
    lines = []
    for check in checks:
        outcome = check.get("outcome", YES if check["passed"] else NO)
        lines.append(f"{check['name']}: {check['measured']}" + (f" ({outcome})" if outcome else ""))
    return lines
