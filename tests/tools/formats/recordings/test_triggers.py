import numpy as np
import pytest

from repro_tools.formats.triggers import trigger_events


def events(*runs, rest=0):
    """Return the events of (level, length) runs between two rests, from the first run's start."""
    levels = np.concatenate([np.full(n, level) for level, n in ((rest, 500), *runs, (rest, 500))])
    found = trigger_events(["Status"], lambda _: (levels, 250), 250)
    return [(e.sample - 500, int(e.label), *([int(e.rival)] if e.rival else [])) for e in found]


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([(1, 1), (3, 1), (7, 5), (6, 1)], [(0, 7)]),  # bits rise and fall apart
        ([(1, 1), (3, 1), (2, 1)], [(0, 3)]),
        ([(1, 1), (0, 1), (1, 1), (0, 1), (3, 1)], [(0, 1), (2, 1), (4, 3)]),  # short, but whole
        ([(256, 9), (257, 5), (256, 9)], [(0, 256), (9, 1)]),  # under a key
        ([(256, 9), (257, 5), (1, 5)], [(0, 256), (9, 1)]),
        ([(1, 5), (257, 5), (256, 9)], [(0, 1), (5, 256)]),
        ([(256, 9), (1, 5)], [(0, 256), (9, 1)]),
        ([(128, 9), (130, 5), (128, 9)], [(0, 128), (9, 2)]),  # a key in the same byte
        ([(256, 2000), (258, 5), (256, 9)], [(0, 256), (2000, 2)]),
        ([(257, 5), (0, 9), (300, 5)], [(0, 257), (14, 300)]),  # codes of 16 bits
        ([(257, 5), (0, 9), (256, 5)], [(0, 257, 1), (14, 256)]),  # perhaps a key at once
        ([(1, 5), (3, 5)], [(0, 1), (5, 3, 2)]),  # the next code, or another on top
        (
            [(1, 900), (3, 1), (2, 900), (3, 900), (1, 900)],
            [(0, 1), (900, 2), (1801, 3), (2701, 1)],
        ),
    ],
)
def test_levels_give_codes(runs, expected):
    assert events(*runs) == expected


def test_a_key_over_a_code_that_is_held():
    runs = (1, 900), (257, 9), (1, 900), (257, 9), (258, 9), (2, 900)
    assert events(*runs) == [(0, 1), (900, 256), (1809, 256), (1818, 2)]


def test_keys_that_switch_their_bits_off():
    runs = (0xFE00, 9), (0xFE05, 5), (0xFF00, 9), (0xFF05, 5)
    assert events(*runs, rest=0xFF00) == [(0, 256), (9, 5), (23, 5)]
