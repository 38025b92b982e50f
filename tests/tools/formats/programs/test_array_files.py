import pickle
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from repro.common.files import hdf5, limits
from repro.errors import InputError
from repro_tools.formats.programs.array_files import read_variables
from repro_tools.formats.programs.variables import load_variables

VALUES = np.random.default_rng(1).standard_normal((30, 40))
WRITERS = {
    "a.npy": lambda path: np.save(path, VALUES),
    "a.npz": lambda path: np.savez_compressed(path, a=VALUES),
    "a.mat": lambda path: scipy.io.savemat(path, {"a": VALUES}),
    "sparse.mat": lambda path: scipy.io.savemat(path, {"a": scipy.sparse.csc_array(VALUES)}),
    "a.h5": lambda path: hdf5.save(path, {"a": VALUES}, config={}),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_whole_file_is_read_and_a_cut_one_refused(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    np.testing.assert_array_equal(load_variables(path)["a"], VALUES)
    whole = path.read_bytes()
    for length in (20, len(whole) // 2, len(whole) - 9):
        path.write_bytes(whole[:length])
        with pytest.raises(InputError, match=r"cut off|not a whole"):
            load_variables(path)


def test_a_v73_file_written_by_matlab():
    path = Path(scipy.io.__file__).parent / "matlab/tests/data/testhdf5_7.4_GLNX86.mat"
    if not path.exists():
        pytest.skip("SciPy was installed without its test data")
    np.testing.assert_allclose(read_variables(path)["testdouble"], [np.pi / 4 * np.arange(9)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n", "git lfs pull"),
        (pickle.dumps([1.0]), "never loaded"),
    ],
)
def test_a_file_that_holds_no_arrays(tmp_path, content, message):
    (tmp_path / "a.npy").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_variables(tmp_path / "a.npy")


def test_objects_are_not_unpickled(tmp_path):
    np.savez(tmp_path / "a.npz", gain=VALUES, channels=np.array([{"Cz": 1}]))
    with pytest.raises(InputError, match="pickled"):
        read_variables(tmp_path / "a.npz")


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "a.npy").open("wb") as sparse:
        sparse.truncate(limits.MAX_ARRAY_BYTES + 1)
    with pytest.raises(InputError, match="more than the limit"):
        read_variables(tmp_path / "a.npy")


def test_a_later_format_is_refused_in_npz_too(tmp_path):
    np.savez(tmp_path / "lead.npz", format_version=hdf5.FORMAT_VERSION + 1, gain=np.ones(3))
    with pytest.raises(InputError, match="upgrade repro"):
        read_variables(tmp_path / "lead.npz")
