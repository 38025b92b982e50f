"""The unit of a time axis that does not state it."""

from dataclasses import replace

import numpy as np

from repro_tools.formats.inputs import Recording

_LONGEST_STEP = 0.05  # s. No EEG or MEG is sampled at 20 Hz; in ms, this step is 20 kHz.
_SHORTEST_EPOCH = 20.0  # ms


def in_seconds(recording: Recording) -> Recording:
    """Return the recording with its times read as ms, if they are plausible only so."""
    times = recording.times
    if times is None or len(times) < 2 or (step := np.median(np.diff(times))) < _LONGEST_STEP:
        return recording
    span = f"the times, {times[0]:g} to {times[-1]:g},"
    may_count_samples = step == 1 and times[0] in (0, 1)
    if np.ptp(times) >= _SHORTEST_EPOCH and not may_count_samples:
        note = f"{span} are read as ms: in seconds the samples would be {step:.3g} s apart"
        return replace(
            recording, times=times / 1000, guessed_ms=True, notes=(*recording.notes, note)
        )
    note = f"{span} are taken as seconds, but look like ms or sample numbers: choose them as such"
    return replace(recording, notes=(*recording.notes, note))
