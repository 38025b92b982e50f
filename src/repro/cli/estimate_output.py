"""What `repro estimate` writes to its output folder, and what it prints."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from repro.cli.output import refuse_overwrite

if TYPE_CHECKING:
    from repro.api.describing import Outcome

_ALWAYS_WRITTEN = ("estimate.json", "estimate.h5", "estimate.png")
_FOR_MNE = re.compile(r"estimate(\.dip|-(lh|rh|(\d+-)?vl)\.stc)")


def check_folder(out: Path, force: bool) -> None:
    """Refuse to replace an earlier estimate, unless forced."""
    refuse_overwrite([*(out / name for name in _ALWAYS_WRITTEN), *_optional_files(out)], force)


def deliver(out: Path, outcome: "Outcome", settings: dict[str, Any]) -> None:
    """Write the files, and print the summary and the warnings."""
    from repro.api.summary import summary

    written = _write(out, outcome, settings)
    for path in set(_optional_files(out)) - set(written):  # it would pass for part of this one
        path.unlink()
    lines = summary(outcome.estimate, outcome.problem.lead.is_si)
    click.echo("\n".join(lines))
    click.echo(f"wrote {', '.join(path.name for path in written)} in {out}")
    for text in outcome.estimate.info["warnings"]:
        if text not in lines:
            click.echo(f"warning: {text}", err=True)


def _optional_files(out: Path) -> list[Path]:
    return [path for path in out.glob("estimate*") if _FOR_MNE.fullmatch(path.name)]


def _write(out: Path, outcome: "Outcome", settings: dict[str, Any]) -> list[Path]:
    from repro.figures import style
    from repro.figures.estimate import draw_estimate
    from repro.io.atomic import staging
    from repro.io.stored.estimate_files import write_hdf5, write_json

    result, lead = outcome.estimate, outcome.problem.lead
    with staging(out) as scratch:
        write_json(scratch / "estimate.json", result, lead, settings)
        write_hdf5(scratch / "estimate.h5", result, lead, settings)
        style.save(draw_estimate(result, lead), scratch / "estimate.png", pdf=False)
        if outcome.problem.inputs.recording.from_mne or lead.spaces:
            from repro.io.tools.mne_python import export

            export.write_source_estimate(scratch / "estimate", result, lead)
            if export.has_dipoles(lead):
                export.write_dipoles(scratch / "estimate.dip", result, lead)
        return [out / path.name for path in sorted(scratch.iterdir())]
