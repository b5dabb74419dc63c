"""A table of any size with fixed names and a cursor. Only the cells in view are ever looked at."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import ClassVar

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events

from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.lines import Align, Line, exactly, fit, indented, wrapped

Place = tuple[int, int]
# The index of the header row, which names the columns, and of the left column, which names the rows.
NAMES = -1
_FAR = 10**9
# Each key's step as (down, across): in cells for ARROWS and MOVES, and in pages for PAGES.
ARROWS = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1)}
MOVES = {
    **ARROWS,
    "k": (-1, 0),
    "j": (1, 0),
    "h": (0, -1),
    "l": (0, 1),
    "home": (0, -_FAR),
    "end": (0, _FAR),
    "ctrl+home": (-_FAR, -_FAR),
    "ctrl+end": (_FAR, _FAR),
    **{f"ctrl+{key}": (down * _FAR, across * _FAR) for key, (down, across) in ARROWS.items()},
    "K": (-_FAR, 0),
    "J": (_FAR, 0),
}
PAGES = {"pageup": (-1, 0), "pagedown": (1, 0), "left_curly_bracket": (0, -1), "right_curly_bracket": (0, 1)}
TAB_KEYS = {"tab": 1, "shift+tab": -1}
_ROWS_A_WHEEL_STEP = 3


def clamped(value: int, count: int) -> int:
    """The valid index nearest to `value` in a sequence of `count` items."""
    return max(0, min(value, count - 1))


class Grid(Canvas, can_focus=True):
    """A scrolling table. Subclasses set the names and widths in measure(), and implement cell()."""

    align: ClassVar[Align] = ">"
    # Whether the cursor is a whole row, as in a list.
    whole_rows: ClassVar[bool] = False

    def __init__(self) -> None:
        super().__init__()
        self.rows: Sequence[str] = ()
        self.columns: Sequence[str] = ()
        self.corner = ""
        self.label_width = 1
        # Whether each row's name follows a number, and the columns are headed by those numbers alone.
        self.are_numbered = False
        # Whether the columns' names take two lines.
        self.has_tall_header = False
        self.widths: Sequence[int] = ()
        self.cursor: Place = (0, 0)
        self._top = self._left = 0
        self._rows_in_view = self._columns_in_view = 1
        # Where the last drawing put things, for the mouse.
        self._column_starts: list[int] = []
        self.first_row_y = 1
        self._measured_for: object = None
        self._follows_cursor = True

    @property
    def content_version(self) -> int:
        """The table is measured again whenever this changes."""
        raise NotImplementedError

    def measure(self, width: int) -> None:
        raise NotImplementedError

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        raise NotImplementedError

    def heading(self, width: int) -> list[Line]:
        return []

    def status(self, width: int) -> list[Line]:
        return []

    def caption(self) -> str:
        """A description of the table. It shows under the rows, if there are enough spare lines."""
        return ""

    def activate(self) -> None:
        """Called on Enter or a double click, and in a list on a single click too."""

    def cursor_moved(self) -> None:
        """Called after the user has moved the cursor."""

    def column_align(self, j: int) -> Align:
        return self.align

    @property
    def row_count(self) -> int:
        return len(self.rows)

    def shown_label_width(self, width: int) -> int:
        return self.label_width

    def take_columns(self, columns: headings.Columns) -> None:
        self.label_width, self.are_numbered = columns.label_width, columns.are_numbered
        self.widths, self.has_tall_header = [columns.width] * len(self.columns), columns.are_tall

    def first_column(self, i: int) -> int:
        """The first column in which row i has a cell. The row's name may run on up to that column."""
        return 0

    def row_label(self, i: int, width: int) -> str:
        return (headings.with_number if self.are_numbered else headings.cut)(self.rows, i, width)

    def column_label(self, j: int, width: int) -> str:
        if self.has_tall_header:
            return headings.in_two_lines(self.columns, j, width)[1]
        return str(j + 1) if self.are_numbered else headings.cut(self.columns, j, width)

    def label_style(self, i: int, j: int) -> Style:
        row, column = self.cursor
        is_marked = row == i if j == NAMES else column == j and not self.whole_rows
        return styles.KEY if is_marked and self.has_focus else styles.BOLD

    @property
    def in_view(self) -> tuple[range, range]:
        """The rows and the columns of the last drawing."""
        return (
            range(self._top, min(self.row_count, self._top + self._rows_in_view)),
            range(self._left, min(len(self.columns), self._left + self._columns_in_view)),
        )

    def prepare(self) -> None:
        """Measure the table again if its content or its width has changed."""
        # Keys and commands can reach a pane before it has a size.
        width = self.size.width or 40
        if self._measured_for != (self.content_version, width):
            self._measured_for = (self.content_version, width)
            self.measure(width)
            self.cursor = self.within(*self.cursor)

    def sync(self) -> None:
        self.prepare()
        self.redraw()

    def remeasure(self) -> None:
        self._measured_for = None
        self.redraw()

    def reset(self) -> None:
        """Return to the first cell, because the table's content has been replaced."""
        self.point(0, 0)

    def nearest_cell(self, i: int, j: int) -> Place:
        return clamped(i, len(self.rows)), clamped(j, len(self.columns))

    def within(self, i: int, j: int) -> Place:
        """The nearest place where the cursor may stand."""
        return self.nearest_cell(i, j)

    def point(self, i: int, j: int) -> None:
        """Put the cursor on a cell, and bring it into view at the next drawing."""
        self.cursor, self._follows_cursor = self.within(i, j), True

    def scroll_to_column(self, j: int) -> None:
        """Make column j the first in view, as far as the table allows."""
        self._left = j

    def move(self, i: int, j: int) -> None:
        self.point(i, j)
        self.cursor_moved()
        self.redraw()

    def painted(self, i: int, j: int, width: int) -> Line:
        text, style = self.cell(i, j, width - 1)
        is_cursor = self.cursor[0] == i if self.whole_rows else self.cursor == (i, j)
        if is_cursor and self.has_focus:
            style += styles.CURSOR
        body = fit(text, width - 1, self.column_align(j))
        return [Segment(" " + body, style)] if self.whole_rows else [Segment(" "), Segment(body, style)]

    def painted_name(self, i: int, j: int, width: int) -> Line:
        """A row's name if j is NAMES, and else a column's."""
        if j == NAMES:
            text = fit(self.row_label(i, width), width)
        else:
            text = fit(self.column_label(j, width), width, self.column_align(j))
        # The padding stays unstyled, because the name's style may be an underline.
        before, name, after = text.partition(text.strip() or text or " ")
        return [Segment(before), Segment(name, self.label_style(i, j)), Segment(after)]

    def _columns_fitting(self, start: int, step: int, room: int) -> int:
        """How many columns fit in `room` cells, going right or left from column `start`. At least 1."""
        count, j = 0, start
        while 0 <= j < len(self.widths) and self.widths[j] <= room:
            room -= self.widths[j]
            count, j = count + 1, j + step
        return max(1, count)

    def _scroll(self, height: int, room: int) -> None:
        """Scroll in jumps, so that most cursor moves send two cells and not the whole view."""
        i, j = self.cursor
        if self._follows_cursor or height != self._rows_in_view:
            if i != NAMES and not self._top <= i < self._top + height:
                self._top = i - height // 2
            if j != NAMES and not self._left <= j < self._left + self._columns_fitting(self._left, 1, room):
                self._left = j - self._columns_fitting(j, -1, room // 2) + 1
        self._follows_cursor = False
        last_page = self._columns_fitting(len(self.columns) - 1, -1, room)
        self._top = max(0, min(self._top, self.row_count - height))
        self._left = max(0, min(self._left, len(self.columns) - last_page))
        self._rows_in_view, self._columns_in_view = height, self._columns_fitting(self._left, 1, room)

    def _header(self, columns: range, label_width: int) -> Line:
        line = [Segment("‹" if self._left else " "), Segment(fit(self.corner, label_width), styles.FAINT)]
        x, self._column_starts = 1 + label_width, []
        for j in columns:
            self._column_starts.append(x)
            x += self.widths[j]
            line += [Segment(" "), *self.painted_name(NAMES, j, self.widths[j] - 1)]
        if columns.stop < len(self.columns):
            line.append(Segment("›"))
        return line

    def _above_header(self, columns: range, label_width: int) -> list[Line]:
        line = [Segment(" " * (1 + label_width))]
        for j in columns if self.has_tall_header else ():
            start = headings.in_two_lines(self.columns, j, self.widths[j] - 1)[0]
            line += [
                Segment(" " * (self.widths[j] - cell_len(start))),
                Segment(start, self.label_style(NAMES, j)),
            ]
        return [line] if self.has_tall_header else []

    def _more_rows_mark(self, i: int, rows: range) -> str:
        if i == rows[0] and i > 0:
            return "▴"
        return "▾" if i == rows[-1] and i < self.row_count - 1 else " "

    def _under_the_rows(self, width: int, count: int) -> list[Line]:
        text = self.caption() if count else ""
        lines = indented(wrapped(text, width - 2, count + 1, styles.FAINT)) if text else []
        if len(lines) > count:
            lines = []
        return exactly(count, [[], *lines] if len(lines) + 1 < count else lines)

    def draw(self, width: int, height: int) -> list[Line]:
        self.prepare()
        above, below = self.heading(width), self.status(width)
        self.first_row_y = len(above) + 1 + self.has_tall_header
        label_width = self.shown_label_width(width)
        self._scroll(max(1, height - self.first_row_y - len(below)), width - label_width - 2)
        rows, columns = self.in_view
        body = []
        for i in rows:
            first = min(max(columns.start, self.first_column(i)), columns.stop)
            name_width = label_width + sum(self.widths[columns.start : first])
            line = [Segment(self._more_rows_mark(i, rows)), *self.painted_name(i, NAMES, name_width)]
            for j in range(first, columns.stop):
                line += self.painted(i, j, self.widths[j])
            body.append(line)
        body += self._under_the_rows(width, self._rows_in_view - len(rows))
        return [
            *above,
            *self._above_header(columns, label_width),
            self._header(columns, label_width),
            *body,
            *below,
        ]

    def target_of(self, key: str) -> Place:
        """The cell to which a key in MOVES or PAGES leads. It may lie outside the table."""
        i, j = self.cursor
        if key in PAGES:
            down, across = PAGES[key]
            return i + down * self._rows_in_view, j + across * self._columns_in_view
        down, across = MOVES[key]
        if self.whole_rows and abs(across) == _FAR:
            # In a list, Home and End go to the top and the bottom.
            return i + across, j
        return i + down, j + across

    def go(self, key: str) -> None:
        """Move the cursor for a key in MOVES or PAGES. A page key also scrolls the view."""
        if key in PAGES:
            down, across = PAGES[key]
            self._top += down * self._rows_in_view
            self._left = max(0, self._left + across * self._columns_in_view)
        self.move(*self.target_of(key))

    def press(self, key: str, character: str | None) -> bool:
        """Act on a key. False if the table has no use for it."""
        if key == "enter":
            self.activate()
        elif key in MOVES or key in PAGES:
            self.go(key)
        else:
            return False
        return True

    def on_key(self, event: events.Key) -> None:
        self.prepare()
        if self.press(event.key, event.character if event.is_printable else None):
            event.stop()
            event.prevent_default()

    def place_at(self, event: events.MouseEvent) -> Place | None:
        if (offset := event.get_content_offset(self)) is None:
            return None
        line, column = offset.y - self.first_row_y, bisect_right(self._column_starts, offset.x) - 1
        if not -1 - self.has_tall_header <= line < min(self._rows_in_view, self.row_count - self._top):
            return None
        return self._top + line if line >= 0 else NAMES, self._left + column if column >= 0 else NAMES

    def clicked(self, place: Place) -> Place:
        """Where a click puts the cursor. A click on a name changes only the row or only the column."""
        i, j = place
        return self.cursor[0] if i == NAMES else i, self.cursor[1] if j == NAMES else j

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if (place := self.place_at(event)) and self.finish():
            self.move(*self.clicked(place))

    def on_click(self, event: events.Click) -> None:
        if (event.chain == 2 or self.whole_rows) and self.place_at(event):
            self.activate()

    def _wheel(self, step: int, *, sideways: bool) -> None:
        if sideways:
            self._left = max(0, self._left + step)
        else:
            self._top += _ROWS_A_WHEEL_STEP * step
        self.redraw()

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._wheel(1, sideways=event.shift or event.ctrl)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._wheel(-1, sideways=event.shift or event.ctrl)

    def on_mouse_scroll_right(self) -> None:
        self._wheel(1, sideways=True)

    def on_mouse_scroll_left(self) -> None:
        self._wheel(-1, sideways=True)
