"""Signs that a lead field was made for another recording.

Its sensors may stand elsewhere or be mixed differently, or its names may be another cap's.
"""

import re
from collections.abc import Sequence

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.steps.problem import DATA, LEAD, Inputs, Match
from repro_tools.formats.channel_names import (
    abridged,
    is_lettered,
    kinds_by_name,
    ten_five,
    undecorated,
)
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC, Channels

# The median distances in mm past which the sensors stand elsewhere: for MEG, and for electrodes.
_MOVED_HEAD, _OTHER_CAP = 2.0, 5.0


def disagreements(inputs: Inputs, match: Match) -> tuple[str, ...]:
    """Return a warning for each sign that the lead field was made for another recording."""
    model, setup = inputs.lead.channels.setup, inputs.recording.channels.setup
    if not (model and setup and model.tool == setup.tool):
        return ()
    warnings = []
    is_magnetic = np.isin(match.kinds, MAGNETIC)
    if is_magnetic.any() and model.mixing and setup.mixing not in (None, model.mixing):
        warnings.append(
            f"the MEG sensors are balanced differently in the data ({setup.mixing}) and the lead "
            f"field ({model.mixing}): compute the lead field with the data's own grad"
        )
    if model.places is None or setup.places is None:
        return tuple(warnings)
    gaps = np.linalg.norm(model.places[match.rows[LEAD]] - setup.places[match.rows[DATA]], axis=1)
    if (gap := _median(gaps[is_magnetic])) > _MOVED_HEAD:
        warnings.append(
            f"the head's position in the MEG device (dev_head_t) differs by {gap:.0f} mm between "
            "the data and the lead field, and so may the sources: compute it for this run"
        )
    if (gap := _median(gaps[np.isin(match.kinds, ELECTRIC)])) > _OTHER_CAP:
        warnings.append(
            f"the data's electrodes lie {gap:.0f} mm from those that the lead field was computed "
            "for: is it another subject's or session's?"
        )
    return tuple(warnings)


def _median(gaps: Array) -> float:
    known = gaps[np.isfinite(gaps)]
    return float(np.median(known)) if len(known) else 0.0


def check_naming(lead: Channels, data: Channels, common: Sequence[str]) -> tuple[str, ...]:
    """Refuse `common` names that are likelier a collision of two caps' names. Warn if in doubt.

    They are spelt as in the lead field.
    """
    if not (lead.names and data.names):
        return ()
    caps = _electrodes(lead), _electrodes(data)
    common = [name for name in common if name in caps[0]]
    if not common or all(2 * sum(ten_five(cap)) > len(cap) > 0 for cap in caps):
        return ()
    are_sites = all(ten_five(common))
    may_be_numbers = all(re.fullmatch(r"(?i)[a-h]\d+", name) for name in undecorated(common))
    collide = are_sites and may_be_numbers and is_lettered(lead.names) != is_lettered(data.names)
    if collide or 4 * len(common) < min(map(len, caps)):
        raise InputError(
            f"only {abridged(common)} are in both the lead field ({abridged(lead.names, 3)}) and "
            f"the data ({abridged(data.names, 3)}): these look like two caps whose naming schemes "
            "collide, as BioSemi's C3 does with the 10-20 C3. Use a lead field made for this cap"
        )
    if not are_sites and 3 * len(common) <= 2 * max(map(len, caps)):
        return (
            f"the lead field has {len(caps[0])} electrodes and the data {len(caps[1])}, with names "
            "that mean other places in caps of other sizes: check that they are of one cap",
        )
    return ()


def _electrodes(channels: Channels) -> list[str]:
    names = channels.names or ()
    kinds = zip(names, kinds_by_name(names), channels.kinds or [""] * len(names), strict=True)
    return [n for n, named, stated in kinds if named in ("eeg", None) and stated in ("", *ELECTRIC)]
