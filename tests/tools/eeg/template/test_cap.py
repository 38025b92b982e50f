"""Caps in any frame reach the same places, and wrong ones are refused."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from repro import InputError
from repro.common.files.electrodes import Electrodes
from repro_tools.eeg.template.cap import cap_for, fit_electrodes, load_cap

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
