"""The same two dipoles through every file format."""

import io
import zipfile

import h5py
import numpy as np
import pytest

from repro import InputError, estimate
from repro.common.files import hdf5
from repro_tools.formats.gain_layout import Layout
from repro_tools.formats.lead_fields import load_lead_field

pytestmark = pytest.mark.filterwarnings("ignore:dropped", "ignore:without the channel file")


def check(case, gain, data=None, **options):
    result = estimate(gain, case.data if data is None else data, **{**case.options, **options})
    case.check(result)
    if result.sources[0].position is not None:
        np.testing.assert_allclose(result.sources[0].position, case.positions[7])
    return result


def test_our_own_lead_fields(case, tmp_path):
    stored = {"gain": case.gain, "positions": case.positions, "channels": case.names}
    hdf5.save(tmp_path / "a.h5", stored, config={})
    np.savez(tmp_path / "a.npz", **stored)
    for name in ("a.h5", "a.npz"):
        result = check(case, tmp_path / name)
        assert result.info["channels"] == case.names
        assert result.sources[0].position is not None


def test_a_bare_array_with_positions_in_a_table(case, tmp_path):
    np.save(tmp_path / "a.npy", case.gain.reshape(20, -1))
    np.savetxt(tmp_path / "p.csv", case.positions[:, ::-1], delimiter=",", header="Z,Y,X")
    check(case, tmp_path / "a.npy", positions=tmp_path / "p.csv", columns="interleaved")


def test_a_plain_matlab_matrix(case, mat):
    check(case, mat(A=case.gain.reshape(20, -1), n=40.0), columns="interleaved")
    check(case, mat(A=case.gain))
    with pytest.raises(InputError, match="holds A, B: name the array to use 'gain'"):
        check(case, mat(A=case.gain, B=case.gain))


@pytest.mark.parametrize("inside", [np.arange(80) % 2, np.arange(2, 81, 2)])
def test_fieldtrip(case, mat, inside):
    cells = [cell for k in range(40) for cell in (np.empty((0, 0)), case.gain[:, k])]
    grid = {"leadfield": cells, "pos": np.repeat(case.positions / 10, 2, axis=0), "unit": "cm"}
    grid |= {"inside": inside, "label": case.names}
    timelock = {"avg": np.outer(case.data[::-1], [0, 1]), "label": case.names[::-1]}
    timelock |= {"time": np.array([0, 0.004]), "cov": case.std**2 * np.eye(20)}
    path, data = mat(leadfield=grid), mat("data", timelock=timelock)
    check(case, path, data, time=0.004, noise_std=None, noise_cov=data)
    lead = load_lead_field(path, Layout())
    assert (lead.grid_index[7], lead.is_si) == (15, False)


def test_brainstorm(case, mat):
    def with_ecg(values):
        return np.insert(values, 5, np.nan, axis=0)

    normals = np.tile(np.array([30.0, -10, 20]) / np.sqrt(1400), (40, 1))
    model = {"Gain": with_ecg(case.gain.reshape(20, -1)), "GridLoc": case.positions / 1e3}
    model |= {"GridOrient": normals, "MEGMethod": "", "EEGMethod": "openmeeg"}
    values, flags = with_ecg(case.data[:, None]), np.ones((21, 1))
    values[9], flags[9] = 1.0, -1
    data = mat("data", F=values, Time=0.1, ChannelFlag=flags, nAvg=4.0)
    result = check(case, mat(**model), data)
    assert result.info["dropped"] == {"not modelled as EEG or MEG": ["#6"], "marked bad": ["#10"]}
    assert result.info["n_averages"] == 4
    fixed = load_lead_field(mat(**model), Layout(fixed=True))
    np.testing.assert_allclose(fixed.gain[0, :, 0], case.gain[0] @ normals[0])

    assert (
        check(case, mat(**model | {"MEGMethod": "os_meg", "EEGMethod": ""}), data).info["reference"]
        == "none"
    )
    both = mat(**model | {"MEGMethod": "os_meg"})
    with pytest.raises(InputError, match="both MEG and EEG"):
        check(case, both, data)
    entries = tuple({"Name": f"C{k}", "Type": "MEG" if k < 5 else "EEG"} for k in range(21))
    options = {"noise_std": np.full(21, case.std), "channels": mat("channel", Channel=entries)}
    assert check(case, both, data, **options).info["dropped"]["marked bad"] == ["C9"]


@pytest.mark.parametrize(("code", "millimetres"), [(1.0, 1), (2.0, 10), (3.0, 1000)])
def test_zeffiro(case, mat, code, millimetres):
    project = {"L": case.gain.reshape(20, -1), "source_positions": case.positions / millimetres}
    project |= {"location_unit_current": code, "measurements": case.data[:, None]}
    for path in (mat(zef_data=project), mat("flat", **project)):
        assert check(case, path, path).sources[0].position is not None


def test_data_in_array_files(case, mat, tmp_path):
    np.save(tmp_path / "y.npy", case.data)
    check(case, case.gain, tmp_path / "y.npy")
    check(case, case.gain, mat(y=case.data))
    check(case, case.gain, mat(left=-case.data, right=case.data), condition="right")


LAYOUTS = {
    "names across": lambda names, y: [["Time (ms)", *names], [0, *(0 * y)], [4, *y]],
    "with an index": lambda names, y: [["", "time", *names], [0, 0, *(0 * y)], [1, 0.004, *y]],
    "in microvolts": lambda names, y: [
        ["condition", "time", *names],
        ["", "ms", *["µV"] * len(y)],
        ["left", 4, *(1e6 * y)],
    ],
    "names down": lambda names, y: [["channel", 0, 0.004], *zip(names, 0 * y, y, strict=True)],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("delimiter", "decimal"), [(",", "."), ("\t", "."), (";", ",")])
def test_data_in_tables(case, tmp_path, layout, delimiter, decimal):
    rows = LAYOUTS[layout]([name.upper() for name in case.names[::-1]], case.data[::-1])
    text = "\r\n".join(delimiter.join(map(str, row)) for row in rows).replace(".", decimal)
    (tmp_path / "y.csv").write_bytes(f"Subject 12\r\n\r\n{text}".encode("utf-16"))
    options = {"channels": case.names, "time": 0.004, "noise_std": None, "noise_percent": 0.1}
    check(case, case.gain, tmp_path / "y.csv", **options)


def test_bare_tables_and_a_bids_channel_list(case, tmp_path):
    case.data[4] = 1.0
    np.savetxt(tmp_path / "y.txt", case.data)
    np.savetxt(tmp_path / "c.tsv", case.std**2 * np.eye(20), delimiter="\t")
    rows = [f"{name}\tEEG\tuV\t{'bad' if name == 'E4' else 'good'}" for name in case.names]
    (tmp_path / "channels.tsv").write_text("\n".join(["name\ttype\tunits\tstatus", *rows]))
    options = {"channels": tmp_path / "channels.tsv", "noise_cov": tmp_path / "c.tsv"}
    check(case, case.gain, tmp_path / "y.txt", noise_std=None, **options)


def test_a_lead_field_as_text_and_data_in_hdf5(case, tmp_path):
    np.savetxt(tmp_path / "a.txt", case.gain.reshape(20, -1))
    hdf5.save(tmp_path / "y.h5", {"data": case.data}, config={})
    check(case, tmp_path / "a.txt", tmp_path / "y.h5", columns="interleaved")


def test_brainstorms_meg_asks_for_its_channel_file(case, mat):
    model = {"Gain": case.gain.reshape(20, -1), "GridLoc": case.positions / 1e3, "MEGMethod": "os"}
    assert "channel file" in check(case, mat(**model)).info["warnings"][0]
    entries = tuple({"Name": f"S{k}", "Type": "MEG" if k else "MEG REF"} for k in range(20))
    case.data[0] = 1e-5
    result = check(case, mat(**model), channels=mat("channel", Channel=entries))
    assert result.info["dropped"] == {"not modelled as EEG or MEG": ["S0"]}


@pytest.mark.parametrize("part", ["gain", "noise_cov"])
@pytest.mark.parametrize("suffix", [".npy", ".npz", ".h5", ".mat"])
def test_an_oversize_array_is_refused_by_its_header(case, tmp_path, part, suffix):
    """The files hold no values at all, so any other message shows that they were looked for."""
    path, shape = tmp_path / f"big{suffix}", (3000, 3000)
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f4", "fortran_order": False, "shape": shape}
    )
    if suffix == ".npy":
        path.write_bytes(header.getvalue())
    elif suffix == ".npz":
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(f"{part}.npy", header.getvalue())
    else:
        with h5py.File(path, "w") as file:
            file.create_dataset(f"struct/{part}", shape, "f4", compression="gzip")
    with pytest.raises(InputError, match=r"3,000 channels .* limit of 2,048"):
        estimate(**{"gain": case.gain, "data": case.data, "noise_cov": np.eye(20), part: path})
