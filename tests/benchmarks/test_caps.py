"""The heads of the suite for caps without names give a truth that is in MNI coordinates."""

import numpy as np

from repro_bench import caps, heads
from repro_tools.eeg.template.cap import fit_electrodes, load_cap


def test_a_strangers_digitised_cap_comes_back_near_its_place_in_mni():
    rng = np.random.default_rng(0)
    person = caps._stranger(True, rng)
    session = caps._session(person, rng)
    truth = session.model.electrodes @ person.affine[:3] + person.affine[3]
    assert np.abs(truth - heads.subject(None, True).electrodes).max() > 5
    for has_landmarks in (True, False):
        fit = fit_electrodes(load_cap(caps._digitised(session, has_landmarks, rng))[0], "a test")
        assert ("landmarks" in fit.method) == has_landmarks
        assert np.median(np.linalg.norm(fit.fitted - truth, axis=1)) < 15
