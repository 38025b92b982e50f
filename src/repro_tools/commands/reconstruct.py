"""`repro reconstruct`: an image method on the user's own Fourier samples."""

import math
import sys
from pathlib import Path
from typing import Any

import click

OUTPUTS = ("reconstruction.npy", "reconstruction.h5", "reconstruction.png")
# A residual this many times the noise means that the model does not describe the data.
POOR_FIT = 2.0
_HINTS = {
    "uge": ", or --set non_negative=false",
    "ec": " and the palette",
    "uge-mean": " and that no pixel is negative, or raise data_weight or window_size",
    "ec-mean": " and the palette, or raise data_weight or window_size",
    "ec-mean-shrink": " and the palette, or raise data_weight",
    "uge-shrink": " and that no pixel is negative, or raise iterations",
    "ec-shrink": " and the palette, or raise iterations",
    "uge-printed": ", and that a window can hold all that is not black",
    "ec-printed": " and the palette, and that a window can hold all that is not black",
}

_PATH = click.Path(path_type=Path)
_LAYOUT = click.Choice(["centred", "unshifted"], case_sensitive=False)


def _level(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and 0 <= value < 1e100):
        raise click.BadParameter(f"{value} is negative or out of range")
    return value


def _british(word: str) -> str:
    return word.replace("centered", "centred").replace("center", "centre")


@click.command("reconstruct", context_settings={"token_normalize_func": _british})
@click.option(
    "--samples",
    "samples_path",
    type=_PATH,
    required=True,
    help="Complex grid, or vector with one sample per mask point (.npy, .npz, .mat).",
)
@click.option(
    "--mask",
    "mask_path",
    type=_PATH,
    help="2-D array, non-zero where sampled. Default: the one in the samples' file.",
)
@click.option(
    "--method",
    metavar="NAME",
    default="tv",
    show_default=True,
    help="stvsb, tv, uge or ec; a reading of the paper: uge-mean, ec-mean, ec-mean-shrink, "
    "uge-shrink, ec-shrink, uge-printed or ec-printed; or your own module:function.",
)
@click.option("--out", type=_PATH, required=True, help="Folder for the results.")
@click.option(
    "--noise-std",
    type=float,
    callback=_level,
    help="RMS of one complex sample's noise, in the samples' units.",
)
@click.option(
    "--noise-percent",
    type=float,
    callback=_level,
    help="Noise per pixel, in percent of the image's RMS.",
)
@click.option(
    "--correlation-length",
    type=float,
    callback=_level,
    default=0.0,
    help="Of the noise, in pixels. Default: independent pixels.",
)
@click.option(
    "--palette", help="For the ec methods: the grey levels up to a factor, as in 0,1,2,10."
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="An option of the method, such as iterations=300.",
)
@click.option("--layout", type=_LAYOUT, help="Where zero frequency lies. Default: inferred.")
@click.option("--mask-layout", type=_LAYOUT, help="The mask's layout, if it differs.")
@click.option(
    "--norm",
    type=click.Choice(["ortho", "backward", "forward"]),
    default="ortho",
    show_default=True,
    help="The FFT's scale. Plain fft2 in NumPy or MATLAB is backward.",
)
@click.option(
    "--origin",
    type=click.Choice(["corner", "centre"]),
    default="corner",
    show_default=True,
    help="centre if the samples are of ifftshift(image), as in MRI.",
)
@click.option(
    "--order",
    type=click.Choice(["rows", "columns"]),
    help="How a vector fills the mask. Default: columns for .mat, else rows.",
)
@click.option("--samples-name", help="The samples' variable, in a file with several.")
@click.option("--mask-name", help="The mask's variable, in a file with several.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, help="For the windows.")
@click.option("--force", is_flag=True, help="Replace earlier results.")
def command(
    method: str, out: Path, noise_std: float | None, noise_percent: float | None,
    correlation_length: float, palette: str | None, settings: tuple[str, ...], origin: str,
    seed: int, force: bool, **reading: Any,
) -> None:  # fmt: skip
    """Reconstruct a real image from your own Fourier samples."""
    from repro.common.files.overwrite import refuse_overwrite
    from repro.inverse.image.methods import METHODS, load
    from repro.inverse.own import checked_name

    method = checked_name(method if ":" in method else method.lower(), METHODS)
    if noise_std is not None and noise_percent is not None:
        raise click.UsageError("give --noise-std or --noise-percent, not both")
    if noise_std is None and noise_percent is None and method != "stvsb":
        raise click.UsageError(f"{method} needs --noise-std or --noise-percent (0 for exact data)")
    chosen = _parse_settings(method, settings, palette)
    refuse_overwrite([out / name for name in OUTPUTS], force)

    import numpy as np

    from repro.forward.fourier import sample
    from repro.seeds import stream
    from repro_tools.image.fourier_data import read_fourier_data
    from repro_tools.image.reconstruct import build_problem, method_options, std_from_percent

    data = read_fourier_data(**reading)
    options = method_options(method, chosen, data.mask.shape)
    std = std_from_percent(data, noise_percent) if noise_percent else data.scale * (noise_std or 0)
    notes = list(data.notes)
    problem = build_problem(data, std, correlation_length, notes)
    for note in notes:
        click.echo(note, err=True)

    estimates = load(method)(problem, stream(seed, "reconstruct"), **options)
    steps = options.get("windows", options.get("iterations", 1))
    with click.progressbar(
        estimates, steps, file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        for estimate in bar:
            image = estimate

    residual = np.linalg.norm(sample(image, data.mask) - data.samples)
    signal = np.linalg.norm(data.samples)
    noise = np.sqrt(problem.noise_spectrum[data.mask].sum())
    config = {
        "method": method, "options": options, "noise_std_per_pixel": std,
        "correlation_length": correlation_length, "origin": origin, "notes": notes, **reading,
    }  # fmt: skip
    _write(out, problem, image, config, seed)
    rows, cols = image.shape
    click.echo(f"{method}: {rows} x {cols} pixels from {data.mask.sum():,} samples")
    click.echo(f"grey from {image.min():.4g} to {image.max():.4g} with --norm {reading['norm']}")
    click.echo(f"residual {residual / signal:.2%} of the samples' norm, noise {noise / signal:.2%}")
    if residual > max(POOR_FIT * noise, 0.02 * signal):
        hint = _HINTS.get(method, "")
        click.echo(f"warning: the fit is poor: check the noise level{hint}", err=True)
    for name in OUTPUTS:
        click.echo(out / name)


def _parse_settings(method: str, settings: tuple[str, ...], palette: str | None) -> dict[str, Any]:
    chosen: dict[str, Any] = {} if palette is None else {"palette": palette}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals:
            raise click.UsageError(f"--set takes KEY=VALUE, not '{setting}'")
        chosen[key.strip()] = value.strip()
    if (method.partition("-")[0] == "ec") != ("palette" in chosen):
        raise click.UsageError(
            "--method ec needs --palette, as does each ec-..., and no other method takes one"
        )
    if "palette" in chosen:
        chosen["palette"] = [level.strip() for level in chosen["palette"].strip("[]").split(",")]
    return chosen


def _write(out: Path, problem: Any, image: Any, config: dict[str, Any], seed: int) -> None:
    import numpy as np

    from repro.common import style
    from repro.common.files import hdf5
    from repro.common.files.atomic import staging
    from repro.inverse.image.likelihood import Likelihood
    from repro_tools.image import plot

    likelihood = Likelihood(problem)
    zero_filled = likelihood.restore(likelihood.zero_filled())
    if config["origin"] == "centre":
        image, zero_filled = np.fft.fftshift(image), np.fft.fftshift(zero_filled)
    figure = plot.draw(problem.mask, zero_filled, image, config["method"])
    with staging(out) as scratch:
        npy, h5, png = (scratch / name for name in OUTPUTS)
        np.save(npy, image)
        hdf5.save(h5, {"image": image, "mask": problem.mask}, config=config, seed=seed)
        style.save(figure, png, pdf=False)
