import numpy as np
import pytest

from repro.forward.head import conductor
from repro.forward.head.tissues import Tissues
from repro.forward.head.volume import Volume


@pytest.fixture(scope="session")
def radii():
    """The outer radii of brain, CSF, skull and scalp."""
    return (78.0, 80.0, 86.0, 92.0)


@pytest.fixture(scope="session")
def shell_labels():
    """Return a maker of concentric shells, tagged from the inside out, off the voxel centres."""

    def make(radii, tags, voxel_size):
        axis = np.arange(-96.3, 96, voxel_size)
        radius = np.sqrt(axis[:, None, None] ** 2 + axis[:, None] ** 2 + axis**2)
        affine = np.diag([voxel_size] * 3 + [1.0])
        affine[:3, 3] = axis[0]
        return Volume(np.array([*tags, 0], np.uint16)[np.searchsorted(radii, radius)], affine)

    return make


@pytest.fixture(scope="session")
def ball(shell_labels, radii):
    """Four shells at the size of the quick preset."""
    return conductor.from_labels(shell_labels(radii, (2, 3, 4, 5), 1.0), Tissues(), 20_000)


@pytest.fixture(scope="session")
def directions():
    """Return a maker of random unit vectors."""

    def make(count, seed):
        vectors = np.random.default_rng(seed).normal(size=(count, 3))
        return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)

    return make
