"""The changes to one sheet: new texts for cells, and rows and columns that come, go or change places.

Rows and columns keep their old numbers until the patch is applied. New ones get negative numbers.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from roomswap.errors import InputError
from roomswap.tables.table import Area

if TYPE_CHECKING:
    from roomswap.patching.places import Places


class CannotPatchError(InputError):
    """The message completes the sentence "This file cannot take the edits, because ..."."""


class Name(str):
    """A user's text, which must stay text in a spreadsheet."""


class Written(NamedTuple):
    """New text for a cell, formatted like the old cell in column `like`, which it may replace."""

    text: str
    like: int
    is_new: bool


class NewRow(NamedTuple):
    """A row to write: the old row `like`, or if `is_new`, a new row that is formatted like that one.

    An int in `cells` keeps the old cell of that column. If `cells` is None, the whole row is unchanged.
    """

    like: int
    is_new: bool
    cells: list[int | Written] | None


# For each old row that changes, the rows that take its place.
NewRows = dict[int, list[NewRow]]


class Lines:
    """The rows or the columns of a sheet, as they are rearranged."""

    def __init__(self) -> None:
        # For each old position that changes, the lines that now stand there: none, one or several.
        self.slots: dict[int, list[int]] = {}
        self._models: dict[int, int] = {}

    def new(self, like: int) -> int:
        self._models[line := -1 - len(self._models)] = self.model(like)
        return line

    def model(self, line: int) -> int:
        """The old line whose formatting a new line copies. For an old line, the line itself."""
        return self._models.get(line, line)

    def arrange(self, old: Sequence[int], new: Sequence[int]) -> None:
        """Replaces the `old` lines by the `new` ones, in that order.

        Lines that stay are permuted among their own positions. An added line follows its predecessor.
        """
        staying, slots = set(new), {line: list[int]() for line in old}
        places = [line for line in old if line in staying]
        free, place = iter(places), (places or old)[0]
        for line in new:
            place = next(free) if line >= 0 else place
            slots[place].append(line)
        self.slots |= {slot: lines for slot, lines in slots.items() if lines != [slot]}

    def in_order(self, old: Iterable[int]) -> list[int]:
        """The lines that now stand at the positions of the `old` lines."""
        return [line for slot in old for line in self.slots.get(slot, (slot,))]

    def place_of(self, line: int) -> int | None:
        """Where an old line ends up. None if it is gone."""
        order = self.in_order(range(max([line, *self.slots]) + 1))
        return order.index(line) if line in order else None

    def moved(self, first: int, last: int) -> tuple[int, int]:
        """Where a range ends up. It grows by the lines that are added at its end."""
        start, end = (
            edge + sum(len(own) - 1 for slot, own in self.slots.items() if slot < edge)
            for edge in (first, last + 1)
        )
        return start, max(start, end - 1)


class Patch:
    """The patch of one table. Tables that share a sheet share its `rows`."""

    def __init__(self, places: "Places", rows: Lines) -> None:
        self.places, self.rows, self.columns = places, rows, Lines()
        # The old rows whose cells move when the columns are rearranged. Titles and notes are not among them.
        self.table_rows: set[int] = set()
        self.cells: dict[int, dict[int, str]] = {}

    def text(self, row: int, column: int) -> str:
        """What a cell holds once the patch is made."""
        if (written := self.cells.get(row, {}).get(column)) is not None:
            return written
        return "" if row < 0 or column < 0 else self.places.text(row, column)

    def set(self, row: int, column: int, text: str) -> None:
        if text != self.text(row, column):
            self.cells.setdefault(row, {})[column] = text

    def arrange_rows(self, old: Sequence[int], new: Sequence[int]) -> None:
        self.cells |= {row: {} for row in new if row < 0 and row not in self.cells}
        self.rows.arrange(old, new)
        for number in old:
            lines = self.rows.slots.get(number, [number])
            parts_a_neighbour = len(lines) > 1 and self.places.has_neighbour(number + 1)
            if (number not in lines or parts_a_neighbour) and self.places.has_neighbour(number):
                raise CannotPatchError(
                    f"row {number} would have to move, and other cells stand beside the table"
                )

    def moved_area(self, area: Area) -> Area:
        top, bottom = self.rows.moved(area.top, area.bottom)
        meets_the_table = any(area.top <= number <= area.bottom for number in self.table_rows)
        left, right = (
            self.columns.moved(area.left, area.right) if meets_the_table else (area.left, area.right)
        )
        return Area(top, left, bottom, right)

    def _cells_of(self, row: int) -> list[int | Written] | None:
        places, like, written = self.places, self.rows.model(row), self.cells.get(row, {})
        follows_columns = bool(self.columns.slots) and like in self.table_rows
        if not written and not follows_columns and row >= 0:
            return None
        width = places.width(like)
        extent = max([width - 1, *written, *(self.columns.slots if follows_columns else ())]) + 1
        order = self.columns.in_order(range(extent)) if follows_columns else list(range(extent))
        # A row that omitted its last cells, or its first ones, still omits them if they are empty.
        while order and not self.text(row, order[-1]) and self.columns.model(order[-1]) >= width:
            order.pop()
        if inserted := places.inserted.get(like):
            order = self._without_leading_gap(row, order, inserted.start)
        cells: list[int | Written] = []
        for column in order:
            in_file = places.column_in_file(like, self.columns.model(column))
            is_new = row < 0 or column < 0 or in_file is None
            if is_new or column in written or in_file is None:
                cells.append(Written(self.text(row, column), in_file or 0, is_new))
            else:
                cells.append(in_file)
        return cells

    def _without_leading_gap(self, row: int, order: list[int], start: int) -> list[int]:
        end = start
        while end < len(order) and not self.text(row, order[end]):
            end += 1
        return order[:start] + order[end:]

    def changed_rows(self) -> dict[int, list[int | Written]]:
        rows = {*self.cells, *(self.table_rows if self.columns.slots else ())}
        return {row: cells for row in rows if (cells := self._cells_of(row)) is not None}


def _merged(first: list[int | Written], second: list[int | Written]) -> list[int | Written]:
    """Combines two tables' changes to one row. The tables may stand side by side, or share their cells."""
    if len(first) != len(second):
        raise CannotPatchError("two of its tables share their rows, and one would grow or shrink")
    return [theirs if own == k else own for k, (own, theirs) in enumerate(zip(first, second, strict=True))]


def new_rows(patches: Sequence[Patch]) -> NewRows:
    """The changed rows of one sheet, from the patches of all its tables."""
    rows, changed = patches[0].rows, dict[int, list[int | Written]]()
    for patch in patches:
        for row, cells in patch.changed_rows().items():
            changed[row] = _merged(changed[row], cells) if row in changed else cells
    return {
        slot: [NewRow(rows.model(row), row < 0, changed.get(row)) for row in rows.in_order([slot])]
        for slot in sorted({*rows.slots, *(row for row in changed if row >= 0)})
    }
