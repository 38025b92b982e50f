"""What an estimate holds beyond its dipoles, and the page and the volume that show it."""

import json
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import nibabel
import numpy as np
import pytest
from click.testing import CliRunner

import repro
from repro.cli import main
from repro.common.files import hdf5
from repro.common.files.template import template_electrodes
from repro_tools.eeg.estimate import run
from repro_tools.eeg.options import choose
from repro_tools.eeg.output import sentences
from repro_tools.eeg.output.fitted_field import gather
from repro_tools.eeg.output.nifti import write_map
from repro_tools.eeg.output.plots.scalp import field_maps
from repro_tools.eeg.steps.solve import solve_problem

HAND = [-45.0, -28.0, 56.0]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(Path(path).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data.replace("\u00a0", " ")

    @property
    def pictures(self):
        return [attributes["alt"] for tag, attributes in self.tags if tag == "img"]


@pytest.fixture
def head(tmp_path, monkeypatch):
    """A radial dipole in the left hand area of an unbounded conductor, in MNI coordinates."""
    monkeypatch.chdir(tmp_path)
    cap = template_electrodes()
    grid = np.mgrid[-60:61:15, -88:60:15, -4:60:15].reshape(3, -1).T.astype(float)
    offsets = (cap.positions[:, None] - grid) / 1e3
    gain = offsets / np.linalg.norm(offsets, axis=2, keepdims=True) ** 3 / 4
    times = np.arange(-10, 40) * 0.005
    moment = np.outer([-2e-8, 0, 3e-8], np.exp(-(((times - 0.1) / 0.03) ** 2)))
    index = grid.tolist().index(HAND)
    data = gain[:, index] @ moment + 1e-8 * np.random.default_rng(1).standard_normal((76, 50))
    lead = {"gain": gain, "positions": grid, "channels": cap.names, "frame": "mni"}
    np.savez("lead.npz", **lead)
    np.savez("data.npz", data=data, times=times, channels=cap.names)
    return SimpleNamespace(lead=lead, data=data, times=times, moment=moment, index=index)


OPTIONS = {"noise_std": 1e-8, "window": (0.08, 0.12)}


def command(*words):
    start = "estimate --leadfield lead.npz --data data.npz --noise-std 1e-8 --out out"
    result = CliRunner().invoke(main, [*start.split(), *words], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output, json.loads(Path("out/estimate.json").read_text())


@pytest.mark.parametrize("method", ["uge", "uge-bayes", "sloreta-block"])
def test_a_source_has_its_label_and_whole_time_course(head, method):
    result = repro.estimate("lead.npz", "data.npz", method=method, **OPTIONS)
    (source,) = result.sources
    assert (result.frame, source.label) == ("mni", "left postcentral gyrus")
    np.testing.assert_array_equal(result.positions, head.lead["positions"])
    np.testing.assert_array_equal(result.epoch_times, head.times)
    np.testing.assert_allclose(source.mni, HAND, atol=3)
    np.testing.assert_allclose(source.time_course, head.moment, atol=4e-9)
    np.testing.assert_allclose(source.time_course[:, 26:35], source.moment, atol=1e-13)
    assert (source.areas is None) == (source.region is None)


def test_other_frames_get_no_anatomy(head):
    result = repro.estimate(
        head.lead["gain"], head.data, positions=head.lead["positions"], noise_std=1e-8
    )
    (source,) = result.sources
    assert (result.frame, source.mni, source.label, source.areas) == ("unknown", None, None, None)


def test_the_files_and_the_page_hold_the_same_answer(head):
    output, stored = command("--window", "0.08", "0.12", "--method", "uge-bayes")
    (source,), tree = stored["sources"], hdf5.load(Path("out/estimate.h5"))
    assert stored["frame"] == tree["frame"] == "mni"
    assert source["label"] == tree["sources"]["0"]["label"] == "left postcentral gyrus"
    assert sum(source["areas"].values()) == pytest.approx(1)
    assert tree["sources"]["0"]["time_course"].tolist() == source["time_course"]
    assert tree["epoch_times"].tolist() == stored["epoch_times"] == head.times.tolist()

    volume = nibabel.load("out/estimate.nii.gz")
    voxel = nibabel.affines.apply_affine(np.linalg.inv(volume.affine), HAND).round().astype(int)
    assert volume.dataobj[tuple(voxel)] == pytest.approx(stored["probability"][head.index])
    assert volume.header.get_value_label("sform_code") == "mni"

    page = Page("out/estimate.html")
    for text in (output, page.text):
        assert "the left postcentral gyrus, explains" in text
        assert "in MNI coordinates" in text
        assert f"{stored['info']['head_error']} (" in text
    for subject in ("sagittal", "window marked", "moments over time", "Scalp map: EEG, residual"):
        assert any(subject in picture for picture in page.pictures)
    links = [a[name] for _, a in page.tags for name in ("src", "href") if name in a]
    assert all(link.startswith("data:") for link in links)


def test_no_source_is_an_answer(head, monkeypatch):
    def find_nothing(problem):
        solution = solve_problem(problem)
        zeros, info = 0 * solution.estimate.score, {"n_sources_posterior": {"0": 0.9, "1": 0.1}}
        empty = repro.Estimate("uge-bayes", zeros, 0.0, zeros, (), 0.0, info)
        return replace(solution, estimate=empty, fields=solution.fields[:0])

    np.savez("lead.npz", **head.lead, is_template=True)
    command("--window", "0.08", "0.12")
    assert Path("out/estimate.dip").exists()
    monkeypatch.setattr("repro_tools.eeg.estimate.solve_problem", find_nothing)
    output, stored = command("--window", "-0.05", "0", "--force")
    assert stored["sources"] == []
    assert hdf5.load(Path("out/estimate.h5"))["sources"] == {}
    assert not nibabel.load("out/estimate.nii.gz").get_fdata().any()
    assert not Path("out/estimate.dip").exists()
    for text in (output, Page("out/estimate.html").text):
        assert "No source stands out from the noise from −50 to 0 ms." in text


def test_names_stay_text_and_unknown_units_unsaid(head):
    names = ["<script>alert(1)</script>", "$\\bad{$ 脳\x1b[2J", *(f"n{k}" for k in range(74))]
    plane = head.lead["positions"][:, 2] == HAND[2]
    lead = {"gain": head.lead["gain"][:, plane], "positions": head.lead["positions"][plane, :2]}
    np.savez("lead.npz", **lead, channels=names)
    np.savez("data.npz", data=head.data[:, 30], channels=names)
    output, _ = command("--exclude", ",".join(names[:2]))
    page = Page("out/estimate.html")
    assert "<script>alert(1)</script>, $\\bad{$ 脳" in page.text
    assert "script" not in dict(page.tags)
    assert "\x1b" not in output + page.text
    assert "By channel: Data, residual" in page.pictures
    assert (
        gather(run("lead.npz", "data.npz", choose(None, None, 1, noise_std=1)).estimate)
        .groups[0]
        .unit
        != "µV"
    )


@pytest.mark.parametrize("name", ["estimate.html", "estimate.nii.gz"])
def test_a_file_of_the_users_is_kept(head, name):
    Path("out").mkdir()
    Path("out", name).write_text("mine")
    with pytest.raises(AssertionError, match="--force"):
        command()
    assert [path.read_text() for path in Path("out").iterdir()] == ["mine"]


def test_a_channel_found_bad_does_not_shift_the_others(head):
    head.data[40] += 1e-4 * np.random.default_rng(3).standard_normal(50) * (head.times > 0)
    np.savez("data.npz", data=head.data, times=head.times, channels=head.lead["channels"])
    findings = gather(run("lead.npz", "data.npz", choose(None, "uge-bayes", 1, **OPTIONS)).estimate)
    (group,) = findings.groups
    assert 40 not in group.rows
    good = head.data[group.rows]
    np.testing.assert_allclose(findings.measured[group.rows], good - good.mean(axis=0), atol=1e-12)


def test_left_is_drawn_on_the_left(head):
    findings = gather(run("lead.npz", "data.npz", choose(None, None, 1, **OPTIONS)).estimate)
    assert head.times[findings.peak] == pytest.approx(0.1)
    assert np.abs(findings.measured - findings.fitted).max() < 6e-8
    assert 0.99 < findings.explained(findings.groups[0]) < 1
    pixels = field_maps(findings, findings.groups[0])[0].pixels[:300].astype(int)
    _, columns = np.nonzero(pixels[..., 0] - pixels[..., 2] > 60)  # red: the positive pole
    assert columns.mean() < 0.42 * pixels.shape[1]


@pytest.mark.parametrize(
    ("radius", "share", "words"),
    [(5, 0.8, "in the left insula"), (20, 0.3, "around the left"), (60, 0.1, "an uncertain place")],
)
def test_the_answer_is_no_firmer_than_the_region(radius, share, words):
    area = "left insula"
    source = repro.Source(0, np.zeros(3), np.ones(3), np.arange(3), label=area, areas={area: share})
    info, maps = {"times": None}, (np.ones(3), 1.0, np.ones(3))
    result = repro.Estimate("uge-bayes", *maps, (source,), 0.9, info, radius * np.eye(3))
    assert words in sentences.answer(result)


def test_strong_data_without_a_source_are_not_called_noise():
    info = {"times": [0.3], "residual_to_noise": 17.0}
    result = repro.Estimate("uge-bayes", np.zeros(3), 0.0, np.zeros(3), (), 0.0, info)
    assert sentences.answer(result).startswith("The data at 300 ms exceed the noise")


def test_each_voxel_takes_the_nearest_position(tmp_path):
    rng = np.random.default_rng(2)
    positions, values = rng.uniform(-30, 30, (60, 3)), rng.random(60) * (rng.random(60) < 0.3)
    write_map(tmp_path / "map.nii.gz", values, positions, 9.0, "head", "probability")
    image = nibabel.load(tmp_path / "map.nii.gz")
    centres = nibabel.affines.apply_affine(image.affine, np.indices(image.shape).reshape(3, -1).T)
    distances = np.linalg.norm(centres[:, None] - positions, axis=2)
    expected = values[distances.argmin(axis=1)] * (distances.min(axis=1) < 9)
    np.maximum.at(expected, distances.argmin(axis=0), values)
    np.testing.assert_allclose(image.get_fdata().ravel(), expected, atol=1e-7)
    assert image.header.get_value_label("sform_code") == "aligned"


def test_a_linear_method_leads_with_its_map_on_the_mri(head):
    output, stored = command("--method", "sloreta-block")
    page = Page("out/estimate.html")
    assert page.pictures[0].startswith("The map on the sagittal slice at x = −45")
    for text in (output, page.text):
        assert "peaks at (−45, −28, 56) mm, in the left postcentral gyrus." in text
        assert text.count(stored["info"]["peaks"][0]["option"]) == text.count("flatters") == 1


def test_alternatives_are_listed_and_a_widespread_response_points_to_the_map(head):
    result = repro.estimate("lead.npz", "data.npz", **OPTIONS)
    other = {"probability": 0.3, "positions": [[45, -28, 56]], "labels": ["right hand area"]}
    result.info.update(outcome="widespread", alternatives=[other])
    result.save("out")
    text = Page("out/estimate.html").text
    assert "A, probability 30 %: right hand area (45, −28, 56) mm" in text
    assert "--method sloreta-block" in text
