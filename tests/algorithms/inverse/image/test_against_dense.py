"""Each method against explicit matrices and a general-purpose optimiser, on seeded problems."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize, stats

from repro.forward.fourier import sample
from repro.forward.random_field import draw_field, noise_spectrum
from repro.inverse.image import ec_completed as ec
from repro.inverse.image import palette, printed
from repro.inverse.image.gaussian import GaussianPosterior, most_evident_alpha
from repro.inverse.image.likelihood import Likelihood
from repro.inverse.image.palette import attract, estimate_levels, off_palette
from repro.inverse.image.problem import ImageProblem, mirror
from repro.inverse.image.tv import edge_weight
from repro.inverse.image.variation import variation
from repro.inverse.image.windows import draw_windows

PALETTE = [0, 1, 3]
WINDOW = 5


@pytest.fixture(scope="module", params=range(10))
def dense(request):
    """A random shape, mask and correlation length. The misfit is ½ ‖y − A w‖², all real."""
    seed = request.param
    rng = np.random.default_rng(seed)
    shape = tuple(rng.integers(6, 11, 2).tolist())
    truth = np.zeros(shape)
    truth[1:5, 1:5], truth[2:4, 2:4] = 1, 3
    mask = rng.random(shape) < rng.uniform(0.2, 0.7)
    mask[0, 0] = seed % 4 != 3
    spectrum = noise_spectrum(shape, 0.4, [0, 1, 3, 8, 20][seed % 5])
    noisy = truth + draw_field(spectrum, rng)
    problem = ImageProblem(sample(noisy, mask), mask, spectrum)

    pixels = np.eye(truth.size).reshape(-1, *shape)
    rows = np.array([sample(pixel, mask)[mask] for pixel in pixels]).T
    forward = np.vstack([rows.real, rows.imag])
    kernel = np.fft.ifft2(spectrum).real
    covariance = np.array([np.roll(kernel, at, (0, 1)).ravel() for at in np.ndindex(shape)])
    variances, basis = np.linalg.eigh(forward @ covariance @ forward.T)
    whitened = (basis[:, variances > 1e-9] / np.sqrt(variances[variances > 1e-9])).T @ forward
    down, across, falling, rising = (
        (np.roll(pixels, step, (1, 2)) - pixels).reshape(truth.size, -1).T
        for step in [(-1, 0), (0, -1), (-1, -1), (-1, 1)]
    )
    axial, likelihood = np.vstack([down, across]), Likelihood(problem)
    return SimpleNamespace(
        problem=problem, shape=shape, likelihood=likelihood, unit=likelihood.unit,
        alpha=most_evident_alpha(likelihood) / likelihood.unit**2,
        A=whitened, y=whitened @ noisy.ravel(), D=axial,
        V=(2**0.5 - 1) * np.vstack([axial, falling / 2**0.5, rising / 2**0.5]),
    )  # fmt: skip


def test_energy_terms(dense):
    image = np.random.default_rng(4).normal(size=dense.shape).astype(np.float32)
    w = image.ravel() * dense.unit
    misfit = np.sum((dense.y - dense.A @ w) ** 2) / 2
    assert dense.likelihood.misfit(image) == pytest.approx(misfit, rel=1e-5)
    (scale,), (square,), *_ = np.linalg.lstsq((dense.A @ w)[:, None], dense.y)
    assert dense.likelihood.fit_scale(image) == pytest.approx((scale, square / 2), rel=1e-4)
    assert variation(image) == pytest.approx(np.abs(dense.V @ image.ravel()).sum(), rel=1e-5)
    posterior, roughness = GaussianPosterior(dense.likelihood, 1), np.sum((dense.D @ w) ** 2)
    assert posterior.roughness(image) == pytest.approx(dense.alpha * roughness, rel=1e-5)
    least = tikhonov(dense, np.ones(dense.shape, bool), non_negative=False)[1]
    energy = misfit + dense.alpha * roughness
    assert posterior.excess(image) == pytest.approx(energy - least, rel=1e-5)


def test_alpha_maximises_the_evidence(dense):
    def evidence(alpha):
        # The prior leaves the mean free: give it a variance that is as good as infinite.
        prior = np.linalg.pinv(2 * alpha * dense.D.T @ dense.D, hermitian=True, rtol=1e-9) + 1e3
        covariance = dense.A @ prior @ dense.A.T + np.eye(dense.y.size)
        return stats.multivariate_normal(cov=covariance).logpdf(dense.y)

    assert evidence(dense.alpha) > max(evidence(1.03 * dense.alpha), evidence(dense.alpha / 1.03))


def test_stvsb_has_the_least_variation_of_all_exact_fits(dense, reconstruct):
    ours = reconstruct("stvsb", dense.problem, iterations=1500).ravel()
    assert np.linalg.norm(dense.A @ ours - dense.y) < 1e-3 * np.linalg.norm(dense.y)
    fit, unseen = np.linalg.lstsq(dense.A, dense.y)[0], linalg.null_space(dense.A)

    def isotropic(w):
        slopes = (dense.D @ w).reshape(2, -1)
        length = np.sqrt((slopes**2).sum(0) + 1e-10)
        return length.sum(), unseen.T @ dense.D.T @ (slopes / length).ravel()

    best = optimize.minimize(lambda c: isotropic(fit + unseen @ c), fit @ unseen, jac=True)
    assert isotropic(ours)[0] == pytest.approx(best.fun, rel=1e-3)


def imbalance(gradient, *kinks):
    """Return the least |gradient + Mᵀp| over each (M, low, high) with low ≤ p ≤ high."""
    matrix, low, high = (np.concatenate(parts) for parts in zip(*kinks, strict=True))
    free = low < high
    rest = gradient + low[~free] @ matrix[~free]
    fit = optimize.lsq_linear(matrix[free].T, -rest, (low[free], high[free]), "bvls")
    return np.abs(fit.fun).max()


def variation_slopes(dense, w, lam):
    steps = dense.V @ w
    return dense.V, lam * np.where(steps > 1e-4, 1, -1), lam * np.where(steps < -1e-4, -1, 1)


def palette_slopes(w, levels, kappa):
    """The slopes of κ P just below and just above each pixel. They are infinite off the range."""
    middles = np.r_[-np.inf, (levels[1:] + levels[:-1]) / 2, np.inf]
    sides = (kappa * (middles[np.searchsorted(levels, w + side)] - w) for side in (-1e-4, 1e-4))
    return np.eye(w.size), *sides


@pytest.fixture
def levels_used(monkeypatch):
    used = []

    def spy(likelihood, *arguments):
        levels = estimate_levels(likelihood, *arguments)
        used.append(levels * likelihood.unit)
        return levels

    for module in (palette, printed):
        monkeypatch.setattr(module, "estimate_levels", spy)
    return used


def test_tv_is_the_minimiser(dense, reconstruct):
    lam = edge_weight(dense.likelihood, 0.5) / dense.unit
    w = reconstruct("tv", dense.problem, iterations=1500, weight=0.5).ravel()
    gradient = dense.A.T @ (dense.A @ w - dense.y)
    assert imbalance(gradient, variation_slopes(dense, w, lam)) < 0.01 * lam
    assert imbalance(gradient, variation_slopes(dense, w, 0.8 * lam)) > 0.03 * lam


def test_ec_ends_at_a_stationary_point(dense, reconstruct, levels_used):
    lam = edge_weight(dense.likelihood, 0.5) / dense.unit
    options = {"windows": 1, "iterations": 1500, "weight": 0.5, "palette": PALETTE}
    w = reconstruct("ec", dense.problem, **options).ravel()
    gradient = dense.A.T @ (dense.A @ w - dense.y)
    edges = variation_slopes(dense, w, lam)
    colours = palette_slopes(w, levels_used[0], 0.5 * lam / (ec.THRESHOLD * dense.unit))
    assert imbalance(gradient, edges, colours) < 0.01 * lam
    assert imbalance(gradient, edges) > 0.03 * lam


def tikhonov(dense, inside, non_negative):
    """Return the minimiser of misfit + α ‖Dw‖² that is zero outside, and its energy."""
    mean = np.full((1, inside.size), 1e-5)  # in case nothing else fixes it
    matrix = np.vstack([dense.A, np.sqrt(2 * dense.alpha) * dense.D, mean])[:, inside.ravel()]
    data = np.concatenate([dense.y, np.zeros(len(dense.D) + 1)])
    fit = optimize.lsq_linear(matrix, data, (0 if non_negative else -np.inf, np.inf), "bvls")
    image = np.zeros(dense.shape)
    image[inside] = fit.x
    return image, fit.cost


def windows(dense, count):
    return list(draw_windows(dense.shape, WINDOW, count, np.random.default_rng(1)))


def mixture(images, energies):
    return np.average(images, axis=0, weights=np.exp(min(energies) - np.array(energies)))


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("uge-printed", {"windows": 100}),
        ("uge", {"windows": 10, "iterations": 300, "outside": "zero", "non_negative": True}),
        ("uge", {"windows": 10, "iterations": 300, "outside": "zero", "non_negative": False}),
    ],
)
def test_the_weighted_mean_of_windows_that_are_zero_outside(dense, reconstruct, method, options):
    drawn = windows(dense, options["windows"])
    fits = [tikhonov(dense, inside, options.get("non_negative")) for inside in drawn]
    ours = reconstruct(method, dense.problem, window_size=WINDOW, **options)
    assert_allclose(ours, mixture(*zip(*fits, strict=True)), atol=5e-3)


def test_ec_printed_is_stationary_in_its_window(dense, reconstruct, levels_used):
    options = {"windows": 1, "window_size": WINDOW, "iterations": 1000, "weight": 1}
    w = reconstruct("ec-printed", dense.problem, palette=PALETTE, **options).ravel()
    inside = windows(dense, 1)[0].ravel()
    assert not w[~inside].any()
    rho = printed.SPLIT_WEIGHT / GaussianPosterior(dense.likelihood, 1).pixel_variance()
    gradient = dense.A.T @ (dense.A @ w - dense.y) + 2 * dense.alpha * dense.D.T @ dense.D @ w
    colours = palette_slopes(w[inside], levels_used[0], 0.5 * rho / dense.unit**2)
    assert imbalance(gradient[inside], colours) < 0.01 * np.abs(gradient[inside]).max()


def test_ec_printed_weighs_its_windows_as_uge_printed_does(dense, reconstruct):
    options = {"window_size": WINDOW, "weight": 1, "palette": PALETTE, "iterations": 10}
    shared = np.random.default_rng(1)  # so that each single run takes the next window
    images = [
        reconstruct("ec-printed", dense.problem, shared, windows=1, **options) for _ in range(20)
    ]
    energies = [tikhonov(dense, inside, non_negative=False)[1] for inside in windows(dense, 20)]
    ours = reconstruct("ec-printed", dense.problem, windows=20, **options)
    assert_allclose(ours, mixture(images, energies), atol=1e-3)


@pytest.mark.parametrize(("size", "tolerance"), [(WINDOW, 0.02), (10, 0.002)])
def test_uge_is_non_negative_tikhonov_whatever_the_windows(dense, reconstruct, size, tolerance):
    best, _ = tikhonov(dense, np.ones(dense.shape, bool), non_negative=True)
    ours = reconstruct("uge", dense.problem, window_size=size)
    if not dense.problem.mask[0, 0]:  # any offset that leaves no pixel negative is as good
        ours, best = ours - ours.min(), best - best.min()
    assert np.linalg.norm(ours - best) < tolerance * np.linalg.norm(best)


@pytest.mark.parametrize("method", ["uge-mean", "ec-mean", "ec-mean-shrink"])
def test_the_running_mean_is_split_bregman_written_out(dense, reconstruct, levels_used, method):
    options = {} if method == "uge-mean" else {"palette": PALETTE}
    ours = reconstruct(
        method, dense.problem, windows=25, window_size=WINDOW, data_weight=0.5, **options
    )
    A, D, y, problem = dense.A, dense.D, dense.y, dense.problem
    mu = 0.5 * problem.noise_spectrum[problem.mask | mirror(problem.mask)].mean()
    solve = np.linalg.pinv(mu * A.T @ A + D.T @ D, hermitian=True, rtol=1e-10)
    w, z, b, f, partials = np.zeros(ours.size), np.zeros(ours.size), np.zeros(len(D)), y, []
    for inside in windows(dense, 25):
        slopes = D @ w + b
        if method == "ec-mean-shrink":
            length = np.tile(np.hypot(*slopes.reshape(2, -1)), 2)
            d = slopes * (1 - dense.unit / np.maximum(length, dense.unit))
        else:
            d = slopes / 2  # minimises ‖d‖² + ‖d − slopes‖²
        b = slopes - d
        w = solve @ (mu * A.T @ f + D.T @ (d - b))
        if options:
            allowed = levels_used[0][np.abs(w[:, None] - levels_used[0]).argmin(axis=1)]
        else:
            allowed = np.maximum(w, 0)
        partials.append(z := np.where(inside.ravel(), allowed, z))
        if method != "ec-mean-shrink":
            f = f + y - A @ z
        elif np.sum((y - A @ w) ** 2) > y.size:
            f = f + y - A @ w
    assert_allclose(ours.ravel(), np.mean(partials, axis=0), atol=1e-3)


def test_shrinkage_left_in_is_early_stvsb_clipped_or_rounded(dense, reconstruct, levels_used):
    early = reconstruct("stvsb", dense.problem, iterations=5)
    assert_allclose(reconstruct("uge-shrink", dense.problem), np.maximum(early, 0), atol=1e-5)
    ours = reconstruct("ec-shrink", dense.problem, palette=PALETTE)
    nearest = np.abs(early[..., None] - levels_used[0]).argmin(axis=-1)
    assert_allclose(ours, levels_used[0][nearest], atol=1e-5)


@pytest.mark.parametrize("reach", [0, 0.6, 1])
def test_attract_is_the_proximal_map_of_the_palette_penalty(reach):
    levels = np.float32([-1, 0, 0.3, 2])
    values = np.random.default_rng(6).uniform(-2, 3, (1, 60)).astype(np.float32)
    grid = np.linspace(-1, 2, 3001, dtype=np.float32)
    penalty = np.array([off_palette(np.float32([[w]]), levels) for w in grid])
    best = grid[np.argmin((grid - values.T) ** 2 / 2 + reach * penalty, axis=1)]
    assert_allclose(attract(values, levels, reach)[0], best, atol=2e-3)
