"""`repro init`."""

from pathlib import Path

import click


@click.command("init")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace files that are there.")
def command(folder: Path, force: bool) -> None:
    """Write editable copies of the configs to FOLDER."""
    import shlex

    from repro.common.files.atomic import write_text
    from repro.common.files.overwrite import refuse_overwrite
    from repro_pipeline.files import CONFIG, ROOT

    sources = [CONFIG / "config.yaml", CONFIG / "claims.yaml", *CONFIG.glob("experiments/*.yaml")]
    copies = {folder / source.relative_to(CONFIG): source for source in sources}
    copies[folder / "slurm/config.yaml"] = ROOT / "profiles/slurm/config.yaml"
    refuse_overwrite(copies, force)
    for target, source in copies.items():
        write_text(target, source.read_text(encoding="utf-8"))
    click.echo(
        f"Edit the files in {folder}, then: repro run all --config {shlex.quote(str(folder))}"
    )
