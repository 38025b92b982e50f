"""The verdicts as text."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from repro_pipeline.experiments.checks import NO, TIE, YES
from repro_pipeline.experiments.claims import (
    NOT_TESTABLE,
    VERDICTS,
    kind_of,
    shown_verdict,
    tally_by_kind,
)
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
    "Section 4": "The covariance of the data is written with Γ for the prior covariance P.",
    "Theorem 4.1": "The proof's F vanishes only if ŷ = η, that is, if there is no signal.",
    "Section 5.3": "DLE and EMD are announced, but no values are printed.",
    "Sections 5.3 and 6.3": "A near and a far source is Experiment 2.C, not 2.B.",
    "Section 6.2": "The 61 sensors of the text are the 64 of Figure 6.",
}
QUESTIONS = (
    "Is “5 % noise” in Sets 2 and 3 a share of the amplitude, or of the power as in Section 6.2?",
    "What does UGE's map in Figure 8 show? With ‖ŵ_k‖, the far source of C stays well below 0.8 "
    "under both readings of the noise.",
    "Which distribution and threshold drew the three-parameter panel of Figure 6?",
    "How is a window's partial image made, how are they combined, and how do the ratios enter "
    "EC Bayesian?",
    "In Section 3, are the ρ_ij ratios of strengths, and what is |S|? Is the ℝⁿ of Corollary 3.3 "
    "a slip for dn unknowns? If so, the lemma's example with d = 2 carries over.",
    "Where are the sources of Sets 2 and 3, which way does that of Figure 5 point, and how is the "
    "noise of Set 1 correlated?",
)


def tally_table(entries: Sequence[Mapping[str, Any]]) -> Table:
    """Return a row of counts for each kind of claim, from the entries of claims.json."""
    tally = tally_by_kind(entries)
    rows = [[KIND_NAMES[kind], *map(str, counts.values())] for kind, counts in tally.items()]
    return Table("", ["kind", *next(iter(tally.values()), VERDICTS)], rows)


def readings_table(entries: Sequence[Mapping[str, Any]]) -> Table:
    """Return the verdict under each reading, for the claims that have several."""
    read = [entry for entry in entries if len(entry.get("readings", {})) > 1]
    names = list(dict.fromkeys(name for entry in read for name in entry["readings"]))
    rows = [[x["id"], *(x["readings"].get(name, "") for name in names)] for x in read]
    return Table("", ["claim", *names], rows)


def grouped(checks: Sequence[Mapping[str, Any]]) -> dict[str, list[Mapping[str, Any]]]:
    """Put a check that was repeated across a range under its one name."""
    groups: dict[str, list[Mapping[str, Any]]] = {}
    for check in checks:
        name = check["name"].removesuffix(f", {check.get('value')}")
        groups.setdefault(name, []).append(check)
    return groups


def details(entry: Mapping[str, Any]) -> list[tuple[str, list[str]]]:
    """Return all the numbers behind a verdict, as headings with their lines."""
    needs = "What it needs, and what we measure"
    if len(entry.get("readings", {})) > 1:
        needs += f" in the best reading ({entry['reading']})"
    groups = [(needs, _lines(entry["checks"]) or [entry["measured"]])]
    for key, heading in (("repaired", "The repaired statement"), ("completed", "Our completions")):
        if part := entry.get(key):
            lines = _lines(part["checks"]) or [part["measured"]]
            groups.append((f"{heading} ({shown_verdict(part)})", lines))
    if beside := entry.get("beside"):
        groups.append(("Beside the verdict", _lines(beside)))
    return groups


def notes(entry: Mapping[str, Any]) -> list[str]:
    """Return the sentences that must stand beside a verdict for it to be fair."""
    lines = [*shares(entry), *re.split(r"(?<=\.) (?=[A-Z])", entry.get("remark") or "")]
    if (repair := entry.get("repaired")) and entry["verdict"] != NOT_TESTABLE:
        lines.append(f"Repaired ({shown_verdict(repair)}): {repair['statement']}")
    if ties := sum(check.get("outcome") == TIE for check in entry["checks"]):
        lines.append(f"Ties: {ties} of {len(entry['checks'])} comparisons.")
    return [line for line in lines if line]


def shares(entry: Mapping[str, Any]) -> list[str]:
    """Say how often each part of a remark on a picture is seen, with random sources in brackets."""
    lines = []
    for name, checks in grouped(entry["checks"] if kind_of(entry) == "picture" else []).items():
        percents = [re.findall(r"(\S+) %", x["measured"]) for x in checks]
        if not all(percents):  # a comparison, not a share
            continue
        seen = [own + "".join(f" [{x}]" for x in others) + " %" for own, *others in percents]
        if len(set(seen)) == 1:
            text = seen[0]
        elif len(seen) == 2:
            text = ", ".join(f"{x['value']} {y}" for x, y in zip(checks, seen, strict=True))
        else:
            own = sorted((x[0] for x in percents), key=float)
            text = f"{own[0]} to {own[-1]} %"
        lines.append(f"{name}: {text} of draws.")
    return lines


def _lines(checks: Sequence[Mapping[str, Any]]) -> list[str]:
    lines = []
    for check in checks:
        outcome = check.get("outcome", YES if check["passed"] else NO)
        lines.append(f"{check['name']}: {check['measured']}" + (f" ({outcome})" if outcome else ""))
    return lines
