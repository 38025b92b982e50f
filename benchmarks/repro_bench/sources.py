"""Our source estimators and their peers on the same draws, in CPU time on one thread."""

import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import mne
import numpy as np
from threadpoolctl import threadpool_limits

import repro
from repro.arrays import Array
from repro.metrics.localisation import match
from repro.seeds import stream
from repro_bench.heads import HeadModel, subject
from repro_bench.peers.dipole_fit import DipoleFit
from repro_bench.peers.invert_solvers import InvertSolvers
from repro_bench.peers.mne_solvers import MneSolvers
from repro_bench.peers.sesame import Sesame
from repro_bench.scenes import Scene, draw
from repro_bench.table import Row, require, timed
from repro_pipeline.experiments.intervals import median_interval

SCENES = (
    Scene(1, 15),
    Scene(2, 5),
    Scene(2, 15, 20, 0.95),
    Scene(3, 30, 20),
    Scene(1, 5, wrong_head=True),
    Scene(2, 15, 20, wrong_head=True),
)
SESAME_SCENES = (SCENES[4],)  # it takes up to 45 s a draw
N_DRAWS = 30
N_POSITIONS = 5000
# The true heads of the wrong-head scenes, in turn: the skull's factor, and how electrodes are off.
WRONG_HEADS = (
    (0.5, "each"),
    (2.0, "cap"),
    (0.7, "cap"),
    (1.4, "each"),
    (0.5, "cap"),
    (2.0, "each"),
)
HEAD_ERROR_SHARE = 0.1  # of the data's RMS: the extra noise that the peers are told of there
N_BASELINE = 100
MISSED_MM = 20.0
OURS = ("uge-bayes", "uge")  # the first is what all are compared with

Locator = Callable[[Array, float, int], Array]


class Trial(NamedTuple):
    """One draw of a scene."""

    truth: Array
    data: Array
    std: float
    seed: int


def run(quick: bool, seed: int) -> Iterator[Row]:
    """Yield the median time of a call and the median error, for each scene and method."""
    require("sesameeg", "invert")
    assumed, right, *wrong = heads(quick, seed)
    with threadpool_limits(1), mne.use_log_level("error"), warnings.catch_warnings(action="ignore"):
        others = peers(assumed)
        for scene in SCENES[-2:] if quick else SCENES:
            trials = draws(wrong if scene.wrong_head else [right], scene, seed)[
                : 1 if quick else None
            ]
            reference = None
            for name, locate in (ours(assumed, scene, seed) | others).items():
                if applies(name, scene):
                    attempt(name, locate, scene, trials[0])  # imports, compiling and tables
                    results = [attempt(name, locate, scene, trial) for trial in trials]
                    errors, seconds = map(np.array, zip(*results, strict=True))
                    reference = errors if reference is None else reference
                    yield summarise(scene, name, errors, seconds, reference)


def heads(quick: bool, seed: int) -> list[HeadModel]:
    """Return the head to invert, the same head at other places, and wrong ones."""
    template, rng = subject(None, quick), stream(seed, "peers", "heads")
    wrong = WRONG_HEADS[:1] if quick else WRONG_HEADS
    assumed = template.assumed(800 if quick else N_POSITIONS, rng)
    return [assumed, template.actual(rng), *(template.actual(rng, *errors) for errors in wrong)]


def draws(true_heads: list[HeadModel], scene: Scene, seed: int) -> list[Trial]:
    """Draw from each of `true_heads` in turn."""
    rngs = [stream(seed, "peers", str(scene), k) for k in range(N_DRAWS)]
    return [
        Trial(*draw(true_heads[k % len(true_heads)], scene, rng), int(rng.integers(2**32)))
        for k, rng in enumerate(rngs)
    ]


def ours(head: HeadModel, scene: Scene, seed: int) -> dict[str, Locator]:
    """Go through `repro.estimate`. Only a baseline can tell uge-bayes that the noise is white."""
    rng = stream(seed, "peers", "baseline", str(scene))

    def locate(data: Array, std: float, n: int, **options: Any) -> Array:
        found = repro.estimate(
            head.gain, data, n_sources=n, noise_std=std, positions=head.positions, **options
        )
        return np.array([source.position for source in found.sources])

    def bayes(data: Array, std: float, n: int) -> Array:
        options: dict[str, Any] = {"head_error": "individual" if scene.wrong_head else "none"}
        if scene.n_times > 1:
            data = np.c_[std * rng.standard_normal((len(data), N_BASELINE)), data]
            options |= {"baseline": (0, N_BASELINE - 1), "window": (N_BASELINE, data.shape[1] - 1)}
        return locate(data, std, n, method="uge-bayes", **options)

    return {"uge-bayes": bayes, "uge": partial(locate, method="uge")}


def peers(head: HeadModel) -> dict[str, Locator]:
    """Return the other methods by name."""
    from_mne, from_invert = MneSolvers(head), InvertSolvers(head)
    return {
        "fit_dipole": DipoleFit(head, sphere=False),
        "fit_dipole, sphere": DipoleFit(head, sphere=True),
        "sLORETA": from_mne.sloreta,
        "gamma-MAP": from_mne.gamma_map,
        "MxNE": from_mne.mxne,
        "TRAP-MUSIC": from_mne.trap_music,
        "alternating projections": from_invert.alternating_projections,
        "Champagne": from_invert.champagne,
        "SESAME": Sesame(head),
    }


def applies(name: str, scene: Scene) -> bool:
    """`mne.fit_dipole` fits one source, and MUSIC needs a window."""
    if name == "SESAME":
        return scene in SESAME_SCENES
    if name.startswith("fit_dipole"):
        return scene.n_sources == 1
    return name != "TRAP-MUSIC" or scene.n_times > 1


def attempt(name: str, locate: Locator, scene: Scene, trial: Trial) -> tuple[Array, float]:
    """Return each true source's distance from its match, infinite if none, and the CPU seconds."""
    np.random.seed(trial.seed)  # noqa: NPY002  (SESAME draws from the global generator)
    std = trial.std
    if scene.wrong_head and name not in OURS:
        std = float(np.hypot(std, HEAD_ERROR_SHARE * np.sqrt(np.mean(trial.data**2))))
    found, seconds = timed(partial(locate, trial.data, std, scene.n_sources), time.process_time)
    return match(trial.truth, found)[1] if len(found) else np.full(scene.n_sources, np.inf), seconds


def summarise(scene: Scene, name: str, errors: Array, seconds: Array, reference: Array) -> Row:
    """Given `errors` (n_draws, n_sources), compare each draw's mean with that of `reference`."""
    error, low, high = median_interval(errors.mean(axis=1))
    excess = median_interval(errors.mean(axis=1) - reference.mean(axis=1))
    extra: dict[str, float | str] = {"error_low": low, "error_high": high}
    extra |= zip(("over_uge_bayes", "over_low", "over_high"), excess, strict=True)
    extra |= {"missed": float(np.mean(errors > MISSED_MM)), "draws": len(errors)}
    median = float(np.median(seconds))
    return Row(str(scene), name, name in OURS, median, error, "median error (mm)", extra)
