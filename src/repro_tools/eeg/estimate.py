"""The public entry to the source estimators."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from repro.common.files.quiet import warn
from repro.inverse.result import Estimate
from repro_tools.eeg.options import Options, choose
from repro_tools.eeg.steps.combine import combine
from repro_tools.eeg.steps.describe import Outcome, describe
from repro_tools.eeg.steps.match import match
from repro_tools.eeg.steps.noise import find_noise
from repro_tools.eeg.steps.problem import Problem
from repro_tools.eeg.steps.read import read
from repro_tools.eeg.steps.reference import find_reference
from repro_tools.eeg.steps.solve import solve_problem


def estimate(
    gain: Any,
    data: Any,
    *,
    method: str | None = None,
    n_sources: int | str | None = None,
    max_sources: int | None = None,
    mirrored: bool = False,
    head_error: str | None = None,
    noise_std: Any = None,
    noise_cov: Any = None,
    noise_percent: float | None = None,
    positions: Any = None,
    electrodes: Any = None,
    reference: str = "average",
    time: float | None = None,
    window: tuple[float, float] | None = None,
    baseline: tuple[float, float] | None = None,
    epoch: tuple[float, float] | None = None,
    condition: str | int | None = None,
    minus: str | int | None = None,
    n_averages: float | None = None,
    unit: str | None = None,
    channels: Any = None,
    exclude: Sequence[str] = (),
    n_components: int | None = None,
    columns: str | None = None,
    fixed: bool = False,
    prior_variance: float | None = None,
    lambda2: float | None = None,
    seed: int = 0,
) -> Estimate:
    """Estimate the dipoles x behind y = L x + noise.

    The public API is this function, `Estimate`, `Source`, `InputError` and `__version__`, all
    imported from `repro`. The inputs are never changed.

    Parameters
    ----------
    gain : array (n_channels, n_positions, d) or (n_channels, n_columns), mne.Forward, or path
        The lead field L. With L in V/(A·m) and y in V, moments are in A·m. "template" computes it
        for the data's electrodes on the template head.
    data : array (n_channels,) or (n_channels, n_times), MNE's Evoked, Epochs or Raw, or path
        The measurements y. Several samples share their sources' positions. A list of recordings,
        a pattern or a BIDS folder is a group: each person counts once, and the noise is how they
        differ. A list of Evoked with different names is one recording's conditions.
    method : "uge", "uge-bayes", "mne", "sloreta" or "sloreta-block"
        Default: "uge", but "uge-bayes" with "template". "module:function" is your own
        scan(gain, data, n_sources), which is imported and run.
    n_sources : int, or "auto" with "uge-bayes"
        Default: 1, but "auto" for "uge-bayes" with "template".
    max_sources : int
        The most sources that "auto" weighs.
    mirrored : bool
        Fit a pair of sources mirrored about the midline. For "uge-bayes", which it makes the
        default, with `n_sources` "auto" or 2; a default of 1 becomes 2.
    head_error : "none", "individual" or "template"
        How wrong "uge-bayes" takes the head model to be. Default: as the lead field suggests.
    noise_std, noise_cov, noise_percent
        At most one of: the standard deviation of the data's noise (one number, or one for each row
        of the data); the covariance of one trial (array, mne.Covariance or path), which is divided
        by the number of averages; a percentage of the referenced data's RMS. With none, the
        noise is learnt from the baseline.
    positions : array (n_positions, 3) in mm, or path
        A Forward and most files bring their own. "uge-bayes" needs them.
    electrodes : path, or the name of an MNE montage
        For "template". Default: the data's own positions, or else their channel names.
    reference : "average" or "none"
        "average" suits EEG of any reference, and is never applied to channels known to be MEG.
        Pass "none" for bare arrays that are not potentials.
    time, window : float, (float, float)
        One sample or a span, in seconds; in samples if the data have no times. Default: all.
    baseline : (float, float)
        A span whose mean is first subtracted from each channel.
    epoch : (float, float)
        The span to cut around each event of continuous data, in seconds.
    condition : str or int
        Which of several averages or kinds of event, by name or by number from 0.
    minus : str or int
        Another condition, which is subtracted. `noise_std` is then that of the difference.
    n_averages : float
        Replaces the data's own number of averages (1 for arrays), in each file and condition.
    unit : "V", "mV", "uV" or "nV"
        Of the potentials and their noise. Default: what the file says, or else V.
    channels : list of str, or path
        The names of the lead field's rows. Channels are matched by name where there are names.
    exclude : list of str
        Channels to leave out, besides those marked bad.
    n_components, columns : int, "interleaved" or "blocked"
        For a two-dimensional `gain`: d, and the order of the columns, which is never guessed.
    fixed : bool
        Fix the orientations to the normals of a Forward or a Brainstorm head model.
    prior_variance, lambda2 : float
        For the linear methods, θ of the prior θI or MNE-Python's λ². Default: from the data.
    seed : int
        For searches that sample.

    Returns
    -------
    Estimate
        Its `info` also holds `channels` (those used), `dropped` (the others, by reason), `rank`,
        `n_averages`, `times`, `notes` (what was assumed) and `warnings` (what may spoil the
        answer). Each of the last is raised as a warning too. `save`, `to_dipole` and `to_stc`
        take it to files and to MNE-Python.

    Raises
    ------
    InputError
        If the input is at fault.
    """
    arguments = dict(locals())
    del arguments["data"]
    result = run(gain, data, choose(**arguments)).estimate
    warn(result.info["warnings"], stacklevel=2)
    return result


def run(gain: Any, data: Any, options: Options) -> Outcome:
    """Take the steps from the user's inputs to the described estimate."""
    settings = {"leadfield": gain, "data": data, **vars(options)}
    data, options, study = combine(gain, data, options)
    inputs, options = read(gain, data, options)
    inputs = replace(inputs, study=study)
    measured = replace(match(inputs, options), are_people=bool(study.people))
    reference = find_reference(inputs, measured, options)
    noise = find_noise(inputs, measured, reference, options)
    problem = Problem(options, inputs, measured, reference, noise)
    return describe(problem, solve_problem(problem), settings)
