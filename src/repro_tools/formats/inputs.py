"""Lead fields, recordings and covariances, whichever tool they came from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from repro.arrays import Array
from repro.common.files.electrodes import Electrodes
from repro.errors import InputError
from repro_tools.formats.channel_names import kinds_by_name

MAGNETIC = ("meg", "mag", "grad")
ELECTRIC = ("eeg", "ecog", "seeg", "dbs")
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0}
# The coordinate frames that positions can be in, each with words that follow "positions are in".
FRAMES = {
    "mni": "MNI coordinates",
    "head": "MNE-Python's head coordinates (x to the right ear, y to the nasion, z up)",
    "ctf": "CTF head coordinates (x to the nasion, y to the left ear, z up)",
    "mri": "the coordinates of the head's image or mesh",
    "acpc": "AC-PC coordinates (x to the right, y to the front, z up)",
    "talairach": "Talairach coordinates",
    "unknown": "the lead field's own frame, which it does not name",
}


@dataclass(frozen=True)
class Setup:
    """How the sensors stood and were mixed, on which a lead field and its data must agree.

    `places` (n_channels, 3) are in mm in the head frame of `tool`, NaN where unknown. `grade` is
    that of CTF's compensation, and `mixing` names any other mixing of the MEG sensors.
    `regrade(grade)` returns the matrix that takes the data to another grade, or None.
    """

    tool: str
    places: Array | None = None
    grade: int | None = None
    mixing: str | None = None
    regrade: Callable[[int], Array | None] | None = None


@dataclass(frozen=True)
class Channels:
    """What is known about the rows of a matrix.

    `kinds` are lower case; those outside `MAGNETIC` and `ELECTRIC` are not used. `bad` holds row
    numbers. Each of `projectors` is a direction (count,) that is to be removed. `are_applied` says
    that the data have surely had them, perhaps obliquely as in ICA.
    """

    count: int
    names: tuple[str, ...] | None = None
    kinds: tuple[str, ...] | None = None
    bad: frozenset[int] = frozenset()
    projectors: tuple[Array, ...] = ()
    setup: Setup | None = None
    are_applied: bool = False

    def __post_init__(self) -> None:
        for labels in (self.names, self.kinds):
            if labels is not None and len(labels) != self.count:
                raise InputError(f"{len(labels)} channels are listed for {self.count} rows")


@dataclass(frozen=True)
class SourceSpace:
    """A run of positions that MNE-Python knows by vertex number. `kind` is lh, rh or vl."""

    kind: str
    vertices: Array


@dataclass(frozen=True)
class LeadField:
    """`gain` (n_channels, n_positions, d) at `positions` (n_positions, k) in mm.

    `is_si` says that the gain is per A·m. `directions` (n_positions, d, 3) gives each column's
    direction where the columns are not x, y, z. `grid_index` (n_positions,) gives each position's
    place in the file where some were left out. `frame` names the positions' coordinates: a key of
    `FRAMES`. `sensors` (n_channels, 3) are in mm in that frame, NaN where unknown. `eyes`
    (n_channels, k) are the fields of the eyes, and `cap` is the fit of the electrodes to the
    template. `of_a_head` says that the file's format is one for EEG or MEG. `notes` say what the
    reader assumed. `mne_spaces` are a Forward's own source spaces.
    """

    gain: Array
    channels: Channels
    positions: Array | None = None
    is_si: bool = True
    directions: Array | None = None
    grid_index: Array | None = None
    spaces: tuple[SourceSpace, ...] = ()
    frame: str = "unknown"
    is_template: bool = False
    sensors: Array | None = None
    eyes: Array | None = None
    cap: Any = None
    mne_spaces: Any = None
    of_a_head: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_eeg_or_meg(self) -> bool:
        """Whether the format, the channels' types or their names tell so; not for a bare array."""
        kinds = self.channels.kinds or kinds_by_name(self.channels.names or ())
        n_known = sum(kind in ELECTRIC + MAGNETIC for kind in kinds)
        return self.of_a_head or self.is_template or 2 * n_known > self.channels.count


@dataclass(frozen=True)
class Recording:
    """`values` (n_channels, n_times), or (n_channels,) for one sample, at `times` in seconds.

    `unit` is that of the potentials, if the source says it. `trials` (n_trials, n_channels,
    n_times) are what `values` is the average of. `sensors` are the channels' own positions, in the
    file's frame. `baseline` is the span whose mean we have subtracted. `guessed_ms` says that the
    file's times had no unit, and were taken for ms. `condition` is what was chosen, in the file's
    own words. `is_screened` says that it was combined from parts that were each checked.
    """

    values: Array
    channels: Channels
    times: Array | None = None
    n_averages: float = 1
    unit: str | None = None
    from_mne: bool = False
    trials: Array | None = None
    sensors: Electrodes | None = None
    baseline: tuple[float, float] | None = None
    guessed_ms: bool = False
    condition: str | None = None
    is_screened: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Covariance:
    """The noise covariance (n_channels, n_channels) of one trial, in the data's unit or in SI.

    `n_samples` is how many samples it was estimated from, if the source says so.
    """

    matrix: Array
    channels: Channels
    is_si: bool = False
    n_samples: float | None = None


def real_array(value: Any, what: str) -> Array:
    """Return `value` as a non-empty float64 array, copied only if it must be."""
    try:
        array = np.asanyarray(value)
    except ValueError:
        raise InputError(f"{what} must be an array whose rows have one length") from None
    if array.dtype.kind not in "fiub":
        found = "complex numbers" if array.dtype.kind == "c" else type(value).__name__
        raise InputError(f"{what} must be an array of real numbers, not {found}")
    if array.size == 0:
        raise InputError(f"{what} must not be empty, but the shape is {array.shape}")
    return np.asarray(np.ma.filled(array.astype(float, copy=False), np.nan))


def as_names(value: Any) -> tuple[str, ...] | None:
    """Return channel names held as a list, a cell or an array of text or bytes."""
    if value is None:
        return None
    items = np.asarray(value, dtype=object).ravel()
    texts = (item.decode(errors="replace") if isinstance(item, bytes) else item for item in items)
    return tuple(str(text).strip() for text in texts)


def is_mne(value: Any) -> bool:
    """Tell, without importing it, whether `value` is one of MNE-Python's objects."""
    return any(kind.__module__.startswith("mne.") for kind in type(value).__mro__)
