"""The ways in which we read the paper's UGE and EC Bayesian. docs/images.md defines them."""

from collections.abc import Collection

from repro.inverse.own import is_own

# The methods that stand for the two. First comes the reading that meets most of the paper's
# statements, which Figures 1 to 4 show. claims.yaml judges them under the same names.
READINGS = {
    "running mean with shrinkage in EC": ("uge-mean", "ec-mean-shrink"),
    "running mean": ("uge-mean", "ec-mean"),
    "shrinkage left in": ("uge-shrink", "ec-shrink"),
    "zero outside the window": ("uge-printed", "ec-printed"),
}


def closest(methods: Collection[str]) -> str | None:
    """Name the first reading whose two methods are among these."""
    return next((name for name, pair in READINGS.items() if set(pair) <= set(methods)), None)


def left_out(methods: Collection[str]) -> list[str]:
    """Return those that Figures 1 to 4 do not show. Without a reading they show all."""
    if not (reading := closest(methods)):
        return []
    return [x for x in methods if x not in ("stvsb", *READINGS[reading]) and not is_own(x)]


def is_reading(method: str) -> bool:
    """Say whether a method stands for one of the paper's two that sample windows."""
    return any(method in pair for pair in READINGS.values())
