"""What passes between the rules of Set 1."""

from dataclasses import dataclass

from repro.arrays import Array
from repro_pipeline.experiments.scores import Scores


@dataclass(frozen=True)
class Samples:
    """All that a method may see. `samples` is (n_draws, number of points in `mask`)."""

    samples: Array
    mask: Array
    noise_spectrum: Array


@dataclass(frozen=True)
class Phantom:
    """The truth."""

    image: Array


@dataclass(frozen=True)
class Iterates:
    """One draw's image after `steps[k]` is `images[which[k]]`, so that none is held twice."""

    steps: Array
    which: Array
    images: Array


@dataclass(frozen=True)
class Reconstructions:
    """One method's iterates, by the number of the draw."""

    method: str
    draws: dict[str, Iterates]


@dataclass(frozen=True)
class ShownImage:
    """A method's last `image` on the first draw, and its relative `errors` after the `steps`."""

    image: Array
    steps: Array
    errors: Array


@dataclass(frozen=True, kw_only=True)
class ImageScores(Scores):
    """The scores of one case, and by method what its figures show.

    The cases of one `family` and size are drawn against their `correlation_length`.
    `paper_case` names the paper's setting, if this case is one of them, or else is empty.
    """

    title: str
    family: str
    correlation_length: float
    pictured: bool
    paper_case: str = ""
    truth: Array
    mask: Array
    shown: dict[str, ShownImage]
