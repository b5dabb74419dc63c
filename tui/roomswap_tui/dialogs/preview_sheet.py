"""A sheet as it stands, with the role of each row and column marked on it."""

from collections.abc import Callable

from rich.cells import set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events

from roomswap.basics.addresses import address, letters
from roomswap.basics.input_kinds import InputKind
from roomswap.basics.names import printable, quoted
from roomswap.files.preview import TablePreview
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.reading import DATA, HEADER, NUMBER_ROLES, NUMBERS, OUT, Role
from roomswap.tables.table import Area, Row
from roomswap.views import readings
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.grid import ARROWS, NAMES, Grid, Place
from roomswap_tui.widgets.lines import Line, fit, longest, styled
from roomswap_tui.widgets.range_grid import RangeGrid

# Of a very long sheet, only this many rows from the start and from the end are shown.
_FIRST_ROWS, _LAST_ROWS = 5000, 200
_WIDEST_CELL, _ROWS_MEASURED = 14, 60
_OUTSIDE = Role(OUT, "outside the table")


class PreviewSheet(RangeGrid):
    """The sheet as a grid. `on_edge` is called with "row" or "column" when the heading of one is clicked."""

    align = "<"

    def __init__(self, preview: TablePreview, kind: InputKind, on_edge: Callable[[str], object]) -> None:
        super().__init__()
        self._preview, self.kind, self._on_edge = preview, kind, on_edge
        self._version = 0
        self._shown: list[Row] = []
        self._rows_read: set[int] = set()

    def show(self, kind: InputKind) -> None:
        """Show the preview as it is now, with the cursor at any fault."""
        is_new = kind != self.kind or not self._version
        self.kind, self._version = kind, self._version + 1
        self.drop_mark()
        self.prepare()
        reading = self._preview.choices[kind].reading
        fault = self._preview.place_at_fault(kind)
        number, column = fault.row, fault.column
        if is_new and reading and reading.rows:
            number = number or reading.rows[0].number
            column = reading.table.left if column is None else column
        if is_new:
            self.scroll_to_column(reading.table.left if reading else 0)
        row = next(
            (i for i, row in enumerate(self._shown) if row.number == number), 0 if is_new else self.cursor[0]
        )
        self.point(row, self.cursor[1] if column is None else column)
        self.redraw()

    @property
    def content_version(self) -> int:
        return self._version

    def measure(self, width: int) -> None:
        reading, rows = self._preview.choices[self.kind].reading, self._preview.sheet(self.kind).filled_rows
        by_number = {row.number: row for row in [*rows[:_FIRST_ROWS], *rows[-_LAST_ROWS:]]}
        # Show each run of empty rows as a single empty row.
        by_number |= {
            n - 1: Row(n - 1, []) for n in by_number if n > 1 and n - 1 not in by_number and n <= _FIRST_ROWS
        }
        if reading:
            by_number |= {n: row for n, row in reading.realigned.items() if n in by_number}
        self._shown = sorted(by_number.values()) or [Row(1, [])]
        self._rows_read = {row.number for row in reading.rows} if reading else set()
        digits = len(str(self._shown[-1].number))
        self.rows = [f"{row.number:>{digits}} {self._word(self._row_role(row), DATA)}" for row in self._shown]
        count = max(1, *(row.extent for row in self._shown))
        self.columns = [
            f"{letters(k)} {self._word(self._column_role(k), NUMBERS)}".strip() for k in range(count)
        ]
        self.label_width = digits + 1 + len(HEADER)
        sample = [row for row in self._shown[:_ROWS_MEASURED] if row.filled > 1]
        self.widths = [
            2 + max(len(name), 3, min(_WIDEST_CELL, longest(row.at(k) for row in sample)))
            for k, name in enumerate(self.columns)
        ]
        if count == 1:
            self.widths = [max(4, width - self.label_width - 2)]

    @staticmethod
    def _word(role: Role, usual: str) -> str:
        return "" if role.name == usual or role in (_OUTSIDE, Role(OUT)) else role.name

    def _row_role(self, row: Row) -> Role:
        reading = self._preview.choices[self.kind].reading
        if reading and (row.number in reading.row_roles or row.number in self._rows_read):
            return reading.role_of_row(row.number)
        return _OUTSIDE if row.filled else Role(OUT)

    def _column_role(self, column: int) -> Role:
        reading = self._preview.choices[self.kind].reading
        if reading and (column in reading.column_roles or column in reading.columns):
            return reading.role_of_column(column)
        return _OUTSIDE

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        row = self._shown[i]
        text, down, across = row.at(j), self._row_role(row), self._column_role(j)
        fault = self._preview.place_at_fault(self.kind)
        if (fault.row, fault.column) == (row.number, j):
            style = styles.ERROR
        elif OUT in (down.name, across.name):
            style = styles.FAINT if _OUTSIDE in (down, across) or not text else styles.LEFT_OUT
        elif down.name == HEADER or across.name not in ("", *NUMBER_ROLES):
            style = styles.KEY
        else:
            style = styles.PLAIN
        return text, style

    def painted(self, i: int, j: int, width: int) -> Line:
        """Draw a cell. A title runs on over empty cells, and a strike-through ends with the text."""
        row, (*margin, (text, style, _)) = self._shown[i], super().painted(i, j, width)
        if row.filled == 1 and j >= row.start:
            start = sum(self.widths[row.start : j])
            text = set_cell_size(f" {printable(row.first)}"[start:], width)
            margin, style = [], style if (i, j) == self.cursor else self.cell(i, row.start, width)[1]
        plain, words = (style or styles.PLAIN) + Style(strike=False), text.rstrip()
        return [*margin, Segment(words, style), Segment(text[len(words) :], plain)]

    def painted_name(self, i: int, j: int, width: int) -> Line:
        name = self.rows[i] if j == NAMES else self.columns[j]
        is_here = self.cursor[0] == i if j == NAMES else self.cursor[1] == j
        style = styles.LEVEL if name.endswith(f" {OUT}") else styles.PLAIN
        return [Segment(fit(name, width), style + styles.BOLD if is_here else style)]

    def status(self, width: int) -> list[Line]:
        if self.mark:
            return [
                styled(
                    (f" {self.selected_area}", styles.BOLD),
                    "  Enter reads this range. r and c give its rows or columns a role.",
                )
            ]
        i, j = self.cursor
        row = self._shown[i]
        down, across = readings.of_role(self._row_role(row)), readings.of_role(self._column_role(j))
        roles = f"  row: {down} · column: {across}"
        text = f" {row.at(j) if is_number(row.at(j)) else quoted(row.at(j))}" if row.at(j) else ""
        if len(self.columns) == 1:
            text, roles = "", roles.partition(" · ")[0]
        return [styled((f" {address(row.number, j)}", styles.BOLD), text, (roles, styles.FAINT))]

    @property
    def selected_rows(self) -> list[int]:
        return [self._shown[i].number for i in self.selection[0]]

    @property
    def selected_area(self) -> Area:
        numbers, columns = self.selected_rows, self.selection[1]
        return Area(numbers[0], columns[0], numbers[-1], columns[-1])

    def press(self, key: str, character: str | None) -> bool:
        if key.startswith("shift+") and key.removeprefix("shift+") in ARROWS:
            with self.extending():
                self.go(key.removeprefix("shift+"))
            return True
        return key != "enter" and super().press(key, character)

    def _edge_at(self, place: Place | None) -> str:
        return "" if not place or place.count(NAMES) != 1 else "column" if place[0] == NAMES else "row"

    def on_mouse_up(self, event: events.MouseUp) -> None:
        if not self.mark and (edge := self._edge_at(self.place_at(event))):
            self._on_edge(edge)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button and (place := self.place_at(event)) and Grid.clicked(self, place) != self.cursor:
            with self.extending():
                self.move(*self.clicked(place))
