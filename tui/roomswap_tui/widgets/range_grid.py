"""A grid in which a range of cells can be selected."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product

from rich.segment import Segment

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.grid import Grid, Place
from roomswap_tui.widgets.lines import Line
from roomswap_tui.widgets.messages import HintsChanged


def _span(first: int, second: int) -> range:
    return range(min(first, second), max(first, second) + 1)


class RangeGrid(Grid):
    """The selection is the rectangle between the mark and the cursor, or with no mark the cursor's cell."""

    def __init__(self) -> None:
        super().__init__()
        self.mark: Place | None = None
        # Moves extend the selection: with _selecting until that is turned off, with _extending for one move.
        self._selecting = self._extending = False

    @property
    def selection(self) -> tuple[range, range]:
        mark_row, mark_column = self.nearest_cell(*self.mark or self.cursor)
        row, column = self.nearest_cell(*self.cursor)
        return _span(mark_row, row), _span(mark_column, column)

    def selected(self) -> list[Place]:
        return list(product(*self.selection))

    def _mark_here(self) -> None:
        self.mark = self.nearest_cell(*self.cursor)
        self.point(*self.mark)

    def toggle_selecting(self) -> None:
        self._selecting, self.mark = not self._selecting, None
        if self._selecting:
            self._mark_here()

    def select_all(self) -> None:
        self.mark, self._selecting = (len(self.rows) - 1, len(self.columns) - 1), False
        self.point(0, 0)

    def drop_mark(self) -> None:
        self.mark, self._selecting = None, False

    def deselect(self) -> None:
        """End the selection at its first cell, where a paste would go."""
        if self.mark:
            rows, columns = self.selection
            self.drop_mark()
            self.point(rows[0], columns[0])

    @contextmanager
    def extending(self) -> Iterator[None]:
        """A move made inside this extends the selection."""
        if self.mark is None:
            self._mark_here()
            self.post_message(HintsChanged())
        self._extending = True
        try:
            yield
        finally:
            self._extending = False

    def move(self, i: int, j: int) -> None:
        hints = self.hints()
        if not self._selecting and not self._extending:
            self.mark = None
        super().move(i, j)
        if self.hints() != hints:
            self.post_message(HintsChanged())

    def painted(self, i: int, j: int, width: int) -> Line:
        line = super().painted(i, j, width)
        if self.mark and (i, j) != self.cursor:
            rows, columns = self.selection
            if i in rows and j in columns:
                return list(Segment.apply_style(line, post_style=styles.SELECTED))
        return line
