"""What our own lead-field files hold besides `gain`, `positions` and `channels`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from repro_tools.formats.inputs import FRAMES, LeadField, as_names, real_array


def with_stored_fields(lead: LeadField, path: Path, stored: Mapping[str, Any]) -> LeadField:
    """Return the lead field with the file's `frame`, `is_template`, `sensors` and `eyes`."""
    frame = (as_names(stored.get("frame")) or ("",))[0].lower()
    if not frame and _is_of_a_users_head(path, stored):
        frame = "mri"
    has_sensors = np.shape(stored.get("sensors", ())) == (len(lead.gain), 3)
    has_eyes = np.shape(stored.get("eyes", ()))[:1] == (len(lead.gain),)
    return replace(
        lead,
        frame=frame if frame in FRAMES else "unknown",
        is_template=bool(np.any(stored.get("is_template", False))),
        sensors=real_array(stored["sensors"], "the sensors") if has_sensors else None,
        eyes=real_array(stored["eyes"], "the eyes' fields") if has_eyes else None,
        of_a_head=frame in FRAMES,
    )


def _is_of_a_users_head(path: Path, stored: Mapping[str, Any]) -> bool:
    """Tell a file that `repro leadfield` wrote without naming its frame."""
    if path.suffix.lower() != ".h5":
        return "format_version" in stored
    from repro.common.files import hdf5

    return "tissues" in hdf5.load_config(path)
