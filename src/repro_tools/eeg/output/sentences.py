"""The sentences about an estimate that the summary, the picture and the page share."""

import re
from collections.abc import Sequence

import numpy as np

from repro.arrays import Array
from repro.inverse.own import is_own
from repro.inverse.result import NO_AREA, Estimate, Source
from repro_tools.eeg.checks.estimate_quality import POOR_FIT
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.formats.inputs import FRAMES

_COUNTS = ("No", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
_MAX_NAMED = 4  # sources that the answer places one by one
_IMPLAUSIBLE_MOMENT = 1e-4  # A·m: a thousand times a strong cortical source
_VAGUE = 40.0  # mm: with half of its region further away, a dipole's label says little
_SMALL_PART = 0.2  # of a region: the headline names no area that holds less
_HEAD_ERRORS = {
    "none": "none (the lead field is taken as exact)",
    "individual": "individual (the skull's conductivity and the sensors' places are uncertain)",
    "template": "template (the anatomy is someone else's, and the skull and the cap uncertain)",
}


def answer(result: Estimate) -> str:
    """Return the result in one sentence."""
    count, when = len(result.sources), f" {window_time(result)}".rstrip()
    if result.info.get("eyes"):
        return f"The eyes explain the field{when} better than the brain does, as in a blink."
    if count == 0 and result.info.get("residual_to_noise", 0) > POOR_FIT:
        return f"The data{when} exceed the noise, but no set of a few dipoles explains them."
    if count == 0:
        return f"No source stands out from the noise{when}."
    subject = f"{_COUNTS[count] if count < len(_COUNTS) else count} source{'s' * (count > 1)}"
    if count <= _MAX_NAMED:
        subject += f", {_listed([_place(result, source) for source in result.sources])},"
    share = f"explain{'s' * (count == 1)} {percent(result.goodness_of_fit)} of the whitened data"
    outcome, dipoles = result.info.get("outcome"), f"equivalent dipole{'s' * (count > 1)}"
    if outcome == "widespread":
        return f"The response{when} is widespread, or too weak to place. Its {dipoles} {share}."
    if outcome == "bilateral" and count == 1:
        return f"The response{when} may be bilateral or widespread. Its {dipoles} {share}."
    if outcome == "bilateral":
        return f"The response{when} is bilateral. {subject} {share}."
    if outcome == "none":
        return f"No response stands out from the noise{when}. The {dipoles} {share}."
    return f"{subject} {share}{when}."


def count_remark(result: Estimate) -> str:
    """Return a sentence on how far the number of sources can be trusted."""
    if result.info.get("eyes") and result.sources:
        return "The dipoles below only mimic that field: do not read them as brain activity."
    count, posterior = len(result.sources), result.info.get("n_sources_posterior")
    outcome = result.info.get("outcome")
    if outcome == "widespread" or (outcome == "bilateral" and count == 1):
        return "An equivalent dipole describes the field, but the activity need not lie there."
    if not posterior:
        return "The number of sources was given, not estimated."
    subject = "no source" if count == 0 else f"exactly {count} source{'s' * (count > 1)}"
    remark = f"The probability of {subject} is {percent(posterior.get(str(count), 0))}."
    if result.info.get("alternatives"):
        return f"{remark} Another explanation is about as likely."
    return remark


def basis(result: Estimate) -> list[str]:
    """Return sentences on the method, the frame and the head error."""
    sentences = [f"Method: {method(result)}.", f"Head error assumed: {head_error(result)}."]
    if result.positions is not None:
        sentences.append(f"Positions are in {frame(result)}.")
    return sentences


def method(result: Estimate) -> str:
    """Return the method's name, marked if it is not one of ours."""
    return f"{result.method} (user's)" if is_own(result.method) else result.method


def unit_doubts(findings: Findings) -> list[str]:
    """Return a doubt about the data's unit if the moments are absurd."""
    largest = max((np.abs(source.moment).max() for source in findings.result.sources), default=0)
    if findings.lead.is_si and largest > _IMPLAUSIBLE_MOMENT:
        return ["these moments are too large for a brain: are the data in V (--unit)?"]
    return []


def frame(result: Estimate) -> str:
    """Return words for the coordinate frame, to follow "positions are in"."""
    return FRAMES[result.frame or "unknown"]


def head_error(result: Estimate) -> str:
    """Return how wrong the head model was allowed to be."""
    return _HEAD_ERRORS[result.info["head_error"]]


def source_facts(findings: Findings, source: Source, n_areas: int = 4) -> list[tuple[str, str]]:
    """Return a source's place, strength and region as names and values."""
    result, (unit, factor) = findings.result, findings.moment_unit
    facts = [("Index", str(source.index))]
    if source.position is not None:
        facts = [("Position" if source.mni is None else "MNI", f"{point(source.position)} mm")]
    strength = factor * np.linalg.norm(findings.peak_moment(source))
    facts.append(
        ("Peak moment" if len(findings.window) > 1 else "Moment", f"{short(strength)} {unit}")
    )
    if source.region is not None and result.positions is not None and len(source.region):
        reach = _distances(result, source).max() + findings.spacing / 2
        size = f"{len(source.region):,} grid point{'s' * (len(source.region) > 1)}"
        facts.append(("95 % region", f"{size}, reaching {short(reach, 2)} mm from the dipole"))
    elif "search" in result.info:
        facts.append(("Weight of this position", percent(result.probability[source.index])))
    if source.areas:
        facts.append(("Region by area", areas(source, n_areas)))
    return facts


def areas(source: Source, shown: int) -> str:
    """Return the largest shares of a source's region."""
    shares = list((source.areas or {}).items())
    parts = [f"{name} {percent(share)}" for name, share in shares[:shown]]
    if len(shares) == 1:
        return f"all {shares[0][0]}"
    if shares[shown:]:
        parts.append(f"elsewhere {percent(sum(share for _, share in shares[shown:]))}")
    return ", ".join(parts)


def window_time(result: Estimate) -> str:
    """Return "at 100 ms" or "from 80 to 120 ms", or nothing for data without times."""
    times = result.info["times"]
    if not times:
        return ""
    first, last = (_milliseconds(time) for time in (times[0], times[-1]))
    return f"at {first} ms" if len(times) == 1 else f"from {first} to {last} ms"


def peak_time(findings: Findings) -> str:
    """Return when the window's strongest sample is, or nothing if there is but one sample."""
    times = findings.result.epoch_times
    if times is not None:
        return f"at {_milliseconds(times[findings.peak])} ms"
    return f"at sample {findings.peak}" if findings.measured.shape[1] > 1 else ""


def percent(share: float) -> str:
    """Return a share in whole percent, never rounded to certainty."""
    if 0.995 <= share <= 1 + 1e-9:
        return ">99 %"
    return "<1 %" if 0 <= share <= 0.005 else f"{100 * share:.0f} %"


def point(values: Array) -> str:
    """Return coordinates to the nearest mm, or to three digits on a grid of another scale."""
    numbers = values.round() if np.abs(values).max() >= 10 else values.round(3)
    return "(" + ", ".join(short(number + 0.0) for number in numbers) + ")"


def short(value: float, digits: int = 3) -> str:
    """Return a number to so many digits, with no exponent below a million."""
    text = f"{value:.0f}" if 10**digits / 10 <= abs(value) < 1e6 else f"{value:.{digits}g}"
    return text.replace("-", "−")


def capitalised(text: str) -> str:
    """Return the text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]


def printable(text: str) -> str:
    """Replace control codes and undecodable bytes, which names from users' files may hold."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def unbroken(text: str) -> str:
    """Return printable text in which no line can end within a position or before a unit."""
    return re.sub(
        r"(?<=[\d)]) (?=%|(mm|ms|nA)\b)|(?<=\d,) (?=−?\d[^()]*\) mm)", "\u00a0", printable(text)
    )


def _place(result: Estimate, source: Source) -> str:
    """Say where a source is, no more firmly than its region allows."""
    if source.label is None or source.label == NO_AREA:
        place = source.position
        return f"at index {source.index}" if place is None else f"at {point(place)} mm"
    area = source.label.removeprefix("near ")
    if source.areas and np.median(_distances(result, source)) > _VAGUE:
        return "at an uncertain place"
    if source.areas and source.areas.get(area, 0) < _SMALL_PART:
        return _broad_place(source)
    if area != source.label:
        return f"near the {area}"
    is_firm = not source.areas or source.areas.get(area, 0) >= 0.5
    return f"{'in' if is_firm else 'around'} the {area}"


def _broad_place(source: Source) -> str:
    """Name the region's largest area if that is a fair part of it, or else only the place."""
    assert source.areas and source.position is not None
    largest, share = next(iter(source.areas.items()))
    if share >= _SMALL_PART and largest != NO_AREA:
        return f"around the {largest}"
    return f"around {point(source.position)} mm"


def _distances(result: Estimate, source: Source) -> Array:
    assert result.positions is not None
    return np.linalg.norm(result.positions[source.region] - source.position, axis=1)


def _listed(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"


def _milliseconds(seconds: float) -> str:
    return short(round(1e3 * seconds, 2) + 0.0)
