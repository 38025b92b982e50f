"""The paper's remarks on its pictures, as a yes or no for each draw.

Each function takes `draws[method][name]` and returns `metrics[method][remark + "_rate"]`.
The thresholds turn the paper's words into numbers; claims.yaml quotes them.
"""

from collections.abc import Mapping

import numpy as np

from repro.arrays import Array

Draws = Mapping[str, Mapping[str, Array]]
Rates = dict[str, dict[str, float]]

LINEAR = ("mne", "sloreta", "sloreta-block")
# An error has settled once it stays within this share of its last value.
SETTLED = 0.05
# Methods on the same grid points tie, up to this much rounding.
TIE_MARGIN = 1e-4


def on_images(draws: Draws) -> Rates:
    """Figures 1, 3 and 4."""
    seen = {}
    # A shade is read both as a value and as in a picture that is scaled to its brightest pixel.
    shades = {m: np.array([x["dark_grey"], x["dark_grey_to_peak"]]) for m, x in draws.items()}
    for method, x in draws.items():
        shade = shades[method]
        seen[method] = {
            "too_dark": np.any(shade < 0.95, axis=0),
            "dark_grey_right": np.any(np.abs(shade - 1) <= 0.05, axis=0),
            "light_grey_missing": x["light_grey_contrast"] < 0.25,
            "rebuilds_noise": x["noise_retained"] > 0.8,
            "nearly_perfect": x["relative_error"] <= 0.03,
            "errs_at_edges": x["edge_error_share"] > 0.5,
        }
        if "second_half_change" in x:
            seen[method]["unsettled"] = x["second_half_change"] >= SETTLED
        if method != "stvsb" and (stvsb := draws.get("stvsb")):
            seen[method] |= {
                "less_dark": np.any((shades["stvsb"] < shade) & (shade < 1), axis=0),
                "blurrier": x["edge_contrast"] < stvsb["edge_contrast"],
                "keeps_less_noise": x["noise_retained"] < stvsb["noise_retained"],
            }
    return _rates(seen)


def on_sources(draws: Draws, tolerance: float) -> Rates:
    """Figures 7 to 9. Only the paper's own methods take part, on the draws that all had."""
    draws = {method: x for method, x in draws.items() if method in (*LINEAR, "uge")}
    shared = min((len(x["dipole_error"]) for x in draws.values()), default=0)
    draws = {method: {name: x[name][:shared] for name in x} for method, x in draws.items()}
    linear = {method: x for method, x in draws.items() if method in LINEAR}
    seen = {}
    for method, x in draws.items():
        seen[method] = {"well_oriented": x["angle_error"] < 15}
        seen[method] |= _ranked("closest", method, draws, "dipole_error")
        seen[method] |= _ranked("best_oriented", method, draws, "angle_error")
        if method in linear:
            seen[method] |= _ranked("closest_linear", method, linear, "dipole_error")
        if "saddle" in x:
            seen[method] |= _on_a_pair(x, tolerance)
        elif "outward_shift" in x:
            at_sensors = x["depth"] + x["depth_bias"] <= tolerance
            seen[method] |= {
                "at_sensors": at_sensors,
                "superficial_elsewhere": (x["outward_shift"] > tolerance) & ~at_sensors,
                "scores_high": x["score_at_source"] > 0.8,
            }
    if all("saddle" in draws.get(method, ()) for method in LINEAR[1:]):
        plain, block = draws["sloreta"], draws["sloreta-block"]
        rules = [block[rule] & ~plain[rule] for rule in ("all_found", "top_scores_found")]
        seen["sloreta"]["misses_unlike_block"] = np.any(rules, axis=0)
        higher = block["score_at_source_2"] > plain["score_at_source_2"]
        seen["sloreta-block"]["higher_at_second"] = higher
        merged = [seen[method]["merged"] for method in linear]
        seen["data"] = {"most_linear_merged": np.mean(merged, axis=0) > 0.5}
    return _rates(seen)


def _on_a_pair(x: Mapping[str, Array], tolerance: float) -> dict[str, Array]:
    first, second = x["score_at_source_1"], x["score_at_source_2"]
    return {
        "both_close": np.maximum(x["dipole_error_1"], x["dipole_error_2"]) <= 2 * tolerance,
        "merged": x["separation_ratio"] < 0.5,
        "second_oriented": x["angle_error_2"] < 10,
        "scores_high": (first > 0.8) & (second > 0.8),
        "scores_high_and_fair": (first > 0.8) & (second > 0.6),
        "one_region": (x["saddle"] >= 0.5) & (np.minimum(first, second) >= 0.5),
        "two_blobs": x["saddle"] < 0.5,
    }


def _ranked(remark: str, method: str, draws: Draws, error: str) -> dict[str, Array]:
    """Say in which draws no other method does better, and in which all others do worse."""
    own = draws[method][error]
    others = [x[error] for name, x in draws.items() if name != method]
    lead = np.min([np.full(len(own), np.inf), *others], axis=0) - own
    return {remark: lead >= -TIE_MARGIN, f"{remark}_alone": lead > TIE_MARGIN}


def _rates(seen: Draws) -> Rates:
    return {
        method: {f"{name}_rate": float(np.mean(x)) for name, x in remarks.items()}
        for method, remarks in seen.items()
    }
