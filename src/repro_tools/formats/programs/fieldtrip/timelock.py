"""What the output of ft_timelockanalysis says about its average and its covariance."""

from typing import Any

import numpy as np

from repro_tools.formats.programs.variables import Variables, first_of, structs


def n_trials(timelock: Variables) -> float | None:
    """Return the usual count in `dof`, which has one for each channel and sample."""
    counts = np.ravel(timelock.get("dof", ())).astype(float)
    return float(np.median(counts[counts > 0])) if (counts > 0).any() else None


def covariance_samples(timelock: Variables) -> float | None:
    """Return how many samples `cov` comes from: those of its window, in each trial."""
    per_trial = first_of(timelock, "cov")
    count = len(per_trial) if np.ndim(per_trial) == 3 else n_trials(timelock)
    times = first_of(timelock, "time")
    if count is None or not isinstance(times, np.ndarray):
        return None
    window: Any = (structs(timelock.get("cfg")) or [{}])[0].get("covariancewindow")
    if isinstance(window, str):
        window = {"prestim": (-np.inf, 0), "poststim": (0, np.inf)}.get(window)
    start, end = np.ravel(window) if np.size(window) == 2 else (-np.inf, np.inf)
    # The window may lie outside an average that was cut afterwards.
    return count * int(np.sum((times >= start) & (times <= end))) or None


def is_csd(data: Variables) -> bool:
    """Look through the struct's history for ft_scalpcurrentdensity."""
    step = data.get("cfg")
    while isinstance(step, dict):
        if "scalpcurrentdensity" in str(step.get("version")):
            return True
        step = step.get("previous")
    return False
