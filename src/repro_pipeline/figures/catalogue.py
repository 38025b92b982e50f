"""The drawings that a config can ask for."""

from typing import Any, NamedTuple


class Drawing(NamedTuple):
    """Its module in this package, the kinds of experiment that it can draw, and its words."""

    family: str
    kinds: tuple[str, ...]
    heading: str
    caption: str


DRAWINGS = {
    "images": Drawing(
        "images",
        ("images",),
        "reconstructed phantoms",
        "The phantom and its Fourier mask, and reconstructions from the first noise draw with "
        "their relative errors. Under each, its absolute error over the phantom. The paper's "
        "methods come first. Ours follow: total variation weighted for the noise, UGE with "
        "non-negativity, and EC Bayesian with total variation. Where no window can hold the whole "
        "head, the printed methods leave a band of it black.",
    ),
    "curves": Drawing(
        "images",
        ("images",),
        "error curves",
        "Relative error of the first draw against Split Bregman iterations (STVSB, TV) or "
        "windows (UGE, EC Bayesian). The paper's methods are solid and ours dashed. Against the "
        "correlation length: the median final error of all draws, with its interval.",
    ),
    "probability_map": Drawing(
        "probability",
        ("depth",),
        "probability of success over the disk",
        "A unit source under one noise level for the whole disk. The paper does not give its "
        "direction, so the rows show both ends of the range: the direction that the sensors see "
        "best, and the one they see least. Left: Theorem 4.5. Middle and right: how often UGE "
        "finds the source, which lies on the grid. Grey circles are sensors.",
    ),
    "probability_snr": Drawing(
        "probability",
        ("snr",),
        "probability of success against SNR",
        "Top: the SNR form of Theorem 4.5, as printed and with d degrees of freedom in the "
        "numerator. Below: how often UGE finds a source on the grid, with 95 % bands. The dotted "
        "lines are the printed formula.",
    ),
    "dipoles": Drawing(
        "disk",
        ("disk",),
        "dipoles in the disk",
        "Each method's dipoles for the first noise draw, beside the true ones at the centres of "
        "the red rings. Arrows show direction only. Grey circles are sensors. UGE-Bayes is ours, "
        "and takes no part in the verdicts.",
    ),
    "score_maps": Drawing(
        "disk",
        ("disk",),
        "score maps in the disk",
        "Score maps for the first noise draw, each over its maximum. Every grid point fills its "
        "own cell and nothing is smoothed, so a source whose weight is spread over many cells is "
        "faint. Red: the true sources, at the centres of the rings. UGE-Bayes is ours, and its "
        "score is a probability.",
    ),
    "slices": Drawing(
        "head",
        ("head",),
        "score maps in the head",
        "Scores for the first noise draw on the MRI planes through each true source (turquoise). "
        "For display, each grid point's score fills a ball of 4 mm radius and fades beyond it as "
        "a Gaussian of 4 mm; the highest value is shown, and low ones are transparent. The "
        "subject's left is on the left. The dipole localisation error (DLE) and earth mover's "
        "distance (EMD) come from the unsmoothed maps; n counts draws. UGE-Bayes is ours, and "
        "takes no part in the verdicts.",
    ),
    "mismatch": Drawing(
        "mismatch",
        ("head",),
        "errors for each head",
        "Every method inverts the same head, but the data come from the heads named on the left: "
        "with the skull's conductivity scaled, with each electrode displaced along the scalp, or "
        "with both. All heads see the same dipoles and noise. Ticks are draws; the dot is the "
        "median and the whisker its 95 % interval.",
    ),
    "spread": Drawing(
        "spread",
        ("images", "disk", "head"),
        "errors over the draws",
        "Errors over independent draws, every method on the same data. Dots are draws (at most "
        "300 are drawn); the bar is the median and the whisker its 95 % interval, or below six "
        "draws their range.",
    ),
    "bias": Drawing(
        "spread",
        ("disk", "head"),
        "bias against depth",
        "Estimated less true depth for random sources off the grid; depth is the distance to the "
        "nearest sensor. Lines are medians in five bins of depth, with 95 % intervals, or the "
        "range where a bin has under six draws.",
    ),
    "sweep": Drawing(
        "spread",
        ("images", "disk", "head"),
        "errors across the sweep",
        "Median error with its 95 % interval at each point of the sweep.",
    ),
}


def own_drawings(experiment: dict[str, Any]) -> list[str]:
    """Return the drawings that an experiment gets to itself."""
    kind = experiment["kind"]
    names = {
        "images": ["images", "curves", "spread"],
        "disk": ["score_maps", "spread"],
        "head": ["slices", "spread"],
        "depth": ["probability_map"],
        "snr": ["probability_snr"],
    }.get(kind, [])
    if len(experiment.get("sources", [])) == 1 and experiment["random_repeats"]:
        # With a single draw at the configured place, the random ones are the whole experiment.
        names = [*names, "bias"] if experiment["repeats"] > 1 else ["bias"]
    if experiment.get("data_heads"):
        names = ["mismatch"]
    if experiment["sweep"] and kind in DRAWINGS["sweep"].kinds:
        names.append("sweep")
    return names
