"""A recording's electrodes on the template's scalp: where they come from, and how they fit."""

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from repro.common.files.electrodes import Electrodes
from repro.common.files.standard_caps import from_montage, standard_cap, standard_cap_names
from repro.errors import InputError, nearest
from repro_tools.eeg.template.fitting.fit import fit_cap
from repro_tools.eeg.template.fitting.placement import TEN_FIVE, CapFit
from repro_tools.eeg.template.places import landmark_rows, recognise, standard_head
from repro_tools.formats.channel_names import (
    abridged,
    electrode_keys,
    is_lettered,
    shared_keys,
    ten_five,
)
from repro_tools.formats.electrodes import read_electrodes


def load_cap(source: Any) -> tuple[Electrodes, str]:
    """Return the electrodes of a file, a montage's name or a DigMontage, and words for which."""
    if not isinstance(source, str | os.PathLike):
        return from_montage(source), "the given montage"
    path, montages = Path(source), standard_cap_names()
    if not path.is_file() and (name := montages.get(str(source).casefold())):
        return standard_cap(name), f"the montage {name}"
    if not (path.suffix or path.exists() or path.parent.name):
        raise InputError(
            f"'{source}' is neither an electrode file nor one of MNE-Python's montages: did you "
            f"mean '{montages[nearest(str(source), montages)]}'?"
        )
    return read_electrodes(path), path.name


def fit_electrodes(cap: Electrodes, source: str) -> CapFit:
    """Return the fit of a whole cap. Its positions are not yet on the scalp."""
    if len(cap.positions) < 2:
        raise InputError(f"{source} has fewer than two electrodes with a position")
    names = cap.names or [f"#{row + 1}" for row in range(len(cap.positions))]
    layout = recognise(names)
    placed = fit_cap(cap.positions, layout, landmark_rows(cap), standard_head())
    left_out = defaultdict(list)
    for row, reason in sorted(placed.rejected.items()):
        left_out[reason].append(names[row])
    kept = np.delete(np.arange(len(names)), list(placed.rejected))
    standard = layout.places if placed.by_name else np.full_like(layout.places, np.nan)
    return CapFit(
        tuple(names[row] for row in kept),
        placed.points[kept],
        placed.points[kept],
        standard[kept],
        source,
        placed.method,
        dict(left_out),
        placed.warnings,
        placed.uncertainty_mm,
    )


def cap_for(names: Sequence[str], own: Electrodes | None, given: Any) -> CapFit:
    """Return the fit of the EEG channels `names`: by `given`, else by `own`, else by name."""
    if given is not None:
        cap, source = load_cap(given)
        if cap.names is None:
            if len(cap.positions) != len(names):
                raise InputError(
                    f"{source} has {len(cap.positions)} electrodes without names, and the data "
                    f"{len(names)} EEG channels: add the names"
                )
            cap, source = replace(cap, names=list(names)), f"{source}, in the channels' order"
        if pins := _biosemi_pins(names, cap.names or (), source):
            fit = fit_electrodes(cap, f"{source}, wired in the order A1, A2, …")
            return _picked(replace(fit, names=tuple(pins[name] for name in fit.names)), names)
        doubts = _check_overlap(names, cap.names or (), source)
        fit = fit_electrodes(cap, source)
        return _picked(replace(fit, warnings=(*fit.warnings, *doubts)), names)
    if own is not None and own.names:
        rows = [row for row, name in enumerate(own.names) if name in names]
        if 2 * len(rows) > len(names):
            cap = replace(own, names=[own.names[k] for k in rows], positions=own.positions[rows])
            fit = fit_electrodes(cap, "the recording's own positions")
            return _picked(_completed(fit, names, cap.names or ()), names)
    return _by_names(names)


def _completed(fit: CapFit, names: Sequence[str], placed: Sequence[str]) -> CapFit:
    """Add, to a cap that follows its names, the channels that have only a name."""
    layout = recognise(names)
    is_missing = np.isin(names, placed, invert=True) & np.isfinite(layout.places[:, 0])
    if not (layout.is_certain and is_missing.any() and np.isfinite(fit.standard).any()):
        return fit
    added, places = list(compress(names, is_missing)), layout.places[is_missing]
    return replace(
        fit,
        names=(*fit.names, *added),
        positions=np.vstack([fit.positions, places]),
        fitted=np.vstack([fit.fitted, places]),
        standard=np.vstack([fit.standard, places]),
        source=f"{fit.source} ({abridged(added)} by name alone)",
    )


def _by_names(names: Sequence[str]) -> CapFit:
    layout = recognise(names)
    if not layout.is_certain:
        is_small = layout.name.startswith("biosemi") and len(names) <= 64
        example = "biosemi64" if layout.name == TEN_FIVE or is_small else layout.name
        raise InputError(
            f"the data have no electrode positions, and their channel names ({abridged(names, 4)}) "
            "do not tell them: give --electrodes (electrodes=) a file, or an MNE montage such as "
            f"{example}"
        )
    known = np.isfinite(layout.places[:, 0])
    places = layout.places[known]
    doubt = f"the channel names are taken to be those of {layout.name}: if not, give --electrodes"
    whole = CapFit(
        tuple(compress(names, known)),
        places,
        places,
        places,
        "the channel names",
        f"at their standard {layout.name} places",
        warnings=() if layout.name == TEN_FIVE else (doubt,),
    )
    return _picked(whole, names)


def _biosemi_pins(names: Sequence[str], sites: Sequence[str], source: str) -> dict[str, str]:
    """Return each site's pin, if the data name those of a BioSemi cap that has 10-20 sites."""
    if source not in (f"the montage biosemi{count}" for count in (16, 32, 64)):
        return {}
    pins = {site: f"{'ab'[row // 32]}{row % 32 + 1}" for row, site in enumerate(sites)}
    return pins if is_lettered(names) and {*electrode_keys(names)} <= {*pins.values()} else {}


def _check_overlap(names: Sequence[str], listed: Sequence[str], source: str) -> tuple[str, ...]:
    """Refuse a cap that shares so few names with the data that they may be coincidences.

    Warn of a numbered one of another size, since E1 or A1 is elsewhere in each.
    """
    ours, theirs = shared_keys(names, listed)
    if (n_shared := len({*ours} & {*theirs})) <= min(len(names), len(listed)) / 2:
        raise InputError(
            f"only {n_shared} of the {len(names)} EEG channels ({abridged(names, 4)}) are in "
            f"{source} ({abridged(listed, 4)}): it names another cap"
        )
    if 2 * sum(ten_five(names)) > len(names) or 3 * n_shared > 2 * max(len(names), len(listed)):
        return ()
    return (
        f"{source} has {len(listed)} electrodes and the data {len(names)}, with names that mean "
        "other places in caps of other sizes: check that they are of one cap",
    )


def _picked(fit: CapFit, names: Sequence[str]) -> CapFit:
    """Return the fit of the channels `names` alone, in their order and their spelling."""
    rejected = [(name, reason) for reason, some in fit.left_out.items() for name in some]
    ours, theirs = shared_keys(names, [*fit.names, *(name for name, _ in rejected)])
    row_of = {key: row for row, key in enumerate(theirs)}
    kept, rows, left_out = [], [], defaultdict(list)
    for name, key in zip(names, ours, strict=True):
        row = row_of.get(key)
        if row is None:
            left_out["no known position"].append(name)
        elif row >= len(fit.names):
            left_out[rejected[row - len(fit.names)][1]].append(name)
        else:
            kept.append(name)
            rows.append(row)
    return replace(
        fit,
        names=tuple(kept),
        positions=fit.positions[rows],
        fitted=fit.fitted[rows],
        standard=fit.standard[rows],
        left_out=dict(left_out),
    )
