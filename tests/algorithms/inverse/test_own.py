"""A user's `module:function`, as the estimators call it."""

import sys

import numpy as np
import pytest

from repro.errors import InputError
from repro.inverse.image.methods import load
from repro.inverse.image.problem import ImageProblem
from repro.inverse.methods import solve
from repro.inverse.model import SourceModel
from repro.inverse.whitening import whitener

RNG = np.random.default_rng(0)
GAIN, DATA = RNG.normal(size=(9, 40, 2)), RNG.normal(size=(9, 3))
WHITE = whitener(np.diag(RNG.uniform(1, 4, 9)), np.ones((9, 1)))
MODEL = SourceModel(GAIN, WHITE, RNG.normal(size=(40, 2)))
MINIMUM_NORM = """
    columns = gain.reshape(len(data), -1)
    x = columns.T @ np.linalg.solve(columns @ columns.T + np.eye(len(data)), data)
    gain[:], data[:] = 0, 0
    x = x.reshape(gain.shape[1:])
"""


@pytest.fixture
def define(tmp_path, monkeypatch):
    """Write mine.py, with a function `f` of this body, into the working folder."""
    monkeypatch.chdir(tmp_path)
    before = list(sys.path)

    def write(body, arguments="gain, data, n_sources"):
        (tmp_path / "mine.py").write_text(f"import numpy as np\ndef f({arguments}):\n    {body}\n")

    yield write
    sys.modules.pop("mine", None)
    assert sys.path == before


@pytest.mark.parametrize("answer", ["x", "np.linalg.norm(x, axis=1).tolist()"])
@pytest.mark.parametrize("data", [DATA[:, 0], DATA])
def test_a_users_minimum_norm_is_ours(define, answer, data):
    define(f"assert n_sources == 2{MINIMUM_NORM}    return {answer}")
    own, ours = solve(MODEL, data, "mine:f", 2), solve(MODEL, data, "mne", 2, prior_variance=1)
    assert own.method == "mine:f"
    np.testing.assert_allclose(own.score * own.scale, ours.score * ours.scale)
    np.testing.assert_allclose(own.sample_maps.magnitudes(), ours.sample_maps.magnitudes())
    for found, expected in zip(own.sources, ours.sources, strict=True):
        assert found.index == expected.index
        np.testing.assert_allclose(found.moment, expected.moment)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("return np.ones(80)", r"returned the shape \(80,\), not \(40, 2\) or \(40,\)"),
        ("return np.ones((2, 40))", r"returned the shape \(2, 40\)"),
        ("pass", "returned NoneType"),
        ("return np.ones(40) * 1j", "returned complex"),
        ("return np.r_[np.ones(39), np.nan]", "returned NaN"),
        ("return np.ma.masked_less(np.arange(40), 1)", "returned NaN, infinite or masked"),
        ("return -np.arange(40)", "returned negative"),
        ("return np.zeros((40, 2))", "returned only zeros"),
        ("return np.ones(40), 'and more'", "failed.*ValueError"),
        ("np.linalg.inv(0 * np.eye(2))", "failed in .*mine.py, line 3: LinAlgError: Singular"),
        ("raise SystemExit(0)", "failed in .*line 3: SystemExit"),
        ("return (", "failed: SyntaxError.*mine.py, line 3"),
    ],
)
def test_a_fault_is_reported_with_the_methods_name(define, body, said):
    define(body)
    with pytest.raises(InputError, match=f"the method mine:f {said}"):
        solve(MODEL, DATA, "mine:f", 1)


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("mine:g", "mine:g failed in .*mine.py: AttributeError"),
        ("absent:f", "absent:f failed: ModuleNotFoundError"),
        *((name, "the function scan of mine.py") for name in ("mine.py:f", "mine.f", "./mine:f")),
    ],
)
def test_a_wrong_name_is_explained(define, name, said):
    define("pass")
    with pytest.raises(InputError, match=said):
        solve(MODEL, DATA, name, 1)


def test_an_image_method_sees_only_the_samples_on_the_mask(define):
    define("v[:] = 0; return np.fft.ifft2(samples, norm='ortho').real", "samples, mask, v")
    image, mask = RNG.normal(size=(6, 8)), np.ones((6, 8), bool)
    mask[0, 0] = False
    problem = ImageProblem(np.fft.fft2(image, norm="ortho"), mask, np.ones((6, 8)))
    (found,) = load("mine:f")(problem, RNG)
    np.testing.assert_allclose(found, image - image.mean())
    assert problem.noise_spectrum.all()
