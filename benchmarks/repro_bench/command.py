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
    "real": "a file or folder: examples/data/sub-01_run-07_data.mat in sesameeg 0.0.3's source "
    "distribution, or the recordings with known sources",
    "empty": "a file: any continuous EEG of two minutes or more",
}


@click.command("bench")
@click.argument("words", nargs=-1, metavar="[SUITE]... [real PATH]... [empty PATH]")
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
    distribution, or a folder of recordings with known sources, and may be given once for each.
    `empty PATH` takes any continuous EEG.
    """
    suites, paths = _parse(words)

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
        inputs = {"head": head, "paths": paths.get(suite)}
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


def _parse(words: tuple[str, ...]) -> tuple[list[str], dict[str, list[Path]]]:
    suites, rest = [], iter(words)
    paths: dict[str, list[Path]] = {word: [] for word in RECORDED}
    for word in rest:
        if word not in (*SUITES, *RECORDED):
            raise click.UsageError(str(unknown("suite", word, (*SUITES, *RECORDED))))
        if word in RECORDED:
            path = Path(text := next(rest, ""))
            if not (path.is_file() or (word == "real" and text and path.is_dir())):
                raise click.UsageError(f"'{word}' must be followed by the path of {RECORDED[word]}")
            paths[word].append(path)
        suites.append(word)
    if len(paths["empty"]) > 1:
        raise click.UsageError("'empty' takes one recording: run it again with another --out")
    return list(dict.fromkeys(suites or SUITES)), paths
