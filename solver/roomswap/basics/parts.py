"""Departments of several rooms, split into equal parts of one room each."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from roomswap.basics.arithmetic import evaluate
from roomswap.basics.arrays import Array, frozen
from roomswap.basics.names import quoted
from roomswap.errors import InputError

Layout = Sequence[int] | Array


def checked_count(text: str) -> str:
    """The typed count of a department's rooms, stripped. It must be empty or a whole number from 1."""
    if text.strip() and (evaluate(text) < 1 or evaluate(text) % 1):
        raise InputError(f"{quoted(text)} is not a count of rooms. Give a whole number from 1.")
    return text.strip()


def layout_from(held: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """The layout in which each department has the given rooms."""
    return (*(rooms[0] for rooms in held), *(room for rooms in held for room in rooms[1:]))


class Parts:
    """How parts are numbered: each department's first part, then all further parts, department by department.

    So part i is department i's first part, for every department i. `owners` has the department of each part.
    """

    def __init__(self, counts: Iterable[int]) -> None:
        self.counts = frozen(np.array(list(counts), np.int64))
        departments = np.arange(len(self.counts))
        self.owners = frozen(np.concatenate([departments, departments.repeat(self.counts - 1)]))
        self.are_split = len(self.owners) > len(self.counts)
        # Stands for the owner of an empty room.
        self.nobody = len(self.counts)

    def __len__(self) -> int:
        return len(self.owners)

    def of(self, department: int) -> Array:
        return np.flatnonzero(self.owners == department)

    def held(self, layout: Layout) -> list[list[int]]:
        """The rooms of each department."""
        held: list[list[int]] = [[] for _ in self.counts]
        for owner, room in zip(self.owners.tolist(), np.asarray(layout).tolist(), strict=False):
            held[owner].append(room)
        return held

    def holders(self, layout: Layout, rooms: int) -> Array:
        """The department in each room."""
        holders = np.full(rooms, self.nobody)
        holders[np.asarray(layout)[: len(self)]] = self.owners
        return holders

    def away(self, layout: Layout, rooms: int) -> Array:
        """By part and room: whether its department does not have that room in this layout."""
        return np.asarray(self.holders(layout, rooms) != self.owners[:, None])

    def in_a_row(self) -> tuple[int, ...]:
        """The layout in which the departments take the rooms in order."""
        counts = self.counts.tolist()
        return layout_from([range(end - k, end) for k, end in zip(counts, accumulate(counts), strict=True)])

    def summed(self, table: Array, rows: Array | None = None) -> Array:
        """Add up the rows of each department's parts. Part i's row is table[rows[i]], by default table[i]."""
        rows = np.arange(len(self)) if rows is None else rows
        sums: Array = table[rows[: self.nobody]]
        ends = (self.nobody + (self.counts - 1).cumsum()).tolist()
        for department in np.flatnonzero(self.counts > 1).tolist():
            further = rows[ends[department] - self.counts[department] + 1 : ends[department]]
            sums[department] += table[further].sum(0)
        return sums
