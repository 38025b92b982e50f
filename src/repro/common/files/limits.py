"""The largest inputs taken, so that a mistake ends in a message and not in swap."""

import math
from pathlib import Path

from repro.errors import InputError

MAX_CHANNELS = 2_048
MAX_POSITIONS = 500_000
MAX_GAIN_VALUES = 500_000_000
MAX_SAMPLES = 100_000
MAX_ARRAY_BYTES = 8 * MAX_GAIN_VALUES
MAX_TEXT_BYTES = 200_000_000


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse `count` of `what` if that is past the limit."""
    if count > limit:
        raise InputError(f"{count:,} {what} are more than the limit of {limit:,}")


def check_bytes(path: Path, n_bytes: int, limit: int = MAX_ARRAY_BYTES) -> None:
    """Refuse a file by the size of its content, before that is read."""
    check_limit(n_bytes, limit, f"bytes in {path}")


def check_gain_shape(shape: tuple[int, ...]) -> None:
    """Refuse a lead field of shape (n_channels, n_positions, d) that is too large."""
    check_limit(shape[0], MAX_CHANNELS, "channels (the lead field's rows)")
    check_limit(shape[1], MAX_POSITIONS, "positions")
    check_limit(math.prod(shape), MAX_GAIN_VALUES, "values in the lead field")
