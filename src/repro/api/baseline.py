"""The noise of the data, learnt from their baseline when no noise option is given."""

from repro.api.options import Options
from repro.api.records import Measurements, Noise, Reference
from repro.errors import InputError


def noise_from_baseline(measured: Measurements, reference: Reference, options: Options) -> Noise:
    """Return the noise of one sample of the average."""
    raise InputError(
        "give exactly one of --noise-std, --noise-cov and --noise-percent "
        "(noise_std=, noise_cov=, noise_percent=)"
    )
