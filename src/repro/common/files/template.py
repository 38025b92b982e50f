"""The default anatomy, from files that MNE-Python and Nilearn install. Nothing is downloaded."""

import importlib.util
from pathlib import Path

import mne
import numpy as np

from repro.common.files.electrodes import Electrodes
from repro.common.files.quiet import quietly
from repro.common.files.standard_caps import standard_cap
from repro.common.files.volumes import read_image
from repro.forward.head.template import Surface, segment
from repro.forward.head.volume import Volume

EYES = np.array([[-33.0, 58, -36], [33, 58, -36]])  # their centres, in mm

# The 10-10 names of SimNIBS's cap EEG10-10_UI_Jurak_2007, in its order.
_CAP = """
    Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F9 F7 F5 F3 F1 Fz F2 F4 F6 F8 F10
    FT9 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 FT10 T9 T7 C5 C3 C1 Cz C2 C4 C6 T8 T10
    TP9 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 TP10 P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10
    PO9 PO7 PO3 POz PO4 PO8 PO10 O1 Oz O2 Iz I1 I2
"""


def template_labels() -> Volume:
    """Return SimNIBS tags at 1 mm: the ICBM152 brain in fsaverage's inner skull and scalp."""
    return segment(_icbm("gm"), _icbm("wm"), _surface("inner_skull-bem"), _surface("head"))


def template_t1() -> Volume:
    """Return the ICBM152 T1 image."""
    return _icbm("t1")


def template_scalp() -> Surface:
    """Return fsaverage's head surface."""
    return _surface("head")


def template_files() -> list[Path]:
    """Return the files that `template_labels` is made from."""
    return [_icbm_file("gm"), _icbm_file("wm"), _fsaverage("inner_skull-bem"), _fsaverage("head")]


def template_electrodes() -> Electrodes:
    """Return the 76 electrodes in mm."""
    names = _CAP.split()
    cap = standard_cap("fsaverage_1005")
    return Electrodes(names, cap.positions[[(cap.names or []).index(name) for name in names]])


def _icbm_file(kind: str) -> Path:
    # Found without importing Nilearn, which takes seconds to load scikit-learn and pandas.
    spec = importlib.util.find_spec("nilearn")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("the template head needs the package nilearn")
    folder = Path(spec.origin).parent / "datasets" / "data"
    return folder / f"mni_icbm152_{kind}_tal_nlin_sym_09a_converted.nii.gz"


def _icbm(kind: str) -> Volume:
    image = read_image(_icbm_file(kind))
    return Volume(image.values.astype(np.float32) / np.float32(image.values.max()), image.affine)


def _fsaverage(name: str) -> Path:
    return Path(mne.__file__).parent / "data" / "fsaverage" / f"fsaverage-{name}.fif"


def _surface(name: str) -> Surface:
    with quietly():
        (surface,) = mne.read_bem_surfaces(_fsaverage(name))
    return 1000 * surface["rr"], surface["tris"]
