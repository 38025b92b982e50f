"""`repro list`."""

from pathlib import Path

import click


@click.command("list")
@click.option(
    "--config",
    "config_path",
    type=click.Path(exists=True, path_type=Path),
    help="Also list those of this config.",
)
def command(config_path: Path | None) -> None:
    """List the experiments and the figures that they feed."""
    from repro_pipeline.config.resolve import read_changes, resolve
    from repro_pipeline.report.text import Table, aligned

    config, rows = resolve(read_changes(config_path)), []
    for name, experiment in config["experiments"].items():
        figures = [
            key.partition("_")[0]
            for key, figure in config["figures"].items()
            if name in figure["experiments"]
        ]
        rows.append([name, experiment["kind"], ", ".join(figures), experiment["title"]])
    click.echo(aligned(Table("", ["experiment", "kind", "figures", "content"], rows)))
