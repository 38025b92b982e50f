"""A user's head in any of its forms, and the lead field computed on it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files import hdf5
from repro.common.files.atomic import atomic
from repro.common.files.format_version import FORMAT_VERSION
from repro.common.files.volumes import read_labels
from repro.errors import InputError
from repro.forward.head import conductor
from repro.forward.head.tissues import Tissues
from repro_tools.formats.programs.gmsh import read_gmsh


def is_mesh(path: Path) -> bool:
    """Tell a Gmsh mesh from a label volume or an m2m folder."""
    return path.suffix.lower() == ".msh" and not path.is_dir()


def read_head(path: Path, tissues: Tissues, n_nodes: int) -> conductor.Conductor:
    """Read a mesh as it is, or mesh a label volume or m2m folder with about `n_nodes` nodes."""
    if is_mesh(path):
        return conductor.from_mesh(*read_gmsh(path), tissues)
    return conductor.from_labels(read_labels(path), tissues, n_nodes)


def check_output(path: Path) -> None:
    """Refuse a name under which `save_lead_field` cannot write."""
    if path.suffix.lower() not in {".h5", ".npz"}:
        raise InputError(f"cannot write {path}: a lead field's name ends in .h5 or .npz")


def save_lead_field(path: Path, arrays: hdf5.Tree, config: Mapping[str, Any], seed: int) -> None:
    """Write the arrays that are not None, atomically."""
    if path.suffix.lower() == ".h5":
        hdf5.save(path, arrays, config=config, seed=seed)
        return
    present = {name: array for name, array in arrays.items() if array is not None}
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, format_version=FORMAT_VERSION, **present)
