"""`repro estimate`: the source estimators on a user's lead field and data."""

import os
from pathlib import Path
from typing import Any

import click

_FILE: dict[str, Any] = {"type": click.Path(path_type=Path), "metavar": "FILE"}
_SPAN: dict[str, Any] = {"type": (float, float), "metavar": "START END"}
_NOISE_OPTIONS = ("noise_std", "noise_cov", "noise_percent")


def _count(
    _context: click.Context, _parameter: click.Parameter, text: str | None
) -> int | str | None:
    if text is None:
        return None
    if text.lower() == "auto":
        return "auto"
    if not text.isdecimal() or int(text) < 1:
        raise click.BadParameter(f"'{text}' is neither a whole number from 1 nor 'auto'")
    return int(text)


def _names(_context: click.Context, _parameter: click.Parameter, texts: tuple[str]) -> list[str]:
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]


def _method(text: str) -> str:
    return text if ":" in text else text.lower()


# Extra arguments are the files that a shell makes of a pattern.
@click.command("estimate", context_settings={"allow_extra_args": True})
@click.option(
    "--data",
    required=True,
    multiple=True,
    **_FILE,
    help=".set, .edf, .bdf, .vhdr, .fif, .erp, .avr, .mul, .mat, .npy, .npz or a table. For "
    "several people, repeat it, or give a pattern or a BIDS folder.",
)
@click.option(
    "--leadfield",
    default="template",
    metavar="FILE",
    help=".h5, .npz, .npy, .mat or -fwd.fif. Default: 'template', the template head.",
)
@click.option("--out", required=True, type=_FILE["type"], metavar="DIR", help="Output folder.")
@click.option(
    "--method",
    type=_method,
    metavar="NAME",
    help="uge (default), uge-bayes (default on the template), mne, sloreta, sloreta-block, or "
    "your own module:function.",
)
@click.option(
    "--sources",
    "n_sources",
    callback=_count,
    metavar="N",
    help="Number of sources (default 1), or 'auto' with uge-bayes (default on the template).",
)
@click.option("--max-sources", type=int, metavar="N", help="The most sources that 'auto' weighs.")
@click.option("--mirrored", is_flag=True, help="Fit a pair of sources mirrored about the midline.")
@click.option(
    "--head-error",
    type=click.Choice(["none", "individual", "template"], case_sensitive=False),
    help="How wrong uge-bayes takes the head to be (default: as the lead field suggests).",
)
@click.option(
    "--electrodes", metavar="FILE|NAME", help="For the template: a file, or an MNE montage's name."
)
@click.option("--noise-std", type=float, help="The noise's standard deviation, in the data's unit.")
@click.option("--noise-cov", **_FILE, help="One trial's noise covariance.")
@click.option("--noise-percent", type=float, help="Noise as a percentage of the data's RMS.")
@click.option("--averages", "n_averages", type=float, help="Trials averaged (default: as stored).")
@click.option("--time", type=float, help="One sample, in s; a number from 0 if there are no times.")
@click.option("--window", **_SPAN, help="Default: all samples.")
@click.option("--baseline", **_SPAN, help="Subtract this mean.")
@click.option("--epoch", **_SPAN, help="Cut continuous data so around each event, in s.")
@click.option(
    "--condition",
    metavar="NAME",
    help="An event, trial type or average: a name, tag or number; commas pool.",
)
@click.option("--minus", metavar="NAME", help="Another condition, which is subtracted.")
@click.option(
    "--reference",
    type=click.Choice(["average", "none"], case_sensitive=False),
    default="average",
    help="Default: average. Never applied to MEG.",
)
@click.option(
    "--unit",
    type=click.Choice(["V", "mV", "uV", "nV"]),
    help="The unit of EEG data and their noise (default: as stored, or V).",
)
@click.option("--exclude", multiple=True, callback=_names, metavar="A,B", help="Bad channels.")
@click.option("--channels", **_FILE, help="Names for the lead field's rows.")
@click.option("--positions", **_FILE, help="x,y,z in mm for the lead field's positions.")
@click.option("--components", "n_components", type=int, help="Columns per position in a matrix.")
@click.option(
    "--columns",
    type=click.Choice(["interleaved", "blocked"], case_sensitive=False),
    help="A matrix's column order: x1 y1 z1 x2 ..., or x1 x2 ... y1 y2 ...",
)
@click.option("--fixed", is_flag=True, help="Fix the orientations to the surface normals.")
@click.option(
    "--prior-variance", type=float, help="The linear methods' prior (default: from data)."
)
@click.option("--lambda2", type=float, help="The same as MNE-Python's regularisation, e.g. 0.111.")
@click.option("--seed", type=int, default=0, help="For searches that sample (default 0).")
@click.option("--force", is_flag=True, help="Replace an earlier estimate in the output folder.")
def command(leadfield: str, data: tuple[Path, ...], out: Path, force: bool, **given: Any) -> None:
    """Estimate sources from a recording or a study, on your own lead field or the template head.

    The noise is taken from the baseline, or from how people differ, unless --noise-std,
    --noise-cov or --noise-percent gives it.
    """
    if sum(given[name] is not None for name in _NOISE_OPTIONS) > 1:
        raise click.UsageError(
            "give exactly one of --noise-std, --noise-cov and --noise-percent, or none"
        )
    extra = click.get_current_context().args
    if strays := [word for word in extra if not os.path.lexists(word)]:
        raise click.UsageError(f"Got unexpected extra argument ({' '.join(strays)})")
    files = [*data, *map(Path, extra)]

    from repro_tools.eeg.estimate import run
    from repro_tools.eeg.options import choose
    from repro_tools.eeg.output.folder import check_folder, write_folder
    from repro_tools.eeg.output.sentences import printable
    from repro_tools.eeg.output.terminal import summary

    check_folder(out, force)
    result = run(leadfield, files if files[1:] else files[0], choose(leadfield, **given)).estimate
    written, findings = write_folder(out, result, force)
    lines = summary(findings)
    click.echo("\n".join(lines))
    click.echo(f"wrote {', '.join(path.name for path in written)} in {out}")
    for text in result.info["warnings"]:
        if printable(text) not in lines:
            click.echo(f"warning: {printable(text)}", err=True)
