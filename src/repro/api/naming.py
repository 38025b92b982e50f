"""Whether equal names in a lead field and a recording mean the same electrodes."""

import re
from collections.abc import Sequence

from repro.errors import InputError
from repro.io.channel_names import abridged, is_lettered, kinds_by_name, ten_five, undecorated
from repro.io.records import ELECTRIC, Channels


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
