"""What passes between the steps of `repro.estimate`."""

from dataclasses import dataclass, field

from repro.arrays import Array
from repro_tools.eeg.options import Options
from repro_tools.formats.inputs import Covariance, LeadField, Recording

LEAD, DATA, NOISE = "lead field", "data", "covariance"  # the parts that have channels


@dataclass(frozen=True)
class Person:
    """One of a group: the `files`, the `n_trials` of each condition, and what reading assumed."""

    name: str
    files: tuple[str, ...]
    n_trials: tuple[float, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Study:
    """What was combined into the recording. There are `people` only in a group.

    Their mean has the noise of `n_trials` of anyone's trials. `dropped` lists, by reason, the
    channels that only some recordings have in good order.
    """

    people: tuple[Person, ...] = ()
    n_trials: float | None = None
    dropped: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Inputs:
    """The user's inputs as read, each with its own channels."""

    lead: LeadField
    recording: Recording
    covariance: Covariance | None
    study: Study = field(default_factory=Study)


@dataclass(frozen=True)
class Match:
    """The channels in use, in the lead field's order.

    `rows[part]` are their rows in that input. `dropped` lists the other channels by reason.
    """

    names: tuple[str, ...]
    kinds: Array
    rows: dict[str, Array]
    dropped: dict[str, list[str]]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Measurements:
    """The lead field and the data on the channels of `match`: in SI units, and not yet referenced.

    `samples` are the ones to explain, (n_channels,) or (n_channels, n_chosen): the columns `chosen`
    of `epoch` (n_channels, n_times), which is all of the data and may hold NaN elsewhere. `trials`
    (n_trials, n_channels, n_times) are what it is the average of, and `baseline` is the span whose
    mean has been subtracted from both. `sensors` (n_channels, 3) are in mm, in the frame of the
    lead field's positions. `to_si` (n_channels,) has multiplied the data as they were given.
    `are_people` says that each trial is one person's average.
    """

    match: Match
    gain: Array
    sensors: Array | None
    samples: Array
    chosen: Array
    epoch: Array
    epoch_times: Array | None
    trials: Array | None
    baseline: tuple[float, float] | None
    n_averages: float
    to_si: Array
    are_people: bool = False

    @property
    def times(self) -> Array | None:
        """The times of `samples` in s, if the data have times."""
        return None if self.epoch_times is None else self.epoch_times[self.chosen]


@dataclass(frozen=True)
class Reference:
    """Orthonormal columns `removed` (n_channels, k): what the reference and projectors take out.

    `name` is "average" or "none".
    """

    name: str
    removed: Array
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Noise:
    """The `covariance` (n_channels, n_channels) of the noise in one sample of the average, in SI.

    `origin` is "std", "percent", "covariance", "baseline" or "people". `n_samples` is how many
    samples it was estimated from, where that is known.
    """

    covariance: Array
    origin: str
    n_samples: float | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Problem:
    """All that the solver is given."""

    options: Options
    inputs: Inputs
    measured: Measurements
    reference: Reference
    noise: Noise

    @property
    def lead(self) -> LeadField:
        """The lead field as read, for its positions, frame and units."""
        return self.inputs.lead

    @property
    def notes(self) -> tuple[str, ...]:
        """What the steps so far have assumed."""
        parts = (self.lead, self.inputs.recording, self.measured.match, self.reference, self.noise)
        return tuple(text for part in parts for text in part.notes)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the steps so far have found that may spoil the answer."""
        parts = (self.lead, self.inputs.recording, self.measured.match, self.reference, self.noise)
        return tuple(text for part in parts for text in part.warnings)
