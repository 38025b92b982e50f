"""The compact SVD of every block of a lead field, which is what removes the depth bias."""

from typing import NamedTuple

import numpy as np

from repro.arrays import Array
from repro.threads import map_slices

# Directions weaker than this share of a block's strongest are rounding: files hold float32.
RANK_TOLERANCE = 1e-6
BLOCKS_PER_STEP = 1024  # few enough to stay in the cache


class BlockSvd(NamedTuple):
    """L_k = U_k S_k V_kᵀ for each k. Where a block lacks rank, U_k and S_k hold zeros."""

    ut: Array  # (n_positions, d, n_sensors): U_kᵀ
    s: Array  # (n_positions, d)
    v: Array  # (n_positions, d, d)


def transform_blocks(matrix: Array, blocks: Array) -> Array:
    """Return (M L_k)ᵀ for transposed blocks L_kᵀ of shape (n_positions, d, n_sensors)."""
    product: Array = blocks.reshape(-1, blocks.shape[2]) @ matrix.T
    return product.reshape(*blocks.shape[:2], -1)


def block_svd(blocks: Array) -> BlockSvd:
    """Decompose transposed blocks L_kᵀ of shape (n_positions, d, n_sensors)."""
    n_positions, d, _ = blocks.shape
    ut, s, v = np.empty(blocks.shape), np.empty((n_positions, d)), np.empty((n_positions, d, d))
    map_slices(
        lambda part: _decompose(blocks[part], BlockSvd(ut[part], s[part], v[part])),
        n_positions,
        BLOCKS_PER_STEP,
    )
    # A block that the reference cancels leaves rounding, which must not count as a direction.
    silent = 1e-12 * np.median(s[:, :1])
    null = s <= np.maximum(RANK_TOLERANCE * s[:, :1], silent)
    s[null], ut[null] = 0, 0
    return BlockSvd(ut, s, v)


def _decompose(blocks: Array, out: BlockSvd) -> None:
    ut, s, v = out
    # The d×d Gram matrices are several times quicker, and exact enough for most blocks.
    eigenvalues, vectors = np.linalg.eigh(np.vecdot(blocks[:, :, None], blocks[:, None]))
    s[:], v[:] = np.sqrt(np.abs(eigenvalues[:, ::-1])), vectors[:, :, ::-1]
    easy = s[:, -1] > 0.02 * s[:, 0]
    np.matmul((v / np.where(easy[:, None], s, 1)[:, None]).mT, blocks, out=ut)
    if not easy.all():
        missing = max(blocks.shape[1] - blocks.shape[2], 0)
        hard = np.pad(blocks[~easy], ((0, 0), (0, 0), (0, missing)))
        v[~easy], s[~easy], rows = np.linalg.svd(hard, full_matrices=False)
        ut[~easy] = rows[:, :, : blocks.shape[2]]


def unbiased_blocks(svd: BlockSvd) -> Array:
    """Return A_k⁺ = V_k U_kᵀ of Theorem 2.1, with shape (n_positions, d, n_sensors)."""
    return svd.v @ svd.ut
