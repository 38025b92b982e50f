"""Whether a Fourier grid has zero frequency in its corner ("unshifted") or middle ("centred")."""

import numpy as np

from repro.arrays import Array
from repro.errors import InputError

# For samples, `_cornerness` is the correlation of neighbouring pixels: near 1 in most images.
CLEAR_SAMPLES = 0.2
CLEAR_MASK = 0.03
_OTHER = {"centred": "unshifted", "unshifted": "centred"}


def unshift(grid: Array, layout: str) -> Array:
    """Return the grid in `fft2`'s layout."""
    return np.fft.ifftshift(grid) if layout == "centred" else grid


def find_layout(samples: Array, stated: str | None, notes: list[str]) -> str:
    """Return the stated layout, or else the one that puts the energy at low frequencies."""
    score = _cornerness(np.abs(samples / np.abs(samples).max()) ** 2)
    seen = None if abs(score) < CLEAR_SAMPLES else _name(score)
    if stated is not None:
        if seen == _OTHER[stated]:
            notes.append(f"warning: the samples look {seen}, but are read as {stated}, as told")
        return stated
    if seen is None:
        raise InputError(
            "cannot tell where zero frequency lies: give --layout centred or --layout unshifted"
        )
    notes.append(f"the samples are {seen}, to judge by their energy (--layout)")
    return seen


def find_mask_layout(samples: Array, mask: Array, layout: str, notes: list[str]) -> str:
    """Return the layout of a mask that came with a grid of samples in `layout`."""
    other = _OTHER[layout]
    empty = unshift(samples, layout) == 0
    covers = {name: (empty | unshift(mask, name)).all() for name in (layout, other)}
    if covers[other] and not covers[layout]:
        notes.append(f"the mask is {other}: only then does it cover the samples (--mask-layout)")
        return other
    holes = empty[unshift(mask, layout)].mean()
    if holes > 0.5:
        raise InputError(
            f"{holes:.0%} of the samples on the mask are zero or NaN: is the mask transposed, "
            "inverted or another's? If it is right, give --mask-layout"
        )
    # A grid with no zeros fits any mask. Masks, though, are seldom densest at high frequencies.
    score = _cornerness(mask)
    clear = abs(score) > max(CLEAR_MASK, 2 / np.sqrt(mask.sum()))
    if not covers[layout] and clear and _name(score) == other:
        raise InputError(
            f"the samples are {layout}, but the mask looks {other}: "
            f"give --mask-layout {other} if it is, or --mask-layout {layout}"
        )
    return layout


def _cornerness(weights: Array) -> float:
    """Return 1 if all the weight lies at the grid's corners, and −1 if at its middle."""
    down, across = (np.cos(2 * np.pi * np.arange(n) / n) for n in weights.shape)
    return float(np.average(down[:, None] + across[None, :], weights=weights)) / 2


def _name(score: float) -> str:
    return "unshifted" if score > 0 else "centred"
