"""All the files of one estimate."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from repro.api.findings import Findings
from repro.figures.estimate.panels import draw_panels
from repro.figures.estimate.sheet import save_sheet
from repro.io.atomic import staging, write_text
from repro.io.quiet import quietly
from repro.io.stored.estimate_files import write_hdf5, write_json
from repro.report.estimate import render


def write_folder(
    out: Path, findings: Findings, settings: Mapping[str, Any], for_mne: bool
) -> list[Path]:
    """Write the files, which appear only once all are whole, and return their paths."""
    result, lead = findings.result, findings.lead
    with staging(out) as scratch:
        if for_mne:
            _write_for_mne(scratch, findings)
        write_json(scratch / "estimate.json", result, lead, settings)
        write_hdf5(scratch / "estimate.h5", result, lead, settings)
        _write_volume(scratch / "estimate.nii.gz", findings)
        panels = draw_panels(findings)
        save_sheet(scratch / "estimate.png", findings, panels)
        write_text(scratch / "estimate.html", render(findings, panels, settings))
        return [out / path.name for path in sorted(scratch.iterdir())]


def _write_volume(path: Path, findings: Findings) -> None:
    result = findings.result
    if result.positions is None or result.positions.shape[1] != 3:
        return
    from repro.io.tools.nifti import write_map

    # A linear method has no probabilities but a 1 at each dipole.
    name = "score" if "prior_variance" in result.info else "probability"
    values = result.score if name == "score" else result.probability
    write_map(path, values, result.positions, findings.spacing, str(result.frame), name)


def _write_for_mne(folder: Path, findings: Findings) -> None:
    from repro.io.tools.mne_python import export

    result, lead, n_times = findings.result, findings.lead, len(findings.window)
    with quietly():
        export.write_source_estimate(folder / "estimate", result, lead, n_times)
        if result.sources and export.has_dipoles(lead):  # MNE-Python opens no empty .dip
            export.write_dipoles(folder / "estimate.dip", result, lead, n_times)
    if not export.fits_every_sample(result, n_times):
        result.info["notes"].append("the window is too long for .stc, which holds its norm only")
