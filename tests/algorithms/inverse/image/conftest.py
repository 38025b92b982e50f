from collections import deque

import numpy as np
import pytest

from repro.forward.fourier import radial_mask, sample
from repro.forward.noise import noise_std
from repro.forward.phantom import shepp_logan
from repro.forward.random_field import draw_field, noise_spectrum
from repro.inverse.image.methods import load
from repro.inverse.image.problem import ImageProblem


@pytest.fixture(scope="session")
def reconstruct():
    def last(method, problem, seed=1, **options):
        return deque(load(method)(problem, np.random.default_rng(seed), **options), 1)[0]

    return last


@pytest.fixture(scope="session")
def noisy_phantom():
    def observe(n, lines, percent, length=0):
        truth, mask = shepp_logan(n), radial_mask(n, lines)
        spectrum = noise_spectrum(truth.shape, noise_std(truth, percent), length)
        noisy = truth + draw_field(spectrum, np.random.default_rng(11))
        return truth, ImageProblem(sample(noisy, mask), mask, spectrum)

    return observe
