"""The events of a recording, in whatever format: which start a trial, and which spoil one."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from repro_tools.formats.channel_names import plain
from repro_tools.formats.conditions import Condition

NEAR_ZERO = 2.5  # samples: a trial's category may be marked just after its trigger
# Annotations that are exported to BrainVision become markers of the type Comment.
_BAD = re.compile(r"(?:comment/)?bad", re.IGNORECASE)
_SEAM = re.compile(
    r"(?:\w+/)?(?:\w+ )?boundary$|(?:comment/)?(?:edge(?![a-z])|new segment|dc correction)",
    re.IGNORECASE,
)


class Event(NamedTuple):
    """A `label` at a `sample` from 0, which lasts `length` samples.

    It concerns these `channels`, or all. `rival` is another label that it could as well have.
    """

    sample: int
    label: str
    length: int = 0
    channels: tuple[str, ...] = ()
    rival: str | None = None


class Break(NamedTuple):
    """The `first` and `last` sample of a bad stretch of `channels`, or of all.

    A seam lies between two samples, so both are its place.
    """

    first: float
    last: float
    channels: tuple[str, ...] = ()


def is_mark(label: str) -> bool:
    """Tell the label of a seam or a bad stretch."""
    return bool(_SEAM.match(label) or _BAD.match(label))


def sort_out(events: Iterable[Event], condition: Condition) -> tuple[list[Event], list[Break]]:
    """Return the events that can start a trial, and the breaks that no trial may overlap.

    A label that `condition` names is no mark: "bad" may be a kind of feedback.
    """
    named = set(plain(str(condition)).split(","))
    starts, breaks = [], []
    for event in events:
        if not is_mark(event.label) or plain(event.label) in named:
            starts.append(event)
        elif _SEAM.match(event.label):
            breaks.append(Break(event.sample - 0.5, event.sample - 0.5))
        else:
            # A blink is marked on the channel that shows it best, but reaches the others too.
            channels = () if "blink" in event.label.lower() else event.channels
            breaks.append(Break(event.sample, event.sample + max(event.length - 1, 0), channels))
    return starts, breaks
