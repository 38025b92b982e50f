"""The checks of claims.yaml: comparisons of metrics, and shares of draws."""

import math
import operator
import re
from collections.abc import Mapping
from typing import Any

Metrics = Mapping[str, float]

YES, TIE, SOMETIMES, NO = "yes", "tie", "sometimes", "no"
# A remark on one picture is borne out from the first share of draws, and refuted below the second.
USUAL, ALL_BUT_NEVER = 0.5, 0.02

_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
}
_RELATION = re.compile(r"\s+(<=|>=|==|<|>)\s+")
_NUMBER = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
_KEY = r"\S+/\S+/\S+/\S+"
_TERM = re.compile(rf"(?P<number>{_NUMBER})|(?:(?P<factor>{_NUMBER}) \* )?(?P<key>{_KEY})")
_SHARES = re.compile(rf"{_KEY}_rate(?: or {_KEY}_rate)*")
_DIFFERENCE = re.compile(r"(?P<stem>\S+_minus_\S+)_(?:high\s+(?P<below><)|low\s+>)\s+0")


def validate(check: str, *, bare: bool = False) -> None:
    """Raise ValueError unless `check` is a comparison or a share; `bare` allows a lone metric."""
    terms = _RELATION.split(check)[::2]
    compares = len(terms) >= 2 - bare and all(map(_TERM.fullmatch, terms)) and "/" in check
    if not (compares or _SHARES.fullmatch(check)):
        raise ValueError(
            f"'{check}' must compare numbers and experiment/case/method/metric, "
            "or name a share of draws, a metric that ends in _rate"
        )


def evaluate(name: str, check: str, metrics: Metrics) -> dict[str, Any]:
    """Return the check's numbers and outcome. A metric that is missing raises KeyError."""
    outcome: str | None
    if _SHARES.fullmatch(check):
        measured, outcome = _shares(check.split(" or "), metrics)
    elif (found := _DIFFERENCE.fullmatch(check)) and f"{found['stem']}_median" in metrics:
        measured, outcome = _difference(found["stem"], bool(found["below"]), metrics)
    else:
        measured, outcome = _comparison(check, metrics)
    return {
        "name": name,
        "criterion": check,
        "measured": measured,
        "outcome": outcome,
        "passed": outcome != NO,
    }


def _shares(keys: list[str], metrics: Metrics) -> tuple[str, str]:
    """The first share can bear a remark out. The others only keep it from being refuted."""
    first, *others = shares = [_metric(key, metrics) for key in keys]
    case, method, _ = keys[0].rsplit("/", 2)
    count = metrics.get(f"{case}/{method}/n_draws") or metrics.get(f"{case}/data/n_draws")
    text = f"{100 * first:.3g} % of {f'{count:g} ' if count else ''}draws"
    for key, share in zip(keys[1:], others, strict=True):
        text += f" [{key.split('/')[1]}: {100 * share:.3g} %]"
    return text, YES if first >= USUAL else SOMETIMES if max(shares) >= ALL_BUT_NEVER else NO


def _difference(stem: str, below: bool, metrics: Metrics) -> tuple[str, str]:
    median, low, high = (_metric(f"{stem}_{end}", metrics) for end in ("median", "low", "high"))
    text = f"{median:.3g} [{low:.3g}, {high:.3g}] {'<' if below else '>'} 0"
    return text, TIE if low <= 0 <= high else YES if (high < 0) == below else NO


def _comparison(check: str, metrics: Metrics) -> tuple[str, str | None]:
    parts = _RELATION.split(check)
    values = [_value(term, metrics) for term in parts[::2]]
    true = all(_RELATIONS[sign](values[k], values[k + 1]) for k, sign in enumerate(parts[1::2]))
    parts[::2] = [
        f"{x:.{3 if '/' in term and abs(x) < 1000 else 6}g}"
        for term, x in zip(parts[::2], values, strict=True)
    ]
    return " ".join(parts), None if len(parts) == 1 else YES if true else NO


def _value(term: str, metrics: Metrics) -> float:
    found = _TERM.fullmatch(term)
    assert found  # `validate` has checked
    if found["number"]:
        return float(found["number"])
    return float(found["factor"] or 1) * _metric(found["key"], metrics)


def _metric(key: str, metrics: Metrics) -> float:
    if math.isnan(metrics[key]):
        raise KeyError(key)
    return metrics[key]
