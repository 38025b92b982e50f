"""Named arrays from NumPy and MATLAB files. Nothing is ever unpickled."""

from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.format_version import check_version
from repro.common.files.guard import check_file, parsing
from repro.common.files.limits import check_bytes
from repro.errors import InputError
from repro_tools.formats.programs.declared import ShapeCheck, check_declared

SUFFIXES = (".npy", ".npz", ".mat")


def read_variables(path: Path, check: ShapeCheck | None = None) -> dict[str, Any]:
    """Return the variables of a .npz or .mat file, or the array of a .npy file under its stem.

    MATLAB's structs, cells and text are mapped as the module `matlab` describes. `check`
    sees the arrays' shapes, by name, before any values are read.
    """
    check_file(path)
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"{path}: expected a file that ends in {', '.join(SUFFIXES)}")
    if suffix == ".mat":
        from repro_tools.formats.programs.matlab import (
            read_matlab,  # SciPy's readers are slow to import
        )

        return read_matlab(path, check)
    check_declared(path, check)
    with parsing(path, "a NumPy file"), path.open("rb") as handle:
        if not handle.read(6).startswith((b"\x93NUMPY", b"PK")):
            raise InputError(f"{path} is not a NumPy file; if it is a pickle, it is never loaded")
        handle.seek(0)
        try:
            content = np.load(handle, allow_pickle=False)
            if isinstance(content, np.ndarray):
                return {path.stem: content}
            check_bytes(path, sum(member.file_size for member in content.zip.infolist()))
            check_version(path, content)
            return dict(content)
        except ValueError as error:
            if "allow_pickle" not in str(error):
                raise
            raise InputError(
                f"{path} holds pickled Python objects, which are never loaded: save plain "
                "arrays, and names as np.array(names, dtype=str)"
            ) from None
