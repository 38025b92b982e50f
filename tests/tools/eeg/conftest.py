from types import SimpleNamespace

import h5py
import mne
import numpy as np
import pytest
import scipy.io


@pytest.fixture
def case():
    """Two dipoles at positions 7 and 31 of a random lead field, with 0.1 % noise."""
    rng = np.random.default_rng(4)
    gain = 50 * rng.standard_normal((20, 40, 3))
    moments = 1e-9 * np.array([[30.0, -10, 20], [5, 15, -10]])
    clean = gain[:, 7] @ moments[0] + gain[:, 31] @ moments[1]
    std = 1e-3 * clean.std()

    def check(result, scale=1.0):
        assert [source.index for source in result.sources] == [7, 31]
        found = [source.moment.ravel() for source in result.sources]
        np.testing.assert_allclose(found, scale * moments, atol=scale * 1e-10)

    return SimpleNamespace(
        gain=gain,
        positions=rng.uniform(-60, 60, (40, 3)),
        names=["Cz", *(f"E{k}" for k in range(1, 20))],
        data=clean + std * rng.standard_normal(20),
        std=std,
        options={"n_sources": 2, "noise_std": std},
        check=check,
        rng=rng,
    )


@pytest.fixture(scope="session")
def sensors():
    """24 electrodes, 12 magnetometers and 12 gradiometers around a sphere."""
    rng = np.random.default_rng(5)
    kinds = ["mag"] * 12 + ["grad"] * 12 + ["eeg"] * 24
    info = mne.create_info([f"S{k}" for k in range(48)], 1000.0, kinds)
    info["dev_head_t"] = mne.transforms.Transform("meg", "head")
    for channel, kind in zip(info["chs"], kinds, strict=True):
        frame = np.linalg.qr(rng.standard_normal((3, 3)))[0]
        channel["loc"][:] = 0
        channel["loc"][:3] = (0.09 if kind == "eeg" else 0.12) * frame[2]
        if kind != "eeg":
            channel["loc"][3:] = frame.ravel()
    return info


@pytest.fixture(scope="session")
def source_spaces(tmp_path_factory):
    """A cortex of two balls of 42 vertices each, and a volume grid."""
    subjects = tmp_path_factory.mktemp("subjects")
    (subjects / "ball" / "surf").mkdir(parents=True)
    ball = mne.surface._get_ico_surface(1)
    for side, x in (("lh", -30), ("rh", 32)):
        vertices = 22 * ball["rr"] + [x, 6, 15]
        mne.write_surface(subjects / "ball" / "surf" / f"{side}.white", vertices, ball["tris"])
    with mne.use_log_level("error"):
        return {
            "surface": mne.setup_source_space("ball", "all", subjects_dir=subjects, add_dist=False),
            "volume": mne.setup_volume_source_space(pos=25.0, sphere=(0, 0, 0, 0.07), exclude=10),
        }


@pytest.fixture(scope="session")
def forwards(sensors, source_spaces):
    with mne.use_log_level("error"):
        sphere = mne.make_sphere_model((0, 0, 0), 0.09, relative_radii=(0.9, 1), sigmas=(0.33, 0.1))
        return {
            kind: mne.make_forward_solution(sensors, None, space, sphere)
            for kind, space in source_spaces.items()
        }


@pytest.fixture
def simulate(sensors):
    """Return a maker of an average of 9 trials of one dipole, and of one trial's covariance."""

    def make(forward, index, moment, noise=1e-3):
        rng = np.random.default_rng(6)
        block = forward["sol"]["data"].reshape(48, forward["nsource"], -1)[:, index]
        clean = np.outer(block @ moment, [0.5, 1.0, 0.8])
        kinds = np.array(sensors.get_channel_types())
        std = noise * np.array([clean[kinds == kind].std() for kind in kinds])
        root = std[:, None] * (np.eye(48) + 0.05 * rng.standard_normal((48, 48)))
        values = clean + root @ rng.standard_normal((48, 3))
        evoked = mne.EvokedArray(values, sensors, tmin=0.1, nave=9, comment="Left")
        evoked.set_eeg_reference(projection=True, verbose="error")
        return evoked, mne.Covariance(9 * root @ root.T, sensors.ch_names, [], [], 1000)

    return make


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
