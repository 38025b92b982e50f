"""The ways in which we read the paper's UGE and EC Bayesian. docs/images.md defines them."""

# The methods that stand for the two. First comes the reading that meets most of the paper's
# statements, which Figures 1 to 4 show. claims.yaml judges them under the same names.
READINGS = {
    "running mean with shrinkage in EC": ("uge-mean", "ec-mean-shrink"),
    "running mean": ("uge-mean", "ec-mean"),
    "shrinkage left in": ("uge-shrink", "ec-shrink"),
    "zero outside the window": ("uge-printed", "ec-printed"),
}


def is_reading(method: str) -> bool:
    """Say whether a method stands for one of the paper's two that sample windows."""
    return any(method in pair for pair in READINGS.values())
