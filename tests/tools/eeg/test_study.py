"""Contrasts, and several people in one call."""

import csv
import json
import pickle
import tracemalloc
from pathlib import Path
from types import SimpleNamespace

import mne
import numpy as np
import pytest
from click.testing import CliRunner

from repro import InputError, estimate
from repro.cli import main
from repro_tools.eeg.estimate import run
from repro_tools.eeg.options import choose
from repro_tools.eeg.steps.people import find_people

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NAMES = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 Oz O2".split()  # noqa: SIM905
MOMENT = np.array([30e-9, -10e-9, 20e-9])
CONTRAST = {"condition": "odd", "minus": "usual", "window": (0.08, 0.12)}


def bump(times):
    return np.exp(-(((times - 0.1) / 0.03) ** 2))


@pytest.fixture
def study(case, tmp_path, monkeypatch):
    """Both conditions have a source at position 31, and the odd one also at 7."""
    monkeypatch.chdir(tmp_path)
    np.savez("lead.npz", gain=case.gain, positions=case.positions, channels=NAMES)

    def person(strength=1.0, rate=100, start=-0.2, counts=(20, 80), noise=1e-8):
        times = np.arange(round(start * rate), round(0.3 * rate) + 1) / rate
        info = mne.create_info(NAMES, rate, "eeg")
        evokeds = []
        for name, own, count in zip(("odd", "usual"), (strength, 0), counts, strict=True):
            field = (own * case.gain[:, 7] + 2 * case.gain[:, 31]) @ MOMENT
            values = np.outer(field, bump(times))
            values += noise * case.rng.standard_normal(values.shape)
            evokeds.append(mne.EvokedArray(values, info, times[0], name, count, verbose="error"))
        return evokeds

    def save(name, evokeds):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        mne.write_evokeds(name, evokeds, verbose="error")

    def problem(data, **options):
        return run("lead.npz", data, choose(None, None, None, **CONTRAST | options)).problem

    return SimpleNamespace(person=person, save=save, problem=problem, rng=case.rng)


def command(*words):
    start = "estimate --leadfield lead.npz --condition odd --minus usual --window 0.08 0.12"
    return CliRunner().invoke(main, [*start.split(), "--out", "out", *words])


def amplitudes(result):
    """Return each person's, as a share of the simulated moment's mean over the window."""
    true = np.linalg.norm(MOMENT) * bump(np.linspace(0.08, 0.12, 5)).mean()
    return [person["amplitudes"][0] / true for person in result.info["people"]]


def test_a_contrast_is_mne_pythons_difference(study):
    evokeds = study.person()
    cov = mne.Covariance(np.full(20, 1e-15), NAMES, [], [], 10_000)
    ours = estimate("lead.npz", evokeds, noise_cov=cov, **CONTRAST)
    difference = mne.combine_evoked(evokeds, [1, -1])
    theirs = estimate("lead.npz", difference, noise_cov=cov, window=CONTRAST["window"])
    assert (ours.sources[0].index, ours.info["n_averages"]) == (7, pytest.approx(16))
    assert ours.info["condition"] == "odd minus usual"
    assert ours.info["residual_to_noise"] == pytest.approx(theirs.info["residual_to_noise"])
    np.testing.assert_allclose(ours.sources[0].moment, theirs.sources[0].moment)
    given = estimate("lead.npz", evokeds, noise_cov=cov, n_averages=10, **CONTRAST)
    assert given.info["n_averages"] == pytest.approx(5)


@pytest.mark.parametrize("counts", [(30, 200), (70, 45)])
def test_the_trials_of_a_contrast_have_the_noise_of_the_difference(study, counts):
    stds, codes = np.array([1e-6, 3e-6]), study.rng.permutation(np.repeat([1, 2], counts))
    values = stds[codes - 1, None, None] * study.rng.standard_normal((len(codes), 20, 51))
    events = np.column_stack([100 * np.arange(len(codes)), 0 * codes, codes])
    info, kinds = mne.create_info(NAMES, 100, "eeg"), {"odd": 1, "usual": 2}
    epochs = mne.EpochsArray(values, info, events, -0.2, kinds, verbose="error")
    measured = study.problem(epochs, baseline=(-0.2, 0.3)).measured
    variance = measured.trials.var(axis=0, ddof=1).mean() / measured.n_averages
    assert variance / np.sum(stds**2 / counts) == pytest.approx(50 / 51, rel=0.03)
    np.testing.assert_allclose(measured.trials.mean(axis=0), measured.epoch, atol=1e-18)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"minus": "odd"}, "another condition"),
        ({"condition": None}, "another condition"),
        ({"minus": 0}, "leaves nothing"),
        ({"minus": "unusual"}, "did you mean 'usual'"),
    ],
)
def test_a_contrast_needs_two_conditions(study, options, words):
    with pytest.raises(InputError, match=words):
        study.problem(study.person(), **options)


def test_each_person_counts_once_and_the_noise_is_how_they_differ(study):
    strengths = [0.6, 0.8, 1.0, 1.2, 1.4, 1.0]
    people = [study.person(s, counts=(round(100 * s**4), 50)) for s in strengths]
    result = estimate("lead.npz", people, **CONTRAST)
    assert (result.sources[0].index, result.info["n_averages"]) == (7, 6)
    np.testing.assert_allclose(amplitudes(result), strengths, atol=0.01)
    np.testing.assert_allclose(result.sources[0].moment[:, 2], MOMENT, rtol=0.01)
    assert not result.info["warnings"]

    measured = study.problem(people).measured
    assert measured.are_people
    own = [mne.combine_evoked(p, [1, -1]).apply_baseline((None, -0.01)).data for p in people]
    np.testing.assert_allclose(measured.trials, own, atol=1e-18)
    stated = study.problem(people, noise_cov=np.eye(20)).noise.covariance[0, 0]
    assert stated == pytest.approx(sum(1 / e.nave for p in people for e in p) / 36)


def test_files_are_reconciled(study):
    people = [
        study.person(rate=rate, start=start) for rate, start in [(100, -0.2), (256, -0.3)] * 3
    ]
    for evoked in people[1]:
        evoked.reorder_channels(NAMES[::-1]).set_eeg_reference(["Cz"], verbose="error")
        evoked.rename_channels({"T7": "T3", "Fp1": "FP1"})
    for evoked in people[2]:
        evoked.data[4], evoked.info["bads"] = 1e-3, ["Fz"]
    for evoked in people[0]:
        evoked.drop_channels(["O1"])
    people[4][1].data[8] = np.nan
    for number, evokeds in enumerate(people[:5]):
        study.save(f"{number}-ave.fif", evokeds)
    in_microvolts = {evoked.comment: 1e6 * evoked.data for evoked in people[5]}
    np.savez("5.npz", **in_microvolts, channels=NAMES, times=people[5][0].times)

    result = estimate("lead.npz", ["*-ave.fif", Path("5.npz")], **CONTRAST)
    np.testing.assert_allclose(amplitudes(result), 1, atol=0.015)
    np.testing.assert_allclose(result.epoch_times, np.arange(-20, 31) / 100, atol=1e-6)
    lost = {"bad in some recordings": ["Fz", "C3"], "missing in some recordings": ["O1"]}
    assert result.info["dropped"] == lost
    notes = "\n".join(result.info["notes"])
    for words in ("Fz (bad in 2-ave.fif)", "O1 (missing in 0-ave.fif)", "100 Hz", "5.npz in uV"):
        assert words in notes


def test_many_peoples_bad_channels_do_not_use_up_the_cap(study):
    people = [study.person() for _ in range(10)]
    for number, evokeds in enumerate(people):
        for evoked in evokeds:
            evoked.data -= evoked.data[(2 * number + 5) % 20]
            evoked.data[2 * number : 2 * number + 2] = 1.0
            evoked.info["bads"] = NAMES[2 * number : 2 * number + 2]
    result = estimate("lead.npz", people, **CONTRAST)
    assert (len(result.info["channels"]), result.sources[0].index) == (20, 7)
    np.testing.assert_allclose(amplitudes(result), 1, atol=0.01)
    assert any(note.startswith("filled in") for note in result.info["notes"])


def test_each_persons_projector_is_applied_to_that_person_alone(study):
    people = [study.person() for _ in range(20)]
    for evokeds in people:
        pattern = study.rng.standard_normal((1, 20))
        pattern /= np.linalg.norm(pattern)
        data = {"col_names": NAMES, "row_names": None, "data": pattern, "nrow": 1, "ncol": 20}
        evokeds[0].data += 1e-3 * pattern.T * bump(evokeds[0].times)
        for evoked in evokeds:
            evoked.add_proj(mne.Projection(data=data), verbose="error")
    result = estimate("lead.npz", people, **CONTRAST)
    assert (result.info["rank"], result.sources[0].index) == (19, 7)
    assert np.mean(amplitudes(result)) == pytest.approx(0.95, abs=0.05)


def test_the_runs_of_a_bids_subject_are_pooled_first(study):
    for number in range(2, 6):
        study.save(f"bids/sub-0{number}/eeg/sub-0{number}_task-a_ave.fif", study.person())
    first = "bids/sub-01/ses-{0}/eeg/sub-01_ses-{0}_task-a_ave.fif"
    study.save(first.format(1), study.person(2, counts=(10, 50)))
    study.save(first.format(2), study.person(1, counts=(30, 50)))
    study.save(first.format(3), study.person()[1:])
    study.save("bids/derivatives/sub-09/sub-09_task-a_ave.fif", study.person())
    result = estimate("lead.npz", "bids", **CONTRAST)
    assert [p["name"] for p in result.info["people"]] == [f"sub-0{k}" for k in range(1, 6)]
    assert result.info["people"][0]["n_trials"] == [40, 180]
    np.testing.assert_allclose(amplitudes(result), [1.25, 1, 1, 1, 1], atol=0.01)

    alone = estimate("lead.npz", "bids/sub-01", **CONTRAST)
    assert "people" not in alone.info
    assert alone.info["n_averages"] == pytest.approx(1 / (1 / 40 + 1 / 180))
    study.save("bids/sub-02/eeg/sub-02_task-b_ave.fif", study.person())
    with pytest.raises(InputError, match="tasks a, b"):
        estimate("lead.npz", "bids", **CONTRAST)


@pytest.mark.parametrize(
    ("files", "data", "names"),
    [
        (["a[1].set", "a1.set"], "a[1].set", ["a[1].set"]),
        (["x [2]/a.set", "x [2]/b.set", "x [2]/._b.set"], "x [2]/*.set", ["a.set", "b.set"]),
        (["a.set", "a.fdt", "b.vhdr", "b.eeg", "b.vmrk", "b.json"], "*", ["a.set", "b.vhdr"]),
        (["sub-old-1.set", "sub-old-2.set"], ".", ["sub-old-1.set", "sub-old-2.set"]),
        (["a/erp.set", "b/erp.set"], "*/erp.set", ["a/erp.set", "b/erp.set"]),
        (["a/sub-1_run-1.set", "b/sub-1_run-1.set"], "**", ["a/sub-1", "b/sub-1"]),
        (["sub-1_run-1.set", "sub-1_run-2.set", "sub-10_run-1.set"], ".", ["sub-1", "sub-10"]),
    ],
)
def test_who_is_meant(tmp_path, files, data, names):
    for name in files:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert sorted(find_people(tmp_path / data, None)[0]) == names


def test_lists_that_are_one_recording_stay_so(study, case):
    case.check(estimate(case.gain, case.data.tolist(), **case.options))
    for rows in (case.data[:, None].tolist(), list(case.data[:, None])):
        case.check(estimate(case.gain, rows, **case.options))
    odd = [study.person()[0] for _ in range(5)]
    assert "people" not in estimate("lead.npz", odd, condition=1, time=0.1).info
    assert len(estimate("lead.npz", odd, time=0.1).info["people"]) == 5
    with pytest.raises(InputError, match="choose a condition"):
        estimate("lead.npz", study.person())


def test_a_file_counts_once_and_a_copy_is_named(study):
    for name in "abcde":
        study.save(f"{name}-ave.fif", study.person())
    Path("f-ave.fif").write_bytes(Path("a-ave.fif").read_bytes())
    info = estimate("lead.npz", ["?-ave.fif", Path("b-ave.fif").absolute()], **CONTRAST).info
    assert len(info["people"]) == 6
    assert "b-ave.fif was given twice" in info["warnings"][0]
    assert "a-ave.fif, f-ave.fif hold the same data" in info["warnings"][1]


def test_the_command_names_who_stands_out_and_names_stay_text(study):
    names = ["=1+1-ave.fif", "<img src=x>, $a$-ave.fif", *(f"p{k}-ave.fif" for k in range(8))]
    strengths = [-1, *np.linspace(0.8, 1.2, 9)]
    for name, strength in zip(names, strengths, strict=True):
        study.save(name, study.person(strength, noise=3e-7))
    outcome = command("--data", names[0], "--data", *names[1:])
    assert outcome.exit_code == 0, outcome.output
    assert outcome.output.count("stands out") == 1
    assert "=1+1-ave.fif stands out" in outcome.output

    with Path("out/people.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["person"] for row in rows] == ["'=1+1-ave.fif", *names[1:]]
    assert [row["stands_out"] for row in rows] == ["1"] + ["0"] * 9
    stored = json.loads(Path("out/estimate.json").read_text())["info"]["people"]
    found = [float(row["source_1_nAm"]) for row in rows]
    np.testing.assert_allclose(found, [1e9 * person["amplitudes"][0] for person in stored])
    page = Path("out/estimate.html").read_text()
    assert "&lt;img src=x&gt;" in page
    assert "<img src=x>" not in page
    assert "amplitude of source 1" in page

    assert command("--data", names[2], "--force").exit_code == 0
    assert not Path("out/people.csv").exists()


def test_a_table_of_the_users_called_people_is_kept(study):
    Path("out").mkdir()
    Path("out/people.csv").write_text("person,age\n")
    with pytest.raises(InputError, match=r"people\.csv exists"):
        estimate("lead.npz", [study.person(), study.person()], **CONTRAST).save("out")
    estimate("lead.npz", study.person(), **CONTRAST).save("out", force=True)
    assert Path("out/people.csv").read_text() == "person,age\n"


@pytest.mark.parametrize("fault", ["cut off", "no condition", "too short"])
def test_a_file_at_fault_is_named_and_nothing_is_written(study, fault):
    for name in "ac":
        study.save(f"{name}-ave.fif", study.person())
    evokeds = [e.crop(None, 0.05 if fault == "too short" else None) for e in study.person()]
    study.save("b-ave.fif", evokeds[:1] if fault == "no condition" else evokeds)
    if fault == "cut off":
        Path("b-ave.fif").write_bytes(Path("b-ave.fif").read_bytes()[:3000])
    outcome = command("--data", "*-ave.fif")
    assert outcome.exit_code != 0
    assert "b-ave.fif" in outcome.output
    assert not Path("out").exists()


def test_memory_holds_each_persons_average_and_not_the_trials(study):
    info, shape = mne.create_info(NAMES, 100, "eeg"), (200, 20, 51)
    people = [
        mne.EpochsArray(1e-6 * study.rng.standard_normal(shape), info, tmin=-0.2, verbose="error")
        for _ in range(10)
    ]
    peaks = []
    for count in (2, 2, 10):  # the first call imports
        tracemalloc.start()
        estimate("lead.npz", people[:count], time=0.1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] - peaks[1] < 8 * np.prod(shape)
    assert len(pickle.dumps(estimate("lead.npz", people[0], time=0.1))) < np.prod(shape)


@pytest.mark.parametrize("n_people", [1, 8])
def test_without_a_window_the_peaks_are_listed(study, n_people):
    def peaks(strength):
        people = [study.person(strength, noise=3e-7) for _ in range(n_people)]
        return estimate("lead.npz", people, **CONTRAST | {"window": None}).info

    info = peaks(1)
    (peak,) = info["peaks"]
    assert peak["time"] == pytest.approx(0.1, abs=0.011)
    np.testing.assert_allclose(peak["window"], (0.09, 0.11), atol=0.011)
    assert [float(word) for word in peak["option"].split()[1:]] == peak["window"]
    assert any(peak["option"] in note and "flatters" in note for note in info["notes"])
    assert sum(bool(peaks(0)["peaks"]) for _ in range(10)) <= 2


def test_the_real_n400_is_widespread(public_data, small_template):
    folder = public_data / "study"
    info = estimate(
        "template", folder, condition="Violation", minus="Control", window=(0.4, 0.6)
    ).info
    assert (len(info["people"]), info["outcome"]) == (13, "widespread")
