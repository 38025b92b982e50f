"""An estimate in words and a small table."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from repro.inverse.result import Estimate
from repro_tools.eeg.output import headings, sentences
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.sensor_groups import UNSTATED
from repro_tools.formats.channel_names import abridged

_NOISE_SOURCES = {
    "std": "from the standard deviation that was given",
    "percent": "a percentage of the data, as given",
    "covariance": "from the covariance that was given",
    "baseline": "learnt from the baseline",
    "people": "how the people differ",
}

Rows = list[tuple[str, str]]


def summary(findings: Findings) -> list[str]:
    """Return the lines that `repro estimate` prints."""
    result, info = findings.result, findings.result.info
    dropped = [f"dropped {len(n)} ({why}): {abridged(n)}" for why, n in info["dropped"].items()]
    notes = [*headings.notes(result), *sentences.unit_doubts(findings)]
    lines = [
        f"data: {headings.subject(findings)}",
        f"{sentences.method(result)}: {len(info['channels'])} channels, "
        f"{len(result.score)} positions, {_samples(findings)}",
        f"reference: {info['reference']}; directions removed by it and by projectors: "
        f"{info['n_removed']}; rank: {info['rank']}; {_averaged(info)}",
        f"head error: {sentences.head_error(result)}",
        *([f"positions are in {sentences.frame(result)}"] if result.positions is not None else []),
        *dropped,
        *(f"note: {note}" for note in notes if note not in dropped),
        "",
    ]
    if findings.is_distributed and not info["eyes"]:
        lines += headings.headline(findings)
    lines += [sentences.answer(result), *headings.next_steps(result)]
    lines += [f"  {option:<24}  {text}" for option, text in headings.peaks(result)]
    lines.append("")
    if result.sources:
        lines += [*_table(findings), *_regions(result)]
        lines += [f"alternative {letter}, {text}" for letter, text in headings.alternatives(result)]
        lines.append("")
    lines.append(f"goodness of fit: {100 * result.goodness_of_fit:.2f} %")
    if result.sources:
        lines.append(f"power explained, unwhitened: {explained(findings)}")
    lines += [f"{name}: {text}" for name, text in _search(info)]
    return [sentences.printable(line) for line in lines]


def account(findings: Findings) -> Rows:
    """Return how the estimate was made, as names and values, with no list cut short."""
    result, info = findings.result, findings.result.info
    noise = _NOISE_SOURCES.get(info["noise_source"], info["noise_source"])
    head = "the template, not the subject's own" if findings.lead.is_template else "as given"
    baseline = info["baseline"]
    rows = [
        ("method", sentences.method(result)),
        ("head model", f"{head}; {len(result.score):,} positions"),
        ("head error", sentences.head_error(result)),
        (
            "frame",
            "there are no positions" if result.positions is None else sentences.frame(result),
        ),
        ("data", f"{_samples(findings)}; {_averaged(info)}"),
        ("baseline subtracted", _span(findings, baseline) if baseline else "none"),
        ("units", _units(findings)),
        ("noise", noise),
        ("reference", info["reference"]),
        ("channels", f"{len(info['channels'])} in use; rank {info['rank']}"),
        *((f"dropped: {reason}", ", ".join(names)) for reason, names in info["dropped"].items()),
        ("goodness of fit", f"{100 * result.goodness_of_fit:.1f} % of the whitened data's power"),
    ]
    if result.sources:
        rows.append(("power explained, unwhitened", explained(findings)))
    if "residual_to_noise" in info:
        rows.append(("residual", f"{info['residual_to_noise']:.3g} times the noise's power"))
    return [(sentences.capitalised(name), text) for name, text in rows + _search(info)]


def explained(findings: Findings) -> str:
    """Return how much of each kind of sensor's power the dipoles explain, with no whitening."""
    shares = [(sentences.percent(max(findings.explained(g), 0)), g.name) for g in findings.groups]
    return shares[0][0] if len(shares) == 1 else ", ".join(f"{s} ({name})" for s, name in shares)


def electrode_fit(result: Estimate) -> Rows:
    """Return how the electrodes were put on the template, as names and values."""
    fit = result.info.get("electrode_fit")
    if fit is None:
        return []
    moved = fit["moved"]
    worst, median = max(moved, key=moved.get), np.median(list(moved.values()))
    return [
        ("Positions from", fit["source"]),
        ("Fit", fit["method"]),
        ("Moved", f"{median:.1f} mm in the median, and at most {moved[worst]:.1f} mm ({worst})"),
    ]


def _averaged(info: dict[str, Any]) -> str:
    return f"{'people' if 'people' in info else 'averages'}: {info['n_averages']:g}"


def _samples(findings: Findings) -> str:
    count, times = len(findings.window), findings.result.info["times"]
    text = f"{count} samples" if count > 1 else "1 sample"
    if times:
        text += f" at {_seconds(times[0])} s" + (
            f" to {_seconds(times[-1])} s" if count > 1 else ""
        )
    return text


def _units(findings: Findings) -> str:
    if not findings.lead.is_si:
        return "the lead field's is not known, so moments have none"
    if any(group.unit == UNSTATED for group in findings.groups):
        return "the data state none, so moments in A·m rest on both inputs being in SI units"
    return ", ".join(f"{group.name} in {group.unit}" for group in findings.groups)


def _seconds(time: float) -> str:
    """Keep a tenth of a millisecond, also minutes into a recording."""
    return f"{time:.4g}" if abs(time) < 1 else f"{round(time, 4):.10g}"


def _span(findings: Findings, span: list[float]) -> str:
    text = f"{_seconds(span[0])} to {_seconds(span[1])}"
    return f"samples {text}" if findings.result.epoch_times is None else f"{text} s"


def _table(findings: Findings) -> list[str]:
    result, (unit, factor) = findings.result, findings.moment_unit
    title = f"peak moment ({unit})" if len(findings.window) > 1 else f"moment ({unit})"
    rows = [["source", "index", "position (mm)", title, "strength", "probability", "95 % region"]]
    for number, source in enumerate(result.sources, start=1):
        peak = factor * findings.peak_moment(source)
        rows.append(
            [
                str(number),
                str(source.index),
                "" if source.position is None else _vector(source.position),
                _vector(peak),
                f"{np.linalg.norm(peak):.4g}",
                f"{result.probability[source.index]:.3f}" if "search" in result.info else "",
                "" if source.region is None else f"{len(source.region)} of the positions",
            ]
        )
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]


def _regions(result: Estimate) -> list[str]:
    return [
        f"source {number}: {source.label}"
        + (f"; its region: {sentences.areas(source, 3)}" if source.areas else "")
        for number, source in enumerate(result.sources, start=1)
        if source.label
    ]


def _vector(values: Iterable[float]) -> str:
    return "(" + ", ".join(f"{value:.4g}" for value in values) + ")"


def _search(info: dict[str, Any]) -> Rows:
    rows = []
    if "p_value" in info:
        chance = "p < 0.001" if info["p_value"] < 0.001 else f"p = {info['p_value']:.2g}"
        rows.append(("response", f"{info['outcome']}, {chance}"))
    elif "search" in info:
        labels = {"omitted_weight": "omitted weight at most", "r_hat": "R-hat"}
        details = [f"{label} {info[key]:.3g}" for key, label in labels.items() if key in info]
        if "converged" in info:
            details.append("converged" if info["converged"] else "not converged")
        rows.append(("search", ", ".join([info["search"], *details])))
    if posterior := info.get("n_sources_posterior"):
        shares = ", ".join(f"{count}: {share:.3f}" for count, share in posterior.items())
        rows.append(("probability of the number of sources", shares))
    if "prior_variance" in info:
        rows.append(("prior variance", f"{info['prior_variance']:.4g}"))
    return rows
