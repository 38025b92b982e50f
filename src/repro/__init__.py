"""Lahtinen's unbiased source estimators. The names in `__all__` are the public API.

theory    uniqueness bounds and probabilities of success: the paper's Sections 3 and 4
forward   phantom, Fourier sampling, noise, and the finite elements of the disk and the head
inverse   MNE, sLORETA, UGE and a user's `own`; `search` sums over source sets; `image` for images
metrics   relative error, localisation error and earth mover's distance
bayes     uge-bayes, which is ours and not the paper's
common    what `repro_pipeline` and `repro_tools` both need
cli       the table of commands
"""

import importlib
from typing import TYPE_CHECKING, Any

from repro.errors import InputError
from repro.version import __version__

if TYPE_CHECKING:
    from repro.inverse.result import Estimate, Source
    from repro_tools.eeg.estimate import estimate

__all__ = ["Estimate", "InputError", "Source", "__version__", "estimate"]

# Imported on first use, so that `import repro` and `repro --help` do not wait for NumPy.
_LAZY = {
    "estimate": "repro_tools.eeg.estimate",
    "Estimate": "repro.inverse.result",
    "Source": "repro.inverse.result",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'repro' has no attribute '{name}'")
    return getattr(importlib.import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
