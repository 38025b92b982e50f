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
    from repro_pipeline.config.resolve import read_claims
    from repro_pipeline.experiments.claims import basis_of, judge, kind_of, shown_verdict
    from repro_pipeline.experiments.metrics_table import read_metrics
    from repro_pipeline.report import verdicts
    from repro_pipeline.report.text import aligned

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
    for kind, heading in verdicts.KIND_NAMES.items():
        group = [entry for entry in entries if kind_of(entry) == kind]
        if group:
            click.echo(f"{heading.capitalize()}\n")
        for entry in group:
            click.echo(
                f"{entry['id']:{width}}  {shown_verdict(entry):13}  {basis_of(entry):10}  "
                + entry["statement"]
            )
            lines = verdicts.notes(entry)
            if details:
                lines.append(f"In the paper ({entry['place']}): {entry['paper']}")
                if entry["interpretation"]:
                    lines.append(f"Our reading: {entry['interpretation']}")
                if entry.get("example"):
                    lines.append(f"Counter-example: {entry['example']}")
                for title, numbers in verdicts.details(entry):
                    lines += [f"{title}:", *(f"  {line}" for line in numbers)]
            for line in lines:
                click.echo(f"    {line}")
        if group:
            click.echo()
    for basis, meaning in verdicts.BASES.items():
        click.echo(f"{basis}: {meaning}")
    click.echo("\n" + aligned(verdicts.tally_table(entries)))
