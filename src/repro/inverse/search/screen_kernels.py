"""The screen's test, and the walk down the tree that applies it (see `screen`).

A record holds a position's A or a cluster's F, three numbers per dimension, then √κ and the slack.
Records are interleaved in groups of GROUP, so that one vector instruction serves a whole group.
"""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from repro.arrays import Array
from repro.compiling import kernel

GROUP = 8
_FLOATS = ir.VectorType(ir.FloatType(), GROUP)


class _Lanes:
    """GROUP float32 values in LLVM's vector type. numba leaves loops this short scalar."""

    def __init__(self, builder: Any, value: Any) -> None:
        self.builder, self.value = builder, value

    def _apply(self, operation: Any, other: "_Lanes") -> "_Lanes":
        return _Lanes(self.builder, operation(self.value, other.value, flags=("contract",)))

    def __add__(self, other: "_Lanes") -> "_Lanes":
        return self._apply(self.builder.fadd, other)

    def __sub__(self, other: "_Lanes") -> "_Lanes":
        return self._apply(self.builder.fsub, other)

    def __mul__(self, other: "_Lanes") -> "_Lanes":
        return self._apply(self.builder.fmul, other)

    def __gt__(self, other: "_Lanes") -> "_Lanes":
        return _Lanes(self.builder, self.builder.fcmp_ordered(">", self.value, other.value))

    def __and__(self, other: "_Lanes") -> "_Lanes":
        return _Lanes(self.builder, self.builder.and_(self.value, other.value))


def _is_proven(k: list[list[_Lanes]], limit: _Lanes, zero: _Lanes) -> _Lanes:
    """Whether limit · I − KᵀK ≻ 0, given K's columns, by an elimination that needs no division."""

    def dot(u: list[_Lanes], v: list[_Lanes]) -> _Lanes:
        return u[0] * v[0] + u[1] * v[1] + u[2] * v[2] + u[3] * v[3]

    a, b, c = k
    aa, ab, ac = limit - dot(a, a), dot(a, b), dot(a, c)
    bb = aa * (limit - dot(b, b)) - ab * ab
    cc = aa * (limit - dot(c, c)) - ac * ac
    bc = aa * dot(b, c) + ab * ac
    return (aa > zero) & (bb > zero) & (bb * cc > bc * bc)


def _emit_test(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    records = context.make_array(signature.args[0])(context, builder, arguments[0])
    length, integer = builder.extract_value(records.shape, 1), arguments[1].type

    def address(group: Any, entry: Any, shift: int) -> Any:
        row = builder.add(builder.mul(group, length), builder.add(entry, integer(shift)))
        return builder.gep(records.data, [builder.mul(row, integer(GROUP))])

    def mine(entry: Any, shift: int) -> _Lanes:
        number = builder.load(builder.gep(address(arguments[1], entry, shift), [arguments[2]]))
        first = builder.insert_element(_FLOATS(None), number, integer(0))
        everywhere = ir.VectorType(ir.IntType(32), GROUP)(None)
        return _Lanes(builder, builder.shuffle_vector(first, first, everywhere))

    def theirs(entry: Any, shift: int) -> _Lanes:
        pointer = builder.bitcast(address(arguments[3], entry, shift), _FLOATS.as_pointer())
        return _Lanes(builder, builder.load(pointer, align=4))

    zero, one = (_Lanes(builder, _FLOATS([value] * GROUP)) for value in (0.0, 1.0))
    start, end = integer(0), builder.sub(length, integer(2))
    sums = {  # M's first entry is −1
        (a, b): cgutils.alloca_once_value(builder, (zero - mine(start, a) * theirs(start, b)).value)
        for a in range(3)
        for b in range(3)
    }
    with cgutils.for_range_slice(builder, integer(3), end, integer(3), integer) as (entry, _):
        for (a, b), total in sums.items():
            added = _Lanes(builder, builder.load(total)) + mine(entry, a) * theirs(entry, b)
            builder.store(added.value, total)
    k = [
        [_Lanes(builder, builder.load(sums[a, b])) for a in range(3)]
        + [mine(end, 0) * theirs(start, b)]
        for b in range(3)
    ]
    slack = mine(end, 1) * theirs(end, 1)
    doubtful = builder.not_(_is_proven(k, one - (slack + slack), zero).value)
    return builder.zext(builder.bitcast(doubtful, ir.IntType(GROUP)), integer)


def _test(typing_context: Any, records: Any, group: Any, lane: Any, partners: Any) -> Any:
    """Test one record against the group `partners`; set a bit for each that stays in doubt."""
    if records.layout != "C" or records.dtype != numba.float32:
        return None
    return numba.intp(records, numba.intp, numba.intp, numba.intp), _emit_test


_doubts: Any = intrinsic(_test)


@kernel()
def screen_strip(
    records: Array, levels: Array, order: Array, strip: int, lists: Array, lengths: Array
) -> None:
    """For each position of a strip, list the later ones in `order` that are not ruled out.

    Each row of `levels` is the log₂ of its clusters' size and its first record. The last level
    holds the positions themselves. A cluster that passes the test is not opened.
    """
    n_rows, n_positions, last = len(lengths), len(order), len(levels) - 1
    start, stop = strip * n_rows, min((strip + 1) * n_rows, n_positions)
    first_group = levels[last, 1] // GROUP
    for row in range(n_rows):
        lengths[row] = 0
    for partners in range(start // GROUP, (n_positions + GROUP - 1) // GROUP):
        i, level = start, 0
        while i < stop:
            record = levels[level, 1] + (i >> levels[level, 0])
            doubts = _doubts(records, record // GROUP, record % GROUP, first_group + partners)
            if doubts and level < last:
                level += 1
                continue
            if doubts:
                length, first = lengths[i - start], partners * GROUP
                for j in range(max(first, i + 1), min(first + GROUP, n_positions)):
                    lists[i - start, length] = order[j]
                    length += (doubts >> (j - first)) & 1
                lengths[i - start] = length
            i += 1 << levels[level, 0]
            while level > 0 and not i & ((1 << levels[level - 1, 0]) - 1):
                level -= 1
