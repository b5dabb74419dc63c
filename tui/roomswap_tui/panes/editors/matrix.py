"""What all editors of a matrix share: cells that are numbers, their totals, and shading by size."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, largest
from roomswap.basics.cells import Cell, Cells
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.errors import at
from roomswap.views import table_figures
from roomswap.views.table_figures import Figures
from roomswap_tui.panes.editors.editor import Copied, Editor
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.lines import Line, fit, styled, width_of
from roomswap_tui.widgets.number_text import fit_number

_WIDEST_NUMBER = 12
_TOTAL = "Total"
_CORNERS = {"department": "Dept", "room": "Room"}
# From the smallest numbers to the largest.
_SHADES = "░▒▓█"


def number_width(values: Array) -> int:
    needed = len(f"{largest(values):.0f}") + (len(".00") if values.dtype == float else 0)
    return max(2, min(needed + int(values.min() < 0), _WIDEST_NUMBER))


class Matrix(Editor):
    columns_are_names = True
    column_kind: Kind = "department"
    # The attribute of Draft that holds this table, or "" if its rows and columns have different names.
    field: ClassVar[str] = ""
    _shows_totals = _is_shaded = False
    _cells_for: Draft | None = None

    def cells_of(self, draft: Draft) -> Cells:
        raise NotImplementedError

    def shown(self, i: int, j: int, width: int) -> tuple[str, Style]:
        raise NotImplementedError

    @property
    def cells(self) -> Cells:
        if self._cells_for is not self.session.draft:
            self._cells_for, self._cells = self.session.draft, self.cells_of(self.session.draft)
        return self._cells

    def take_values(self, values: Array) -> None:
        """Store the numbers that the table shows, for totals and shading. measure() must call this."""
        self.figures, self._saved_cells = Figures(values), self.cells_of(self.since_saved.before)
        # A cache of formatted cells, so that moving the cursor formats none again.
        self._shown_cells: dict[tuple[int, int, int], tuple[str, Style]] = {}

    def size_for(self, width: int, names: Sequence[str], values: Array) -> None:
        self.take_values(values)
        needed = number_width(values)
        if self._shows_totals:
            needed = max(needed, number_width(self.figures.column_totals))
        self.rows = self.columns = names
        self.take_columns(headings.for_a_matrix(names, needed, width - self._margin))
        self._name_the_corner(width - self._margin, needed)
        if self._shows_totals:
            self.label_width = max(self.label_width, len(_TOTAL))

    def _name_the_corner(self, width: int, needed: int) -> None:
        """Write "Dept" or "Room" in the corner if it fits, since bare numbers could mean either."""
        word, count = _CORNERS[self.kind], len(self.rows)
        column = min(self.widths[0], (width - headings.MARGINS - len(word)) // count)
        self.corner = (
            word if column > needed and self.label_width < len(word) and self.rows[0].isdecimal() else ""
        )
        if self.corner:
            self.label_width, self.widths = len(word), [column] * count

    # Cells

    def text(self, i: int, j: int) -> str:
        text = self.cells[i, j].text
        return "" if text == "0" else text

    def number(self, i: int, j: int) -> float | None:
        return self.cells[i, j].value

    def saved_text(self, i: int, j: int) -> str | None:
        self.prepare()
        return self.since_saved.former_text(
            self._saved_cells, self.cells, (i, j), (self.kind, self.column_kind)
        )

    def copied(self, i: int, j: int) -> Copied:
        return Copied(*self.cells[i, j])

    def typed(self, text: str) -> Cell:
        return Cell.typed(text)

    def parsed(self, texts: Mapping[Place, str]) -> dict[Place, Cell]:
        known: dict[str, Cell] = {}
        for place, text in texts.items():
            if text not in known:
                with at(f"{self.cell_title(*place)} not changed"):
                    known[text] = self.typed(text)
        return {place: known[text] for place, text in texts.items()}

    def first_to_type(self, row: int) -> int:
        return (
            min(row + 1, len(self.columns) - 1) if self.session.types_half and self.columns_are_names else 0
        )

    def about_selection(self) -> str:
        return table_figures.sum_in_words(self.figures.block(*self.selection))

    # Drawing

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        if (shown := self._shown_cells.get((i, j, width))) is None:
            shown = self._shown_cells[i, j, width] = self.marked(i, j, self.shown(i, j, width))
        return shown

    def painted(self, i: int, j: int, width: int) -> Line:
        line = super().painted(i, j, width)
        if not self._is_shaded or i == len(self.rows) or (i, j) == self.cursor:
            return line
        if (level := self.figures.level(i, j, len(_SHADES))) is None:
            return line
        # The shade fills the space before the number or, if there is none, the gap between the columns.
        number, shade = line[-1].text.lstrip(), _SHADES[level]
        spare = width - len(number)
        return [
            Segment((shade * max(1, spare - 1)).rjust(spare), styles.SHADE),
            Segment(number, line[-1].style),
        ]

    def toggle_totals(self) -> None:
        self._shows_totals = not self._shows_totals
        self.remeasure()

    def toggle_shading(self) -> None:
        self._is_shaded = not self._is_shaded

    @property
    def _margin(self) -> int:
        """The width of the rows' totals."""
        return max(len(_TOTAL), len(readable(self.figures.total))) + 1 if self._shows_totals else 0

    def _total(self, value: float, width: int) -> Line:
        text = readable(value) if width == self._margin else readable(value).replace(",", "")
        return styled((fit(fit_number(text, value, width - 1), width, ">"), styles.ACCENT))

    def draw(self, width: int, height: int) -> list[Line]:
        self.prepare()
        if not self._shows_totals:
            return super().draw(width, height)
        margin, figures = self._margin, self.figures
        lines, (rows, columns) = super().draw(width - margin, height - 1), self.in_view
        label_width = self.shown_label_width(width - margin)
        edge = headings.MARGINS + label_width + sum(self.widths[columns.start : columns.stop]) - 1
        edge += columns.stop < len(self.columns)

        def ending_in(line: Line, last: Line) -> Line:
            return [*line, Segment(" " * (edge - width_of(line))), *last]

        top = self.first_row_y
        lines[top - 1] = ending_in(lines[top - 1], styled((fit(_TOTAL, margin, ">"), styles.ACCENT)))
        for y, i in enumerate([i for i in rows if i < len(self.rows)], top):
            lines[y] = ending_in(lines[y], self._total(figures.of_row(i), margin))
        footer = styled(" ", (fit(_TOTAL, label_width), styles.ACCENT))
        footer += [part for j in columns for part in self._total(figures.of_column(j), self.widths[j])]
        lines.insert(top + len(rows), ending_in(footer, self._total(figures.total, margin)))
        return lines
