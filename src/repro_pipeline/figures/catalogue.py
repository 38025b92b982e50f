"""The drawings that a config can ask for."""

from typing import Any, NamedTuple

from repro_pipeline.experiments.images.readings import left_out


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
        "their relative errors. Under each, its absolute error over the phantom. The paper's text "
        "leaves UGE and EC Bayesian open. Of our readings of it we show the one that meets most of "
        "its statements, and chose it for that, so likeness to the paper is no evidence. "
        "Shrinkage is the step of total variation, which the paper does not name for EC Bayesian.",
    ),
    "curves": Drawing(
        "images",
        ("images",),
        "error curves",
        "Relative error of the first draw against Split Bregman iterations (STVSB) or windows "
        "(UGE, EC Bayesian), in the reading chosen for meeting most of the paper's statements. "
        "Open marks are the paper's values: a circle for about, a triangle for below. We take "
        "nearly perfect as 0.03. At 30 % noise the paper stops at 500 windows; we go on, to see "
        "whether the error has settled.",
    ),
    "readings": Drawing(
        "images",
        ("images",),
        "other readings, and our own image methods",
        "The readings of UGE and EC Bayesian that Figures 1 to 4 leave out, then our methods "
        "(dashed): total variation weighted for the noise, non-negative Tikhonov regularisation "
        "(UGE, our variant) and total variation with the grey levels (EC, our variant). Pictures "
        "and curves are of the first draw, with the relative error in each picture. The black band "
        "is what no window can hold. Against the correlation length: the median final error of "
        "all draws, with its interval.",
    ),
    "probability_map": Drawing(
        "probability",
        ("depth",),
        "probability of success over the disk",
        "A unit source on the grid, under one noise level for the whole disk. The paper does not "
        "give its direction, so the rows show the one that the sensors (grey) see best, and the "
        "one they see least. Left: Theorem 4.5. Then how often UGE finds the source, exactly or "
        "nearly, each beside our prediction, which uses no simulation. A gap is the mean absolute "
        "difference from UGE's rate; the theorem's is from that of the exact point.",
    ),
    "probability_snr": Drawing(
        "probability",
        ("snr",),
        "probability of success against SNR",
        "Top: the SNR form of Theorem 4.5, as printed and with d degrees of freedom in the "
        "numerator. Below: how often UGE finds a source on the grid (dots, with 95 % intervals), "
        "beside the printed formula and ours. Ours is exact for the orthogonal model, which has "
        "m / d positions, and an approximation on the disk.",
    ),
    "sensors": Drawing(
        "probability",
        ("sensors",),
        "success against noise for each cap",
        "How often UGE comes within the tolerance of one random source off the grid (dots, with "
        "95 % intervals), and our prediction (lines). Cortical and deep are the quarters of the "
        "grey matter nearest to the electrodes and furthest from them. Left: the same independent "
        "noise at every electrode. Right: the noise follows each source's signal on each cap, so "
        "that the paper's SNR is the same.",
    ),
    "dipoles": Drawing(
        "disk",
        ("disk",),
        "dipoles in the disk",
        "Each method's dipoles for the first noise draw, beside the true ones (red crosses). "
        "Arrows show direction only, and the numbers are the distances from each true source, "
        "from left to right. Grey circles are sensors. UGE-Bayes is ours, and takes no part in "
        "the verdicts.",
    ),
    "score_maps": Drawing(
        "disk",
        ("disk",),
        "score maps in the disk",
        "Score maps for the first noise draw, each over its maximum. Every grid point fills its "
        "own cell and nothing is smoothed, so a source whose weight is spread over many cells is "
        "faint. UGE's maps therefore have a logarithmic scale. Red rings: the true "
        "sources. UGE-Bayes is ours, and its score is a probability.",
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
        "images": ["images", "curves", "readings", "spread"],
        "disk": ["score_maps", "spread"],
        "head": ["slices", "spread"],
        "depth": ["probability_map"],
        "snr": ["probability_snr"],
        "sensors": ["sensors"],
    }.get(kind, [])
    if len(experiment.get("sources", [])) == 1 and experiment["random_repeats"]:
        # With a single draw at the configured place, the random ones are the whole experiment.
        names = [*names, "bias"] if experiment["repeats"] > 1 else ["bias"]
    if kind == "images" and not left_out(experiment["methods"]):
        names.remove("readings")
    if experiment.get("data_heads"):
        names = ["mismatch"]
    if not experiment.get("own_figures", True):
        names = []
    if experiment["sweep"] and kind in DRAWINGS["sweep"].kinds:
        names.append("sweep")
    return names
