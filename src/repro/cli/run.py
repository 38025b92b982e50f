"""`repro run`."""

import os
from pathlib import Path

import click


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
    from repro.io.stored.metrics_table import read_metrics
    from repro.report.tables import headline_tables
    from repro.report.text import aligned
    from repro.workflow import config, driver
    from repro.workflow.plan import Plan, results_folder

    user, names = config.read_changes(config_path), [name.lower() for name in experiments]
    resolved = config.resolve(user, quick=quick, settings=settings, chosen=names)
    if head:
        heads = [
            name
            for name in config.select(resolved, names)
            if resolved["experiments"][name]["kind"] == "head"
        ]
        if not heads:
            raise InputError("--head applies to exp3 and its like, but none was chosen")
        for name in heads:
            resolved["experiments"][name]["model"]["head"] = head
    claims, folder = config.read_claims(config_path), results_folder(results)
    plan = Plan(resolved, claims, names)
    if dry_run:
        jobs, _ = driver.pending(folder, plan)
        for job in jobs:
            click.echo(f"{job.stage:9}{job.outputs[0]}")
        click.echo(f"{len(jobs)} of {len(plan.jobs)} jobs would run.")
        return
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    try:
        driver.build(
            folder,
            plan,
            claims,
            cores=cores or usable or 1,
            profile=profile,
            say=lambda line: click.echo(line, err=True),
        )
    except KeyboardInterrupt:
        raise InputError("interrupted: run the same command again to go on from here") from None

    metrics = read_metrics(folder / "metrics.csv")
    for name in plan.chosen:
        for table in headline_tables(name, resolved["experiments"][name]["kind"], metrics):
            click.echo(f"\n{table.title}\n{aligned(table)}")
    click.echo()
    for output in plan.targets():
        if output.endswith(".png") or "/" not in output:
            click.echo(
                os.path.relpath(folder / output)
                if folder.is_relative_to(Path.cwd())
                else folder / output
            )
