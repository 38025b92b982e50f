"""Electrodes, as a file or a montage gives them."""

from dataclasses import dataclass, field

from repro.arrays import Array


@dataclass(frozen=True)
class Points:
    """All rows of an electrode file: `names`, `positions` (n, 3) and, if it has them, `kinds`."""

    names: list[str]
    positions: Array
    kinds: list[str] | None = None


@dataclass(frozen=True)
class Electrodes:
    """`names`, if the file has any, `positions` (n, 3) in its unit, and the rows `left_out`.

    `landmarks` holds those of "nasion", "lpa" and "rpa" that it has, in the same unit and frame.
    """

    names: list[str] | None
    positions: Array
    left_out: list[str] = field(default_factory=list)
    landmarks: dict[str, Array] = field(default_factory=dict)
