"""The head of Set 3: anatomy, electrodes, source positions and lead fields."""

from pathlib import Path

import numpy as np

from repro.arrays import Array
from repro.common.files import template
from repro.common.files.electrodes import Electrodes
from repro.common.files.simnibs import ELECTRODES, m2m_file, read_cap
from repro.common.files.table import read_table
from repro.common.files.volumes import read_image, read_labels
from repro.errors import InputError
from repro.forward.head import conductor, sources
from repro.forward.head.electrodes import attach
from repro.forward.head.leadfield import lead_field
from repro.forward.head.tissues import Tissues
from repro.forward.head.volume import Volume
from repro.seeds import stream
from repro_pipeline.experiments.sources.scene import Head

_CAP = "eeg_positions/EEG10-10_UI_Jurak_2007.csv"
# Grey levels by SimNIBS tag, as a T1 image would show them.
_T1_LOOK = np.array([0, 230, 150, 40, 20, 120, 40, 20, 70, 60, 90], dtype=np.uint8)


def head_model(
    *, seed: int, head: str | None, n_nodes: int, n_positions: int, conductivities: dict[str, float]
) -> Head:
    """Return the model of a SimNIBS m2m folder, or of the template if `head` is None.

    `positions` is the evenly spread grid for inversion. `forward_positions` are as many
    independent uniform draws from the same grey matter, for making data. Neither depends on
    `conductivities`. Gains are (n_electrodes, n_positions, 3) in V/(A·m), average-referenced.
    """
    rng = stream(seed, "head")
    name, labels, t1, cap = anatomy(Path(head) if head else None)
    model = conductor.from_labels(labels, Tissues(conductivities=conductivities), n_nodes)
    contacts = attach(cap.positions, cap.names, model.mesh)
    grid = sources.even_positions(model, n_positions, rng)
    off_grid = sources.random_positions(model, n_positions, rng)
    gain = lead_field(
        model.mesh, model.conductivity, contacts.sampling, np.vstack([grid, off_grid])
    )
    return Head(
        name=name,
        gain=gain[:, :n_positions].copy(),
        positions=grid,
        forward_gain=gain[:, n_positions:].copy(),
        forward_positions=off_grid,
        channels=cap.names or [],
        electrodes=contacts.positions,
        t1=_grey_levels(t1.values),
        t1_affine=t1.affine,
        n_nodes=len(model.mesh.nodes),
        n_elements=len(model.mesh.elements),
        n_leaks=model.mesh.n_leaks(),
    )


def anatomy(head: Path | None) -> tuple[str, Volume, Volume, Electrodes]:
    """Return the name, tissue labels, T1 image and cap of an m2m folder, or of the template."""
    return _template() if head is None else _subject(head)


def _template() -> tuple[str, Volume, Volume, Electrodes]:
    labels, t1 = template.template_labels(), template.template_t1()
    return "ICBM152 template", labels, t1, template.template_electrodes()


def _subject(folder: Path) -> tuple[str, Volume, Volume, Electrodes]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder: the head must be a SimNIBS m2m folder")
    labels = read_labels(folder)
    cap = _electrodes(m2m_file(folder, _CAP))
    image = next((p for p in (folder / "T1.nii.gz", folder / "T1.nii") if p.exists()), None)
    drawn = Volume(_T1_LOOK.take(labels.values, mode="clip"), labels.affine)
    return folder.resolve().name, labels, read_image(image) if image else drawn, cap


def _electrodes(path: Path) -> Electrodes:
    """Read a SimNIBS cap, without its fiducials."""
    points = read_cap(read_table(path))
    rows = [row for row, kind in enumerate(points.kinds or ()) if kind in ELECTRODES]
    if len(rows) < 2 or not np.isfinite(points.positions[rows]).all():
        raise InputError(f"{path} must hold two or more electrodes, each with a position")
    return Electrodes([points.names[row] for row in rows], points.positions[rows])


def _grey_levels(image: Array) -> Array:
    """Scale to 0–255. The brightest few voxels, mostly fat, saturate."""
    image = np.nan_to_num(image.astype(np.float32), posinf=0, neginf=0)
    white = np.percentile(image[image > 0], 99.5) if image.max() > 0 else 1
    return np.clip(image * (255 / white), 0, 255).round().astype(np.uint8)
