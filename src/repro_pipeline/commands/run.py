"""`repro run`."""

import json
import os
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from repro_pipeline.runner.selection import Selection


@click.command("run")
@click.argument("experiments", nargs=-1, required=True)
@click.option("--cores", type=click.IntRange(min=1), help="Cores to use.  [default: all]")
@click.option("--quick", is_flag=True, help="Small sizes and few draws.")
@click.option(
    "--config",
    "config_path",
    type=click.Path(exists=True, path_type=Path),
    help="A YAML file, or a folder from `repro init`.",
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="KEY=VALUE",
    help="Change one value, such as exp2b.noise.percent=10.",
)
@click.option("--results", metavar="DIR", help="Where to build.  [default: results]")
@click.option("--head", metavar="PATH", help="A SimNIBS m2m folder, in place of the MRI template.")
@click.option("--profile", metavar="NAME|DIR", help="A Snakemake profile: slurm, or a folder.")
@click.option("--dry-run", is_flag=True, help="List the jobs that would run, and change nothing.")
def command(
    experiments: tuple[str, ...],
    cores: int | None,
    quick: bool,
    config_path: Path | None,
    settings: tuple[str, ...],
    results: str | None,
    head: str | None,
    profile: str | None,
    dry_run: bool,
) -> None:
    """Build the figures and metrics of EXPERIMENTS, or of `all`."""
    from repro.errors import InputError
    from repro_pipeline.runner import driver, folder, workers

    if not (dry_run or profile):
        workers.start()  # first, so that it warms up while the config is read
    place = folder.results_folder(results)
    selection = _select(experiments, quick, config_path, settings, head, place)
    if dry_run:
        jobs = driver.planned(place, selection)
        for rule, output in jobs:
            click.echo(f"{rule:21}{output}")
        click.echo(f"{len(jobs)} jobs would run.")
        if damaged := folder.doubtful(place, selection):
            click.echo(
                f"These have no valid receipt, and would be rebuilt too: {' '.join(damaged)}"
            )
        return
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:
        driver.build(
            place,
            selection,
            cores=cores or usable or 1,
            profile=profile,
            progress=partial(_show_progress, place),
        )
    except KeyboardInterrupt:
        raise InputError("interrupted: run the same command again to go on from here") from None
    _show_results(place, selection)


def _select(
    experiments: Sequence[str],
    quick: bool,
    config_path: Path | None,
    settings: Sequence[str],
    head: str | None,
    results: Path,
) -> "Selection":
    from repro.errors import InputError
    from repro_pipeline.config import resolve as config
    from repro_pipeline.runner.choose import CONDUCTORS, choose

    user = config.read_changes(config_path, quick=quick)
    names = [name.lower() for name in experiments]
    resolved = config.resolve(user, quick=quick, settings=settings, chosen=names)
    chosen = [resolved["experiments"][name] for name in config.select(resolved, names)]
    if head:
        if not (heads := [x for x in chosen if CONDUCTORS.get(x["kind"]) == "head"]):
            raise InputError("--head applies to exp3 and its like, but none was chosen")
        for values in heads:
            values["model"]["head"] = head
    judged = len(chosen) == len(resolved["experiments"])
    return choose(resolved, config.read_claims(config_path) if judged else [], names, results)


def _show_progress(results: Path, done: int, total: int, output: str) -> None:
    """A terminal gets one line that is written over; a log gets a line for each job."""
    if not total:
        click.echo("Nothing to do: every result is up to date.", err=True)
    elif not done:
        click.echo(f"Running {total} jobs in {results}", err=True)
    elif sys.stderr.isatty():
        line = f"[{done}/{total}] {output}"[: shutil.get_terminal_size().columns - 1]
        click.echo(f"{line}\x1b[K\r", err=True, nl=done == total)
    else:
        click.echo(f"[{done}/{total}] {output}", err=True)


def _show_results(results: Path, selection: "Selection") -> None:
    """End on the tally and the report; for a part of the paper, on its metrics and figures."""
    from repro_pipeline.experiments.metrics_table import read_metrics
    from repro_pipeline.report.text import aligned

    shown = results.relative_to(Path.cwd()) if results.is_relative_to(Path.cwd()) else results
    if "report.html" in (targets := selection.targets()):
        from repro_pipeline.report.verdicts import tally_table

        table = tally_table(json.loads((results / "claims.json").read_text(encoding="utf-8")))
        click.echo(f"\n{aligned(table)}\n\nFigures: {shown / 'figures'}")
        click.echo(f"Metrics: {shown / 'metrics.csv'}\nReport:  {shown / 'report.html'}")
        return
    from repro_pipeline.report.tables import headline_tables

    metrics = read_metrics(results / "metrics.csv")
    for name in selection.chosen:
        for table in headline_tables(name, selection.config["experiments"][name]["kind"], metrics):
            click.echo(f"\n{table.title}\n{aligned(table)}")
    click.echo()
    for output in targets:
        if not output.endswith(".pdf"):
            click.echo(shown / output)
