"""The paper's remarks on its pictures, as a yes or no for each draw.

Each function takes `draws[method][name]` and returns `metrics[method][remark + "_rate"]`.
The thresholds turn the paper's words into numbers; claims.yaml quotes them.
"""

from collections.abc import Mapping

import numpy as np

from repro.arrays import Array

Draws = Mapping[str, Mapping[str, Array]]
Rates = dict[str, dict[str, float]]


def on_images(draws: Draws) -> Rates:
    """Figures 1 and 3."""
    seen = {}
    for method, x in draws.items():
        seen[method] = {
            "too_dark": x["dark_grey"] < 0.95,
            "dark_grey_right": np.abs(x["dark_grey"] - 1) <= 0.05,
            "light_grey_missing": x["light_grey_contrast"] < 0.25,
            "rebuilds_noise": x["noise_retained"] > 0.8,
            "nearly_perfect": x["relative_error"] <= 0.03,
            "errs_at_edges": x["edge_error_share"] > 0.5,
        }
        if method != "stvsb" and (stvsb := draws.get("stvsb")):
            seen[method] |= {
                "less_dark": (stvsb["dark_grey"] < x["dark_grey"]) & (x["dark_grey"] < 1),
                "blurrier": x["edge_contrast"] < stvsb["edge_contrast"],
                "keeps_less_noise": x["noise_retained"] < stvsb["noise_retained"],
            }
    return _rates(seen)


def _rates(seen: Draws) -> Rates:
    return {
        method: {f"{name}_rate": float(np.mean(x)) for name, x in remarks.items()}
        for method, remarks in seen.items()
    }
