"""Products and eigenvectors of the top left size × size corner of tables whose rows are padded to blocks."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper
from roomswap.engine.vectors import aligned, fresh, lanes, load, pointer, spread, store

_BLOCK = 16
_MOST_SWEEPS, _RIGHT_ANGLE = 40, 1e-11


def new_tables(count: int, n: int) -> Array:
    return aligned(np.zeros((count, n, -(-n // _BLOCK) * _BLOCK)), np.float64)


@helper
def add_product(result: Array, base: Array, left: Array, right: Array, size: int, inner: int) -> None:
    """result = base + left · right. An empty base is 0."""
    out, factors, rows, width = pointer(result), pointer(left), pointer(right), result.shape[1]
    step = lanes(out)
    for x in range(size):
        for y in range(0, size, _BLOCK):
            at = x * width + y
            t0 = t1 = t2 = t3 = spread(out, 0.0)
            if base.size:
                t0, t1 = load(pointer(base), at), load(pointer(base), at + step)
                t2, t3 = load(pointer(base), at + 2 * step), load(pointer(base), at + 3 * step)
            for k in range(inner):
                row, factor = k * width + y, spread(out, factors[x * width + k])
                t0, t1 = t0 + factor * load(rows, row), t1 + factor * load(rows, row + step)
                t2, t3 = t2 + factor * load(rows, row + 2 * step), t3 + factor * load(rows, row + 3 * step)
            for number, total in enumerate((t0, t1, t2, t3)):
                store(out, at + number * step, total)


@helper
def _dot(left: Array, first: int, right: Array, second: int, size: int) -> float:
    """The dot product of a row of each table."""
    one, other, width = pointer(left), pointer(right), left.shape[1]
    even = odd = 0.0
    for k in range(0, size - 1, 2):
        even += one[first * width + k] * other[second * width + k]
        odd += one[first * width + k + 1] * other[second * width + k + 1]
    last = one[first * width + size - 1] * other[second * width + size - 1] if size % 2 else 0.0
    return float(even + odd + last)


@helper
def turn_to_eigenvectors(table: Array, size: int, values: Array, limit: Array) -> bool:
    """Rotate pairs of rows of a positive definite table until all are orthogonal (Hestenes' Jacobi method).

    Each row is then an eigenvector whose length is its eigenvalue, and `values` has those lengths. Returns
    False if it was stopped or did not converge.
    """
    cells, width = pointer(table), table.shape[1]
    step = lanes(cells)
    for _ in range(_MOST_SWEEPS):
        is_done = True
        for i in range(size):
            values[i] = _dot(table, i, table, i, size)
            for j in range(i if fresh(pointer(limit)) else 0):
                shared = _dot(table, i, table, j, size)
                if shared * shared <= _RIGHT_ANGLE**2 * values[i] * values[j]:
                    continue
                is_done, ratio = False, (values[j] - values[i]) / (2 * shared)
                tangent = np.copysign(1.0, ratio) / (abs(ratio) + np.sqrt(1 + ratio * ratio))
                cosine = 1 / np.sqrt(1 + tangent * tangent)
                values[i], values[j] = values[i] - tangent * shared, values[j] + tangent * shared
                c, s = spread(cells, cosine), spread(cells, cosine * tangent)
                for y in range(0, size, step):
                    first, second = load(cells, i * width + y), load(cells, j * width + y)
                    store(cells, i * width + y, c * first - s * second)
                    store(cells, j * width + y, s * first + c * second)
        if is_done:
            for i in range(size):
                values[i] = np.sqrt(values[i])
            return bool(fresh(pointer(limit)))
    return False
