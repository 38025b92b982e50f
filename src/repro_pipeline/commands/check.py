"""`repro check`."""

from pathlib import Path

import click


@click.command("check")
@click.argument("experiments", nargs=-1)
@click.option(
    "--results",
    type=click.Path(path_type=Path),
    default="results",
    show_default=True,
    help="A build's folder.",
)
@click.option(
    "--preset",
    type=click.Choice(["quick", "full"]),
    help="Baselines to use.  [default: the build's own]",
)
@click.option(
    "--baselines",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder of baselines, in place of the packaged one.",
)
@click.option("--update", is_flag=True, help="Rewrite the baselines, and show what changes.")
def command(
    experiments: tuple[str, ...],
    results: Path,
    preset: str | None,
    baselines: Path | None,
    update: bool,
) -> None:
    """Compare the metrics of EXPERIMENTS (default: those run) with their baselines."""
    from repro.errors import InputError
    from repro_pipeline.experiments.metrics_table import read_metrics
    from repro_pipeline.files import CONFIG
    from repro_pipeline.runner import regression

    if not (results / "metrics.csv").exists():
        raise InputError(f"{results} holds no metrics.csv: start with `repro run all`")
    metrics = read_metrics(results / "metrics.csv")
    file = (baselines or CONFIG / "baselines") / f"{preset or regression.preset_of(results)}.csv"
    expected = read_metrics(file) if file.exists() or not update else {}
    names = regression.scope(results, experiments, metrics, expected)
    metrics, mine = regression.only(metrics, names), regression.only(expected, names)
    absent = {} if update else regression.left_out(results, mine)
    metrics, mine = regression.comparable(metrics, absent), regression.comparable(mine, absent)
    for name, methods in absent.items():
        click.echo(f"{name} was built without {', '.join(methods)}, so its rates are not compared.")
    moves = regression.compare(metrics, mine, regression.read_tolerances(baselines))
    for move in moves:
        click.echo(move)
    if update:
        regression.update(file, expected, metrics, names)
        click.echo(f"Wrote {len(metrics)} baselines to {file}; {len(moves)} were new or had moved.")
    else:
        click.echo(
            f"{len(moves)} of {len(mine | metrics)} metrics differ from {file.name}, "
            f"in {', '.join(names)}."
        )
        raise SystemExit(1 if moves else 0)
