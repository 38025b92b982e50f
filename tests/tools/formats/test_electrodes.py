from pathlib import Path

import mne
import numpy as np
import pytest
import scipy.io

from repro.common.files.coordinates import read_positions
from repro.errors import InputError
from repro_tools.formats.electrodes import read_electrodes

XYZ = [[1.5, 2, 90], [0, -88, -3.25]]
SIMNIBS = "ReferenceElectrode,1.5,2,90,Cz\nElectrode,0,-88,-3.25,Iz\nFiducial,0,-80,0,Iz\n"
SAME_CAP = {
    "simnibs.csv": SIMNIBS,
    "excel.csv": "My cap\r\n\r\n"
    + SIMNIBS.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
    "headed.csv": "Type,x,y,z,name\n" + SIMNIBS,
    "directed.csv": "Electrode,1.5,2,90,0,1,90,Cz\nElectrode,0,-88,-3.25,Iz,remark\n",
    "electrodes.tsv": "name\tx\ty\tz\ttype\timpedance\nCz\t1.5\t2\t90\tcup\t5\n"
    "EOG\tn/a\tn/a\tn/a\tcup\t5\nIz\t0\t-88\t-3.25\tcup\tn/a\n",
    "reordered.csv": "Z (mm),Label,X (mm),Y (mm)\n90,Cz,1.5,2\n-3.25,Iz,0,-88\n0,LPA,-80,0\n",
    "egi.sfp": "FidNz 0 9 -2\nCz 1.5 2 90\nIz 0 -88 -3.25\nheadshape 1 1 1\nheadshape 2 2 2\n",
    "eeglab.xyz": "1\t1.5\t2\t90\t Cz\n2\t0\t-88\t-3.25\t Iz\n",
    "zeffiro.dat": "1.5 2 90 Cz\n0 -88 -3.25 Iz\n",
    "complete.dat": "1.5 2 90 Cz 0 5 1000\n0 -88 -3.25 Iz 0 5 2000\n",
    "eeglab.ced": "Number\tlabels\ttheta\tX\tY\tZ\n1\tCz\t0\t1.5\t2\t90\n2\tEOG\t\t\t\t\n"
    "3\tIz\t180\t0\t-88\t-3.25\n",
    "plain.txt": "1.5 2 90 Cz\n0 -88 -3.25 Iz\n",
}
MONTAGES = Path(mne.__file__).parent / "channels" / "data" / "montages"


def write(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", SAME_CAP)
def test_tables(tmp_path, name, encoding):
    cap = read_electrodes(write(tmp_path, name, SAME_CAP[name], encoding))
    assert (cap.names, cap.positions.tolist()) == (["Cz", "Iz"], XYZ)


@pytest.mark.parametrize(
    ("text", "names"),
    [("1.5,2,90\n0,-88,-3.25\n", None), ("01,1.5,2,90\n02,0,-88,-3.25\n", ["01", "02"])],
)
def test_nameless_and_numbered_electrodes(tmp_path, text, names):
    cap = read_electrodes(write(tmp_path, "cap.csv", text))
    assert (cap.names, cap.positions.tolist()) == (names, XYZ)


def test_what_is_left_out_is_reported(tmp_path):
    assert read_electrodes(write(tmp_path, "a.csv", SIMNIBS)).left_out == ["Iz (fiducial)"]
    bids = write(tmp_path, "a.tsv", SAME_CAP["electrodes.tsv"])
    assert read_electrodes(bids).left_out == ["EOG (no position)"]


@pytest.mark.parametrize(
    ("name", "head_size"),
    [("mgh60.elc", None), ("biosemi16.txt", 0.095), ("EGI_256.csd", 0.095),
     ("GSN-HydroCel-32.sfp", None)],
)  # fmt: skip
def test_montages_equal_mne_even_in_utf16(tmp_path, name, head_size):
    theirs = mne.channels.read_custom_montage(MONTAGES / name, head_size).get_positions()["ch_pos"]
    cap = read_electrodes(write(tmp_path, name, (MONTAGES / name).read_text(), "utf-16"))
    assert cap.names == list(theirs)
    np.testing.assert_allclose(cap.positions, list(theirs.values()), rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.loc", "1 0 0 Cz\n2 90 0.5 T8\n", [[0, 0, 0.095], [0.095, 0, 0]]),
        ("a.locs", "1 0 0 Cz\n2 90 0.5 T8\n", [[0, 0, 0.095], [0.095, 0, 0]]),
        ("a.eloc", "1 0 0 Cz\n2 90 0.5 T8\n", [[0, 0, 0.095], [0.095, 0, 0]]),
        ("a.txt", "Site Theta Phi\nCz 0 0\nT8 89.5 0\n", [[0, 0, 0.095], [0.0949964, 0, 0.000829]]),
        ("a.elp", "EEG Cz 0 0 85\nEEG T8 90 0 85\n", [[0, 0, 0.095], [0.095, 0, 0]]),
        ("a.dat", "Cz 69 0 0 9.1\nT8 69 8 0 0\nNasion 78 0 9 0\n", [[0, 0, 9.1], [8, 0, 0]]),
        ("a.hpts", "eeg Cz 0 0 91\neeg T8 80 0 0\n", [[0, 0, 0.091], [0.08, 0, 0]]),
    ],
)
def test_other_montage_formats(tmp_path, name, text, expected):
    cap = read_electrodes(write(tmp_path, name, text))
    assert cap.names == ["Cz", "T8"]
    np.testing.assert_allclose(cap.positions, expected, atol=1e-7)


@pytest.mark.parametrize(("radius", "expected"), [(1, 0.095), (88, 88)])
def test_brainvision_with_ideal_measured_and_unknown_positions(tmp_path, radius, expected):
    rows = "".join(
        f"<Electrode><Name>{name}</Name><Theta>{theta}</Theta><Phi>0</Phi>"
        f"<Radius>{size}</Radius></Electrode>"
        for name, theta, size in [("Cz", 0, radius), ("T8", 90, radius), ("EOG", 0, 0)]
    )
    cap = read_electrodes(write(tmp_path, "a.bvef", f"<Electrodes>{rows}</Electrodes>"))
    np.testing.assert_allclose(cap.positions, [[0, 0, expected], [expected, 0, 0]], atol=1e-9)


def test_captrak_and_egi(tmp_path):
    points = {"Cz": (0, 0, 9), "T8": (8, 0, 0), "Nasion": (0, 9, 0), "LPA": (-7, 0, 0)}
    points["RPA"] = (7, 0, 0)
    rows = "".join(
        f"<CapTrakElectrode><Name>{name}</Name><X>{x}</X><Y>{y}</Y><Z>{z}</Z></CapTrakElectrode>"
        for name, (x, y, z) in points.items()
    )
    text = f"<BrainVisionCapTrakFileV1><CapTrakElectrodeList>{rows}</CapTrakElectrodeList>"
    cap = read_electrodes(write(tmp_path, "a.bvct", text + "</BrainVisionCapTrakFileV1>"))
    np.testing.assert_allclose(cap.positions, [[0, 0, 0.009], [0.008, 0, 0]])

    names = ["", "", "Nasion", "Left periauricular point", "Right periauricular point"]
    rows = "".join(
        f"<sensor><name>{name}</name><number>{k + 1}</number><type>{2 * bool(name)}</type>"
        f"<x>{x}</x><y>{y}</y><z>{z}</z></sensor>"
        for k, (name, (x, y, z)) in enumerate(zip(names, points.values(), strict=True))
    )
    text = f'<coordinates xmlns="egi"><sensorLayout><sensors>{rows}</sensors></sensorLayout>'
    cap = read_electrodes(write(tmp_path, "coordinates.xml", text + "</coordinates>"))
    np.testing.assert_allclose(cap.positions, [[0, 0, 9], [8, 0, 0]])  # still in cm


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("EEG Cz 0 0\nEEG LongLabelT7 -90 0\nPOL EOG 0 0\nFID Nz 90 90\n", ["Cz", "LongLabelT7"]),
        ("2\nCz 0 0 1\nT7 -90 0 1\nA1\n", ["Cz", "T7"]),
        ("1 0 0\n2 -90 0\n", ["1", "2"]),
        ("0 0\n-90 0\n", None),
        ("0 0 8.5\n-90 0 8.5\n", None),
    ],
)
def test_besa_with_any_of_its_optional_columns(tmp_path, text, names):
    cap = read_electrodes(write(tmp_path, "a.elp", text))
    assert cap.names == names
    np.testing.assert_allclose(cap.positions, [[0, 0, 0.095], [-0.095, 0, 0]], atol=1e-9)


def test_besa_equals_mne_on_its_full_form(tmp_path):
    path = write(tmp_path, "a.elp", "EEG Fp1 -92 -72 90\nEEG P4 60 -51 85\nEEG O1 -92 72 99\n")
    theirs = mne.channels.read_custom_montage(path, 0.095).get_positions()["ch_pos"]
    np.testing.assert_allclose(read_electrodes(path).positions, list(theirs.values()), atol=1e-9)


def test_brainstorm_and_fieldtrip_with_their_landmarks(tmp_path):
    rows = [(name, "EEG", np.c_[xyz] / 1e3) for name, xyz in zip(["Cz", "Iz"], XYZ, strict=True)]
    rows += [("ECG", "ECG", np.empty((0, 0))), ("M1", "MEG", np.ones((3, 4)))]
    channel = np.array(rows, [("Name", object), ("Type", object), ("Loc", object)])
    scipy.io.savemat(tmp_path / "b.mat", {"Channel": channel, "SCS": {"NAS": [0.1, 0, 0]}})
    elec = {"label": np.array(["Cz", "Iz"], object), "chanpos": np.divide(XYZ, 10), "unit": "cm"}
    elec["fid"] = {"label": np.array(["Nasion"], object), "pos": [[10.0, 0, 0]]}
    scipy.io.savemat(tmp_path / "f.mat", {"data": {"elec": elec, "fsample": 100}})
    for name, to_mm in (("b.mat", 1e3), ("f.mat", 1)):
        cap = read_electrodes(tmp_path / name)
        assert cap.names == ["Cz", "Iz"]
        np.testing.assert_allclose(to_mm * cap.positions, XYZ)
        np.testing.assert_allclose(to_mm * cap.landmarks["nasion"], [100, 0, 0])


def test_digitised_fif(tmp_path):
    by_name = {"EEG001": [0, 0, 0.09], "EEG002": [0.08, 0, 0]}
    mne.channels.make_dig_montage(by_name, coord_frame="head").save(tmp_path / "a-dig.fif")
    cap = read_electrodes(tmp_path / "a-dig.fif")
    assert cap.names == list(by_name)
    np.testing.assert_allclose(cap.positions, list(by_name.values()), rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "A,1,2,3\na,4,5,6\n", "more than one electrode 'A'"),
        ("a.txt", "Name Theta Phi\nA 0 0\nA 9 0\nB 5 5\n", "more than one electrode 'A'"),
        ("a.csv", "A,1,2,3\nB,4,nan,6\n", "B lacks a finite coordinate"),
        ("a.csv", "A,1,2,3\nB,4,5,6\nC,7,8\n", "line 3"),
        ("a.csv", "A,1,2,3\nNz,4,5,6\n", "fewer than two"),
        ("a.csv", "1.5,2,3,4\n5,6,7,8\n", "Add a header"),
        ("a.csv", SIMNIBS + "Electrod,1,2,3,Fz\n", "line 4: 'Electrod'"),
        ("a.csv", SIMNIBS + "Electrode,1,2,3\n", "electrode 3 has no name"),
        ("a.csv", 'name,x,y,z\n"A\nB",1,2,3\nC,4,5,6\n', "line break"),
        ("a.csv", "1.5,2,3\n" * 2049, "limit of 2,048"),
        ("a.elc", "UnitPosition inch\n", r"not a \.elc electrode file"),
    ],
    ids=lambda value: value[:20],
)
def test_faults(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read_electrodes(write(tmp_path, name, text))


@pytest.mark.parametrize(
    "text",
    ["1.5,2,90\n0,-88,-3.25", "Grid\n\nX;Y;Z\n1,5;2;90\n0;-88;-3,25\n",
     "id,z,y,x\na,90,2,1.5\nb,-3.25,-88,0\n"],
)  # fmt: skip
def test_positions(tmp_path, text):
    assert read_positions(write(tmp_path, "p.csv", text)).tolist() == XYZ


@pytest.mark.parametrize(
    ("text", "message"),
    [("0.01,0.02,0.05\n", "metres"), ("1,2,3\n4,inf,6\n", "line 2"), ("1,2,3,4\n", "4 columns")],
)
def test_position_faults(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_positions(write(tmp_path, "p.csv", text))


def test_a_packed_fif_file_gives_its_electrodes(tmp_path):
    places = {"EEG001": [0, 0.01, 0.09], "EEG002": [0.08, 0, 0.02]}
    mne.channels.make_dig_montage(places, coord_frame="head").save(tmp_path / "a-dig.fif.gz")
    found = read_electrodes(tmp_path / "a-dig.fif.gz")
    np.testing.assert_allclose(found.positions, list(places.values()), atol=1e-8)


def test_a_recording_gives_the_electrodes_of_its_channels(tmp_path):
    info = mne.create_info(["Fz", "C3", "Pz", "C4"], 100.0, "eeg").set_montage("biosemi32")
    evoked = mne.EvokedArray(np.zeros((4, 2)), info).pick(["C4", "Fz"])
    evoked.save(tmp_path / "a-ave.fif")
    found = read_electrodes(tmp_path / "a-ave.fif")
    assert (found.names, len(found.landmarks)) == (["C4", "Fz"], 3)
    np.testing.assert_allclose(found.positions, [c["loc"][:3] for c in evoked.info["chs"]], 0, 1e-8)
