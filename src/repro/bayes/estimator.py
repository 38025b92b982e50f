"""A calibrated relative of UGE. It is ours, not the paper's."""

from dataclasses import replace

import numpy as np

from repro.arrays import Array
from repro.bayes import regions
from repro.bayes.analysis import Analysis
from repro.bayes.continuum import smooth_model
from repro.bayes.head_error import HEAD_ERRORS, displaced
from repro.bayes.kernels import Trace
from repro.errors import InputError
from repro.inverse.dipoles import fit_dipoles
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.result import Estimate, Rival
from repro.seeds import stream
from repro.threads import serial_blas

MAX_AUTO_SOURCES = 4
SUMMARY_SAMPLES = 4000
LEAST_EXTENT_MM = 2.0
REACH = 0.6  # of the grid's RMS radius, so about 4 cm in a head: further off is another source


def uge_bayes(model: SourceModel, request: Request) -> Estimate:
    """ŷ = Σ_s U(x_s) w_s + the model's error + noise, for N ≥ 0 places x_s anywhere in the grid.

    The prior is on the signals w_s, not on the moments, so it favours no depth. `bayes.posterior`
    has the formula, and `bayes.analysis` the order of work.
    """
    smooth, doubts = model.derived(smooth_model), request.doubts
    if doubts.head_error != "none" and smooth.extent < LEAST_EXTENT_MM:
        raise InputError(
            f"head_error '{doubts.head_error}' needs positions in mm, but these lie within "
            f"{smooth.extent:.2g} of their mean: convert them, or give --head-error none"
        )
    n_axes, sizes = smooth.cells.n_axes, range(request.n_sources, request.n_sources + 1)
    if request.n_sources == Request.AUTO:
        most = min(doubts.max_sources or MAX_AUTO_SOURCES, model.rank // (model.d + n_axes))
        sizes = range(1 + max(most, 1))
    with serial_blas():  # the matrices are small, and the chains need the cores
        trace, evidence, bad_rows, info = Analysis(smooth, model.whitener, request).run(sizes)

    shares = np.bincount(trace.sizes, minlength=sizes.stop) / len(trace.sizes)
    info["head_error"] = doubts.head_error
    if request.n_sources == Request.AUTO:
        info["n_sources_posterior"] = {str(n): float(shares[n]) for n in sizes}
    size = 0 if shares[0] >= 0.5 else 1 + int(shares[1:].argmax())
    centres, clouds, rivals = _sources(trace, size, REACH * smooth.extent)

    error, rng = HEAD_ERRORS[doubts.head_error], stream(request.seed, "regions")
    error = error if doubts.has_eeg else error._replace(stretch=0)
    widened = [displaced(regions.smoothed(cloud, rng), error, smooth, rng) for cloud in clouds]
    picks = np.linspace(0, len(trace.sizes) - 1, regions.SMOOTHED_SAMPLES).astype(int)
    places = displaced(trace.places[picks], error, smooth, rng)
    probability = np.zeros(model.n_positions)
    probability[smooth.indices] = regions.occupancy(places, trace.sizes[picks], smooth.grid)
    result = fit_dipoles(
        model,
        request,
        smooth.indices[smooth.grid.query(centres)[1]],
        score=probability * bool(len(centres)),
        probability=probability,
        info=info,
        off_grid=(centres[:, :n_axes], smooth.blocks_at(centres)),
        regions=[smooth.indices[regions.credible_region(cloud, smooth.grid)] for cloud in widened],
        transform=evidence.sample_transform,
    )
    assert result.fit is not None
    rivals = [Rival(here[:n_axes], there[:n_axes], share) for here, there, share in rivals]
    return replace(result, fit=replace(result.fit, bad_rows=tuple(bad_rows), rivals=tuple(rivals)))


def _sources(trace: Trace, size: int, reach: float) -> tuple[Array, list[Array], list[Rival]]:
    """Return the places (size, 3) of that many sources, their clouds of samples, and rivals."""
    if not size:
        return np.empty((0, 3)), [], []
    held = np.flatnonzero(trace.sizes == size)
    pivot, step = held[trace.log_weights[held].argmax()], 1 + len(held) // SUMMARY_SAMPLES
    clouds = regions.relabel(trace.places[held[::step], :size], trace.places[pivot, :size])
    clouds = clouds.transpose(1, 0, 2)
    centres = np.array([regions.centre(cloud, reach) for cloud in clouds])
    more = np.flatnonzero(trace.sizes > size)[::step]
    others = trace.places[more][np.arange(trace.places.shape[1]) < trace.sizes[more, None]]
    rivals = [regions.rival(cloud, x, reach) for cloud, x in zip(clouds, centres, strict=True)]
    return centres, regions.with_splits(clouds, centres, others, reach), [*filter(None, rivals)]
