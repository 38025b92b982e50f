"""The lead field of a recording's electrodes on the template head."""

from typing import Any

from repro.errors import InputError
from repro.io.records import LeadField, Recording


def template_lead_field(recording: Recording, electrodes: Any) -> LeadField:
    """Return the template's lead field for the recording's channels."""
    raise InputError("give a lead field with --leadfield")
