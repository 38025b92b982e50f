"""The main findings as sentences, whose numbers and conclusions are computed."""

import contextlib
import fnmatch
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from repro_pipeline.experiments.checks import NO, TIE, YES, Metrics, evaluate
from repro_pipeline.experiments.claims import FAILS, HOLDS, NOT_TESTABLE, kind_of
from repro_pipeline.experiments.images.readings import READINGS

RIVALS = ("sloreta", "sloreta-block")


def findings(entries: Sequence[Mapping[str, Any]], metrics: Metrics) -> dict[str, str]:
    """Return a sentence for each topic that these results cover."""
    writers = {
        "head": lambda: _head(metrics),
        "mismatch": lambda: _mismatch(metrics),
        "images": lambda: _images(entries, metrics),
        "probability": lambda: _probability(metrics),
        "sensors": lambda: _sensors(metrics),
        "theorems": lambda: _theorems(entries),
    }
    sentences = {}
    for topic, write in writers.items():
        with contextlib.suppress(KeyError):  # the experiment was not built
            sentences[topic] = write()
    return sentences


def _lead(case: str, metrics: Metrics) -> str:
    """Say whether UGE's DLE is below that of both rivals, above one's, or neither."""
    checks = [f"{case}/uge/dle_minus_{rival}_high < 0" for rival in RIVALS]
    outcomes = {evaluate("", check, metrics)["outcome"] for check in checks}
    return next(outcome for outcome in (NO, TIE, YES) if outcome in outcomes)


def _errors(cases: Sequence[str], methods: Sequence[str], metrics: Metrics) -> str:
    return _span((metrics[f"{c}/{m}/dle_median"] for c in cases for m in methods), ".1f") + " mm"


def _span(values: Iterable[float], digits: str) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(format(x, digits) for x in (ordered[0], ordered[-1])))


def _head(metrics: Metrics) -> str:
    case = "exp3/fixed"
    lead = {
        YES: "is more accurate than both sLORETAs, as the paper says",
        TIE: "is not clearly more accurate than both sLORETAs",
        NO: "is less accurate than an sLORETA, contrary to the paper",
    }[_lead(case, metrics)]
    sentence = (
        "For a superficial and a deep source in the head, the Unbiased Gaussian Estimate (UGE) "
        f"{lead}: its median localisation error is {_errors([case], ['uge'], metrics)}, against "
        f"{_errors([case], RIVALS, metrics)}."
    )
    with contextlib.suppress(KeyError):
        uge, rivals = (_errors(["exp3-power/fixed"], x, metrics) for x in (["uge"], RIVALS))
        sentence += f" If “5 % noise” means an SNR of 20, it is {uge} against {rivals}."
    return sentence


def _mismatch(metrics: Metrics) -> str:
    end = "/uge/dle_median"
    cases = [k.removesuffix(end) for k in metrics if k.startswith("exp3-mismatch/") and end in k]
    cases = [case for case in cases if not case.endswith(";exact")]  # the control
    if not cases:
        raise KeyError("exp3-mismatch")
    leads = Counter(_lead(case, metrics) for case in cases)
    rest = [f"{words} in {leads[x]}" for x, words in ((TIE, "ties"), (NO, "trails")) if leads[x]]
    return (
        "When the data come from a head with another skull conductivity or displaced electrodes, "
        f"which the paper does not try, UGE leads in {leads[YES]} of {len(cases)} cases"
        f"{''.join(f' and {x}' for x in rest)}, with errors of {_errors(cases, ['uge'], metrics)} "
        f"against {_errors(cases, RIVALS, metrics)}."
    )


def _images(entries: Sequence[Mapping[str, Any]], metrics: Metrics) -> str:
    held = Counter(name for x in entries for name, y in x.get("readings", {}).items() if y == HOLDS)
    closest = max(READINGS, key=lambda name: held[name])
    if not held[closest]:
        raise KeyError("readings")
    stvsb, uge, ec = (
        format(metrics[f"exp1a/iid30/{method}/relative_error_median"], ".2f")
        for method in ("stvsb", *READINGS[closest])
    )
    judged = sum(closest in x.get("readings", {}) for x in entries)
    return (
        "The paper leaves its two image algorithms open. The closest of our readings, chosen for "
        f"that, meets {held[closest]} of its {judged} statements on images. It rebuilds a test "
        f"image from 22 noisy lines of Fourier samples with a relative error of {uge} (UGE; the "
        f"paper has under 0.4), or {ec} if it knows the grey levels (under 0.3), against {stvsb} "
        "for the paper's total-variation baseline (0.3)."
    )


def _probability(metrics: Metrics) -> str:
    def gaps(method: str) -> str:
        keys = fnmatch.filter(metrics, f"exp2-depth/*/{method}*/mean_gap")
        if not keys:
            raise KeyError("exp2-depth")
        return _span((metrics[key] for key in keys), ".2f")

    return (
        "Over the disk, the paper's formula for the chance of finding a source (Theorem 4.5) is "
        f"off by {gaps('formula')} on average. Our prediction, which also needs no simulation, is "
        f"off by {gaps('predicted')}."
    )


def _sensors(metrics: Metrics) -> str:
    def wins(pattern: str) -> str:
        leads = [metrics[key] > 0 for key in fnmatch.filter(metrics, pattern)]
        if not leads:
            raise KeyError(pattern)
        return f"in {sum(leads)} of {len(leads)} settings" if any(leads) else "in no setting"

    sentence = (
        "By the paper's formula, the fewest sensors beat the most below an SNR of "
        f"{metrics['exp2-snr/d1/formula-printed/crossing_snr']:.1f}. With UGE itself they do "
        f"{wins('exp2-snr/*/uge/fewest_over_most_lead')}."
    )
    with contextlib.suppress(KeyError):
        sentence += (
            " In the head, at equal SNR or equal noise per electrode, a smaller cap is clearly "
            f"better than a larger one {wins('exp3-sensors/*/uge/fewer_sensors_lead')}."
        )
    return sentence


def _theorems(entries: Sequence[Mapping[str, Any]]) -> str:
    tried = [x for x in entries if kind_of(x) == "theorem" and x["verdict"] != NOT_TESTABLE]
    if not tried:
        raise KeyError("theorems")
    failed = [x for x in tried if x["verdict"] == FAILS]
    repaired = sum((x.get("repaired") or {}).get("verdict") == HOLDS for x in failed)
    each = "each" if repaired == len(failed) else repaired
    flaws = sum(not x.get("same_flaw_as") for x in failed)
    shared = f", from {flaws} distinct flaws" if 1 < flaws < len(failed) else ""
    return (
        f"Of {len(tried)} theorems and deductions, {len(tried) - len(failed)} pass our checks as "
        f"stated and {len(failed)} have a counter-example{shared}; for {each} of them we give a "
        "repaired statement that passes."
    )
