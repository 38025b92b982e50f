"""The directions in sensor space that the reference and the projectors remove."""

from collections.abc import Iterable

import numpy as np

from repro.api.matching import key
from repro.api.options import Options
from repro.api.records import Inputs, Match, Measurements, Reference
from repro.arrays import Array
from repro.errors import InputError
from repro.io.records import ELECTRIC

# As in MNE-Python. Data and covariance repeat each other's projectors, up to rounding.
_DEPENDENT = 1e-2


def find_reference(inputs: Inputs, measured: Measurements, options: Options) -> Reference:
    """Return what is to be removed from the lead field, the data and the noise alike."""
    parts = filter(None, (inputs.lead, inputs.recording, inputs.covariance))
    projectors = [vector for part in parts for vector in part.channels.projectors]
    removed = null_vectors(measured.match, options.reference, projectors)
    samples = measured.samples
    if np.abs(remove(removed, samples)).max() <= 1e-13 * np.abs(samples).max():
        cause = " once the reference and projectors are applied" if samples.any() else ""
        raise InputError(f"the data are all zero{cause}")
    has_electrodes = np.isin(measured.match.kinds, ELECTRIC).any()
    return Reference(options.reference if has_electrodes else "none", removed)


def null_vectors(match: Match, reference: str, projectors: Iterable[dict[str, float]]) -> Array:
    """Return orthonormal columns (n_channels, k) that span what is removed.

    Any reference shifts all electrodes by one number. Removing that direction from the data, the
    lead field and the noise alike makes the result independent of the reference.
    """
    kinds = ELECTRIC if reference == "average" else ()
    vectors = [(match.kinds == kind).astype(float) for kind in kinds]
    for projector in projectors:
        entries = {key(name): value for name, value in projector.items()}
        vectors.append(np.array([entries.get(key(name), 0.0) for name in match.names]))

    # Gram-Schmidt keeps exact zeros, where an SVD would leak volts into channels of teslas.
    basis = np.empty((len(match.names), 0))
    for vector in vectors:
        rest = remove(basis, vector)
        if np.linalg.norm(rest) > _DEPENDENT * np.linalg.norm(vector):
            basis = np.column_stack([basis, rest / np.linalg.norm(rest)])
    return basis


def remove(basis: Array, values: Array) -> Array:
    """Return `values` without their part along the orthonormal columns of `basis`."""
    return values - basis @ (basis.T @ values)
