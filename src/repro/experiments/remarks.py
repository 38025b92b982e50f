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


def on_images(draws: Draws) -> Rates:
    """Figures 1 and 3."""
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
        seen[method] = {
            "closest": _least(x, draws, "dipole_error"),
            "best_oriented": _least(x, draws, "angle_error"),
            "well_oriented": x["angle_error"] < 15,
        }
        if method in linear:
            seen[method]["closest_linear"] = _least(x, linear, "dipole_error")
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


def _least(own: Mapping[str, Array], rivals: Draws, name: str) -> Array:
    """Say in which draws no rival does better. Methods on the same grid points tie."""
    unbeaten: Array = own[name] <= np.min([x[name] for x in rivals.values()], axis=0) + 1e-4
    return unbeaten


def _rates(seen: Draws) -> Rates:
    return {
        method: {f"{name}_rate": float(np.mean(x)) for name, x in remarks.items()}
        for method, remarks in seen.items()
    }
