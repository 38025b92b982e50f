"""`repro leadfield`: an EEG lead field from a head and its electrodes."""

import sys
from dataclasses import asdict
from pathlib import Path

import click

_PATH = click.Path(path_type=Path)
_N_NODES, _N_POSITIONS = 137_000, 10_000  # the paper's sizes


@click.command("leadfield")
@click.option(
    "--head", type=_PATH, required=True, help="A SimNIBS m2m folder, label volume or Gmsh mesh."
)
@click.option(
    "--electrodes",
    type=_PATH,
    required=True,
    help="SimNIBS CSV, BIDS electrodes.tsv or an MNE montage file, in the head's frame.",
)
@click.option("--out", type=_PATH, required=True, help="The file to write: .h5 or .npz.")
@click.option("--positions", type=_PATH, help="A CSV of source positions, x,y,z in mm.")
@click.option(
    "--n-positions",
    type=click.IntRange(min=1),
    help=f"Or spread this many over the grey matter.  [default: {_N_POSITIONS}]",
)
@click.option(
    "--nodes",
    type=click.IntRange(5_000, 1_000_000),
    help=f"About how many nodes to mesh a label volume with.  [default: {_N_NODES}]",
)
@click.option(
    "--tags",
    multiple=True,
    metavar="TISSUE=N,N",
    help="Give tags to air, scalp, skull, csf, blood, grey or white.  [default: SimNIBS's]",
)
@click.option(
    "--conductivity",
    multiple=True,
    metavar="NAME=S/m",
    help="Set that of scalp, skull, csf, brain, grey, white, blood or one tag.",
)
@click.option("--seed", default=0, show_default=True, help="Seed for spreading the positions.")
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
def command(
    head: Path,
    electrodes: Path,
    out: Path,
    positions: Path | None,
    n_positions: int | None,
    nodes: int | None,
    tags: tuple[str, ...],
    conductivity: tuple[str, ...],
    seed: int,
    force: bool,
) -> None:
    """Compute an EEG lead field by finite elements."""
    from repro.cli.output import refuse_overwrite
    from repro.cli.tissue_options import parse_tissues
    from repro.forward.head import sources
    from repro.forward.head.electrodes import attach
    from repro.forward.head.leadfield import lead_field
    from repro.io.electrodes import read_electrodes
    from repro.io.head import check_output, is_mesh, read_head, save_lead_field
    from repro.io.limits import check_gain_shape
    from repro.io.tables.coordinates import read_positions
    from repro.seeds import stream

    if positions and n_positions:
        raise click.UsageError("give --positions or --n-positions, not both")
    if nodes and is_mesh(head):
        raise click.UsageError("--nodes is for label volumes: a mesh is used as it is")
    check_output(out)
    refuse_overwrite([out], force)
    tissues = parse_tissues(tags, conductivity)
    cap = read_electrodes(electrodes)
    points = read_positions(positions) if positions else None
    n_positions = (n_positions or _N_POSITIONS) if points is None else len(points)
    check_gain_shape((len(cap.positions), n_positions, 3))

    model = read_head(head, tissues, nodes or _N_NODES)
    mesh = model.mesh
    click.echo(f"Mesh: {len(mesh.nodes):,} nodes, {len(mesh.elements):,} tetrahedra")
    if n_leaks := mesh.n_leaks():
        click.echo(f"Note: the scalp touches CSF or brain at {n_leaks:,} nodes")
    contacts = attach(cap.positions, cap.names, mesh)
    click.echo(
        f"Electrodes: {len(cap.positions)}, read as {contacts.unit}, "
        f"moved onto the scalp by at most {contacts.moved.max():.1f} mm"
    )
    if cap.left_out:
        click.echo(f"Left out: {', '.join(cap.left_out)}")
    if points is None:
        points = sources.even_positions(model, n_positions, stream(seed, "positions"))
    else:
        sources.check_in_brain(mesh, points)

    with click.progressbar(
        length=len(cap.positions), label="Solving", file=sys.stderr, hidden=not sys.stderr.isatty()
    ) as bar:
        gain = lead_field(mesh, model.conductivity, contacts.sampling, points, bar.update)
    config = click.get_current_context().params | {"tissues": asdict(tissues)}
    save_lead_field(out, {"gain": gain, "positions": points, "channels": cap.names}, config, seed)
    click.echo(
        f"Wrote {out}: {len(gain)} electrodes × {n_positions:,} positions × 3, "
        "in V/(A m), average reference"
    )
