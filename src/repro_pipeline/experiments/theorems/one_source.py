"""Section 2: one source without noise."""

import numpy as np

from repro.arrays import Array
from repro.inverse.block_sloreta import block_sloreta
from repro.inverse.blocks import block_svd, transform_blocks, unbiased_blocks
from repro.inverse.linear import inverse_root
from repro.inverse.minimum_norm import minimum_norm
from repro.inverse.model import SourceModel
from repro.inverse.request import Request
from repro.inverse.sloreta import sloreta
from repro.metrics.localisation import angles
from repro_pipeline.experiments.summary import stack

SENSORS, POSITIONS = 12, 40


def _uneven_model(d: int, rng: np.random.Generator) -> SourceModel:
    """Blocks that differ a hundredfold in strength, as with depth, and tenfold by direction."""
    scales = 10 ** rng.uniform(-2, 0, (POSITIONS, 1)) * 10 ** rng.uniform(-1, 0, (POSITIONS, d))
    return SourceModel(rng.standard_normal((SENSORS, POSITIONS, d)) * scales, np.eye(SENSORS))


def _request(data: Array) -> Request:
    return Request("check", data[:, None], True, 1, prior_variance=1.0, seed=0)


def scalar_recovery(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """For d = 1, the highest standardised score and the fit there give the source exactly.

    `sloreta` takes the score's absolute value. The paper prints the signed score.
    """
    rows = []
    for _ in range(repeats):
        model, k, x = _uneven_model(1, rng), rng.integers(POSITIONS), rng.standard_normal(1)
        source = sloreta(model, _request(x @ model.blocks[k])).sources[0]
        root = inverse_root(model, 1.0)
        columns = model.blocks[:, 0] @ root.T
        signed = columns @ root @ (x @ model.blocks[k]) / np.linalg.norm(columns, axis=1)
        rows.append(
            {
                "exact_rate": source.index == k and np.allclose(source.moment, x),
                "signed_found_rate": signed.argmax() == k,
            }
        )
    return {name: values.mean() for name, values in stack(rows).items()}


def block_recovery(repeats: int, rng: np.random.Generator) -> dict[str, float]:
    """Theorem 2.1 for d = 3, the orientations of its two rivals, and the link to dipole scans."""
    rows = []
    for _ in range(repeats):
        model, k, x = _uneven_model(3, rng), rng.integers(POSITIONS), rng.standard_normal(3)
        data, root = x @ model.blocks[k], inverse_root(model, 1.0)
        blocks = transform_blocks(root, model.blocks)
        z = unbiased_blocks(block_svd(blocks))[k] @ root @ data
        # The quotient θᵀ L_kᵀ Σ⁻¹ y / √(θᵀ L_kᵀ Σ⁻¹ L_k θ) is greatest at this θ.
        theta = np.linalg.solve(blocks[k] @ blocks[k].T, blocks[k] @ root @ data)
        noisy = data + data.std() * rng.standard_normal(SENSORS)
        misfits = [np.linalg.lstsq(block.T, root @ noisy)[1][0] for block in blocks]
        rows.append(
            {
                "found_rate": block_sloreta(model, _request(data)).sources[0].index == k,
                "mne_found_rate": minimum_norm(model, _request(data)).sources[0].index == k,
                "z_angle_mean": angles(z, x),
                "quotient_angle_mean": angles(theta, x),
                "equals_dipole_scan_rate": (
                    block_sloreta(model, _request(noisy)).sources[0].index == np.argmin(misfits)
                ),
            }
        )
    return {name: values.mean() for name, values in stack(rows).items()}


def noisy_orientation(samples: int, rng: np.random.Generator) -> dict[str, float]:
    """Under 30 % noise, does the best θ lean toward the direction that the sensors see least?"""
    block = np.linalg.qr(rng.standard_normal((SENSORS, 3)))[0] * [1, 0.3, 0.1]
    true = rng.standard_normal((3, samples))
    clean = block @ true
    data = clean + 0.3 * np.sqrt(np.mean(clean**2, axis=0)) * rng.standard_normal(clean.shape)
    weighted = np.linalg.solve(block @ block.T + np.eye(SENSORS), block)  # Σ⁻¹ L
    theta = np.linalg.solve(weighted.T @ block, weighted.T @ data)
    return {
        f"{name}_share_along_weakest": float(np.mean(x[2] ** 2 / np.sum(x**2, axis=0)))
        for name, x in (("true", true), ("found", theta))
    }
