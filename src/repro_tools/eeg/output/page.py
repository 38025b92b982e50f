"""estimate.html: one estimate on a page that needs no other file."""

import base64
from pathlib import Path
from typing import Any

import jinja2

from repro.version import __version__
from repro_tools.eeg.output import headings, sentences, terminal
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots.panels import Panels
from repro_tools.eeg.output.plots.tiles import Tile, as_png, source_colour


def render(findings: Findings, panels: Panels) -> str:
    """Return the HTML: the answer, the sources, the data, then all that was assumed or dropped."""
    result, settings = findings.result, findings.origin.settings
    sources = [
        {
            "number": number,
            "colour": source_colour(number),
            "label": sentences.capitalised(source.label or ""),
            "facts": sentences.source_facts(findings, source),
            "tiles": panels.sources[number - 1] if number <= len(panels.sources) else [],
        }
        for number, source in enumerate(result.sources, start=1)
    ]
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, finalize=_printable, trim_blocks=True
    )
    environment.filters |= {
        "encoded": _encoded,
        "percent": sentences.percent,
        "short": sentences.short,
    }
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    return environment.from_string(source).render(
        headline=headings.headline(findings),
        subject=headings.subject(findings),
        next_steps=headings.next_steps(result),
        peaks=headings.peaks(result),
        alternatives=headings.alternatives(result),
        notes=headings.notes(result),
        is_distributed=findings.is_distributed,
        dipole_answer=sentences.answer(result),
        moment_unit=findings.moment_unit,
        info=result.info,
        method=sentences.method(result),
        head_error=sentences.head_error(result),
        frame=None if result.positions is None else sentences.frame(result),
        has_regions=any(source.region is not None for source in result.sources),
        has_arrows=any(findings.direction(source) is not None for source in result.sources),
        has_labels=any(source.label for source in result.sources),
        is_template=findings.lead.is_template,
        sources=sources,
        panels=panels,
        peak_time=sentences.peak_time(findings),
        explained=terminal.explained(findings),
        is_window=len(findings.window) > 1,
        account=terminal.account(findings),
        warnings=[*sentences.unit_doubts(findings), *result.info["warnings"]],
        electrode_fit=terminal.electrode_fit(result),
        settings={name: value for name, value in settings.items() if _is_given(value)},
        version=__version__,
    )


def _is_given(value: Any) -> bool:
    return value is not None and value is not False and value not in ([], ())


def _printable(value: Any) -> Any:
    return value if hasattr(value, "__html__") else sentences.unbroken(str(value))


def _encoded(tile: Tile) -> str:
    return base64.b64encode(as_png(tile.pixels)).decode()
