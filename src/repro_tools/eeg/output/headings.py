"""What the summary, the picture and the page say first, and what they suggest doing next."""

from pathlib import Path
from string import ascii_uppercase

import numpy as np

from repro.inverse.result import NO_AREA, Estimate
from repro_tools.eeg.output import sentences
from repro_tools.eeg.output.fitted_field import Findings


def subject(findings: Findings) -> str:
    """Return whose data these are: the file, or how many people, and the condition."""
    info, data = findings.result.info, findings.origin.settings["data"]
    if "people" in info:
        name = f"{len(info['people'])} people"
    elif isinstance(data, str) and not data.startswith("<"):
        name = Path(data).name or data
    else:
        name = "one recording"
    return name if info["condition"] is None else f"{name}, condition {info['condition']}"


def headline(findings: Findings) -> tuple[str, str]:
    """Return the answer, and a remark on how to read it."""
    result = findings.result
    if not findings.is_distributed or result.info["eyes"]:
        return sentences.answer(result), sentences.count_remark(result)
    peak = max(result.sources, key=lambda source: result.score[source.index])
    place = f"at index {peak.index}"
    if peak.position is not None:
        place = f"at {sentences.point(peak.position)} mm"
    if peak.label not in (None, NO_AREA):
        label = str(peak.label)
        place += f", near the {label[5:]}" if label.startswith("near ") else f", in the {label}"
    when = f" {sentences.window_time(result)}".rstrip()
    share = sentences.percent(float(np.mean(result.score >= 0.5)))
    return f"The {result.method} map{when} peaks {place}.", (
        f"It is above half of that at {share} of the positions. Such a map blurs even a point "
        "source, and has a peak even in noise."
    )


def next_steps(result: Estimate) -> list[str]:
    """Return sentences that point to a distributed map, or to windows worth trying."""
    steps = []
    if result.info.get("outcome") == "widespread":
        steps.append(
            "A distributed map shows a widespread response better than dipoles do: run again with "
            "--method sloreta-block."
        )
    if result.info.get("peaks"):
        steps.append(
            "No window was given, so the whole epoch was fitted. These peaks stand out of the "
            "noise. A window chosen from the data flatters the result: confirm it on other data."
        )
    return steps


def peaks(result: Estimate) -> list[tuple[str, str]]:
    """Return each peak's option to type, and what it is."""
    return [
        (
            peak["option"],
            f"peak at {sentences.short(1e3 * peak['time'])} ms, with "
            f"{sentences.short(peak['power'], 2)} times the noise's power",
        )
        for peak in result.info.get("peaks", ())
    ]


def alternatives(result: Estimate) -> list[tuple[str, str]]:
    """Return the letter of each other explanation, and its probability and places."""
    rows = []
    for letter, other in zip(ascii_uppercase, result.info.get("alternatives", ()), strict=False):
        places = [f"{sentences.point(np.array(place))} mm" for place in other["positions"]]
        if other["labels"]:
            places = [f"{name} {at}" for name, at in zip(other["labels"], places, strict=True)]
        listed = "; ".join(places) or "no source"
        rows.append((letter, f"probability {sentences.percent(other['probability'])}: {listed}"))
    return rows


def notes(result: Estimate) -> list[str]:
    """Return the notes, but for the one that `next_steps` and `peaks` show in full."""
    options = [peak["option"] for peak in result.info.get("peaks", ())]
    return [note for note in result.info["notes"] if not (options and options[0] in note)]
