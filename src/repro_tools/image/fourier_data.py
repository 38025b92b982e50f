"""A user's Fourier samples and mask, brought to orthonormal scale and unshifted layout."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.errors import InputError, unknown
from repro_tools.formats.programs.array_files import read_variables
from repro_tools.image.fourier_layout import find_layout, find_mask_layout, unshift

MAX_PIXELS = 4096**2
# The power of the pixel count that turns each of NumPy's normalisations into "ortho".
_NORM_EXPONENTS = {"ortho": 0.0, "backward": -0.5, "forward": 0.5}


@dataclass(frozen=True)
class FourierData:
    """`samples` (zero off `mask`) is the file's numbers times `scale`. Both are (rows, cols)."""

    samples: Array
    mask: Array
    scale: float
    notes: list[str]  # what was inferred


def read_fourier_data(
    samples_path: Path,
    mask_path: Path | None = None,
    *,
    samples_name: str | None = None,
    mask_name: str | None = None,
    layout: str | None = None,
    mask_layout: str | None = None,
    order: str | None = None,
    norm: str = "ortho",
) -> FourierData:
    """Read a full grid, or a vector with one sample per point of the mask. None means "infer"."""
    notes: list[str] = []
    variables = _numeric(read_variables(samples_path, _check_size))
    samples_name = _choose(variables, "samples", samples_name, np.iscomplexobj, samples_path)
    samples = variables.pop(samples_name)
    if not np.iscomplexobj(samples):
        raise InputError(
            f"{samples_path}: '{samples_name}' is real, like an image or magnitudes. "
            "Fourier samples must be saved as complex numbers"
        )
    if mask_path is not None:
        variables = _numeric(read_variables(mask_path, _check_size))
    if (
        mask_path
        or mask_name
        or any(k.lower() == "mask" or _is_mask(v) for k, v in variables.items())
    ):
        source = mask_path or samples_path
        mask = variables[_choose(variables, "mask", mask_name, _is_mask, source)]
        if not _is_mask(mask):
            raise InputError(
                f"{source}: the mask must be a 2-D array of zeros and ones with at least one "
                f"sample; this one has shape {mask.shape} and {np.unique(mask).size} values"
            )
    elif samples.ndim == 2:
        mask, mask_layout = np.isfinite(samples) & (samples != 0), "as samples"
        notes.append("no mask given: every non-zero entry counts as measured")
    else:
        raise InputError(f"samples of shape {samples.shape} are not a 2-D grid: give --mask")
    if mask.size > MAX_PIXELS:
        raise InputError(f"a grid of {mask.shape} is past the limit of {MAX_PIXELS:,} pixels")
    mask = mask != 0

    if samples.shape != mask.shape:
        if samples.ndim > 1 or samples.size != mask.sum():
            raise InputError(
                f"the samples have shape {samples.shape}, but the mask asks for a grid of "
                f"{mask.shape} or a vector of {mask.sum()}"
            )
        if order is None:
            order = "columns" if samples_path.suffix.lower() == ".mat" else "rows"
            notes.append(f"the vector fills the mask by {order} (--order)")
        samples = _fill(samples, mask, order)
        layout, mask_layout = layout or mask_layout, "as samples"

    known = np.where(np.isfinite(samples), samples, 0).astype(complex)
    if not known.any():
        raise InputError(f"{samples_path}: the samples are all zero or NaN")
    layout = find_layout(known, layout, notes)
    if mask_layout == "as samples":
        mask_layout = layout
    mask = unshift(mask, mask_layout or find_mask_layout(known, mask, layout, notes))
    scale = float(mask.size ** _NORM_EXPONENTS[norm])
    samples = np.where(mask, unshift(samples, layout), 0).astype(complex)
    if not np.isfinite(samples).all():
        raise InputError(f"{samples_path}: the samples hold NaN or infinity on the mask")
    return FourierData(scale * samples, mask, scale, notes)


def _check_size(shapes: dict[str, tuple[int, ...]]) -> None:
    """Refuse, unread, a file that holds no grid within the limit."""
    grids = [shape for shape in shapes.values() if sum(side > 1 for side in shape) > 1]
    if grids and min(map(math.prod, grids)) > MAX_PIXELS:
        raise InputError(f"a grid of {grids[0]} is past the limit of {MAX_PIXELS:,} pixels")


def _numeric(variables: dict[str, Any]) -> dict[str, Array]:
    return {
        name: np.squeeze(value)
        for name, value in variables.items()
        if isinstance(value, np.ndarray) and value.dtype.kind in "biufc" and value.size > 1
    }


def _is_mask(array: Array) -> bool:
    """Two-valued, so that 0 and 255 from a picture pass, but sampling densities do not."""
    if array.ndim != 2 or np.iscomplexobj(array):
        return False
    return bool(array.max() > 0 and ((array == 0) | (array == array.max())).all())


def _choose(
    variables: dict[str, Array],
    role: str,
    name: str | None,
    suits: Callable[[Array], bool],
    path: Path,
) -> str:
    if not variables:
        raise InputError(f"{path} holds no numeric array to take as the {role}")
    if name is not None:
        if name not in variables:
            raise unknown(f"array in {path}", name, variables)
        return name
    named = [key for key in variables if key.lower() == role]
    found = named or [key for key, value in variables.items() if suits(value)] or list(variables)
    if len(found) > 1:
        raise InputError(f"{path} holds {', '.join(found)}: choose one with --{role}-name")
    return found[0]


def _fill(vector: Array, mask: Array, order: str) -> Array:
    if order == "columns":
        return _fill(vector, mask.T, "rows").T
    grid = np.zeros(mask.shape, complex)
    grid[mask] = vector
    return grid
