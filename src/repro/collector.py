"""Python's garbage collector, in a process that is ours alone."""

import atexit
import gc


def collect_seldom() -> None:
    """Imports and compiling make many lasting objects, which it would walk again and again."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
