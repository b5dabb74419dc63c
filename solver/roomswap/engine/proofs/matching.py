"""The linear assignment problem with its dual values, by shortest augmenting paths."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, inlined
from roomswap.engine.vectors import fresh, pointer


class Matching(NamedTuple):
    u: Array  # The rows' dual values.
    v: Array  # The columns' dual values. Those from a similar table make a warm start.
    column_of: Array
    row_of: Array
    reach: Array
    way: Array
    unseen: Array


def new_matching(n: int) -> Matching:
    u, v, reach = np.zeros((3, n + 8))
    column_of, row_of, way, unseen = np.zeros((4, n + 8), np.int64)
    return Matching(u, v, column_of, row_of, reach, way, unseen)


@inlined
def _reduce(costs: Array, size: int, matching: Matching) -> float:
    """Raise the dual values until each row and column has a cell of 0, and match such cells."""
    u, v, least, width = pointer(matching.u), pointer(matching.v), pointer(matching.reach), costs.shape[1]
    column_of, row_of, best_row = pointer(matching.column_of), pointer(matching.row_of), pointer(matching.way)
    cells, total = pointer(costs), 0.0
    for j in range(size):
        least[j], row_of[j] = np.inf, -1
    for i in range(size):
        lowest, column = np.inf, 0
        for j in range(size):
            reduced = cells[i * width + j] - v[j]
            column, lowest = j if reduced < lowest else column, min(reduced, lowest)
        u[i], column_of[i], total = lowest, -1, total + lowest
        if row_of[column] < 0:
            row_of[column], column_of[i] = i, column
        for j in range(size):
            reduced = cells[i * width + j] - v[j] - lowest
            best_row[j], least[j] = i if reduced < least[j] else best_row[j], min(least[j], reduced)
    for j in range(size):
        v[j] += least[j]
        total += v[j]
        if total < np.inf and row_of[j] < 0 and column_of[best_row[j]] < 0:
            row_of[j], column_of[best_row[j]] = best_row[j], j
    return total if total < np.inf else np.inf


@inlined
def _augment(costs: Array, size: int, matching: Matching, row: int) -> float:
    """Match one more row. Returns what that adds to the total."""
    u, v, reach, width = pointer(matching.u), pointer(matching.v), pointer(matching.reach), costs.shape[1]
    column_of, row_of, way = pointer(matching.column_of), pointer(matching.row_of), pointer(matching.way)
    cells, unseen, left = pointer(costs), pointer(matching.unseen), size
    for j in range(size):
        reach[j], unseen[j] = np.inf, j
    i, length = row, 0.0
    while i >= 0:
        offset, length, closest = length - u[i], np.inf, 0
        for k in range(left):
            j = unseen[k]
            through = cells[i * width + j] - v[j] + offset
            way[j], reach[j] = i if through < reach[j] else way[j], min(reach[j], through)
            closest, length = k if reach[j] < length else closest, min(length, reach[j])
        if length == np.inf:
            return length
        left -= 1
        unseen[closest], unseen[left] = unseen[left], unseen[closest]
        i = row_of[unseen[left]]
    u[row] += length
    for k in range(left + 1, size):
        j = unseen[k]
        u[row_of[j]] += length - reach[j]
        v[j] -= length - reach[j]
    column = unseen[left]
    while column >= 0:
        i = row_of[column] = way[column]
        column, column_of[i] = column_of[i], column
    return length


@helper
def cheapest(costs: Array, size: int, matching: Matching, enough: float, limit: Array) -> float:
    """The cost of the cheapest assignment in the size × size corner, or infinity if there is none.

    Returns early with a lower bound once that reaches `enough`, or with NaN once the limit is 0.
    """
    total = _reduce(costs, size, matching)
    for row in range(size):
        if total >= enough:
            break
        if not fresh(pointer(limit)):
            return np.nan
        if matching.column_of[row] < 0:
            total += _augment(costs, size, matching, row)
    return total
