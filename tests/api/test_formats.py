"""The same two dipoles through every file format."""

import h5py
import numpy as np
import pytest
import scipy.io

from repro import InputError, estimate
from repro.io.gain_layout import Layout
from repro.io.lead_fields import load_lead_field
from repro.io.stored import hdf5

pytestmark = pytest.mark.filterwarnings("ignore:dropped")


def save_v5(path, variables):
    def convert(value):
        if isinstance(value, dict):
            return {name: convert(field) for name, field in value.items()}
        if isinstance(value, tuple):  # a struct array
            records = [tuple(entry.values()) for entry in value]
            return np.array(records, dtype=[(name, object) for name in value[0]])
        if isinstance(value, list):
            cell = np.empty(len(value), dtype=object)
            for k, item in enumerate(value):
                cell[k] = item
            return cell
        return value

    scipy.io.savemat(path, convert(variables))


def save_v73(path, variables):
    """Write HDF5 as MATLAB does: axes reversed, text in UTF-16, cells as references."""

    def references(group, name, items):
        pool = group.file.require_group("#refs#")
        nodes = [write(pool, str(len(pool)), item).ref for item in items]
        return group.create_dataset(name, data=np.array(nodes, dtype=h5py.ref_dtype)[:, None])

    def write(group, name, value):
        if isinstance(value, dict | tuple):
            node, kind = group.create_group(name), "struct"
            for field in value if isinstance(value, dict) else value[0]:
                if isinstance(value, dict):
                    write(node, field, value[field])
                else:
                    references(node, field, [entry[field] for entry in value])
        elif isinstance(value, list):
            node, kind = references(group, name, value), "cell"
        else:
            kind = "char" if isinstance(value, str) else "double"
            array = np.array([ord(c) for c in value], "u2") if kind == "char" else value
            node = group.create_dataset(
                name, data=np.atleast_2d(array).T if np.size(array) else [0, 0]
            )
            if not np.size(array):
                node.attrs["MATLAB_empty"] = 1
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            write(file, name, value)


@pytest.fixture(params=[save_v5, save_v73])
def mat(request, tmp_path):
    def save(name="file", /, **variables):
        request.param(tmp_path / f"{name}.mat", variables)
        return tmp_path / f"{name}.mat"

    return save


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
