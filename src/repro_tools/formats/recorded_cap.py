"""The electrode positions that come inside a recording."""

import numpy as np

from repro.common.files.electrodes import Electrodes, Points

LANDMARKS = {
    **dict.fromkeys(("nz", "nas", "nasion", "fidnz"), "nasion"),
    **dict.fromkeys(("lpa", "fidt9"), "lpa"),
    **dict.fromkeys(("rpa", "fidt10"), "rpa"),
}


def recorded_cap(points: Points | None) -> Electrodes | None:
    """Return the named points that have a position. Programs write NaN or zeros for none."""
    if points is None:
        return None
    rows = zip(points.names, points.positions, strict=True)
    placed = {name: xyz for name, xyz in rows if name and np.isfinite(xyz).all() and xyz.any()}
    if not placed:
        return None
    landmarks = {LANDMARKS[n.lower()]: xyz for n, xyz in placed.items() if n.lower() in LANDMARKS}
    return Electrodes(list(placed), np.array(list(placed.values())), landmarks=landmarks)
