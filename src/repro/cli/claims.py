"""`repro claims`."""

from pathlib import Path

import click


@click.command("claims")
@click.option(
    "--results",
    type=click.Path(path_type=Path),
    default="results",
    show_default=True,
    help="A build's folder.",
)
@click.option("--details", is_flag=True, help="Show each check with its numbers.")
def command(results: Path, details: bool) -> None:
    """Print the verdict on each claim of the paper."""
    import json

    from repro.errors import InputError
    from repro.experiments.claims import judge, tally
    from repro.io.stored.metrics_table import read_metrics
    from repro.workflow.config import read_claims

    if (stored := results / "claims.json").exists():
        try:
            entries = json.loads(stored.read_text(encoding="utf-8"))
        except ValueError:
            raise InputError(f"{stored} is damaged: `repro run all` rebuilds it") from None
    elif (results / "metrics.csv").exists():  # a build of some experiments only
        metrics = read_metrics(results / "metrics.csv")
        entries = [judge(claim, metrics) for claim in read_claims()]
    else:
        raise InputError(f"{results} holds no results: start with `repro run all`")
    width = max((len(entry["id"]) for entry in entries), default=0)
    for entry in entries:
        mark = "*" if entry["interpretation"] else ""
        click.echo(f"{entry['id']:{width}}  {entry['verdict'] + mark:14}  {entry['statement']}")
        if details:
            click.echo(
                f"    paper ({entry['place']}): {entry['paper']}\n    measured: {entry['measured']}"
            )
    click.echo("\n" + ", ".join(f"{verdict}: {count}" for verdict, count in tally(entries).items()))
    click.echo("* depends on how we read the paper")
