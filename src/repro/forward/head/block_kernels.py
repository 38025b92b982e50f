"""Sparse kernels on blocks of WIDTH vectors, stored as C-ordered (n_rows, WIDTH) arrays.

One vector at a time, these operations wait on memory. On a block, each matrix entry is read once
and applied to a whole row with vector instructions. A matrix is the CSR triple (data, indices,
indptr), with data of the block's type. The kernels release the GIL.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

from repro.arrays import Array
from repro.compiling import kernel

WIDTH = 16  # a row of float32 is one cache line

Csr = tuple[Array, Array, Array]


def _vector_update(
    typing_context: Any, out: Any, row: Any, weight: Any, x: Any, column: Any
) -> Any:
    """out[row] += weight · x[column], as one vector operation.

    Numba unrolls a loop this short and then leaves it scalar. LLVM's vector type becomes whatever
    the processor has: AVX, SSE or NEON.
    """
    if not (out.layout == x.layout == "C" and out.dtype == x.dtype == weight):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(context.get_value_type(weight), WIDTH)

        def address(array: int, index: int) -> Any:
            data = context.make_array(signature.args[array])(
                context, builder, arguments[array]
            ).data
            return cgutils.gep(
                builder, builder.bitcast(data, vector.as_pointer()), arguments[index]
            )

        factor = vector(None)
        for lane in range(WIDTH):
            factor = builder.insert_element(factor, arguments[2], ir.IntType(32)(lane))
        term = builder.fmul(factor, builder.load(address(3, 4), align=4))
        target = address(0, 1)
        builder.store(builder.fadd(builder.load(target, align=4), term), target, align=4)

    return numba.void(out, row, weight, x, column), generate


_add_row: Any = intrinsic(_vector_update)


@kernel()
def add_product(matrix: Csr, x: Array, out: Array) -> None:
    """out += matrix @ x, row by row. With x = out, later rows see the earlier ones' results."""
    data, indices, indptr = matrix
    for row in range(len(out)):
        for entry in range(indptr[row], indptr[row + 1]):
            _add_row(out, row, data[entry], x, indices[entry])


@kernel()
def add_product_backward(matrix: Csr, x: Array, out: Array) -> None:
    """As `add_product`, from the last row to the first."""
    data, indices, indptr = matrix
    for row in range(len(out) - 1, -1, -1):
        for entry in range(indptr[row], indptr[row + 1]):
            _add_row(out, row, data[entry], x, indices[entry])


@kernel()
def column_dots(a: Array, b: Array) -> Array:
    """Return the WIDTH dot products of matching columns."""
    total = np.zeros(a.shape[1])
    for row in range(len(a)):
        for k in range(a.shape[1]):
            total[k] += a[row, k] * b[row, k]
    return total


@kernel()
def combine(keep: Array, out: Array, add: Array, x: Array) -> None:
    """out = keep · out + add · x, with one factor of each kind per column."""
    for row in range(len(out)):
        for k in range(out.shape[1]):
            out[row, k] = keep[k] * out[row, k] + add[k] * x[row, k]
