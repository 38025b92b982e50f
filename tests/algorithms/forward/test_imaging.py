import numpy as np
import pytest
from numpy.testing import assert_allclose

from repro.forward.fourier import radial_mask, sample
from repro.forward.phantom import GREY_LEVELS, shepp_logan
from repro.forward.random_field import draw_field, noise_spectrum


def test_phantom_has_the_papers_support_and_stands_upright():
    phantom = shepp_logan(256)
    assert tuple(np.unique(phantom)) == GREY_LEVELS
    assert np.count_nonzero(phantom) == 27_409  # the paper's "about 42 %"
    assert (phantom[83, 128], phantom[172, 128]) == (0.3, 0.2)  # the large spot is in the top half
    dark = phantom[70:186, 70:186] == 0
    assert dark[:, :58].sum() > 1.5 * dark[:, 58:].sum()  # the larger ventricle is on the left


@pytest.mark.parametrize(("lines", "count"), [(1, 255), (4, 1017), (22, 5481), (320, 54_937)])
def test_radial_mask_is_symmetric_and_has_the_known_size(lines, count):
    mask = radial_mask(256, lines)
    assert mask.sum() == count
    assert mask[0, 0]
    assert np.abs(np.fft.ifft2(mask).imag).max() < 1e-12


def test_two_lines_are_the_axes_of_an_odd_grid():
    expected = np.zeros((7, 7), bool)
    expected[0] = expected[:, 0] = True
    assert (radial_mask(7, 2) == expected).all()


def test_sampling_equals_the_dft_sum():
    rng = np.random.default_rng(1)
    image, mask = rng.normal(size=(5, 8)), rng.random((5, 8)) < 0.5
    down, across = (np.exp(-2j * np.pi * np.outer(range(n), range(n)) / n) for n in (5, 8))
    assert_allclose(sample(image, mask), mask * (down @ image @ across) / 40**0.5, atol=1e-12)


@pytest.mark.parametrize(("length", "at_two_pixels"), [(0, 0), (2, np.exp(-1))])
def test_field_has_the_stated_variance_and_correlation(length, at_two_pixels):
    field = draw_field(noise_spectrum((301, 400), 3, length), np.random.default_rng(2))
    assert field.std() == pytest.approx(3, rel=0.03)
    for axis in (0, 1):
        correlation = np.mean(field * np.roll(field, 2, axis)) / field.var()
        assert correlation == pytest.approx(at_two_pixels, abs=0.03)


def test_no_frequency_is_free_of_noise():
    assert noise_spectrum((128, 128), 1, 2).min() > 0.1
    assert noise_spectrum((16, 9), 1, 100).min() > 0
