"""Where on the template's scalp the electrodes of standard caps belong, by name."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from repro.arrays import Array
from repro.common.files import template
from repro.common.files.electrodes import Electrodes
from repro.common.files.standard_caps import standard_cap
from repro_tools.eeg.template.fitting.by_name import bend
from repro_tools.eeg.template.fitting.by_shape import fit_by_shape
from repro_tools.eeg.template.fitting.geometry import Scalp, fit_sphere, unit
from repro_tools.eeg.template.fitting.placement import TEN_FIVE, Layout, StandardHead
from repro_tools.formats.channel_names import electrode_keys, ten_five

# Caps whose electrodes are only numbered. Fewer than 128 numbers do not tell the maker.
_TELLING = ("biosemi128", "biosemi160", "biosemi256", "GSN-HydroCel-129", "GSN-HydroCel-257")
_NUMBERED = (*_TELLING, "GSN-HydroCel-65_1.0", "GSN-HydroCel-32")
_NECK = -150.0  # mm: below this the surface is the flat cut that closes it
# The nasion and the preauricular points in MNI mm, as Brainstorm has them for ICBM152. Those of
# fsaverage lie 7 to 15 mm higher, and would lift every cap.
_LANDMARKS = np.array([[0.0, 84, -50], [-83, -19, -48], [83, -19, -48]])


def recognise(names: Sequence[str]) -> Layout:
    """Return the scheme that these names follow best."""
    keys, is_site = electrode_keys(names), ten_five(names)
    is_certain = 2 * sum(is_site) >= len(keys)
    if not is_certain:
        known = {cap: _by_key(cap).keys() for cap in _NUMBERED}
        overlap = {cap: len(known[cap] & keys) / len(known[cap] | keys) for cap in known}
        cap = max(overlap, key=overlap.__getitem__)
        if overlap[cap] > 0.3:
            is_certain = cap in _TELLING and overlap[cap] > 0.7
            return Layout(cap, _look_up(_numbered_places(cap), keys), is_certain)
    sites = [key if flag else "" for key, flag in zip(keys, is_site, strict=True)]
    return Layout(TEN_FIVE, _look_up(_ten_five_places(), sites), is_certain)


def landmark_rows(cap: Electrodes) -> Array | None:
    """Return the cap's nasion, LPA and RPA as rows, if it has all three."""
    rows = _look_up(cap.landmarks, ("nasion", "lpa", "rpa"))
    return rows if np.isfinite(rows).all() and rows.any() else None


@cache
def standard_head() -> StandardHead:
    """Return what a cap is fitted to. It needs no mesh, so a bad cap is refused at once."""
    vertices = template.template_scalp()[0]
    # The brain is symmetric, and a lopsided scalp would turn every cap to one side.
    vertices = np.vstack([vertices, vertices * [-1, 1, 1]])
    sphere = standard_cap("easycap-M1")
    return StandardHead(
        Scalp.through(vertices[vertices[:, 2] > _NECK]),
        _LANDMARKS,
        fit_sphere(vertices[vertices[:, 2] > _LANDMARKS[:, 2].min()]),
        unit(sphere.positions),
        _look_up(_ten_five_places(), electrode_keys(sphere.names or ())),
    )


@cache
def _ten_five_places() -> dict[str, Array]:
    """Return fsaverage's places, and Colin27's brought over for those it lacks, as the mastoids."""
    places, colin = (_by_key(cap) for cap in ("fsaverage_1005", "colin27_1005"))
    shared, extra = sorted(colin.keys() & places.keys()), sorted(colin.keys() - places.keys())
    moved = bend(_look_up(colin, shared), _look_up(places, shared), _look_up(colin, extra))
    return places | dict(zip(extra, moved, strict=True))


@cache
def _numbered_places(name: str) -> dict[str, Array]:
    cap = standard_cap(name)
    points = fit_by_shape(cap.positions, landmark_rows(cap), standard_head()).points
    return dict(zip(_by_key(name), points, strict=True))


@cache
def _by_key(name: str) -> dict[str, Array]:
    cap = standard_cap(name)
    return dict(zip(electrode_keys(cap.names or ()), cap.positions, strict=True))


def _look_up(places: dict[str, Array], keys: Sequence[str]) -> Array:
    return np.array([places.get(key, np.full(3, np.nan)) for key in keys])
