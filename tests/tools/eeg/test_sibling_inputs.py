"""Inputs that differ from a well-handled one in a single way."""

import tracemalloc

import mne
import numpy as np
import pytest
import scipy.io

from repro import InputError, estimate
from repro.common.files import limits
from repro.common.files.coordinates import read_positions
from repro_tools.eeg.options import choose
from repro_tools.formats.electrodes import read_electrodes
from repro_tools.formats.programs import matlab_headers


@pytest.mark.parametrize("packed", [True, False])
def test_matlabs_headers_give_the_shapes_inside_a_struct(tmp_path, packed):
    cells = np.array([np.empty((0, 0)), np.nan, np.ones((5, 3)), np.ones((5, 3))], dtype=object)
    labels = np.array(["Cz", "Fpz"], dtype=object)
    noise = np.random.default_rng(0).random((300, 700))
    grid = {"unit": "m", "pos": noise, "cfg": {"L": np.eye(9)}, "label": labels, "leadfield": cells}
    content = {"grid": grid, "none": {}, "L": np.ones((2, 3, 4), "f4")}
    scipy.io.savemat(tmp_path / "a.mat", content, do_compression=packed)
    found = [(size, list(shapes)) for size, shapes in matlab_headers.variables(tmp_path / "a.mat")]
    assert [shapes for _, shapes in found] == [
        [("pos", (300, 700)), ("leadfield", (5, 1, 3))],
        [],
        [("L", (2, 3, 4))],
    ]
    assert found[0][0] == pytest.approx(noise.nbytes, rel=0.01)


@pytest.mark.parametrize("tool", ["zeffiro", "fieldtrip"])
def test_an_oversize_array_in_a_struct_is_not_loaded(case, mat, tool):
    fields = {"L": np.zeros((2100, 2100))}
    if tool == "fieldtrip":
        fields = {"leadfield": [np.empty((0, 0)), *np.zeros((100, 2100, 21))]}
    path = mat(project={"unit": "m", **fields})
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"2,100 channels .* limit of 2,048"):
            estimate(path, case.data[:, None], **case.options)
        assert tracemalloc.get_traced_memory()[1] < 1e7  # the values are 3.5e7 bytes
    finally:
        tracemalloc.stop()


def test_an_array_that_is_not_used_may_have_any_shape(case, tmp_path):
    np.savez_compressed(tmp_path / "a.npz", gain=case.gain, L=np.zeros((2100, 2100), bool))
    case.check(estimate(tmp_path / "a.npz", case.data, **case.options))


@pytest.mark.parametrize("last", ["Total,1.5,-86,87", "Mean:,0.75,-43,43.5", "Count,2"])
def test_a_summary_row_is_no_point(tmp_path, last):
    (tmp_path / "a.csv").write_text(f"name,x,y,z\nCz,1.5,2,90\nIz,0,-88,-3\n{last}\n")
    cap = read_electrodes(tmp_path / "a.csv")
    assert cap.names == ["Cz", "Iz"]
    assert "summary row" in cap.left_out[0]
    assert read_positions(tmp_path / "a.csv").tolist() == [[1.5, 2, 90], [0, -88, -3]]


def test_a_placeholder_for_the_sample_count_changes_nothing(case):
    root = case.std * (np.eye(20) + 0.3 * case.rng.standard_normal((20, 20)))
    matrix, options = root @ root.T, {"n_sources": 2, "channels": case.names}
    wrapped = mne.Covariance(matrix, case.names, [], [], nfree=1)
    plain, result = (
        estimate(case.gain, case.data, noise_cov=c, **options) for c in (matrix, wrapped)
    )
    np.testing.assert_allclose(result.sources[0].moment, plain.sources[0].moment, rtol=1e-9)


def test_a_cleaning_shows_in_the_data_if_the_covariance_is_older(case):
    blink = case.gain[:, 7, 0] / np.linalg.norm(case.gain[:, 7, 0])
    data = case.data[:, None] + case.std * case.rng.standard_normal((20, 100))
    data -= np.outer(blink, blink @ data)
    result = estimate(case.gain, data, noise_cov=case.std**2 * np.eye(20), n_sources=2)
    assert [source.index for source in result.sources] == [7, 31]
    assert result.info["rank"] == 18
    assert result.goodness_of_fit > 0.9999


def test_seconds_for_data_without_times_get_a_warning(case):
    with pytest.warns(UserWarning, match="0.1 counts samples"):
        estimate(case.gain, np.outer(case.data, [1, 2, 3]), time=0.1, **case.options)


def test_a_time_title_in_words(case, tmp_path):
    rows = np.column_stack([[0, 2], np.outer([0, 1], case.data)])
    header = ",".join(["Time in ms", *case.names])
    np.savetxt(tmp_path / "y.csv", rows, delimiter=",", header=header, comments="")
    case.check(estimate(case.gain, tmp_path / "y.csv", time=0.002, **case.options))


def test_one_noise_level_for_named_magnetometers_and_gradiometers_is_a_warning(case):
    names = [f"MEG{10 + k // 3:03}{1 + k % 3}" for k in range(20)]
    with pytest.warns(UserWarning, match="one noise level cannot serve grad and mag"):
        case.check(estimate(case.gain, case.data, channels=names, **case.options))


def test_mirrored_asks_uge_bayes_for_a_pair(case):
    for gain, count in ((case.gain, 2), ("template", "auto")):
        options = choose(gain, None, None, mirrored=True)
        assert (options.method, options.n_sources) == ("uge-bayes", count)
    for wrong in ({"method": "uge"}, {"n_sources": 3}, {"n_sources": "auto", "max_sources": 1}):
        with pytest.raises(InputError, match="--mirrored"):
            estimate(case.gain, case.data, mirrored=True, **wrong)


def test_weak_noise_under_strong_interference_keeps_its_directions(case):
    interference = case.rng.standard_normal((20, 14))
    matrix = case.std**2 * (np.eye(20) + 1e4 * interference @ interference.T)
    assert estimate(case.gain, case.data, noise_cov=matrix, n_sources=2).info["rank"] == 19


@pytest.mark.parametrize(("offset", "rank"), [(0, 20), (1, 19)])
def test_a_bare_array_loses_its_mean_only_if_the_data_have_one(case, offset, rank):
    data = case.data - case.data.mean() + offset * case.data.std()
    result = estimate(case.gain - case.gain.mean(axis=0), data, reference="none", **case.options)
    case.check(result)
    assert result.info["rank"] == rank


def test_the_first_millisecond_can_be_chosen_in_ms(case, tmp_path):
    times = np.arange(-20, 30.0)
    np.savez(tmp_path / "y.npz", data=np.outer(case.data, times == 1), times=times)
    case.check(estimate(case.gain, tmp_path / "y.npz", time=1, **case.options))


def test_fieldtrips_average_of_current_densities_is_refused(case, mat):
    history = {"previous": {"version": {"name": "/fieldtrip/ft_scalpcurrentdensity.m"}}}
    path = mat(erp={"avg": case.data[:, None], "label": case.names, "cfg": history})
    with pytest.raises(InputError, match="current source densities"):
        estimate(case.gain, path, **case.options)


@pytest.mark.parametrize("part", ["ave", "cov"])
def test_a_packed_fif_file_with_too_many_channels_is_not_loaded(case, tmp_path, monkeypatch, part):
    path, info = tmp_path / f"a-{part}.fif.gz", mne.create_info(2100, 100.0, "eeg")
    cov = mne.Covariance(np.ones(2100), info.ch_names, [], [], 1)
    (cov if part == "cov" else mne.EvokedArray(np.zeros((2100, 9)), info)).save(path)
    for reader in ("read_cov", "read_evokeds"):
        monkeypatch.setattr(mne, reader, pytest.fail)
    with pytest.raises(InputError, match=r"2,100 channels .* limit of 2,048"):
        estimate(case.gain, case.data if part == "cov" else path, noise_cov=path)


def test_a_packed_fif_file_is_limited_by_what_it_unpacks_to(case, tmp_path, monkeypatch):
    path = tmp_path / "a-ave.fif.gz"
    mne.EvokedArray(np.zeros((20, 10_000)), mne.create_info(20, 100.0, "eeg")).save(path)
    monkeypatch.setattr(limits.check_bytes, "__defaults__", (10 * path.stat().st_size,))
    with pytest.raises(InputError, match=r"80\d,\d+ bytes in .* more than the limit"):
        estimate(case.gain, path, **case.options)


def test_a_channel_list_may_cover_few_rows_and_know_no_types(case, tmp_path):
    np.savez(tmp_path / "lead.npz", gain=case.gain, channels=case.names)
    (tmp_path / "a.tsv").write_text("name\ttype\tstatus\nE4\tn/a\tgood\nE2\tEEG\tbad\n")
    result = estimate(tmp_path / "lead.npz", case.data, channels=tmp_path / "a.tsv", **case.options)
    assert "dropped 1 (marked bad): E2" in result.info["notes"]
    case.check(result)
    assert len(result.info["channels"]) == 19


@pytest.mark.parametrize(("title", "mark"), [("", " "), ("Label\n", "\n")])
def test_a_channel_list_as_people_type_it(case, tmp_path, title, mark):
    (tmp_path / "a.txt").write_text(title + mark.join(case.names))
    result = estimate(case.gain, case.data, channels=tmp_path / "a.txt", **case.options)
    assert list(result.info["channels"]) == case.names


@pytest.mark.parametrize("by_row", [False, True])
@pytest.mark.parametrize("title", ["ms", "Zeit (ms)", "time \uff08ms\uff09", "Electrodes", ""])
def test_a_time_axis_under_any_title(case, tmp_path, title, by_row):
    times = np.arange(-20, 21, 4)
    rows = [[title, *case.names], *([time, *(case.data * (time == 8))] for time in times)]
    np.savetxt(
        tmp_path / "y.csv", np.array(rows).T if by_row else rows, "%s", ",", encoding="utf-8"
    )
    case.check(estimate(case.gain, tmp_path / "y.csv", time=0.008, **case.options))


def test_too_few_channels_to_tell_positions_apart_get_a_warning(case):
    with pytest.warns(UserWarning, match="rank 6, so dipoles anywhere explain them"):
        estimate(case.gain[:7], case.data[:7], **case.options)
    assert not estimate(case.gain[:8], case.data[:8], **case.options).info["warnings"]
