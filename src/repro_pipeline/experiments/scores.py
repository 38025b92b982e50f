"""What every experiment ends in. Each kind adds what its own figures need."""

from dataclasses import dataclass, field

from repro.arrays import Array

# Both by case, method and name: the rows of metrics.csv, and the values per draw behind them.
Metrics = dict[str, dict[str, dict[str, float]]]
Draws = dict[str, dict[str, dict[str, Array]]]


@dataclass(frozen=True)
class ModelFacts:
    """The disk's or head's name, its dimension, and its counts of sensors, nodes and so on."""

    name: str
    n_axes: int
    sizes: dict[str, int]


@dataclass(frozen=True, kw_only=True)
class Scores:
    """The numbers of one experiment, or of one case of it, which then has a `title`."""

    metrics: Metrics
    draws: Draws = field(default_factory=dict)
    model: ModelFacts | None = None
    title: str = ""
