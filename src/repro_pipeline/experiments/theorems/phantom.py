"""Section 5.1: what the paper says of the phantom and its masks."""

import itertools
from collections import deque

import numpy as np

from repro.arrays import Array
from repro.forward.fourier import radial_mask, sample
from repro.forward.phantom import shepp_logan
from repro.inverse.image import stvsb
from repro.inverse.image.problem import ImageProblem, mirror
from repro.metrics.images import relative_error
from repro.theory.uniqueness import max_unique_sources

SIZE, FEW_LINES, MANY_LINES = 256, 22, 320


def noiseless_error(lines: int) -> float:
    """Return STVSB's relative error on exact samples along this many lines."""
    phantom, mask = shepp_logan(SIZE), radial_mask(SIZE, lines)
    problem = ImageProblem(sample(phantom, mask), mask, np.zeros(mask.shape))
    images = stvsb.iterate(
        problem, np.random.default_rng(0), iterations=400, data_weight=100, split_weight=10
    )
    return relative_error(deque(images, maxlen=1)[0], phantom)


def rival_masks(size: int, lines: int) -> list[Array]:
    """Return other ways to put lines on the grid. All reach the Nyquist frequency."""
    masks, steps = [], np.arange(-(size // 2), size // 2 + 1)
    for offset, norm, to_grid in itertools.product((0, 0.5), (np.inf, 2), (np.rint, np.trunc)):
        angles = np.pi * (np.arange(lines) + offset) / lines
        directions = np.array([np.sin(angles), np.cos(angles)])
        directions /= np.linalg.norm(directions, norm, axis=0)
        mask = np.zeros((size, size), dtype=bool)
        mask[tuple(to_grid(directions[:, :, None] * steps).astype(int))] = True
        masks.append(mask)
    return masks


def null_image(mask: Array) -> Array:
    """Return a wave on every p-th column that the mask cannot see, with p as large as can be.

    Its spectrum is a comb of p frequencies in one row, and their mirror images. The comb lies in
    the gaps between the lines, and uses neither the Nyquist row nor the Nyquist column.
    """
    size = len(mask)
    seen = mask | mirror(mask)
    seen[size // 2] = seen[:, size // 2] = True
    rows, columns = np.indices(mask.shape)
    for period in (p for p in range(size, 0, -1) if size % p == 0):
        for row, column in np.argwhere(~seen.reshape(size, period, -1).any(axis=1))[:1]:
            wave = np.cos(2 * np.pi * (row * rows + column * columns) / size)
            return np.where((columns % period == 0) & (np.abs(wave) > 1e-9), wave, 0)
    raise ValueError("the mask leaves no frequency out")


def facts() -> dict[str, float]:
    """Count pixels and samples, and try a sparse image that the 320 lines cannot see."""
    phantom = shepp_logan(SIZE)
    few, many = radial_mask(SIZE, FEW_LINES), radial_mask(SIZE, MANY_LINES)
    n_lit = int(np.count_nonzero(phantom))
    # A line has under SIZE samples, so fewer lines than this cannot be enough.
    lines = 2 * n_lit // SIZE
    while max_unique_sources(int(radial_mask(SIZE, lines).sum())) < n_lit:
        lines += 1
    masks = [many, *rival_masks(SIZE, MANY_LINES)]
    nulls = [null_image(mask) for mask in masks]
    pixels = (np.eye(1, SIZE**2, k).reshape(SIZE, SIZE) for k in range(0, SIZE**2, 4099))
    column_norms = [np.linalg.norm(sample(pixel, few)) for pixel in pixels]
    return {
        "lit_share": n_lit / SIZE**2,
        "lit_pixels": n_lit,
        "grey_levels": len(np.unique(phantom)),
        "allowed_pixels_22": max_unique_sources(int(few.sum())),
        "allowed_pixels_320": max_unique_sources(int(many.sum())),
        "least_lines": lines,
        "noiseless_error_22": noiseless_error(FEW_LINES),
        "noiseless_error_320": noiseless_error(MANY_LINES),
        "null_image_pixels": max(int(np.count_nonzero(null)) for null in nulls),
        "null_image_signal": max(float(np.linalg.norm(x)) for x in map(sample, nulls, masks)),
        "null_image_masks": len(masks),
        # A null image's positive and negative parts are two images with the same samples.
        "twin_image_pixels": max(int(np.sum(sign * x > 0)) for x in nulls for sign in (1, -1)),
        "column_norm_spread": float(np.ptp(column_norms) / np.mean(column_norms)),
    }
