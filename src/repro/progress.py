"""What the user sees on standard error while waiting."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

BAR_AFTER_SECONDS = 2.0
_BAR = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"

_lock = threading.Lock()
_explaining = False
_explained: set[str] = set()


def explain_waits() -> None:
    """Let `explain_wait` speak. The commands do; a library call stays silent."""
    global _explaining
    _explaining = True


def explain_wait(reason: str) -> None:
    """Print `reason`, once in the life of the process."""
    with _lock:
        if _explaining and reason not in _explained:
            _explained.add(reason)
            print(reason, file=sys.stderr, flush=True)


@contextmanager
def progress(label: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield `advance(amount)`, which any thread may call.

    On a terminal, work that has lasted BAR_AFTER_SECONDS gets a bar, which goes when it ends. Work
    may end short of `total`. TQDM_DISABLE=1 in the environment turns the bars off.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda amount: None
        return
    from tqdm import tqdm

    bar = tqdm(
        desc=label, total=total, delay=BAR_AFTER_SECONDS, leave=False, miniters=0, bar_format=_BAR
    )

    def advance(amount: float) -> None:
        with _lock:
            bar.update(min(amount, total - bar.n))

    with bar:
        yield advance
