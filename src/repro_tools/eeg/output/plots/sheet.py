"""The tiles and the answer on one sheet: estimate.png."""

import textwrap
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from repro.common.files.quiet import quietly
from repro_tools.eeg.output import headings, sentences
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots.panels import Panels
from repro_tools.eeg.output.plots.tiles import (
    CELL,
    DPI,
    FAINT,
    INK,
    Tile,
    as_png,
    pixels_of,
    source_colour,
)
from repro_tools.eeg.output.plots.traces import source_counts

_MARGIN, _GAP, _WIDTH = 0.25, 0.15, 4 * CELL  # inches
_MAX_WARNINGS = 5
_WARNING_COLOUR = "#9a4a00"


class _Sheet:
    """Text and tiles, placed from the top down, in inches."""

    def __init__(self) -> None:
        self.bottom = 0.0
        self._texts: list[tuple[float, str, dict[str, Any]]] = []
        self._tiles: list[tuple[float, float, Tile]] = []

    def write(
        self, text: str, size: float, colour: str, width: float = _WIDTH, **font: str
    ) -> None:
        letter = size / 72 * (0.63 if font else 0.56)
        for line in textwrap.wrap(sentences.unbroken(text), int(width / letter)):
            self.bottom += 1.35 * size / 72
            self._texts.append((self.bottom, line, {"size": size, "color": colour, **font}))
        self.bottom += 0.05

    def place(self, tiles: list[Tile], left: float = 0.0) -> None:
        for tile in tiles:
            width = tile.pixels.shape[1] / DPI
            if left + width > _WIDTH + 1e-6:
                left, self.bottom = 0.0, self.bottom + CELL + _GAP
            self._tiles.append((left, self.bottom, tile))
            left += width
        if tiles:
            self.bottom += CELL + _GAP

    def save(self, path: Path) -> None:
        height = self.bottom + 2 * _MARGIN
        figure = Figure(figsize=(_WIDTH + 2 * _MARGIN, height), dpi=DPI)
        for bottom, line, font in self._texts:
            place = _MARGIN, height - _MARGIN - bottom
            figure.text(*place, line, transform=figure.dpi_scale_trans, parse_math=False, **font)
        with quietly():  # the font may lack the letters of a name
            pixels = pixels_of(figure)
        for left, top, tile in self._tiles:
            row, column = round(DPI * (_MARGIN + top)), round(DPI * (_MARGIN + left))
            n_rows, n_columns, _ = tile.pixels.shape
            pixels[row : row + n_rows, column : column + n_columns] = tile.pixels
        path.write_bytes(as_png(pixels))


def save_sheet(path: Path, findings: Findings, panels: Panels) -> None:
    """Write the answer, the warnings, each source, the map and the data as one picture."""
    result, sheet = findings.result, _Sheet()
    answer, remark = headings.headline(findings)
    sheet.write(headings.subject(findings), 9.5, FAINT)
    sheet.write(answer, 13, INK, weight="bold")
    sheet.write(" ".join([remark, *sentences.basis(result)]), 9.5, FAINT)
    for text in [*headings.next_steps(result), *map(": ".join, headings.peaks(result))]:
        sheet.write(text, 9.5, INK)
    cautions = [*sentences.unit_doubts(findings), *result.info["warnings"]]
    for text in cautions[:_MAX_WARNINGS]:
        sheet.write(f"Warning: {textwrap.shorten(text, 400)}", 9.5, _WARNING_COLOUR)
    if len(cautions) > _MAX_WARNINGS:
        sheet.write("More warnings are in estimate.html.", 9.5, _WARNING_COLOUR)
    sheet.bottom += _GAP
    if findings.is_distributed:
        sheet.place(panels.map)

    for number, tiles in enumerate(panels.sources, start=1):
        source, top, width = result.sources[number - 1], sheet.bottom, CELL - 0.1
        sheet.write(f"Source {number}", 11, source_colour(number), width, weight="bold")
        if source.label:
            sheet.write(sentences.capitalised(source.label), 10, INK, width, weight="bold")
        for name, text in sentences.source_facts(findings, source, n_areas=2):
            sheet.write(f"{name}: {text}", 8.5, INK, width)
        text_bottom, sheet.bottom = sheet.bottom, top
        sheet.place(tiles, left=CELL)
        sheet.bottom = max(sheet.bottom, text_bottom)
    n_drawn = len(panels.sources)
    for number, source in enumerate(result.sources[n_drawn:], start=n_drawn + 1):
        facts = [f"{name}: {text}" for name, text in sentences.source_facts(findings, source)]
        sheet.write(" · ".join(filter(None, [f"Source {number}", source.label, *facts])), 9.5, INK)
    for letter, text in headings.alternatives(result):
        sheet.write(f"◇ Alternative {letter}, {text}", 9.5, INK)
    sheet.bottom += 0.05
    has_regions = n_drawn and any(source.region is not None for source in result.sources)
    if not (has_regions or findings.is_distributed):
        sheet.place(panels.map)
    sheet.place(panels.over_time)
    sheet.place(panels.people)
    sheet.write(f"The field {sentences.peak_time(findings)}".strip(), 10.5, INK, weight="bold")
    sheet.bottom += 0.05
    posterior = result.info.get("n_sources_posterior")
    counts = [source_counts(posterior)] if posterior else []
    for row, tiles in enumerate(panels.fields):
        sheet.place(tiles + counts if row == 0 else tiles)
    sheet.save(path)
