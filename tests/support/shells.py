"""The potential of a dipole in concentric shells, as a Legendre series."""

from collections.abc import Sequence

import numpy as np

from repro.arrays import Array

_TAIL = 1e-12  # the series stops where (source radius / outer radius)ⁿ falls below this


def shell_lead_field(
    electrodes: Array, positions: Array, radii: Sequence[float], conductivities: Sequence[float]
) -> Array:
    """Return the average-referenced lead field (n_electrodes, n_positions, 3) in V/(A·m).

    `radii` (mm) and `conductivities` (S/m) go from the inside out; sources lie in the innermost
    ball, and only the electrodes' directions count. A unit current at x gives the surface potential
    Σ gₙ (|x| / R)ⁿ Pₙ(cos γ) / (4π σ₁ R), and the lead field is its gradient in x.
    """
    outer = radii[-1]
    sensor = electrodes / np.linalg.norm(electrodes, axis=1, keepdims=True)
    eccentricity = np.linalg.norm(positions, axis=1) / outer
    radial = positions / outer / np.where(eccentricity > 0, eccentricity, 1)[:, None]
    cosine = sensor @ radial.T
    n_terms = int(np.log(_TAIL) / np.log(max(eccentricity.max(), 0.1)))

    # ∇(rⁿ Pₙ) = rⁿ⁻¹ (P′ₙ · sensor − P′ₙ₋₁ · radial)
    along_sensor, along_radial = np.zeros((2, *cosine.shape))
    previous, slope = np.zeros_like(cosine), np.ones_like(cosine)
    for n in range(1, n_terms + 1):
        weight = _shell_gain(n, radii, conductivities) * eccentricity ** (n - 1)
        along_sensor += weight * slope
        along_radial -= weight * previous
        previous, slope = slope, ((2 * n + 1) * cosine * slope - (n + 1) * previous) / n
    gain = along_sensor[..., None] * sensor[:, None] + along_radial[..., None] * radial
    return (gain - gain.mean(axis=0)) / (4 * np.pi * conductivities[0] * (outer / 1000) ** 2)


def _shell_gain(n: int, radii: Sequence[float], conductivities: Sequence[float]) -> float:
    """Return gₙ, the surface potential of degree n over what it is in an unbounded medium.

    In a shell the potential is a growing part ∝ rⁿ plus a decaying part ∝ r⁻ⁿ⁻¹. We start from the
    insulated surface and carry both inward, scaled so that the decaying part keeps its size.
    """
    growing, decaying = (n + 1) / (2 * n + 1), n / (2 * n + 1)
    for k in range(len(radii) - 1, 0, -1):
        growing *= (radii[k - 1] / radii[k]) ** (2 * n + 1)
        potential = growing + decaying
        slope = (n * growing - (n + 1) * decaying) * conductivities[k] / conductivities[k - 1]
        decaying = (n * potential - slope) / (2 * n + 1)
        growing = potential - decaying
    return 1 / decaying
