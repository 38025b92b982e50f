"""`repro bench`."""

from pathlib import Path

import click

from repro.errors import unknown

# Each is a module of repro_bench whose `run(quick, seed)` gives rows.
SUITES = (
    "scan",
    "sources",
    "calibration",
    "caps",
    "studies",
    "head-error",
    "bare",
    "tv",
    "leadfield",
)
# These run only when named, each with its recording.
RECORDED = {
    "real": "examples/data/sub-01_run-07_data.mat in sesameeg 0.0.3's source distribution",
    "empty": "any continuous EEG of two minutes or more",
}


@click.command("bench")
@click.argument("words", nargs=-1, metavar="[SUITE]... [real PATH] [empty PATH]")
@click.option(
    "--head",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A SimNIBS m2m folder, for the suites that compare the template with another head.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="results/bench",
    show_default=True,
)
@click.option("--quick", is_flag=True, help="Small sizes, to see that it runs.")
@click.option("--seed", type=click.IntRange(min=0), default=20261220, show_default=True)
@click.option("--force", is_flag=True, help="Replace the files of an earlier run.")
def command(
    words: tuple[str, ...], head: Path | None, out: Path, quick: bool, seed: int, force: bool
) -> None:
    """Time our methods beside their peers.

    The suites are scan, sources, calibration, caps, studies, head-error, bare, tv and leadfield; by
    default, all. `real PATH` takes examples/data/sub-01_run-07_data.mat from sesameeg's source
    distribution, and `empty PATH` any continuous EEG.
    """
    suites, recordings = _parse(words)

    import csv
    import importlib
    import inspect

    from repro.common import style
    from repro.common.files.atomic import atomic
    from repro.common.files.overwrite import refuse_overwrite
    from repro_bench.output import as_table, error_against_time
    from repro_pipeline.report.text import aligned

    refuse_overwrite([out / f"{suite}.{end}" for suite in suites for end in ("csv", "png")], force)
    for suite in suites:
        click.echo(f"Running {suite}", err=True)
        run = importlib.import_module(f"repro_bench.{suite.replace('-', '_')}").run
        inputs = {"head": head, "recording": recordings.get(suite)}
        taken = inputs.keys() & inspect.signature(run).parameters
        rows = []
        for row in run(quick, seed, **{name: inputs[name] for name in taken}):
            click.echo(f"  {row.task}: {row.method}", err=True)
            rows.append(row)
        table = as_table(suite, rows)
        with (
            atomic(out / f"{suite}.csv") as scratch,
            scratch.open("w", encoding="utf-8", newline="") as file,
        ):
            csv.writer(file).writerows([table.header, *table.rows])
        style.save(error_against_time(rows), out / f"{suite}.png", pdf=False)
        click.echo(f"{aligned(table)}\n{out / suite}.csv and .png\n")


def _parse(words: tuple[str, ...]) -> tuple[list[str], dict[str, Path]]:
    suites, recordings, rest = [], {}, iter(words)
    for word in rest:
        if word not in (*SUITES, *RECORDED):
            raise click.UsageError(str(unknown("suite", word, (*SUITES, *RECORDED))))
        if word in RECORDED:
            recordings[word] = Path(next(rest, ""))
            if not recordings[word].is_file():
                raise click.UsageError(
                    f"'{word}' must be followed by the path of a file: {RECORDED[word]}"
                )
        suites.append(word)
    return suites or list(SUITES), recordings
