"""Verdicts on the paper's claims, computed from the metrics. claims.yaml states the rules."""

import contextlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from string import Template
from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from repro_pipeline.experiments.checks import NO, SOMETIMES, YES, Metrics, evaluate, validate
from repro_pipeline.experiments.schema import Section

Entry = dict[str, Any]
Kind = Literal["theorem", "result", "picture", "erratum", "conjecture"]
CLAIM_KINDS: tuple[str, ...] = get_args(Kind)
VERDICTS = HOLDS, IN_PART, FAILS, NOT_TESTABLE = "holds", "holds in part", "fails", "not testable"


class Repair(Section):
    """What can be said in place of a statement that fails."""

    statement: str
    checks: dict[str, str] = Field(min_length=1)


class Range(Section):
    """Something that the paper leaves open. Each value says what the checks' $names stand for."""

    name: str
    values: dict[str, dict[str, str]] = Field(min_length=1)


class Claim(Section):
    """One entry of claims.yaml. It has no field for a verdict."""

    id: str
    kind: Kind | None = None
    basis: Literal["printed", "calibrated", "ours"] | None = None
    place: str
    statement: str
    paper: str
    interpretation: str | None = None
    checks: dict[str, str] = Field({})
    across: Range | None = None
    repaired: Repair | None = None
    same_flaw_as: str | None = None
    completed: dict[str, str] = Field({})
    beside: dict[str, str] = Field({})
    not_testable: str | None = None

    @model_validator(mode="after")
    def _can_be_judged(self) -> Self:
        if bool(self.checks) == bool(self.not_testable):
            raise ValueError("give either checks or the reason why it is not_testable")
        values = self.across.values if self.across else {}
        for _, _, check in _spelt_out(self.checks, values):
            validate(check)
            for old, new in self.completed.items():
                validate(check.replace(f"/{old}/", f"/{new}/"))
        for _, _, check in _spelt_out(self.repaired.checks if self.repaired else {}, values):
            validate(check)
        for _, _, check in _spelt_out(self.beside, values):
            validate(check, bare=True)
        return self


def judge(claim: Mapping[str, Any], metrics: Metrics) -> Entry:
    """Return the claim's entry of claims.json."""
    entry = {key: claim[key] for key in ("id", "statement", "paper", "place", "interpretation")}
    entry |= {"kind": kind_of(claim), "basis": basis_of(claim)}
    entry["same_flaw_as"] = claim.get("same_flaw_as")
    across = claim.get("across") or {"values": {}}
    strict = entry["kind"] in ("theorem", "erratum")

    def judged(checks: Mapping[str, str], strict: bool = strict) -> Entry:
        return _judged(checks, across["values"], metrics, strict)

    entry |= judged(claim["checks"]) | {"repaired": None, "completed": None}
    if claim["not_testable"]:
        entry["measured"] = claim["not_testable"]
    if repair := claim.get("repaired"):
        entry["repaired"] = {"statement": repair["statement"]} | judged(repair["checks"], True)
    if claim.get("completed"):
        checks = dict(claim["checks"])
        for old, new in claim["completed"].items():
            checks = {name: x.replace(f"/{old}/", f"/{new}/") for name, x in checks.items()}
        entry["completed"] = judged(checks)
    entry["beside"] = []
    for _, name, check in _spelt_out(claim.get("beside", {}), across["values"]):
        with contextlib.suppress(KeyError):  # no verdict rests on these
            shown = evaluate(name, check, metrics)
            lone = {} if " " in check else {"outcome": None, "passed": True}
            entry["beside"].append(shown | lone)
    entry["remark"] = " ".join(_remarks(entry, across.get("name", "")))
    entry["measured"] = f"{entry['remark']} {entry['measured']}".lstrip()
    return entry


def kind_of(claim: Mapping[str, Any]) -> str:
    """Return the kind of a claim or an entry. One that names none is a result."""
    return claim.get("kind") or "result"


def basis_of(claim: Mapping[str, Any]) -> str:
    """Return the basis of a claim or an entry. If it names none, an interpretation means ours."""
    return claim.get("basis") or ("ours" if claim.get("interpretation") else "printed")


def tally(entries: Sequence[Mapping[str, Any]]) -> dict[str, int]:
    """Count the entries of each verdict."""
    counts = Counter(entry["verdict"] for entry in entries)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def tally_by_kind(entries: Sequence[Mapping[str, Any]]) -> dict[str, dict[str, int]]:
    """Count the verdicts of each kind that occurs. A sum would add theorems to misprints."""
    groups = {kind: [x for x in entries if kind_of(x) == kind] for kind in CLAIM_KINDS}
    return {kind: tally(group) for kind, group in groups.items() if group}


def _spelt_out(
    checks: Mapping[str, str], values: Mapping[str, Mapping[str, str]]
) -> Iterator[tuple[str | None, str, str]]:
    """Yield value, name and check: once for each value of the range if the check has a $name."""
    for name, check in checks.items():
        if not (values and "$" in check):
            yield None, name, check
            continue
        for value, names in values.items():
            if unknown := set(Template(check).get_identifiers()) - set(names):
                raise ValueError(f"across.values.{value} does not define ${unknown.pop()}")
            yield value, f"{name}, {value}", Template(check).safe_substitute(names)


def _judged(
    checks: Mapping[str, str],
    values: Mapping[str, Mapping[str, str]],
    metrics: Metrics,
    strict: bool,
) -> Entry:
    try:
        done = [(v, evaluate(name, x, metrics)) for v, name, x in _spelt_out(checks, values)]
    except KeyError as missing:
        lack = f"These results lack the metric {missing.args[0]}."
        return {"measured": lack, "verdict": NOT_TESTABLE, "checks": [], "across": {}}
    every = [check for _, check in done]
    return {
        "measured": "; ".join(f"{c['name']}: {c['measured']} ({c['outcome']})" for c in every),
        "verdict": _verdict(every, strict),
        "checks": every,
        "across": {
            value: _verdict([check for v, check in done if v == value], strict)
            for value in dict.fromkeys(v for v, _ in done if v)
        },
    }


def _verdict(checks: list[Entry], strict: bool) -> str:
    outcomes = {check["outcome"] for check in checks}
    if not outcomes:
        return NOT_TESTABLE
    if outcomes == {NO} or (strict and NO in outcomes):
        return FAILS
    return HOLDS if YES in outcomes and outcomes.isdisjoint({NO, SOMETIMES}) else IN_PART


def _remarks(entry: Entry, range_name: str) -> Iterator[str]:
    """Say what the verdict alone would hide."""
    if entry["verdict"] == NOT_TESTABLE:
        return
    if entry["verdict"] == FAILS and entry["same_flaw_as"]:
        yield f"It fails for the same reason as {entry['same_flaw_as']}: one flaw, not two."
    completed = entry["completed"]
    if completed and entry["verdict"] != HOLDS:
        if completed["verdict"] == HOLDS:
            yield "Only our completed variant reaches the paper's figure."
        elif gained := _gained(entry):
            yield f"Only our completed variant reaches the paper's figure for: {gained}."
    if len(set(entry["across"].values())) == 1:
        yield f"The verdict is the same for every {range_name} tried."
    for subject, part in (("It", entry), ("For our completed variant it", completed)):
        if part and len(set(part["across"].values())) > 1:
            each = _grouped((verdict, value) for value, verdict in part["across"].items())
            yield f"{subject} depends on the {range_name}: {each}."
    if entry["basis"] == "calibrated":
        yield "We chose a reading to match the paper here, so agreement is no evidence."


def _gained(entry: Entry) -> str:
    """Name the checks that pass with our methods only."""
    gained = []
    for printed, ours in zip(entry["checks"], entry["completed"]["checks"], strict=False):
        if ours["outcome"] == YES != printed["outcome"]:
            name, _, value = printed["name"].rpartition(", ")
            gained.append((name, value) if value in entry["across"] else (printed["name"], ""))
    return _grouped(gained)


def _grouped(pairs: Iterable[tuple[str, str]]) -> str:
    groups: dict[str, list[str]] = {}
    for name, value in pairs:
        groups.setdefault(name, []).append(value)
    return "; ".join(f"{name} ({', '.join(x)})" if any(x) else name for name, x in groups.items())
