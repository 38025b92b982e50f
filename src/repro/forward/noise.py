"""What "p % noise" means."""

from typing import Literal

import numpy as np

from repro.arrays import Array

Scale = Literal["rms", "max", "power"]


def noise_std(clean: Array, percent: float, scale: Scale = "rms") -> float:
    """Return `percent` % of the clean signal's RMS, or of its largest magnitude.

    With "power", the noise has that share of the noisy data's power, so that the paper's SNR is
    100 / `percent`. Its Section 6.2 counts so: 5 % of the power is 23 % of the RMS.
    """
    rms = np.sqrt(np.mean(np.abs(clean) ** 2))
    if scale == "power":
        return float(np.sqrt(percent / (100 - percent)) * rms)
    return float(percent / 100 * (rms if scale == "rms" else np.abs(clean).max()))
