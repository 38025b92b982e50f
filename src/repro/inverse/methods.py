"""The table of source estimators, and the one way in to them."""

import pkgutil

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro.inverse.model import SourceModel
from repro.inverse.own import checked_name
from repro.inverse.request import Doubts, Request
from repro.inverse.result import Estimate

# Named, not imported: the workflow reruns a method only when the modules behind it change.
METHODS = {
    "mne": "repro.inverse.minimum_norm:minimum_norm",
    "sloreta": "repro.inverse.sloreta:sloreta",
    "sloreta-block": "repro.inverse.block_sloreta:block_sloreta",
    "uge": "repro.inverse.uge:uge",
    "uge-bayes": "repro.bayes.estimator:uge_bayes",
}
OWN_METHOD = "repro.inverse.linear:own_method"  # runs any `module:function`
COUNTS_SOURCES = {"uge-bayes"}


def solve(
    model: SourceModel,
    data: Array,
    method: str,
    n_sources: int | str,
    *,
    prior_variance: float | None = None,
    seed: int = 0,
    doubts: Doubts | None = None,
) -> Estimate:
    """Estimate sources from one sample (n_sensors,) or a window (n_sensors, n_times)."""
    checked_name(method, METHODS)
    count = _checked_count(model, method, n_sources)
    if prior_variance is not None and not 0 < prior_variance < np.inf:
        raise InputError(f"the prior variance must be positive, not {prior_variance}")
    if not np.isfinite(data).all():
        raise InputError("the data hold NaN or infinite values")
    samples = np.reshape(data, (len(data), -1))
    white = model.whitener @ samples
    if np.abs(white).max() <= 1e-12 * (np.abs(model.whitener) @ np.abs(samples)).max():
        raise InputError("the data are all zero, after the reference and the projectors")
    if not model.blocks.any():
        raise InputError("the lead field is all zero")
    one_sample = np.ndim(data) == 1
    request = Request(method, white, one_sample, count, prior_variance, seed, doubts or Doubts())
    return pkgutil.resolve_name(METHODS.get(method, OWN_METHOD))(model, request)


def _checked_count(model: SourceModel, method: str, n_sources: int | str) -> int:
    automatic = n_sources == "auto"
    if automatic and method not in COUNTS_SOURCES:
        raise InputError(f"{method} needs the number of sources; only uge-bayes takes 'auto'")
    count = 1 if automatic else n_sources
    if isinstance(count, bool) or not isinstance(count, int | np.integer) or count < 1:
        raise InputError(f"the number of sources must be 1 or more, or 'auto', not {n_sources!r}")
    if count > model.n_positions:
        raise InputError(f"{count} sources do not fit on {model.n_positions} positions")
    if count * model.d > model.rank:
        raise InputError(
            f"{count} sources have {count * model.d} parameters, more than the data's rank of "
            f"{model.rank}: ask for fewer sources"
        )
    return Request.AUTO if automatic else int(count)
