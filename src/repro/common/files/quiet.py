"""Keeping other libraries quiet in one thread, while other threads go on warning.

`warnings.catch_warnings` and `mne.use_log_level` (which every `verbose=` argument calls) save and
restore the state of the whole process, so threads that overlap in them lose each other's warnings.
"""

import logging
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

_TURN = threading.RLock()


@contextmanager
def quietly() -> Iterator[list[str]]:
    """Silence this thread's warnings and MNE-Python's log. Yield the list of the warnings' texts.

    Threads take turns here, since MNE-Python saves and restores the process's state by itself.
    """
    caught: list[str] = []
    thread = threading.get_ident()

    def is_foreign(_record: object = None) -> bool:
        return threading.get_ident() != thread

    class Here(type):
        def __subclasscheck__(cls, category: type) -> bool:
            return not is_foreign()

    with _TURN, warnings.catch_warnings():
        show = warnings.showwarning

        def collect(message: Warning | str, category: type, *where: object, **more: object) -> None:
            if is_foreign():
                show(message, category, *where, **more)  # type: ignore[arg-type]
            elif issubclass(category, RuntimeWarning | UserWarning):  # not those for programmers
                caught.append(str(message))

        # A category that matches every warning of this thread and none of another's.
        warnings.simplefilter("always", Here("Here", (Warning,), {}))  # type: ignore[arg-type]
        warnings.showwarning = collect
        logger = logging.getLogger("mne")
        logger.addFilter(is_foreign)
        try:
            yield caught
        finally:
            logger.removeFilter(is_foreign)


def warn(texts: Sequence[str], stacklevel: int) -> None:
    """Raise these warnings at a moment when no library that we call is swallowing them."""
    with _TURN:
        for text in texts:
            warnings.warn(text, stacklevel=stacklevel + 1)
