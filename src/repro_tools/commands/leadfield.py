"""`repro leadfield`: an EEG lead field from a head and its electrodes."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from repro.forward.head import PAPER_NODES

if TYPE_CHECKING:
    from repro.arrays import Array
    from repro.forward.head.conductor import Conductor
    from repro.forward.head.electrodes import Contacts
    from repro.forward.head.tissues import Tissues

_PATH = click.Path(path_type=Path)
_N_POSITIONS = 10_000  # the paper's


@dataclass(frozen=True)
class _Model:
    """The choices of mesh, tissues and source positions."""

    tissues: "Tissues"
    n_nodes: int = PAPER_NODES
    n_positions: int = _N_POSITIONS
    seed: int = 0
    positions: "Array | None" = None


@click.command("leadfield")
@click.option(
    "--head",
    required=True,
    metavar="PATH",
    help="A SimNIBS m2m folder, label volume or Gmsh mesh, or the word 'template'.",
)
@click.option(
    "--electrodes",
    metavar="FILE",
    help="An electrode file in the head's frame. For the template: a file in any frame, or the "
    "name of an MNE montage.  [default for the template: 76 electrodes of the 10-10 system]",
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
    help=f"About how many nodes to mesh a label volume with.  [default: {PAPER_NODES}]",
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
    head: str,
    electrodes: str | None,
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
    from repro.common.files.coordinates import read_positions
    from repro.common.files.overwrite import refuse_overwrite
    from repro_tools.commands.tissue_options import parse_tissues
    from repro_tools.formats.head import check_output, is_mesh, save_lead_field

    # A subject's folder may happen to have that name.
    is_template = head == "template" and not any(Path(head).glob("final_tissues.nii*"))
    if electrodes is None and not is_template:
        raise click.UsageError("Missing option '--electrodes': only the template has its own")
    if positions and n_positions:
        raise click.UsageError("give --positions or --n-positions, not both")
    if nodes and is_mesh(Path(head)):
        raise click.UsageError("--nodes is for label volumes: a mesh is used as it is")
    check_output(out)
    refuse_overwrite([out], force)
    tissues = parse_tissues(tags, conductivity)
    points = read_positions(positions) if positions else None
    n_positions = (n_positions or _N_POSITIONS) if points is None else len(points)
    model = _Model(tissues, nodes or PAPER_NODES, n_positions, seed, points)

    arrays = (
        _on_template(electrodes, model)
        if is_template
        else _on_own_head(Path(head), Path(electrodes or ""), model)
    )
    config = click.get_current_context().params | {"tissues": asdict(tissues)}
    save_lead_field(out, arrays, config, seed)
    click.echo(
        f"Wrote {out}: {len(arrays['gain'])} electrodes × {len(arrays['positions']):,} positions "
        f"× 3, in V/(A m), average reference{', MNI coordinates' if is_template else ''}"
    )


def _on_own_head(head: Path, electrodes: Path, model: _Model) -> dict[str, Any]:
    from repro.common.files.limits import check_gain_shape
    from repro.common.files.volumes import mirror_doubt
    from repro.forward.head.electrodes import attach
    from repro_tools.formats.electrodes import read_electrodes
    from repro_tools.formats.head import is_mesh, read_head

    cap = read_electrodes(electrodes)
    check_gain_shape((len(cap.positions), model.n_positions, 3))
    conductor = read_head(head, model.tissues, model.n_nodes)
    _report_mesh(conductor)
    if not is_mesh(head) and (doubt := mirror_doubt(head)):
        click.echo(f"warning: {doubt}", err=True)
    contacts = attach(cap.positions, cap.names, conductor.mesh)
    click.echo(
        f"Electrodes: {len(cap.positions)}, read as {contacts.unit}, "
        f"moved onto the scalp by at most {contacts.moved.max():.1f} mm"
    )
    if cap.left_out:
        click.echo(f"Left out: {', '.join(cap.left_out)}")
    return _solved(conductor, contacts, model) | {"channels": cap.names, "frame": "mri"}


def _on_template(electrodes: str | None, model: _Model) -> dict[str, Any]:
    from repro.common.files import template
    from repro.common.files.limits import check_gain_shape
    from repro.forward.head.conductor import from_labels
    from repro.forward.head.electrodes import outer_surface, project
    from repro.forward.head.leadfield import eye_field
    from repro.forward.head.tissues import Tissues
    from repro_tools.eeg.template.cap import fit_electrodes, load_cap
    from repro_tools.eeg.template.lead_field import on_template

    own = (template.template_electrodes(), "the template's own cap")
    cap, source = own if electrodes is None else load_cap(electrodes)
    check_gain_shape((len(cap.positions), model.n_positions, 3))
    fit = fit_electrodes(cap, source)
    if model.positions is None and model == _Model(Tissues()):
        lead = on_template(fit)
        fit, notes = lead.cap, lead.notes
        arrays = {key: getattr(lead, key) for key in ("gain", "positions", "sensors", "eyes")}
    else:
        head = from_labels(template.template_labels(), model.tissues, model.n_nodes)
        _report_mesh(head)
        contacts = project(fit.fitted, head.mesh.nodes, outer_surface(head.mesh))
        fit = replace(fit, positions=contacts.positions)
        arrays, notes = _solved(head, contacts, model), (fit.describe(),)
        arrays["eyes"] = eye_field(head.mesh, head.conductivity, contacts.sampling, template.EYES)
    click.echo("\n".join(notes))
    left_out = [f"{name} ({why})" for why, names in fit.left_out.items() for name in names]
    if left_out := [*cap.left_out, *left_out]:
        click.echo(f"Left out: {', '.join(left_out)}")
    for text in fit.warnings:
        click.echo(f"warning: {text}", err=True)
    names = list(fit.names) if cap.names else None
    return arrays | {"channels": names, "frame": "MNI", "is_template": True}


def _report_mesh(head: "Conductor") -> None:
    mesh = head.mesh
    click.echo(f"Mesh: {len(mesh.nodes):,} nodes, {len(mesh.elements):,} tetrahedra")
    if n_leaks := mesh.n_leaks():
        click.echo(f"Note: the scalp touches CSF or brain at {n_leaks:,} nodes")


def _solved(head: "Conductor", contacts: "Contacts", model: _Model) -> dict[str, Any]:
    from repro.forward.head import sources
    from repro.forward.head.leadfield import lead_field
    from repro.progress import progress
    from repro.seeds import stream

    points = model.positions
    if points is None:
        points = sources.even_positions(head, model.n_positions, stream(model.seed, "positions"))
    else:
        sources.check_in_brain(head.mesh, points)
    with progress("Solving", len(contacts.positions)) as advance:
        gain = lead_field(head.mesh, head.conductivity, contacts.sampling, points, advance)
    return {"gain": gain, "positions": points, "sensors": contacts.positions}
