"""BrainVision recordings, through MNE-Python's reader: continuous, segmented or averaged."""

import re
from dataclasses import replace
from pathlib import Path

import mne

from repro.errors import InputError
from repro_tools.formats.inputs import Recording
from repro_tools.formats.programs.mne_python.recordings import continuous, open_raw
from repro_tools.formats.trials import Continuous, Selection, cut

_TIME_ZERO = "Time 0"


def read_brainvision(path: Path, selection: Selection) -> Recording:
    """Return the average around the chosen markers."""
    header = path.read_text(encoding="latin-1")
    if re.search(r"^Ch\d+=.*V/c?m", header, re.MULTILINE):
        raise InputError(f"{path} holds current source densities (CSD): give the potentials")
    if re.search(r"^DataType=\w*FREQUENCY", header, re.MULTILINE | re.IGNORECASE):
        raise InputError(f"{path} holds spectra, not potentials over time")
    data = continuous(*open_raw(mne.io.read_raw_brainvision, path))
    if averaged := re.search(r"^AveragedSegments=([1-9]\d*)", header, re.MULTILINE):
        data = replace(data, blank=replace(data.blank, n_averages=int(averaged[1])))
    return cut(_as_segments(data), selection)


def _as_segments(data: Continuous) -> Continuous:
    """Keep, in a file that Analyzer has segmented, only the markers at each segment's time 0."""
    zeros = {sample for sample, label in data.events if label == _TIME_ZERO}
    if not zeros:
        return data
    events = [event for event in data.events if event[0] in zeros and event[1] != _TIME_ZERO]
    first, length = min(zeros), data.n_samples // len(zeros)
    return replace(
        data,
        events=events or [(sample, _TIME_ZERO) for sample in zeros],
        epoch=(-first / data.rate, (length - 1 - first) / data.rate),
    )
