"""All the files of one estimate."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from repro.common.files.atomic import staging, write_text
from repro.common.files.quiet import quietly
from repro_tools.eeg.output.estimate_files import write_hdf5, write_json
from repro_tools.eeg.output.fitted_field import Findings
from repro_tools.eeg.output.page import render
from repro_tools.eeg.output.plots.panels import draw_panels
from repro_tools.eeg.output.plots.sheet import save_sheet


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
    from repro_tools.eeg.output.nifti import write_map

    # A linear method has no probabilities but a 1 at each dipole.
    name = "score" if "prior_variance" in result.info else "probability"
    values = result.score if name == "score" else result.probability
    write_map(path, values, result.positions, findings.spacing, str(result.frame), name)


def _write_for_mne(folder: Path, findings: Findings) -> None:
    from repro_tools.eeg.output import head_frame, mne_files

    result, lead, n_times = findings.result, findings.lead, len(findings.window)
    with quietly():
        mne_files.write_source_estimate(folder / "estimate", result, lead, n_times)
        if result.sources and mne_files.has_dipoles(lead):  # MNE-Python opens no empty .dip
            transform, how = head_frame.to_head(findings.problem)
            if transform is None:
                result.info["notes"].append("no .dip: nothing gives MNE-Python's head coordinates")
            else:
                dipoles = mne_files.dipoles(result, lead, n_times, transform)
                dipoles.save(folder / "estimate.dip", verbose="error")
            if how:
                result.info["notes"].append(f"the .dip has MNE-Python's head coordinates {how}")
    if not mne_files.fits_every_sample(result, n_times):
        result.info["notes"].append("the window is too long for .stc, which holds its norm only")
