"""The rows of a matrix, or its columns, so that one piece of code can judge both."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.names import key
from roomswap.tables.matrix.numbers import Numbers
from roomswap.tables.reading import Grounds, Reading


@dataclass
class Axis:
    """The rows or the columns of a matrix.

    Each is called a line, and is known by its position. `values` has one row for each line.
    """

    word: str
    names: list[str]
    values: Array
    # The lines that still count, and the lines that the user said must stay.
    kept: list[int]
    chosen: set[int]
    take_out: Callable[[int, str, Grounds], None]

    def drop(self, k: int, reason: str, grounds: Grounds) -> None:
        if k not in self.chosen:
            self.kept.remove(k)
            self.take_out(k, reason, grounds)

    def unpaired(self, other: "Axis") -> list[int]:
        """The lines whose names are on this edge only."""
        keys = {key(other.names[k]) for k in other.kept} - {""}
        return [k for k in self.kept if key(self.names[k]) not in keys]

    def paired(self, other: "Axis") -> list[int]:
        return sorted(set(self.kept) - set(self.unpaired(other)))

    def pairs(self, other: "Axis") -> list[tuple[int, int]]:
        """For each name on both edges, the position of its line on this axis and on the other."""
        line_of = {key(other.names[k]): k for k in other.kept}
        return [(k, line_of[key(self.names[k])]) for k in self.paired(other)]


def of(reading: Reading, numbers: Numbers) -> tuple[Axis, Axis]:
    rows, columns, values = numbers.rows, numbers.columns, np.asarray(numbers.values, float)
    down = Axis(
        word="row",
        names=[reading.row_names[row.number] for row in rows],
        values=values,
        kept=list(range(len(rows))),
        chosen={
            i
            for i, row in enumerate(rows)
            if row.number in reading.settings.row_roles or reading.keeps(reading.row_names[row.number])
        },
        take_out=lambda i, reason, grounds: reading.leave_out_rows([rows[i]], reason, grounds),
    )
    across = Axis(
        word="column",
        names=[reading.column_names[k] for k in columns],
        values=values.T,
        kept=list(range(len(columns))),
        chosen={
            j
            for j, k in enumerate(columns)
            if k in reading.settings.column_roles or reading.keeps(reading.column_names[k])
        },
        take_out=lambda j, reason, grounds: reading.leave_out_columns([columns[j]], reason, grounds),
    )
    return down, across
