"""The constants of `uge-bayes`.

Each is *derived* from a formula, *fitted* on development data, or *judged*.
"""

from typing import NamedTuple

import numpy as np


class HeadError(NamedTuple):
    """How wrong a kind of head is: standard deviations, but for `least_share`."""

    shared_mm: float  # a source's apparent shift, shared by a wide area of sensors
    turn: float  # the relative error of its moment, shared by neighbouring sensors
    diffuse: float  # a field as of sources everywhere, over the signal
    sensor: float  # each sensor's own error, over the signal
    shift_mm: float  # the shift that all sensors agree on, along each axis
    stretch: float  # the same along the radius, as a share of it: the skull's doing, in EEG
    lift: float  # the same upwards, as a share of the depth below the vertex, in EEG
    least_share: float  # of the power: a further dipole that explains less only mends the head


# Fitted by `repro bench head-error`, but for `sensor` (judged), `lift` (judged from three real
# heads) and `least_share` (fitted to the calibration's counts).
HEAD_ERRORS = {
    "none": HeadError(0, 0, 0, 0.001, 0, 0, 0, 0),
    "individual": HeadError(1.2, 0.03, 0.02, 0.03, 2.9, 0.09, 0, 0.007),
    "template": HeadError(4.2, 0.045, 0.08, 0.03, 5.8, 0.11, 0.1, 0.008),
}
# Fitted: how far neighbours' errors agree, in 1 − the correlation of their lead fields.
NEAR, WIDE = 0.1, 0.5
# Derived: a patch of cortex 1 cm across adds a quadrupole of this length times its moment.
PATCH_MM = 1.2
# Judged: the prior's standard deviation of the log variance of a noise that the baseline shows,
# of one that is only stated, of the sensors' errors, of the diffuse field and of the head's error.
LEVEL_SPREADS = (0.3, 1.5, 2.5, 1.5, 1.0)
# Judged: the sensors' errors have Student's t with so many degrees of freedom.
SENSOR_DOF = 3.0

# Judged: data count as a response if noise gives the like less often than this.
FALSE_RATE = 0.03
# Fitted to real EEG: in a window, the noise may have this many times the power that is stated, or
# that the baseline of one average shows.
NOISE_MARGIN = 2.1
# Fitted: without a baseline, a real head adds background activity, this times a stated noise.
UNSEEN_BACKGROUND = 1.0
# Judged: of the mean power. Filters leave bands almost empty, and whitening must not blow those up.
SPECTRUM_FLOOR = 0.15
# Judged: the prior odds of each brain-like shape of the noise against the plain one.
BRAIN_ODDS = 0.01

# Fitted: the prior odds of one more source, and of a mirrored pair against one source.
FURTHER_ODDS = 0.3
# Judged: an explanation with these odds against the reported one is shown beside it.
RIVAL_ODDS = 1 / 3
# Judged: a lone deep source is doubted if a pair or widespread activity has these odds against it.
DOUBT_ODDS = 1 / 20
# Judged: this share of a grid counts as deep. In a head, that is from 42 mm below the electrodes.
DEEP_SHARE = 0.4
# Judged: a share of the grid's RMS radius, so about 25 mm in a head. Further off is another place.
# Within half of it, two dipoles are one source, and a dipole's field is linear in its place.
APART = 0.4

# Judged: a bad channel is off by so many standard deviations, and by this share of the field.
OUTLYING, LEAST_DEVIATION = 4.8, 0.35
# Judged: or its baseline has this many times the typical amplitude, or as many times less.
NOISY = 6.0
# Judged: of the channels, no more are left out.
MAX_BAD_SHARE = 0.15

# Judged: how far and how finely the answer is computed.
MAX_PATTERNS = 4
MAX_AUTO_SOURCES = 4
N_PROBES = 600  # grid points that stand for all while searching
N_ZONES = 8  # parts of the grid, in each of which a search starts
N_DRAWS = 8192  # fixed points that stand for a distribution
# The α and β of `covariance.learn_covariance` that are tried.
SHRINKAGES = np.array([1, 0.9, 0.75, 0.55, 0.35, 0.2, 0.1, 0.04, 0.01])
BRAIN_SHARES = (0.0, 0.5, 0.8, 0.95, 0.99, 0.998)
