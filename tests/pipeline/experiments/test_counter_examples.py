"""The counter-examples of claims.yaml: in fractions where they allow it, else in closed form."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import norm

from repro.forward.fourier import radial_mask
from repro.forward.phantom import shepp_logan
from repro.inverse.search.every_set import best_single_positions, weigh_every_set
from repro.theory import probability, success, uniqueness
from repro.theory.known_ratio import exact_supports
from repro_pipeline.experiments.theorems import exact_recovery, examples, known_strengths, phantom


def exact(values):
    return np.vectorize(lambda x: Fraction(x).limit_denominator(1000), otypes=[object])(values)


def coherence(matrix):
    gram = matrix.T @ matrix
    assert all(np.diag(gram) == 1)
    return max(abs(gram[i, j]) for i, j in itertools.combinations(range(len(gram)), 2))


def lemma_bound(ratio):
    return ratio**4 / 2 - 2 * ratio**2 + 1


def test_the_signed_score_misses_a_negative_source():
    inverse_sigma, y = exact(np.eye(2) / 2), exact([-1, 0])
    assert np.argmax(inverse_sigma @ y) == 1  # both scores have the same denominator
    assert np.argmax(abs(inverse_sigma @ y)) == 0


def test_theorem_3_1_allows_two_sources_that_are_not_unique():
    matrix, data = map(exact, examples.sparse_null_vector())
    assert coherence(matrix) < 1
    assert (matrix[:, :4] == np.eye(4)).all()  # so the rank is 4
    assert Fraction(4 + 1, 2) > 2
    assert all(matrix @ [3, 8, 0, 0, 0] == data)
    assert all(matrix @ [0, 4, 0, 0, 5] == data)


def test_lemma_3_2_with_two_parameters():
    bases, _, strengths = map(exact, examples.shared_lines(2, 0.3))
    ratio, matrix = Fraction(3, 10), bases.reshape(6, 8)
    assert list(strengths) == [ratio**k for k in range(4)]
    assert coherence(matrix) == Fraction(16, 25) < lemma_bound(ratio) == Fraction("0.82405")
    assert (2 - ratio**2) ** 2 <= 4 - ratio**2  # N = 2 is allowed
    weights, none = [30, 40, 9, 12], [0] * 4
    assert ratio**2 * (30**2 + 40**2) == 9**2 + 12**2
    assert list(matrix @ (weights + none)) == list(matrix @ (none + weights)) == [50, 15, *none]


@pytest.mark.parametrize(
    ("written", "bound"),
    [
        ([[25, 5, 0], [31, 0, 5]], lemma_bound(Fraction(1, 5))),
        ([[125, 25, 5, 0, 0], [161, 0, 0, 25, 5]], Fraction(25 - 4, 25 + 4)),
    ],
)
def test_ratios_that_come_from_no_strengths_admit_two_solutions(written, bound):
    size = np.count_nonzero(written[0])
    matrix, solutions = map(exact, examples.free_ratios(size))
    assert solutions.tolist() == written
    assert all(matrix @ solutions[0] == matrix @ solutions[1])
    ratios = {pair: Fraction(1, 5) for pair in itertools.combinations(range(2 * size - 1), 2)}
    demanded = [
        {(i, j): w[j] / w[i] for i, j in itertools.combinations(np.flatnonzero(w), 2)}
        for w in solutions
    ]
    assert demanded[0].keys().isdisjoint(demanded[1])  # so one table holds both
    assert max((ratios | demanded[0] | demanded[1]).values()) == Fraction(1, 5)
    assert coherence(matrix) == Fraction(3, 5) < bound


def test_a_signals_norm_does_not_fix_the_sources():
    numbers = known_strengths.strength_of_a_source(20, np.random.default_rng(0))
    assert numbers["example_largest_over_least"] == 2


def test_the_true_set_can_fit_best_under_noise():
    data = [10, 5, 1]
    left = {pair: data[3 - sum(pair)] ** 2 for pair in itertools.combinations(range(3), 2)}
    assert left == {(0, 1): 1, (0, 2): 25, (1, 2): 100}
    mixture = weigh_every_set(np.eye(3)[:, None], np.array(data, float)[:, None], 2)
    weights = np.exp(-np.array([1, 25, 100]) / 2)
    assert mixture.probability()[2] == pytest.approx(weights[1:].sum() / weights.sum())


def test_look_alike_columns_share_their_wins():
    gain = exact(examples.LOOK_ALIKES)
    assert coherence(gain) == Fraction(24, 25)
    noise = exact(np.eye(3)) - gain @ gain.T / 2
    assert noise[0, 0] > 0 < noise[1, 1]
    assert noise[1, 1] * noise[2, 2] > noise[1, 2] ** 2  # so it is a covariance
    assert np.trace(noise) == np.trace(gain @ gain.T / 2)  # of 100 %
    draws = np.random.default_rng(3).normal(size=(3, 400_000))
    share = np.mean(best_single_positions(examples.LOOK_ALIKES.T[:, None], draws) == 0)
    assert share == pytest.approx(1 - (np.arccos(0.98) + np.arccos(0.02)) / np.pi, abs=0.003)
    assert round(share, 2) == 0.44


def test_the_series_from_one_is_zero_without_a_signal():
    assert probability.noncentral_f_series(3, 1, 15, 0, first=1) == 0


def test_lemma_4_4_falls_below_a_blind_guess():
    faint = np.array([0.0, 1, 9])
    formula = probability.orthogonal_probability(faint, 3, 1, 1)
    np.testing.assert_allclose(formula, 1 - np.exp(-faint / 4) / np.sqrt(2))
    assert formula[0] < 1 / 3
    assert round(float(probability.orthogonal_probability(np.array(16.0), 16, 1, 1)), 2) == 0.56
    assert success.orthogonal_success(np.array([16.0]), 16, 1).round(2) == 0.96


def test_theorem_4_5_overlooks_a_look_alike():
    formula = probability.weak_probability(np.array(36.0), 3, 1, 1)
    assert formula == pytest.approx(1 - np.sqrt(2 / 3) * np.exp(-6))
    ut = examples.LOOK_ALIKES.T[:, None]
    alone, alike = (success.success_bounds(ut, k, 6 * ut[k, 0]) for k in (0, 1))
    assert alone == pytest.approx((1, 1), abs=1e-4)
    assert alike == pytest.approx([norm.cdf(3 * np.sqrt(2) / 5)] * 2, abs=1e-4)


def test_the_phantom_has_six_levels_and_too_many_pixels_for_the_lemma():
    image = shepp_logan(256)
    assert list(exact(np.unique(image)) * 10) == [0, 1, 2, 3, 4, 10]
    assert np.count_nonzero(image) == 27_409
    assert uniqueness.lemma_max_sources(1) == pytest.approx(np.sqrt(3) + 1)
    assert lemma_bound(Fraction(1)) < 0 > uniqueness.corollary_coherence_bound(1, 27_409)


@pytest.mark.parametrize(
    ("size", "ratio", "bound"),
    [
        (2, 0.3, uniqueness.lemma_coherence_bound(0.3)),
        (3, 0.15, uniqueness.corollary_coherence_bound(0.15, 3)),
    ],
)
def test_the_known_ratio_examples_meet_every_condition_that_they_refute(size, ratio, bound):
    bases, data, strengths = examples.shared_lines(size, ratio)
    ratios = np.divide.outer(strengths, strengths)[~np.eye(2 * size, dtype=bool)]
    assert ratios[ratios <= 1].max() == pytest.approx(ratio)
    np.testing.assert_allclose(
        np.einsum("mka,mkb->kab", bases, bases), [np.eye(2)] * 2 * size, atol=1e-15
    )
    assert uniqueness.coherence(bases.reshape(len(data), -1)) <= bound
    halves = [tuple(range(size)), tuple(range(size, 2 * size))]
    for half in halves:
        np.testing.assert_allclose(bases[:, half] @ [0.6, 0.8] @ strengths[:size], data, atol=1e-15)
    assert exact_supports(bases, data, strengths, size) == halves
    assert uniqueness.lemma_max_sources(ratio) >= 2


def test_the_rank_allows_the_example_that_the_spark_forbids():
    numbers = exact_recovery.unique_support(4, np.random.default_rng(1))
    assert numbers["example_allowed_sources"] == 2 < numbers["example_solutions"]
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
