"""Verdicts on the paper's claims, computed from the metrics. claims.yaml states the rules."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from string import Template
from typing import Any, Literal, Self, get_args

from pydantic import Field, model_validator

from repro_pipeline.experiments.checks import NO, SOMETIMES, YES, Metrics, evaluate, validate
from repro_pipeline.experiments.schema import Section

Entry = dict[str, Any]
Kind = Literal["theorem", "result", "picture", "erratum", "conjecture"]
CLAIM_KINDS: tuple[str, ...] = get_args(Kind)
VERDICTS = HOLDS, IN_PART, FAILS, NOT_TESTABLE = "holds", "holds in part", "fails", "not testable"
NOT_RUN, _LACKING = "not run", "These results lack the metric"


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
    example: str | None = None
    checks: dict[str, str] = Field({})
    readings: dict[str, dict[str, str]] = Field({})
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
        for methods in ({}, self.completed, *self.readings.values()):
            for _, _, check in _spelt_out(_with_methods(self.checks, methods), values):
                validate(check)
        for _, _, check in _spelt_out(self.repaired.checks if self.repaired else {}, values):
            validate(check)
        for _, _, check in _spelt_out(self.beside, values):
            validate(check, bare=True)
        return self


def judge(claim: Mapping[str, Any], metrics: Metrics) -> Entry:
    """Return the claim's entry of claims.json."""
    entry = {key: claim[key] for key in ("id", "statement", "paper", "place", "interpretation")}
    entry |= {"kind": kind_of(claim), "basis": basis_of(claim)}
    entry |= {key: claim.get(key) for key in ("same_flaw_as", "example")}
    across = claim.get("across") or {"values": {}}
    strict = entry["kind"] in ("theorem", "erratum")

    def judged(checks: Mapping[str, str], strict: bool = strict) -> Entry:
        return _judged(checks, across["values"], metrics, strict)

    readings = {
        name: judged(_with_methods(claim["checks"], methods))
        for name, methods in claim.get("readings", {}).items()
    }
    readings = {name: x for name, x in readings.items() if x["checks"]}
    best = max(readings, key=lambda name: _merit(readings[name]), default=None)
    entry |= readings[best] if best else judged(claim["checks"])
    entry |= {"reading": best, "readings": {name: x["verdict"] for name, x in readings.items()}}
    entry |= {"repaired": None, "completed": None}
    if claim["not_testable"]:
        entry["measured"] = claim["not_testable"]
    if repair := claim.get("repaired"):
        entry["repaired"] = {"statement": repair["statement"]} | judged(repair["checks"], True)
    if claim.get("completed"):
        entry["completed"] = judged(_with_methods(claim["checks"], claim["completed"]))
    entry["beside"] = []
    for value, name, check in _spelt_out(claim.get("beside", {}), across["values"]):
        with contextlib.suppress(KeyError):  # no verdict rests on these
            shown = evaluate(name, check, metrics) | {"value": value}
            lone = {} if " " in check else {"outcome": None, "passed": True}
            entry["beside"].append(shown | lone)
    entry["remark"] = " ".join(_remarks(entry, across))
    entry["measured"] = f"{entry['remark']} {entry['measured']}".lstrip()
    return entry


def shown_verdict(entry: Mapping[str, Any]) -> str:
    """Return the verdict, or `not run` where the build holds no metric to judge by."""
    return NOT_RUN if entry.get("measured", "").startswith(_LACKING) else str(entry["verdict"])


def kind_of(claim: Mapping[str, Any]) -> str:
    """Return the kind of a claim or an entry. One that names none is a result."""
    return claim.get("kind") or "result"


def basis_of(claim: Mapping[str, Any]) -> str:
    """Return the basis of a claim or an entry. If it names none, an interpretation means ours."""
    return claim.get("basis") or ("ours" if claim.get("interpretation") else "printed")


def tally_by_kind(entries: Sequence[Mapping[str, Any]]) -> dict[str, dict[str, int]]:
    """Count the verdicts of each kind that occurs. A sum would add theorems to misprints."""
    counts = Counter((kind_of(entry), shown_verdict(entry)) for entry in entries)
    kinds = [kind for kind in CLAIM_KINDS if kind in map(kind_of, entries)]
    verdicts = (*VERDICTS, NOT_RUN) if NOT_RUN in map(shown_verdict, entries) else VERDICTS
    return {kind: {verdict: counts[kind, verdict] for verdict in verdicts} for kind in kinds}


def by_verdict(verdicts: Mapping[str, str]) -> str:
    """Write each verdict once, with the names that have it."""
    groups = {x: [name for name in verdicts if verdicts[name] == x] for x in VERDICTS}
    return ", ".join(f"{x} ({'; '.join(names)})" for x, names in groups.items() if names)


def _with_methods(checks: Mapping[str, str], methods: Mapping[str, str]) -> dict[str, str]:
    """Return the checks with other methods in place of those that they name."""
    replaced = dict(checks)
    for old, new in methods.items():
        replaced = {name: x.replace(f"/{old}/", f"/{new}/") for name, x in replaced.items()}
    return replaced


def _merit(part: Entry) -> tuple[int, int]:
    """Rank readings by their verdict, then by the checks that they pass."""
    return -VERDICTS.index(part["verdict"]), sum(x["outcome"] == YES for x in part["checks"])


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
    done = []
    lacking: dict[str | None, str] = {}
    for value, name, check in _spelt_out(checks, values):
        try:
            done.append(evaluate(name, check, metrics) | {"value": value})
        except KeyError as missing:
            lacking.setdefault(value, missing.args[0])
    # A value of the range may not have been built. The verdict then rests on the others.
    every = [check for check in done if check["value"] not in lacking]
    built = dict.fromkeys(check["value"] for check in every if check["value"])
    if None in lacking or (lacking and not built):
        lack = f"{_LACKING} {next(iter(lacking.values()))}."
        return {"measured": lack, "verdict": NOT_TESTABLE, "checks": [], "across": {}}
    return {
        "measured": "; ".join(f"{c['name']}: {c['measured']} ({c['outcome']})" for c in every),
        "verdict": _verdict(every, strict),
        "checks": every,
        "across": {x: _verdict([c for c in every if c["value"] == x], strict) for x in built},
    }


def _verdict(checks: list[Entry], strict: bool) -> str:
    outcomes = {check["outcome"] for check in checks}
    if not outcomes:
        return NOT_TESTABLE
    if outcomes == {NO} or (strict and NO in outcomes):
        return FAILS
    return HOLDS if YES in outcomes and outcomes.isdisjoint({NO, SOMETIMES}) else IN_PART


def _remarks(entry: Entry, across: Mapping[str, Any]) -> Iterator[str]:
    """Say what the verdict alone would hide."""
    if entry["verdict"] == NOT_TESTABLE:
        return
    if entry["verdict"] == FAILS and entry["same_flaw_as"]:
        yield f"It shares the flaw of {entry['same_flaw_as']}."
    for name, verdicts in (("reading", entry["readings"]), (across.get("name"), entry["across"])):
        if len(set(verdicts.values())) > 1:
            yield f"By {name}: {by_verdict(verdicts)}."
        elif len(verdicts) > 1:
            yield f"The verdict is the same for each {name}."
    if entry["across"] and (absent := [x for x in across["values"] if x not in entry["across"]]):
        yield f"Not run for this {across['name']}: {', '.join(absent)}."
    completed = entry["completed"]
    if completed and entry["verdict"] != HOLDS:
        if completed["verdict"] == HOLDS:
            yield "Only our completed variant reaches the paper's figure."
        elif _merit(completed) > _merit(entry):
            yield "Our completed variant comes closer."
    if entry["basis"] == "calibrated" and entry["verdict"] != FAILS:
        yield "We chose a reading to match the paper, so agreement is no evidence."
