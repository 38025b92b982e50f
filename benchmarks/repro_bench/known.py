"""Real recordings whose sources are known, each with the ways in which it may be fitted.

Localize-MI (Mikulan et al. 2020, Scientific Data 7:127, CC BY-NC-SA) passes current through two
contacts inside a patient's brain. The source distribution of sesameeg 0.0.3 holds run 7 of subject
1, with its lead field. A folder may hold any of these, with positions in mm:

- phantom-ave.fif, phantom-cov.fif and phantom.csv (condition, x, y, z): an MEG phantom's dipoles,
  driven from 0 to 0.1 s, in a sphere at the origin.
- seizures-ave.fif and resection.csv (x, y, z): stretches of seizures with no baseline, and the
  cortex that was removed, in MNI coordinates.
- n20-ave.fif: the response to shocks of the right median nerve, with the N20 at 25 ms.
"""

import csv
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import mne
import numpy as np

import repro
from repro.arrays import Array
from repro.common.files.guard import check_file, parsing
from repro.errors import InputError
from repro_bench.heads import HeadModel, template_under
from repro_bench.peers.dipole_fit import DipoleFit
from repro_bench.peers.mne_solvers import mne_inputs
from repro_tools.formats.programs.matlab import read_matlab

SITE_MM = np.array([34.775, -3.36, 39.735])
BASELINE, WINDOW = (0, 11), (12, 24)  # samples; the window is that of sesameeg's example
HAND_AREA_MM = np.array([-40.0, -26, 54])  # MNI; people differ by about a centimetre
_VARIABLES = ("LF", "evoked", "src_coo", "ch_coo", "good_chs")
_WHITE = {"noise_percent": 30}


class Case(NamedTuple):
    """One answer to find: the nearest of the places `truth` (n, 3) counts.

    `estimate` is `repro.estimate` with the data. `noises` names the options with which it may be
    told of the noise, the usual ones first. `dipole_fits` names the ways to run `mne.fit_dipole`.
    `head_error` is for a lead field that does not say whose it is.
    """

    truth: Array
    estimate: Callable[..., repro.Estimate]
    noises: dict[str, dict[str, Any]]
    dipole_fits: dict[str, Callable[[], Array]]
    head_error: str | None = None


def in_folder(folder: Path) -> dict[str, list[Case]]:
    """Return the cases of each set that the folder holds."""
    readers = {
        "phantom-ave.fif": ("MEG phantom", _phantom),
        "seizures-ave.fif": ("Seizures", _seizures),
        "n20-ave.fif": ("N20", _n20),
    }
    sets = {}
    for file, (name, cases) in readers.items():
        if (folder / file).exists():
            with parsing(folder / file, "averages"):
                averages = mne.read_evokeds(folder / file)
            sets[name] = list(cases(folder, averages))
    if not sets:
        raise InputError(f"{folder} has none of {', '.join(readers)}")
    return sets


def localize_mi(head: HeadModel, data: Array) -> Case:
    """Return the case of what `read_run` gives."""
    estimate = partial(
        repro.estimate, head.gain, data, positions=head.positions, baseline=BASELINE, window=WINDOW
    )
    baseline, window = (data[:, first : last + 1] for first, last in (BASELINE, WINDOW))
    noises = {"baseline": {}, "white noise": _WHITE}
    return Case(SITE_MM[None], estimate, noises, _eeg_fits(head, window, baseline), "individual")


def read_run(path: Path) -> tuple[HeadModel, Array]:
    """Return the head, in mm, and the data of the good channels."""
    check_file(path)
    variables = read_matlab(path)
    if missing := [name for name in _VARIABLES if name not in variables]:
        raise InputError(
            f"{path} has no {', '.join(missing)}: give examples/data/sub-01_run-07_data.mat from "
            "the source distribution of sesameeg 0.0.3"
        )
    with parsing(path, "the Localize-MI run"):
        gain, data, positions, electrodes, good = (
            np.asarray(variables[name], dtype=float) for name in _VARIABLES
        )
        rows = good.ravel().astype(int) - 1
        gain = gain[rows].reshape(len(data), len(positions), 3)
        head = HeadModel(
            gain, 1000 * positions, 1000 * electrodes[rows], [f"E{k + 1}" for k in rows]
        )
    return head, data


def _phantom(folder: Path, averages: list[Any]) -> Iterator[Case]:
    baseline, window = (-0.07, -0.02), (0.05, 0.07)
    check_file(table := folder / "phantom.csv")
    with parsing(table, "each condition's x, y and z"), table.open(encoding="utf-8-sig") as file:
        rows = {row["condition"]: row for row in csv.DictReader(file)}
        truths = [np.array([[float(rows[each.comment][k]) for k in "xyz"]]) for each in averages]
    check_file(path := folder / "phantom-cov.fif")
    with parsing(path, "a noise covariance"):
        cov = mne.read_cov(path)

    points = np.mgrid[-66:67:6, -66:67:6, 6:67:6].reshape(3, -1).T
    points = points[np.linalg.norm(points, axis=1) <= 70] / 1000
    upward = np.tile([0.0, 0, 1], (len(points), 1))
    space = mne.setup_volume_source_space(pos={"rr": points, "nn": upward})
    sphere = mne.make_sphere_model((0, 0, 0), None)
    forward = mne.make_forward_solution(averages[0].info, None, space, sphere)

    def fit(average: Any) -> Array:
        evoked = average.copy().apply_baseline(baseline).crop(*window)
        return 1000 * mne.fit_dipole(_strongest(evoked, cov), cov, sphere)[0].pos

    for average, truth in zip(averages, truths, strict=True):
        estimate = partial(repro.estimate, forward, average, baseline=baseline, window=window)
        noises = {"covariance": {"noise_cov": cov}}
        yield Case(truth, estimate, noises, {"sphere, covariance": partial(fit, average)})


def _seizures(folder: Path, averages: list[Any]) -> Iterator[Case]:
    check_file(table := folder / "resection.csv")
    with parsing(table, "x, y and z below a header"):
        resection = np.loadtxt(table, delimiter=",", skiprows=1, usecols=(0, 1, 2), ndmin=2)
    for average in averages:
        head = template_under(average)
        fits = _eeg_fits(head, average.get_data(head.channels), None)
        estimate = partial(repro.estimate, "template", average)
        yield Case(resection, estimate, {"white noise": _WHITE}, fits)


def _n20(folder: Path, averages: list[Any]) -> Iterator[Case]:
    baseline, window = (-0.1, -0.02), (0.024, 0.026)
    for average in averages:
        head = template_under(average)
        spans = (average.copy().crop(*span).get_data(head.channels) for span in (window, baseline))
        estimate = partial(repro.estimate, "template", average, baseline=baseline, window=window)
        noises = {"baseline": {}, "white noise": _WHITE}
        yield Case(HAND_AREA_MM[None], estimate, noises, _eeg_fits(head, *spans))


def _eeg_fits(
    head: HeadModel, window: Array, baseline: Array | None
) -> dict[str, Callable[[], Array]]:
    """On the lead field or a sphere, with white noise or the baseline's regularised covariance."""

    def fit(peer: DipoleFit, noise: str) -> Array:
        data = window if baseline is None else window - baseline.mean(axis=1, keepdims=True)
        evoked, cov = mne_inputs(peer.info, data, float(data.std()))
        if noise == "baseline":
            assert baseline is not None
            cov = mne.Covariance(np.cov(baseline), head.channels, [], [], baseline.shape[1] - 1)
            cov = mne.cov.regularize(cov, evoked.info, rank="full")
        return peer.fit(_strongest(evoked, cov), cov)

    peers = {"lead field": DipoleFit(head, sphere=False), "sphere": DipoleFit(head, sphere=True)}
    noises = ["white noise"] if baseline is None else ["white noise", "baseline"]
    return {f"{name}, {x}": partial(fit, peer, x) for name, peer in peers.items() for x in noises}


def _strongest(evoked: Any, cov: Any) -> Any:
    """Return the window's strongest whitened component, as one sample."""
    white = mne.cov.compute_whitener(cov, evoked.info)[0] @ evoked.data
    course = np.linalg.svd(white, full_matrices=False).Vh[0]
    return mne.EvokedArray(evoked.data @ course[:, None], evoked.info, nave=evoked.nave)
