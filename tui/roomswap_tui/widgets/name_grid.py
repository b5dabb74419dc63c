"""A grid whose cursor can also stand on a name."""

from typing import ClassVar

from roomswap_tui.widgets.grid import ARROWS, NAMES, Place
from roomswap_tui.widgets.range_grid import RangeGrid


class NameGrid(RangeGrid):
    """A grid whose names lie in row or column NAMES. A spare name under the last row adds a new row."""

    columns_are_names: ClassVar[bool] = False

    @property
    def on_name(self) -> bool:
        return NAMES in self.cursor

    @property
    def position(self) -> int:
        """The cursor's row, or the column whose name it is on."""
        i, j = self.cursor
        return j if i == NAMES else i

    @property
    def name_here(self) -> str:
        """The name at `position`, or "" on the spare row."""
        return self.rows[self.position] if self.position < len(self.rows) else ""

    @property
    def row_count(self) -> int:
        return len(self.rows) + 1 if self.cursor[1] == NAMES else len(self.rows)

    def within(self, i: int, j: int) -> Place:
        row, column = self.nearest_cell(i, j)
        if (i, j) == (NAMES, NAMES):
            return self.cursor
        if self.mark is None and j == NAMES:
            return max(0, min(i, len(self.rows))), NAMES
        if self.mark is None and i == NAMES and self.columns_are_names:
            return NAMES, column
        return row, column

    def target_of(self, key: str) -> Place:
        """Only an arrow key moves onto a name, because there h, j, k and l would be typed as text."""
        (i, j), (row, column) = self.cursor, super().target_of(key)
        if key in ARROWS:
            return max(NAMES, row), max(NAMES, column)
        return row if row == i else max(0, row), column if column == j else max(0, column)

    def clicked(self, place: Place) -> Place:
        i, j = place
        is_name = j == NAMES or (i == NAMES and self.columns_are_names)
        return place if is_name else super().clicked(place)
