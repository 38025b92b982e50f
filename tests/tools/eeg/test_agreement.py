"""Inputs that do not belong together, and channels that are not what their names suggest."""

import mne
import numpy as np
import pytest

from repro import InputError, estimate

pytestmark = pytest.mark.filterwarnings("error", "ignore:dropped")

MOMENT = np.array([20e-9, -30e-9, 10e-9])
TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2 A1"


@pytest.fixture
def named(case, tmp_path):
    def run(lead_names, data_names, data=case.data, **options):
        np.savez(tmp_path / "lead.npz", gain=case.gain, channels=lead_names)
        np.savez(tmp_path / "data.npz", data=data, channels=data_names)
        return estimate(tmp_path / "lead.npz", tmp_path / "data.npz", **case.options | options)

    return run


@pytest.mark.parametrize(("moved", "message"), [("head", "by 8 mm"), ("cap", "lie 8 mm")])
def test_sensors_that_stand_elsewhere(forwards, simulate, moved, message):
    evoked, cov = simulate(forwards["volume"], 40, MOMENT)
    assert estimate(forwards["volume"], evoked, noise_cov=cov).info["warnings"] == []
    evoked.info["dev_head_t"]["trans"][1, 3] = 0.008 * (moved == "head")
    for channel in evoked.info["chs"][24:]:
        channel["loc"][0] += 0.008 * (moved == "cap")
    with pytest.warns(UserWarning, match=message):
        estimate(forwards["volume"], evoked, noise_cov=cov)


def test_another_compensation_grade_is_undone_if_it_can_be(forwards, simulate):
    forward, rng = forwards["volume"], np.random.default_rng(0)
    plain = simulate(forward, 40, MOMENT)[0].pick("meg").del_proj()
    references = mne.create_info(["BG1", "BG2"], 1000.0, "ref_meg")
    room = mne.EvokedArray(1e-12 * rng.standard_normal((2, 3)), references, tmin=0.1, nave=9)
    evoked = plain.copy().add_channels([room], force_update_info=True)
    weights = rng.standard_normal((24, 2))
    evoked.data[:24] -= weights @ room.data
    for channel in evoked.info["chs"][:24]:
        channel["coil_type"] = int(channel["coil_type"]) + (3 << 16)
    with pytest.raises(InputError, match="grade 3, but the lead field of grade 0"):
        estimate(forward, evoked, noise_percent=1)

    matrix = {"row_names": plain.ch_names, "col_names": room.ch_names, "data": weights}
    with evoked.info._unlock():
        evoked.info["comps"] = [{"kind": 3, "data": matrix | {"nrow": 24, "ncol": 2}}]
    ours, theirs = (estimate(forward, each, noise_percent=1) for each in (evoked, plain))
    np.testing.assert_allclose(ours.sources[0].moment, theirs.sources[0].moment, atol=1e-14)


def test_fieldtrips_balancing(case, mat):
    def attempt(balance):
        grad = {"label": case.names, "balance": {"current": "none"}}
        grid = {"leadfield": list(case.gain.transpose(1, 0, 2)), "label": case.names}
        erp = {"avg": case.data[:, None], "label": case.names}
        data = mat("data", erp=erp | {"grad": grad | {"balance": {"current": balance}}})
        return estimate(mat(grid=grid | {"cfg": {"grad": grad}}), data, **case.options)

    assert attempt("none").info["reference"] == "none"
    with pytest.warns(UserWarning, match=r"balanced differently in the data \(invcomp\)"):
        attempt("invcomp")
    with pytest.raises(InputError, match="grade 3"):
        attempt("G3BR")


def test_clinical_names_match_and_other_kinds_are_named(case, named):
    old = {"T7": "T3", "T8": "T4", "P7": "T5", "P8": "T6"}
    clinical = [f"EEG {old.get(name, name).upper()}-Ref" for name in TEN_TWENTY.split()]
    data = np.r_[case.data[::-1], 1, 1]
    result = named(TEN_TWENTY.split(), [*clinical[::-1], "ECG", "VEOG"], data, exclude="T3")
    case.check(result)
    assert result.info["dropped"] == {"marked bad": ["T7"], "ECG": ["ECG"], "EOG": ["VEOG"]}


@pytest.mark.parametrize("swap", [False, True])
def test_a_collision_of_two_caps_names_is_refused(named, swap):
    caps = [TEN_TWENTY.split(), [f"{letter}{k}" for letter in "ABCD" for k in range(1, 6)]]
    with pytest.raises(InputError, match="naming schemes collide"):
        named(*caps[:: -1 if swap else 1])


def test_numbered_caps_of_two_sizes_are_a_warning(case, named):
    with pytest.warns(UserWarning, match="20 electrodes and the data 10"):
        named(case.names, case.names[:10], case.data[:10])


def test_a_channel_list_describes_named_rows_and_does_not_shuffle_them(case, named, tmp_path):
    rows = [f"{name}\t{'bad' if name == 'E4' else 'good'}" for name in sorted(case.names)]
    (tmp_path / "list.tsv").write_text("\n".join(["name\tstatus", "EOG\tgood", *rows]))
    result = named(case.names, case.names, channels=tmp_path / "list.tsv")
    case.check(result)
    assert result.info["dropped"] == {"marked bad": ["E4"]}

    others = [f"X{k}" for k in range(20)]
    case.check(named(case.names, others, channels=others))
    with pytest.raises(InputError, match="in other rows"):
        named(case.names, others, channels=[*others[1:], "Cz"])


def test_meg_reference_sensors_are_no_data(case, named):
    names = [*(f"MLC{k}-4408" for k in range(11, 29)), "BG1-4408", "P11-4408"]
    case.check(named(names, names, np.r_[case.data[:18], 1e-5, -1e-5]))
