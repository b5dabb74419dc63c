"""Cells of text that know where they came from. Every file and every paste becomes a `Table`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from roomswap.basics.addresses import Location, address
from roomswap.basics.names import tidy
from roomswap.basics.notes import Note

# Put before a name in CSV, an apostrophe keeps a spreadsheet from taking it for a formula.
# Spreadsheets ignore leading blanks and control codes, and some accept the full-width signs too.
FORMULA = re.compile(r"['\s\x00-\x1f\u200b-\u200f\ufeff]*[=+\-@＝＋－＠]")
# Tests of a table's shape look at only this many rows or columns, so that they stay quick on large tables.
SAMPLE = 200
# The `separator` of text that is read line by line and not split into cells.
LINES = "\n"


class Stored(str):
    """A cell that a workbook stores as a number, so that its notation is beyond doubt."""


class Measured(str):
    """A number with its unit, such as 4 m, or a time such as 1:30."""


class Rated(str):
    """A closeness rating, which counts as a number. Its letter comes first."""


class Unworked(str):
    """A formula that has no saved result."""


class Joined(str):
    """Words with single spaces between them, which are only guessed to be one name."""


class Comment(str):
    """A whole line of text that is marked as a comment."""


class Row(NamedTuple):
    """A row of cells. `number` counts from 1, as in a spreadsheet, and columns count from 0."""

    number: int
    cells: list[str]

    def at(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def name(self, column: int | None) -> str:
        text = tidy(self.at(column))
        return text[1:].lstrip() if text.startswith("'") and FORMULA.match(text) else text

    def with_cell(self, column: int, text: str) -> "Row":
        cells = self.cells + [""] * (column + 1 - len(self.cells))
        cells[column] = text
        return Row(self.number, cells)

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def first(self) -> str:
        """The row's first filled cell."""
        return next(filter(None, self.cells), "")

    @property
    def beginning(self) -> str:
        """The row's first few filled cells, to identify it in a message."""
        return ", ".join([cell for cell in self.cells if cell][:4])

    @property
    def start(self) -> int:
        """The column of its first filled cell."""
        return self.cells.index(self.first) if self.cells else 0

    @property
    def extent(self) -> int:
        """The row's length without its trailing empty cells."""
        end = len(self.cells)
        while end and not self.cells[end - 1]:
            end -= 1
        return end


class Area(NamedTuple):
    """A rectangle of cells. All four bounds are inclusive."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{address(self.top, self.left)}:{address(self.bottom, self.right)}"

    def holds(self, number: int, column: int) -> bool:
        return self.top <= number <= self.bottom and self.left <= column <= self.right

    @classmethod
    def around(cls, rows: Sequence[Row]) -> "Area":
        """The smallest area that holds the filled cells of these rows. No row may be empty."""
        left, right = min(row.start for row in rows), max(row.extent for row in rows) - 1
        return cls(rows[0].number, left, rows[-1].number, right)


@dataclass(frozen=True)
class Table:
    """A sheet or a part of one. Cells keep their places, and `left` is the part's first column.

    `separator` is empty for a workbook. `loose` rows were split at spaces, so they cannot have gaps.
    """

    file: str
    rows: list[Row]
    separator: str = ""
    loose: bool = False
    sheet: str = ""
    left: int = 0
    hidden: bool = False
    merged: Sequence[Area] = ()
    notes: tuple[Note, ...] = ()

    @property
    def name(self) -> str:
        """The file and the sheet as a flag would name them, such as book.xlsx#Flows."""
        return f"{self.file}#{self.sheet}" if self.sheet else self.file

    @property
    def is_lines(self) -> bool:
        return self.separator == LINES

    @property
    def location(self) -> Location:
        return Location(self.file, self.sheet, is_lines=self.is_lines)

    @property
    def has_numbers(self) -> bool:
        return any(cell[:1].isdigit() for row in self.rows[:SAMPLE] for cell in row.cells)

    @property
    def filled_rows(self) -> list[Row]:
        return [row for row in self.rows if any(row.cells)]

    def with_rows(self, rows: Iterable[Row]) -> "Table":
        return replace(self, rows=list(rows))

    def with_note(self, note: Note) -> "Table":
        return replace(self, notes=(*self.notes, note))

    def cut(self, area: Area) -> "Table":
        margin = [""] * area.left
        rows = [
            Row(number, margin + cells[area.left : area.right + 1])
            for number, cells in self.rows
            if area.top <= number <= area.bottom
        ]
        return replace(self, rows=rows, left=area.left)

    def place_name(self, area: Area | None = None) -> str:
        """What follows the # in a file's name to point to this sheet, or to an area of it."""
        return "!".join(filter(None, [self.sheet, str(area or "")]))
