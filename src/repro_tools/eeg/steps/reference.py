"""The third step of `repro.estimate`: one account of the linear maps that the data have met.

A reference, an SSP projector and an ICA cleaning each change the data only along a few directions.
Removing these from the data, the lead field and the noise alike makes the three agree again,
whatever the order of the maps, and whether or not the data have had them yet.
"""

from collections.abc import Iterable

import numpy as np

from repro.arrays import Array
from repro.errors import InputError
from repro_tools.eeg.options import Options
from repro_tools.eeg.steps.common_channels import channels_by_part
from repro_tools.eeg.steps.problem import LEAD, Inputs, Measurements, Reference
from repro_tools.eeg.steps.reference_from_rank import hidden_directions
from repro_tools.formats.inputs import ELECTRIC, MAGNETIC

# As in MNE-Python. Data and covariance repeat each other's projectors, up to rounding.
_DEPENDENT = 1e-2
_FAINT_MEAN = 0.05  # of the data's RMS: in bare arrays, a smaller mean passes for noise
_ICA_LEAK = (
    "After ICA that can misplace a source if the noise is taken to be independent between "
    "channels: give a covariance of the cleaned data, or no noise option"
)


def find_reference(inputs: Inputs, measured: Measurements, options: Options) -> Reference:
    """Return what is to be removed from the lead field, the data and the noise alike."""
    match, notes, warnings = measured.match, [], []
    is_referenced = options.reference == "average" and np.isin(match.kinds, ELECTRIC).any()
    vectors = [1.0 * (match.kinds == kind) for kind in ELECTRIC if is_referenced]
    for name, channels in channels_by_part(inputs).items():
        vectors += [vector[match.rows[name]] for vector in channels.projectors]
    removed = _extended(np.empty((len(match.names), 0)), vectors)

    with_means = _extended(removed, _missing_means(inputs, measured))
    if with_means.shape[1] > removed.shape[1]:
        notes.append("the lead field has no mean over the sensors, so the data's is removed too")
    removed = with_means
    for kinds in (ELECTRIC, MAGNETIC) if is_referenced else (MAGNETIC,):
        if not (n_used := np.isin(match.kinds, kinds).sum()):
            continue
        hidden, evidence = hidden_directions(inputs, measured, removed, kinds)
        removed = _extended(removed, hidden.T)
        if count := hidden.shape[1]:
            finding = (
                f"the rank of the {evidence} is {count} lower than the reference and projectors "
                "explain: the missing directions are taken as removed by a cleaning such as ICA"
            )
            if kinds == MAGNETIC:
                finding += " or SSS"
            if kinds == ELECTRIC and 2 * count >= n_used:  # in MEG, SSS removes as many
                warnings.append(f"{finding}. If too few samples are the cause, the answer is poor")
            elif options.noise_std is None and options.noise_percent is None:
                notes.append(finding)
            else:
                warnings.append(f"{finding}. {_ICA_LEAK}")

    samples = measured.samples
    if np.abs(remove(removed, samples)).max() <= 1e-13 * np.abs(samples).max():
        cause = " once the reference and projectors are applied" if samples.any() else ""
        raise InputError(f"the data are all zero{cause}")
    return Reference("average" if is_referenced else "none", removed, (*notes,), (*warnings,))


def remove(basis: Array, values: Array) -> Array:
    """Return `values` without their part along the orthonormal columns of `basis`."""
    return values - basis @ (basis.T @ values)


def _extended(basis: Array, vectors: Iterable[Array]) -> Array:
    """Return orthonormal columns that span `basis` and the vectors."""
    # Gram-Schmidt keeps exact zeros, where an SVD would leak volts into channels of teslas.
    for vector in vectors:
        rest = remove(basis, vector)
        if np.linalg.norm(rest) > _DEPENDENT * np.linalg.norm(vector):
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
    return basis


def _missing_means(inputs: Inputs, measured: Measurements) -> list[Array]:
    """Return a vector of ones for each kind of sensor over which the lead field sums to zero.

    Zeffiro does that to MEG too. The sum is over all stored rows, since some may be dropped.
    """
    lead, match = inputs.lead, measured.match
    sample = lead.gain[:, :: max(1, lead.gain.shape[1] // 20)]
    vectors = []
    for group in (ELECTRIC, MAGNETIC):
        used = np.isin(match.kinds, group)
        stored = np.ones(len(sample), dtype=bool)
        stored[match.rows[LEAD][~used]] = False
        rows, data = sample[stored], measured.samples[used]
        with np.errstate(all="ignore"):
            if used.any() and np.linalg.norm(rows.sum(axis=0)) < 1e-5 * np.linalg.norm(rows):
                share = np.sqrt(np.mean(data.mean(axis=0) ** 2) / np.mean(data**2))
                vectors += [1.0 * used] if lead.is_eeg_or_meg or share > _FAINT_MEAN else []
    return vectors
