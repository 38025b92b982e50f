"""`repro estimate`: the source estimators on a user's lead field and data."""

import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from repro.cli.output import refuse_overwrite

if TYPE_CHECKING:
    from repro.inverse.result import Estimate
    from repro.io.records import LeadField

_FILE: dict[str, Any] = {"type": click.Path(path_type=Path), "metavar": "FILE"}
_ALWAYS_WRITTEN = ("estimate.json", "estimate.h5", "estimate.png")
_FOR_MNE = re.compile(r"estimate(\.dip|-(lh|rh|(\d+-)?vl)\.stc)")
_NOISE_OPTIONS = ("noise_std", "noise_cov", "noise_percent")


def _count(_context: click.Context, _parameter: click.Parameter, text: str) -> int | str:
    if text.lower() == "auto":
        return "auto"
    if not text.isdecimal() or int(text) < 1:
        raise click.BadParameter(f"'{text}' is neither a whole number from 1 nor 'auto'")
    return int(text)


def _names(_context: click.Context, _parameter: click.Parameter, texts: tuple[str]) -> list[str]:
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]


@click.command("estimate")
@click.option("--leadfield", required=True, **_FILE, help=".h5, .npz, .npy, .mat or -fwd.fif.")
@click.option("--data", required=True, **_FILE, help="-ave.fif, .npy, .npz, .mat, .csv or .tsv.")
@click.option("--out", required=True, type=_FILE["type"], metavar="DIR", help="Output folder.")
@click.option(
    "--method",
    default="uge",
    type=str.lower,
    metavar="NAME",
    help="uge (default), uge-bayes, mne, sloreta or sloreta-block.",
)
@click.option(
    "--sources",
    "n_sources",
    default="1",
    callback=_count,
    metavar="N",
    help="Number of sources (default 1), or 'auto' with uge-bayes.",
)
@click.option("--noise-std", type=float, help="The noise's standard deviation, in the data's unit.")
@click.option("--noise-cov", **_FILE, help="One trial's noise covariance.")
@click.option("--noise-percent", type=float, help="Noise as a percentage of the data's RMS.")
@click.option("--averages", "n_averages", type=float, help="Trials averaged (default: as stored).")
@click.option("--time", type=float, help="One sample, in s; a number from 0 if there are no times.")
@click.option("--window", type=(float, float), metavar="START END", help="Default: all samples.")
@click.option("--baseline", type=(float, float), metavar="START END", help="Subtract this mean.")
@click.option("--condition", metavar="NAME", help="Which average: a name, or a number from 0.")
@click.option(
    "--reference",
    type=click.Choice(["average", "none"], case_sensitive=False),
    default="average",
    help="Default: average. Never applied to MEG.",
)
@click.option(
    "--unit",
    type=click.Choice(["V", "mV", "uV"]),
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
def command(out: Path, force: bool, **options: Any) -> None:
    """Estimate sources from your own lead field and data.

    Give the noise with exactly one of --noise-std, --noise-cov and --noise-percent.
    """
    if sum(options[name] is not None for name in _NOISE_OPTIONS) != 1:
        raise click.UsageError("give exactly one of --noise-std, --noise-cov and --noise-percent")
    earlier = [path for path in out.glob("estimate*") if _FOR_MNE.fullmatch(path.name)]
    refuse_overwrite([*(out / name for name in _ALWAYS_WRITTEN), *earlier], force)

    from repro.api.summary import summary

    result, lead, for_mne = _run(**options)
    written = _write(out, result, lead, options, for_mne)
    for path in set(earlier) - set(written):  # it would pass for a part of the new estimate
        path.unlink()
    click.echo("\n".join(summary(result, lead.is_si)))
    click.echo(f"wrote {', '.join(path.name for path in written)} in {out}")
    if not result.info.get("converged", True):
        click.echo("warning: the sampler has not converged: compare other seeds", err=True)


def _run(
    leadfield: Path, data: Path, condition: str | None, **options: Any
) -> tuple["Estimate", "LeadField", bool]:
    from repro.api.estimate import estimate
    from repro.io.gain_layout import Layout
    from repro.io.lead_fields import load_lead_field
    from repro.io.recordings import load_recording

    recording = load_recording(data, condition)
    said = {name: options.pop(name) for name in ("n_components", "columns", "positions", "fixed")}
    layout = Layout(**said, data_shape=recording.values.shape)
    lead = load_lead_field(leadfield, layout, options.pop("channels"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the summary says the same
        result = estimate(lead, recording, **options)
    return result, lead, recording.from_mne or bool(lead.spaces)


def _write(
    out: Path, result: "Estimate", lead: "LeadField", settings: dict[str, Any], for_mne: bool
) -> list[Path]:
    from repro.figures import style
    from repro.figures.estimate import draw_estimate
    from repro.io.atomic import staging
    from repro.io.stored.estimate_files import write_hdf5, write_json

    with staging(out) as scratch:
        write_json(scratch / "estimate.json", result, lead, settings)
        write_hdf5(scratch / "estimate.h5", result, lead, settings)
        style.save(draw_estimate(result, lead), scratch / "estimate.png", pdf=False)
        if for_mne:
            from repro.io.tools.mne_python import export as mne_export

            mne_export.write_source_estimate(scratch / "estimate", result, lead)
            if mne_export.has_dipoles(lead):
                mne_export.write_dipoles(scratch / "estimate.dip", result, lead)
        return [out / path.name for path in sorted(scratch.iterdir())]
