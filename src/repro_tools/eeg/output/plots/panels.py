"""All the tiles that one estimate calls for."""

from dataclasses import dataclass

from repro.forward.head.volume import Volume
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.plots import scalp, space, traces
from repro_tools.eeg.output.plots.tiles import Tile

MAX_SOURCE_ROWS = 8


@dataclass(frozen=True)
class Panels:
    """The tiles by subject. A list is empty where the input has nothing of the kind.

    `sources` has the views of each of the strongest sources, and `fields` the maps of each kind of
    sensor.
    """

    on_mri: bool
    sources: list[list[Tile]]
    map_name: str
    map: list[Tile]
    over_time: list[Tile]
    people: list[Tile]
    fields: list[list[Tile]]
    electrodes: list[Tile]


def draw_panels(findings: Findings) -> Panels:
    """Draw every tile once."""
    result = findings.result
    on_mri = any(source.mni is not None for source in result.sources)
    map_name = "probability" if result.method == "uge-bayes" else "relative score"
    over_time = []
    if findings.measured.shape[1] > 1:
        over_time = [traces.butterfly(findings, group) for group in findings.groups]
        over_time += [traces.time_courses(findings)] if result.sources else []
    the_map = []
    if on_mri and findings.is_distributed:
        the_map = space.map_on_slices(findings, _mri())
    elif result.sources:
        the_map = space.map_views(findings, map_name)
    numbers = range(1, min(len(result.sources), MAX_SOURCE_ROWS) + 1)
    return Panels(
        on_mri=on_mri,
        sources=[] if findings.is_distributed else _source_rows(findings, on_mri, numbers),
        map_name=map_name,
        map=the_map,
        over_time=over_time,
        people=[traces.amplitudes(findings, n) for n in numbers if "people" in result.info],
        fields=[scalp.field_maps(findings, group) for group in findings.groups],
        electrodes=_electrodes(findings),
    )


def _source_rows(findings: Findings, on_mri: bool, numbers: range) -> list[list[Tile]]:
    if on_mri:
        mri = _mri()
        return [space.slices(findings, number, mri) for number in numbers]
    # Without anatomy or a region, the map already shows all that there is.
    if space.has_views(findings) and any(
        source.region is not None for source in findings.result.sources
    ):
        return [space.outlines(findings, number) for number in numbers]
    return []


def _mri() -> Volume:
    from repro.common.files.template import template_t1  # imports MNE-Python

    return template_t1()


def _electrodes(findings: Findings) -> list[Tile]:
    cap = findings.lead.cap
    if cap is None:
        return []
    from repro.common.files.template import template_scalp

    return scalp.electrode_fit(cap.positions, cap.moved, template_scalp())
