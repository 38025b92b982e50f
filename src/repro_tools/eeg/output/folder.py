"""All the files of one estimate."""

import re
from dataclasses import replace
from pathlib import Path

from repro.common.files.atomic import staging, write_text
from repro.common.files.overwrite import refuse_overwrite
from repro.common.files.quiet import quietly
from repro.inverse.result import Estimate
from repro_tools.eeg.output.estimate_files import (
    PEOPLE_HEADER,
    write_hdf5,
    write_json,
    write_people,
)
from repro_tools.eeg.output.fitted_field import Findings, gather
from repro_tools.eeg.output.page import render
from repro_tools.eeg.output.plots.panels import draw_panels
from repro_tools.eeg.output.plots.sheet import save_sheet

_ALWAYS_WRITTEN = ("estimate.json", "estimate.h5", "estimate.png", "estimate.html")
_SOMETIMES_WRITTEN = re.compile(
    r"estimate(\.dip|\.nii\.gz|-(lh|rh|(\d+-|volume-)?vl)\.stc|(-volume)?-src\.fif)"
)


def save(result: Estimate, out: Path, force: bool) -> list[Path]:
    """Do the work of `Estimate.save`."""
    return write_folder(out, result, force)[0]


def check_folder(out: Path, force: bool) -> None:
    """Refuse to replace an earlier estimate, unless forced."""
    refuse_overwrite([*(out / name for name in _ALWAYS_WRITTEN), *_optional_files(out)], force)


def write_folder(out: Path, result: Estimate, force: bool) -> tuple[list[Path], Findings]:
    """Write the files, which appear only once all are whole. Return them, and what they show."""
    check_folder(out, force)
    if "people" in result.info:
        refuse_overwrite([out / "people.csv"], force)
    result = replace(result, info=result.info | {"notes": [*result.info["notes"]]})  # these grow
    findings = gather(result)
    lead, settings = findings.lead, findings.origin.settings
    with staging(out) as scratch:
        if findings.origin.problem.inputs.recording.from_mne or lead.spaces or lead.is_template:
            from repro_tools.eeg.output.mne_objects import write_for_mne

            with quietly():
                result.info["notes"] += write_for_mne(scratch, result)
        if "people" in result.info:
            write_people(scratch / "people.csv", result, lead)
        write_json(scratch / "estimate.json", result, lead, settings)
        write_hdf5(scratch / "estimate.h5", result, lead, settings)
        if result.positions is not None and result.positions.shape[1] == 3:
            _write_volume(scratch / "estimate.nii.gz", findings)
        panels = draw_panels(findings)
        save_sheet(scratch / "estimate.png", findings, panels)
        write_text(scratch / "estimate.html", render(findings, panels))
        written = [out / path.name for path in sorted(scratch.iterdir())]
    for path in set(_optional_files(out)) - set(written):  # it would pass for part of this one
        path.unlink()
    return written, findings


def _optional_files(out: Path) -> list[Path]:
    files = [path for path in out.glob("estimate*") if _SOMETIMES_WRITTEN.fullmatch(path.name)]
    people = out / "people.csv"  # a name that a table of the user's may have too
    if people.is_file() and (out / "estimate.json").exists():
        with people.open("rb") as file:
            header = file.readline(1000).rstrip()
        if header.startswith(PEOPLE_HEADER.encode()) and header.endswith(b",stands_out"):
            files.append(people)
    return files


def _write_volume(path: Path, findings: Findings) -> None:
    from repro_tools.eeg.output.nifti import write_map

    result = findings.result
    assert result.positions is not None
    # A method that weighs no source sets has no probabilities but a 1 at each dipole.
    name = "probability" if result.method in ("uge", "uge-bayes") else "score"
    values = result.score if name == "score" else result.probability
    write_map(path, values, result.positions, findings.spacing, str(result.frame), name)
