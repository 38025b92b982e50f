"""Caps in any frame reach the same places, and wrong ones are refused."""

from dataclasses import replace
from pathlib import Path

import mne
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

from repro import InputError
from repro.common.files.electrodes import Electrodes
from repro_tools.eeg.template.cap import cap_for, fit_electrodes, load_cap
from repro_tools.eeg.template.fitting.geometry import unit
from repro_tools.eeg.template.places import standard_head

OBLIQUE = Rotation.random(rng=1).as_matrix()
NOSE_ALONG_X = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]])
MIRROR = np.diag([-1.0, 1, 1])
TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()  # noqa: SIM905


def cap(name, matrix=None, *, names=True, landmarks=True):
    """Return a montage in cm about another origin, with its axes changed by `matrix`."""
    given = load_cap(name)[0]

    def moved(points):
        return points @ (np.eye(3) if matrix is None else matrix) / 10 + [3, -2, 5]

    marks = {key: moved(point) for key, point in given.landmarks.items() if landmarks}
    return Electrodes(given.names if names else None, moved(given.positions), landmarks=marks)


def fitted(electrodes):
    return fit_electrodes(electrodes, "a test").fitted


def apart(first, second):
    return np.linalg.norm(first - second, axis=1)


@pytest.mark.parametrize("name", ["standard_1020", "biosemi64", "spherical_1010", "biosemi128"])
def test_names_undo_any_frame_and_catch_a_mirror(name):
    assert apart(fitted(cap(name, OBLIQUE, landmarks=False)), fitted(cap(name))).max() < 1e-3
    with pytest.raises(InputError, match="mirrored"):
        fitted(cap(name, MIRROR @ OBLIQUE, landmarks=False))


def test_both_spherical_conventions_reach_the_standard_places():
    standard = cap_for(TEN_TWENTY, None, None).fitted
    for name in ("easycap-M1", "spherical_1005"):
        np.testing.assert_allclose(cap_for(TEN_TWENTY, None, name).fitted, standard, atol=1e-6)


@pytest.mark.parametrize("landmarks", [True, False])
def test_shape_alone_finds_nearly_what_the_names_would(landmarks):
    fit = fit_electrodes(cap("standard_1020", OBLIQUE, names=False, landmarks=landmarks), "a test")
    assert np.median(apart(fit.fitted, fitted(cap("standard_1020")))) < 9
    assert any("left from its right" in text for text in fit.warnings) != landmarks


def test_a_sphere_without_names_is_turned_by_its_bare_face():
    found = fitted(cap("biosemi64", NOSE_ALONG_X, names=False, landmarks=False))
    assert np.median(apart(found, fitted(cap("biosemi64")))) < 2
    with pytest.raises(InputError, match="which way"):
        fitted(cap("biosemi64", OBLIQUE, names=False, landmarks=False))


def test_landmarks_catch_a_mirrored_or_turned_cap_without_names():
    with pytest.raises(InputError, match="mirrored: by their landmarks"):
        fitted(cap("mgh60", MIRROR))
    given = load_cap("mgh60")[0]
    with pytest.raises(InputError, match="rotated"):
        fitted(replace(given, positions=given.positions @ NOSE_ALONG_X))


def test_made_up_landmarks_do_not_overrule_the_shape():
    given = load_cap("mgh60")[0]
    guesses = dict(
        zip(
            ("nasion", "lpa", "rpa"),
            90.0 * np.array([[0, 1, 0], [-1, 0, 0], [1, 0, 0]]),
            strict=True,
        )
    )
    turned = replace(given, positions=given.positions @ NOSE_ALONG_X, landmarks=guesses)
    fit = fit_electrodes(turned, "a test")
    assert np.median(apart(fit.fitted, fitted(given))) < 6
    assert "it was turned" in fit.warnings[0]


def test_stray_electrodes_are_named_and_move_no_other():
    given = cap("standard_1020")
    positions, row = given.positions.copy(), given.names.index
    positions[[row("C3"), row("C4")]] = positions[[row("C4"), row("C3")]]
    positions[row("Pz")] *= 40
    fit = cap_for(TEN_TWENTY, replace(given, positions=positions), None)
    assert fit.left_out == {
        "far from where its name belongs": ["C3", "C4"],
        "not on the head": ["Pz"],
    }
    assert apart(fit.fitted, cap_for(fit.names, given, None).fitted).max() < 1e-6


def test_what_is_no_cap_is_refused():
    given, rng = cap("standard_1020"), np.random.default_rng(0)
    with pytest.raises(InputError, match="do not follow their positions"):
        fitted(replace(given, positions=rng.permutation(given.positions)))
    with pytest.raises(InputError, match="one plane"):
        fitted(replace(given, positions=given.positions * [1, 1, 0]))
    with pytest.raises(InputError, match="shape"):
        fitted(Electrodes(None, rng.uniform(size=(40, 3))))


def test_names_alone():
    clinical = [f"EEG {name.upper()}-REF".replace("T7", "T3") for name in TEN_TWENTY]
    fit = cap_for([*clinical, "X1"], None, None)
    np.testing.assert_array_equal(fit.fitted, cap_for(TEN_TWENTY, None, None).fitted)
    assert fit.left_out == {"no known position": ["X1"]}

    biosemi = [f"{letter}{number}" for letter in "ABCD" for number in range(1, 33)]
    fit = cap_for(biosemi, None, None)
    assert "biosemi128" in fit.warnings[0]
    assert apart(fit.fitted[:1], cap_for(["Cz", "Pz"], None, None).fitted[:1]) < 1  # A1 is Cz
    with pytest.raises(InputError, match="do not tell them"):
        cap_for(biosemi[:64], None, None)
    with pytest.raises(InputError, match="names another cap"):
        cap_for(biosemi, None, "standard_1005")
    with pytest.raises(InputError, match="did you mean 'biosemi64'"):
        cap_for(TEN_TWENTY, None, "biosemi_64")


def test_biosemis_pins_follow_the_order_of_its_montage():
    pins = [f"{bundle}{number}" for bundle in "AB" for number in range(1, 33)]
    fit = cap_for(pins[::-1], None, "biosemi64")
    sites = cap_for(load_cap("biosemi64")[0].names, None, "biosemi64")
    for pin, site in {"A1": "Fp1", "A13": "C3", "A27": "O1", "B16": "Cz", "B32": "O2"}.items():
        found = fit.fitted[fit.names.index(pin)]
        np.testing.assert_array_equal(found, sites.fitted[sites.names.index(site)])
    with pytest.raises(InputError, match="names another cap"):
        cap_for([*pins, "C1", "C7"], None, "biosemi64")


def test_a_numbered_cap_of_another_size_gets_a_warning():
    names = [f"E{number}" for number in range(1, 129)]
    assert cap_for(names[:110], None, "GSN-HydroCel-128").warnings == ()
    assert "of one cap" in cap_for(names[:64], None, "GSN-HydroCel-128").warnings[0]


def renumbered(given, axis, degrees):
    """Return the same electrodes under the numbers of a model that is turned against this one."""
    places = given.positions - given.positions.mean(axis=0) * [1, 1, 0]
    places[:, 2] -= np.quantile(places[:, 2], 0.4)
    turned = Rotation.from_euler(axis, degrees, degrees=True).apply(places)
    order = linear_sum_assignment(cdist(turned, places, "sqeuclidean"))[1]
    assert np.mean(order != np.arange(len(order))) > 0.1
    return replace(given, names=[given.names[row] for row in order])


@pytest.mark.parametrize("landmarks", [True, False])
@pytest.mark.parametrize(
    ("name", "axis", "degrees"),
    [
        ("GSN-HydroCel-129", "x", 25),
        ("GSN-HydroCel-129", "z", 20),
        ("GSN-HydroCel-129", "z", 90),
        ("GSN-HydroCel-256", "y", 12),
        ("GSN-HydroCel-65_1.0", "x", -25),
        ("biosemi128", "z", 20),
    ],
)
def test_another_models_numbers_yield_to_the_positions(name, axis, degrees, landmarks):
    given = cap(name, landmarks=landmarks)
    fit = fit_electrodes(renumbered(given, axis, degrees), "a test")
    assert fit.left_out == {}
    assert apart(fit.fitted, fitted(replace(given, names=None))).max() < 2
    assert fit.uncertainty_mm > 0


@pytest.mark.parametrize("name", ["GSN-HydroCel-129", "EGI_256", "biosemi160"])
def test_a_models_own_numbers_place_it(name):
    fit = fit_electrodes(cap(name, OBLIQUE, landmarks=False), "a test")
    assert "names" in fit.method
    assert (fit.uncertainty_mm, fit.warnings) == (0, ())


def test_loosely_fitting_numbers_still_tell_left_from_right():
    given = cap("GSN-HydroCel-256", OBLIQUE, landmarks=False)
    net = renumbered(cap("GSN-HydroCel-256"), "y", 12)
    assert fit_electrodes(replace(given, names=net.names), "a test").warnings == ()
    with pytest.raises(InputError, match="mirrored: by their names"):
        fitted(replace(given, names=net.names, positions=given.positions @ MIRROR))


def along_the_scalp(found, truth):
    """Return the offsets between two placements, once both lie on the template's scalp."""
    scalp = standard_head().scalp
    first, second = (p - scalp.height(p)[:, None] * unit(p - scalp.centre) for p in (found, truth))
    return first - second


def assert_placed(found, truth, rms, rise):
    offsets = along_the_scalp(found, truth)
    assert np.sqrt(np.mean(np.sum(offsets**2, axis=1))) < rms
    assert abs(offsets[:, 2].mean()) < rise


@pytest.mark.parametrize("part", ["whole", "back", "left", "worn far back"])
def test_colins_cap_reaches_its_places_in_mni_whatever_it_covers(part):
    """The file is in MNI coordinates, and so is its own truth."""
    folder = Path(mne.__file__).parent / "channels" / "data" / "montages"
    with mne.use_log_level("error"):
        colin = mne.channels.read_custom_montage(folder / "colin27_1005.elc", head_size=None)
    whole = load_cap(colin)[0]
    x, y, z = whole.positions.T
    rows = {"whole": z > -60, "back": y < 0, "left": x < 25, "worn far back": z > 0.5 * y}[part]
    truth = whole.positions[rows][::3]
    marks = {key: point @ OBLIQUE for key, point in whole.landmarks.items()}
    found = fitted(Electrodes(None, truth @ OBLIQUE, landmarks=marks))
    rms, rise = (11, 6) if part == "back" else (8, 5)
    assert_placed(found, truth, rms, rise)


def test_mnes_sample_subject_is_placed_near_where_his_mri_has_him(public_data):
    """His cap sits far back, and his ears are marked 2 cm below the preauricular points."""
    with mne.use_log_level("error"):
        evoked = mne.read_evokeds(public_data / "mne/test-ave.fif.gz", 0).pick("eeg")
        forward = mne.read_forward_solution(public_data / "mne/sample-eeg-vol15-fwd.fif")
    given = load_cap(evoked.get_montage())[0]
    head_to_mri = mne.transforms.invert_transform(forward["mri_head_t"])
    in_mri = 1000 * mne.transforms.apply_trans(head_to_mri, given.positions / 1000)
    talairach = np.array([[1.022, -0.008, -0.036], [0.071, 0.915, 0.406], [0.009, -0.434, 1.028]])
    truth = in_mri @ talairach.T + [1.1, -23.0, -33.6]
    for electrodes in (given, replace(given, landmarks={})):
        assert_placed(fitted(electrodes), truth, 10.5, 6.5)


def test_a_symmetric_cap_is_placed_symmetrically():
    given = load_cap("GSN-HydroCel-65_1.0")[0]
    found = fitted(replace(given, names=None, landmarks={}))
    assert np.abs(found[np.abs(given.positions[:, 0]) < 0.1, 0]).max() < 0.5


def test_made_up_landmarks_are_known_in_any_frame():
    given = load_cap("mgh60")[0]
    guesses = {"nasion": [90.0, 0, 5], "lpa": [0, 90.0, 5], "rpa": [0, -90.0, 5]}
    marks = {key: np.array(point) for key, point in guesses.items()}
    turned = replace(given, positions=given.positions @ NOSE_ALONG_X, landmarks=marks)
    assert fit_electrodes(turned, "a test").method == "fitted by the cap's shape"
