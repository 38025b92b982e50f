"""What `repro estimate` writes to its output folder, and what it prints."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from repro.common.files.overwrite import refuse_overwrite

if TYPE_CHECKING:
    from repro_tools.eeg.steps.describe import Outcome

_ALWAYS_WRITTEN = ("estimate.json", "estimate.h5", "estimate.png", "estimate.html")
_SOMETIMES_WRITTEN = re.compile(r"estimate(\.dip|\.nii\.gz|-(lh|rh|(\d+-)?vl)\.stc)")


def check_folder(out: Path, force: bool) -> None:
    """Refuse to replace an earlier estimate, unless forced."""
    refuse_overwrite([*(out / name for name in _ALWAYS_WRITTEN), *_optional_files(out)], force)


def deliver(out: Path, outcome: "Outcome", settings: dict[str, Any]) -> None:
    """Write the files, and print the summary and the warnings."""
    from repro_tools.eeg.output.fitted_field import gather
    from repro_tools.eeg.output.folder import write_folder
    from repro_tools.eeg.output.sentences import printable
    from repro_tools.eeg.output.terminal import summary

    findings = gather(outcome)
    lead, recording = findings.lead, outcome.problem.inputs.recording
    for_mne = recording.from_mne or bool(lead.spaces) or lead.is_template
    written = write_folder(out, findings, settings, for_mne)
    for path in set(_optional_files(out)) - set(written):  # it would pass for part of this one
        path.unlink()
    lines = summary(findings)
    click.echo("\n".join(lines))
    click.echo(f"wrote {', '.join(path.name for path in written)} in {out}")
    for text in outcome.estimate.info["warnings"]:
        if printable(text) not in lines:
            click.echo(f"warning: {printable(text)}", err=True)


def _optional_files(out: Path) -> list[Path]:
    return [path for path in out.glob("estimate*") if _SOMETIMES_WRITTEN.fullmatch(path.name)]
