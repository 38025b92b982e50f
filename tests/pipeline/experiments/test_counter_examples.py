import numpy as np
import pytest

from repro.forward.fourier import radial_mask
from repro.theory import uniqueness
from repro.theory.known_ratio import exact_supports
from repro_pipeline.experiments.theorems import exact_recovery, known_strengths, phantom


@pytest.mark.parametrize(
    ("size", "ratio", "bound"),
    [
        (2, 0.3, uniqueness.lemma_coherence_bound(0.3)),
        (3, 0.15, uniqueness.corollary_coherence_bound(0.15, 3)),
    ],
)
def test_the_known_ratio_examples_meet_every_condition_that_they_refute(size, ratio, bound):
    bases, data, strengths = known_strengths.counter_example(size, ratio)
    ratios = np.divide.outer(strengths, strengths)[~np.eye(2 * size, dtype=bool)]
    assert ratios[ratios <= 1].max() == pytest.approx(ratio)
    np.testing.assert_allclose(
        np.einsum("mka,mkb->kab", bases, bases), [np.eye(2)] * 2 * size, atol=1e-15
    )
    assert uniqueness.coherence(bases.reshape(len(data), -1)) <= bound
    halves = [tuple(range(size)), tuple(range(size, 2 * size))]
    for half in halves:
        np.testing.assert_allclose(bases[:, half].sum(axis=2) @ strengths[:size], np.sqrt(2) * data)
    assert exact_supports(bases, data, strengths, size) == halves
    assert uniqueness.lemma_max_sources(ratio) >= 2


def test_the_rank_allows_the_example_that_the_spark_forbids():
    numbers = exact_recovery.unique_support(4, np.random.default_rng(1))
    assert numbers["example_allowed_sources"] >= 2 == numbers["example_solutions"]
    assert (numbers["spark_unique_rate"], numbers["beyond_spark_unique_rate"]) == (1, 0)


def test_no_matrix_is_less_coherent_than_its_null_vector_demands():
    rng = np.random.default_rng(2)
    for n in rng.integers(3, 7, 300):
        matrix = exact_recovery.unit_columns(n - 1, n, rng)
        null = np.linalg.svd(matrix)[2][-1]
        assert uniqueness.least_coherence(null) <= uniqueness.coherence(matrix) + 1e-12
    assert uniqueness.least_coherence(np.ones(4)) == pytest.approx(1 / 3)  # a tetrahedron


def test_the_search_for_ambiguity_finds_the_closed_form():
    least = known_strengths.least_ambiguous_coherence(0.3 ** np.arange(4), 2)
    assert least == pytest.approx((1 - 0.3**2) / (1 + 0.3**2))


def test_every_radial_mask_misses_a_sparse_comb_off_the_nyquist_row():
    for mask in [radial_mask(64, 80), *phantom.rival_masks(64, 80)]:
        image = phantom.null_image(mask)
        spectrum = np.abs(np.fft.fft2(image))
        assert 0 < np.count_nonzero(image) <= image.size / 2
        assert max(spectrum[mask].max(), spectrum[32].max(), spectrum[:, 32].max()) < 1e-9
