"""Figures about a table of numbers: its totals, the sum of a part, and how large a cell is among the rest."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, largest, scalar


def _sum(values: Array, axis: int | None = None) -> Array:
    could_overflow = values.dtype == np.int64 and largest(values) * values.size >= 2**63
    return np.asarray(values.sum(axis, object if could_overflow else None))


def sum_in_words(values: ArrayLike) -> str:
    block = np.asarray(values)
    return f": sum {readable(_sum(block).item(), 8)}, {np.count_nonzero(block):,} of {block.size:,} filled"


class Figures:
    def __init__(self, values: Array) -> None:
        self.values = values

    def block(self, rows: range, columns: range) -> Array:
        return self.values[rows.start : rows.stop, columns.start : columns.stop]

    @cached_property
    def row_totals(self) -> Array:
        return _sum(self.values, 1)

    @cached_property
    def column_totals(self) -> Array:
        return _sum(self.values, 0)

    @cached_property
    def total(self) -> float:
        return scalar(_sum(self.row_totals)[()])

    def of_row(self, i: int) -> float:
        return scalar(self.row_totals[i])

    def of_column(self, j: int) -> float:
        return scalar(self.column_totals[j])

    @cached_property
    def _largest(self) -> float:
        return largest(self.values)

    def level(self, i: int, j: int, levels: int) -> int | None:
        """The cell's band, among `levels` equal bands of size up to the largest number. None for a 0."""
        size = abs(float(self.values[i, j]))
        return min(levels - 1, int(levels * size / self._largest)) if size else None
