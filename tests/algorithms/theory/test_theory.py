import numpy as np
import pytest
from scipy import stats

from repro.theory import probability, uniqueness
from repro.theory.known_ratio import solve_known_ratios


@pytest.mark.parametrize(("rank", "d", "expected"), [(8, 1, 4), (9, 1, 4), (75, 3, 12), (5, 3, 0)])
def test_largest_count_strictly_below_the_bound(rank, d, expected):
    assert uniqueness.max_unique_sources(rank, d) == expected
    assert expected < (rank + 1) / (2 * d) <= expected + 1


def test_spark_sees_a_dependence_that_rank_does_not():
    matrix = np.random.default_rng(1).normal(size=(5, 9))
    assert uniqueness.spark(matrix) == 6
    matrix[:, 2] = matrix[:, 0] - matrix[:, 7]
    assert uniqueness.spark(matrix) == 3


@pytest.mark.parametrize("ratio", [0.1, 0.5, 0.9])
def test_bounds_equal_the_cosines_in_the_proof_and_meet_at_the_largest_count(ratio):
    lemma = uniqueness.lemma_coherence_bound(ratio)
    assert lemma == pytest.approx(np.cos(2 * np.arccos(1 - ratio**2 / 2)))
    assert uniqueness.corollary_coherence_bound(ratio, 4) == pytest.approx(
        np.cos(2 * np.arctan(3 * ratio))
    )
    assert uniqueness.corollary_coherence_bound(
        ratio, uniqueness.lemma_max_sources(ratio)
    ) == pytest.approx(lemma)


@pytest.mark.parametrize("d", [1, 2, 3])
def test_known_ratios_give_the_sources(d):
    rng = np.random.default_rng(d)
    bases, w = rng.normal(size=(10, 7, d)), np.zeros((7, d))
    w[[5, 1, 3]] = rng.normal(size=(3, d))
    data = np.einsum("mkd,kd->m", bases, w)
    (found,) = solve_known_ratios(bases, data, list(3 * np.linalg.norm(w[[1, 3, 5]], axis=1)))
    np.testing.assert_allclose(found, w, atol=1e-8)


def test_known_ratios_settle_what_the_data_alone_cannot():
    bases = np.random.default_rng(4).normal(size=(2, 6, 1))  # any two columns fit exactly
    w = np.array([0, -2.0, 0, 0, 0.6, 0])
    (found,) = solve_known_ratios(bases, bases[:, :, 0] @ w, [1, 0.3])
    np.testing.assert_allclose(found[:, 0], w)


def test_noisy_solution_keeps_the_ratios():
    rng = np.random.default_rng(5)
    (found,) = solve_known_ratios(rng.normal(size=(8, 4, 2)), rng.normal(size=8), [1, 0.5])
    weak, strong = np.sort(np.linalg.norm(found, axis=1))[-2:]
    assert weak / strong == pytest.approx(0.5)


def test_series_from_zero_is_the_distribution_function():
    assert probability.noncentral_f_series(4, 3, 11, 9) == pytest.approx(stats.ncf.cdf(4, 3, 11, 9))


def test_probabilities_equal_the_frequency_of_their_events():
    rng, m, d, snr = np.random.default_rng(6), 20, 3, 3.0
    noncentrality = np.array(m * (snr - 1))
    signal = (np.sqrt(noncentrality) + rng.normal(size=200_000)) ** 2
    rest = rng.chisquare(m - d, 200_000)
    pairs = [
        (probability.orthogonal_probability(noncentrality, m, 1, d), signal > rest),
        (probability.weak_probability(noncentrality, m, 1, d), signal > 2 * rest),
        (probability.snr_probability(np.array(snr), m, d), signal > 2 * rest),
    ]
    for formula, event in pairs:
        assert formula == pytest.approx(event.mean(), abs=0.004)


def test_probability_rises_to_one_without_gaps():
    values = probability.weak_probability(np.r_[0, np.geomspace(1e-3, 1e12, 400)], 128, 1, 3)
    assert np.all(np.diff(values) >= -1e-12)
    assert (values[0], values[-1]) == pytest.approx((0, 1))
