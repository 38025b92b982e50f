"""The template's lead field, its cache, and estimates on it."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import mne
import numpy as np
import pytest
from click.testing import CliRunner

import repro
from repro.cli import main
from repro_tools.eeg.checks.blinks import compare
from repro_tools.eeg.template import field
from repro_tools.eeg.template.cap import cap_for
from repro_tools.eeg.template.lead_field import on_template

pytestmark = pytest.mark.usefixtures("small_template")
NAMES = mne.channels.make_standard_montage("biosemi64").ch_names


@pytest.fixture
def lead():
    return on_template(cap_for(NAMES, None, None))


def nearest(lead, point):
    return np.linalg.norm(lead.positions - point, axis=1).argmin()


def evoked(topography, names=NAMES, kinds="eeg"):
    data = 0.01 * np.random.default_rng(0).standard_normal((len(names), 60))
    data[: len(topography), 50] += topography / topography.std()
    return mne.EvokedArray(1e-6 * data, mne.create_info(names, 250, kinds), -0.16, verbose="error")


def estimate(data, **options):
    with warnings.catch_warnings(action="ignore"):
        return repro.estimate("template", data, time=0.04, **options)


def test_the_cached_field_agrees_with_a_direct_solve(tmp_path):
    def written(name, *options):
        words = ["leadfield", "--head", "template", "--electrodes", "biosemi16", *options]
        outcome = CliRunner().invoke(main, [*words, "--out", str(tmp_path / name)])
        assert outcome.exit_code == 0, outcome.output
        return dict(np.load(tmp_path / name))

    fast = written("fast.npz")
    sizes = ["--nodes", str(field.RECIPE.n_nodes), "--n-positions", str(field.RECIPE.n_positions)]
    direct = written("direct.npz", *sizes)
    assert (
        (direct["frame"], direct["is_template"])
        == (fast["frame"], fast["is_template"])
        == ("MNI", True)
    )
    for key in ("positions", "sensors"):
        np.testing.assert_allclose(fast[key], direct[key])
    assert np.linalg.norm(fast["eyes"] - direct["eyes"]) < 1e-3 * np.linalg.norm(direct["eyes"])
    error, size = (
        np.linalg.norm(x, axis=(0, 2)) for x in (fast["gain"] - direct["gain"], direct["gain"])
    )
    assert np.median(error / size) < 0.02
    assert np.max(error / size) < 0.12  # the full template has twice the rank


def test_names_alone_give_the_source_in_mni(lead):
    index = nearest(lead, [-42, -25, 58])
    data = evoked(lead.gain[:, index, 1], [*NAMES, "VEOG"])
    result = estimate(data, method="uge", noise_std=1e-8)
    assert (result.sources[0].index, result.frame) == (index, "mni")
    assert [names for names in result.info["dropped"].values()] == [["VEOG"]]  # noqa: C416
    assert any("template" in note for note in result.info["notes"])

    bare = repro.estimate(
        "template", data.data[:64, 50], electrodes="biosemi64", method="uge", noise_std=1e-8
    )
    assert bare.sources[0].index == index


def test_a_blink_is_the_eyes_and_frontal_sources_are_not(lead):
    blink = lead.eyes @ [0, 1, 1, 0, 1, 0.9]
    result = estimate(evoked(blink), method="uge", noise_std=1e-8)
    assert result.info["eyes"]
    assert "blink" in result.info["warnings"][0]

    rng = np.random.default_rng(0)
    for point in ([-25, 60, -12], [-8, 66, 0], [-30, 45, -18]):
        left, right = (
            lead.gain[:, nearest(lead, side * np.array(point))] for side in (1, [-1, 1, 1])
        )
        moment = rng.standard_normal((3, 1))
        for topography in (left @ moment, (left + right * [-1, 1, 1]) @ moment):
            noisy = topography + 0.05 * topography.std() * rng.standard_normal(topography.shape)
            assert not compare(noisy, lead.eyes, lead.gain, lead.positions).is_ocular


@pytest.mark.parametrize(
    ("names", "kinds", "cause"),
    [
        (NAMES, "mag", "MEG data"),
        (NAMES, "csd", "current source densities"),
        (NAMES, "seeg", "intracranial"),
        (["Fp1-F7", "F7-T3", "T3-T5", "T5-O1"], "eeg", "bipolar"),
    ],
)
def test_what_the_template_cannot_model_is_refused(names, kinds, cause):
    with pytest.raises(repro.InputError, match=cause):
        estimate(evoked(np.arange(4.0), names, kinds))


def test_the_cache_survives_damage_races_and_having_no_folder(tmp_path):
    path, calls = tmp_path / "cache" / "x.npz", []

    def fetch(place=path):
        arrays, is_kept = field.cached(
            place, ["x"], lambda: calls.append(1) or {"x": np.arange(9e4)}
        )
        np.testing.assert_array_equal(arrays["x"], np.arange(9e4))
        return is_kept

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: fetch(), range(8)))
    whole = path.read_bytes()
    for damaged in (b"", whole[:5000], whole[:5000] + b"\xff" + whole[5001:]):
        calls.clear()
        path.write_bytes(damaged)
        assert fetch() and fetch()
        assert len(calls) == 1
    assert list(path.parent.iterdir()) == [path]
    assert not fetch(path / "under a file" / "x.npz")
