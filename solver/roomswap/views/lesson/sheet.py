"""What a stage of the lesson consists of. Cells are worked out when asked for, so any size will do."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Cell = tuple[int, int]
Cross = tuple[int | None, int | None]
# The row above an outer product and the column on its left, where its two vectors stand.
EDGE = -1


class Arithmetic(NamedTuple):
    """A cell's arithmetic, and the cells that it uses, under the keys of their sheets."""

    text: str
    uses: Mapping[str, Sequence[Cell]] = {}
    remarks: Sequence[str] = ()
    # For each sheet's key, the row and the column, if any, along which the used cells lie.
    lines: Mapping[str, Cross] = {}

    def crosses(self, key: str, i: int, j: int) -> bool:
        row, column = self.lines.get(key, (None, None))
        return i == row or j == column


@dataclass(frozen=True)
class Sheet:
    """A table of the lesson.

    Where only part of a large problem fits, all axes with the same letter in `axes` show the same indices.
    """

    key: str
    title: str
    rows: range
    columns: range
    value: Callable[[int, int], float]
    text: Callable[[int, int], str]
    arithmetic: Callable[[int, int], Arithmetic]
    # The letters of the rows and of the columns. A vector has "" for its columns.
    axes: tuple[str, str] = ("i", "j")
    is_triangle: bool = False
    # The names of the vectors on its left and top edges.
    edges: tuple[str, str] | None = None
    # The cells that the stage as a whole is about.
    is_lit: Callable[[int, int], bool] = lambda i, j: False
    # An optional sheet is left out if that lets the others fit whole.
    is_optional: bool = False

    def holds(self, i: int, j: int) -> bool:
        if EDGE in (i, j):
            return self.edges is not None and (i in self.rows or j in self.columns)
        return i in self.rows and j in self.columns and (i < j or not self.is_triangle)


class Stage(NamedTuple):
    """One stage of a lesson. The cursor begins on `cell` of the sheet with the key `start`.

    `focus` has, for each axis, the rows or columns that matter most if not all can be shown.
    """

    sentence: str
    sheets: Sequence[Sheet]
    start: str
    cell: Cell
    focus: Mapping[str, Sequence[int]]
    footnote: str = ""

    def sheet(self, key: str) -> Sheet:
        return next(sheet for sheet in self.sheets if sheet.key == key)
